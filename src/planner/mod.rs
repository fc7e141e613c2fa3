//! The front door: built once from a control set and a vehicle, then asked for paths.

mod options;
mod outcome;
mod planning;
mod road_ends;
mod rounds;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
mod view;

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

pub use options::{Algorithm, Options, Smoothing};
pub use outcome::{Outcome, Progress, Status, Trace, TreeEdge};
pub use planning::Planning;
use web_time::Instant;

use crate::control_set::ControlSet;
use crate::curve::Penalties;
use crate::error::Error;
use crate::scene::Scene;
use crate::search::{CostTable, Graph, Problem};
use crate::steer::{Comfort, Driver, Ladder, RoadSteering};
use crate::vehicle::Vehicle;

/// A control set made ready for one vehicle. Cheap to clone, and safe to share between threads.
#[derive(Debug, Clone)]
pub struct Planner {
    vehicle: Vehicle,
    graph: Arc<Graph>,
    model: Model,
    setup_time: Duration,
}

#[derive(Debug, Clone)]
enum Model {
    /// The table is the one for the penalties that were used last.
    Parking {
        steering: Arc<Ladder>,
        table: Arc<Mutex<Arc<CostTable>>>,
    },
    Road {
        steering: Arc<RoadSteering>,
        comfort: Comfort,
    },
}

impl Planner {
    /// Scales the control set to the vehicle, and works out all that no scene changes.
    ///
    /// # Errors
    ///
    /// If one of the vehicle's numbers is out of range, or its limits rule out a road set.
    pub fn new(control_set: &ControlSet, vehicle: &Vehicle) -> Result<Self, Error> {
        let began = Instant::now();
        vehicle.validate()?;
        let limits = vehicle.limits();
        let comfort = control_set.lattice().comfort.map(|comfort| comfort.tightened(vehicle));
        let graph = Arc::new(Graph::new(control_set, vehicle, comfort.as_ref())?);
        let model = if let Some(comfort) = comfort {
            Model::Road { steering: Arc::new(RoadSteering::new(limits, comfort)), comfort }
        } else {
            let table = CostTable::new(
                limits.turning_radius(),
                Options::default().penalties(vehicle),
                false,
            );
            Model::Parking {
                steering: Arc::new(Ladder::new(limits)),
                table: Arc::new(Mutex::new(Arc::new(table))),
            }
        };
        Ok(Self { vehicle: *vehicle, graph, model, setup_time: began.elapsed() })
    }

    /// Plans a path. Unless a time limit cuts it short, or `improve` is set, the result is the same
    /// on every run and every machine.
    ///
    /// # Errors
    ///
    /// As [`Planner::begin`].
    pub fn plan(&self, scene: &Scene, options: &Options) -> Result<Outcome, Error> {
        let mut planning = self.begin(scene, options)?;
        while planning.step(1000) != Progress::Done {}
        Ok(planning.outcome())
    }

    /// Starts planning that the caller drives step by step, to see each better path or to cancel.
    ///
    /// # Errors
    ///
    /// If the scene or an option is invalid, an end is not clear, the scene's vehicle is not the
    /// planner's, or the control set does not cover the scene's speeds.
    pub fn begin(&self, scene: &Scene, options: &Options) -> Result<Planning, Error> {
        options.validate()?;
        scene.validate()?;
        self.check_fit(scene, options)?;
        let preparing = Instant::now();
        let (driver, table) = self.driver(options.penalties(&self.vehicle), options.forward_only);
        let setup_time = self.setup_time + preparing.elapsed();
        let began = Instant::now();
        let problem = Problem::new(scene, driver, self.graph.grid_spacing(), options.either_way)?;
        Ok(Planning::new(problem, self, table, options, setup_time, began))
    }

    fn driver(&self, penalties: Penalties, forward_only: bool) -> (Driver, Option<Arc<CostTable>>) {
        let limits = self.vehicle.limits();
        match self.model.clone() {
            Model::Road { steering, comfort } => (Driver::Road { steering, comfort, limits }, None),
            Model::Parking { steering, table } => {
                let mut table = table.lock().unwrap_or_else(PoisonError::into_inner);
                if !table.is_for(penalties, forward_only) {
                    *table =
                        Arc::new(CostTable::new(limits.turning_radius(), penalties, forward_only));
                }
                (Driver::Parking { steering, penalties, forward_only }, Some(table.clone()))
            }
        }
    }

    fn check_fit(&self, scene: &Scene, options: &Options) -> Result<(), Error> {
        if scene.vehicle != self.vehicle {
            return Err(Error::invalid(
                "vehicle",
                "is not the one that the planner was built for; build a planner for it",
            ));
        }
        let is_road_set = matches!(self.model, Model::Road { .. });
        if is_road_set != scene.is_road() {
            let message = if is_road_set {
                "is not above 0, but the control set is for roads; give a speed, or use a parking set"
            } else {
                "makes the scene a road, but the control set has no speeds; use the `road` set, \
                 or generate one from a spec with `speeds`"
            };
            return Err(Error::invalid("start.speed", message));
        }
        if is_road_set && options.either_way {
            return Err(Error::invalid("either_way", "is for parking; leave it off on a road"));
        }
        if let (Model::Road { comfort, .. }, Algorithm::Prac) = (&self.model, options.algorithm) {
            road_ends::check(scene, &self.graph, comfort)?;
        }
        Ok(())
    }
}

//! A control set made ready for one vehicle, and the checks on what it is asked.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::options::{Algorithm, Options};
use super::outcome::{Outcome, Progress};
use super::planning::Planning;
use super::prepared::Prepared;
use super::road_ends;
use crate::control_set::ControlSet;
use crate::error::Error;
use crate::scene::Scene;
use crate::search::Problem;
use crate::vehicle::Vehicle;

/// A control set made ready for one vehicle. Cheap to clone, and safe to share between threads.
#[derive(Debug, Clone)]
pub struct Planner {
    pub(super) prepared: Arc<Prepared>,
    setup_time: Duration,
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
        let prepared = Arc::new(Prepared::new(control_set, vehicle)?);
        Ok(Self { prepared, setup_time: began.elapsed() })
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
        let (prepared, preparing) = (&self.prepared, Instant::now());
        let penalties = options.penalties(&scene.vehicle, prepared.model.may_stop());
        let tables = prepared.tables(options, penalties);
        let (setup_time, began) = (self.setup_time + preparing.elapsed(), Instant::now());
        let problem = Problem::new(scene, prepared.model.clone(), penalties, options.either_way)?;
        Ok(Planning::new(prepared.clone(), tables, (scene, problem), options, (setup_time, began)))
    }

    fn check_fit(&self, scene: &Scene, options: &Options) -> Result<(), Error> {
        if scene.vehicle != self.prepared.vehicle {
            return Err(Error::invalid(
                "vehicle",
                "is not the one that the planner was built for; build a planner for it",
            ));
        }
        let is_road_set = self.prepared.comfort.is_some();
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
        if let (Some(comfort), Algorithm::Prac | Algorithm::Paper) =
            (&self.prepared.comfort, options.algorithm)
        {
            road_ends::check(scene, &self.prepared.graph, comfort)?;
        }
        Ok(())
    }
}

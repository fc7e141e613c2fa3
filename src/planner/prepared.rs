//! All that depends on the control set and the vehicle alone, and memory that plans pass on.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::options::{Algorithm, Options};
use crate::control_set::ControlSet;
use crate::error::Error;
use crate::objective::{Car, Model, Penalties};
use crate::optimise::Sqp;
use crate::road::RoadPrimitives;
use crate::scene::{End, Scene};
use crate::search::{Graph, IndexedScene, LatticeTable, Problem, ReedsSheppTable, Workspace};
use crate::steer::Comfort;
use crate::vehicle::Vehicle;
use crate::world::check_end;

#[derive(Debug)]
pub(super) struct Prepared {
    pub vehicle: Vehicle,
    pub graph: Arc<Graph>,
    pub model: Arc<dyn Model>,
    /// The weights and limits of a control set with speeds.
    pub comfort: Option<Comfort>,
    /// The primitives of a control set that is laid along a route.
    pub road: Option<Arc<RoadPrimitives>>,
    /// The Reeds-Shepp tables for the latest few penalties.
    reeds_shepp: Mutex<Vec<Arc<ReedsSheppTable>>>,
    lattice: OnceLock<Arc<LatticeTable>>,
    /// The memory that no plan is using. Each plan takes its own, so threads do not wait for each other.
    spare: Mutex<Vec<Memory>>,
}

/// The obstacle-free estimates that one plan needs.
#[derive(Debug, Clone)]
pub(super) struct Tables {
    pub reeds_shepp: Option<Arc<ReedsSheppTable>>,
    pub lattice: Option<Arc<LatticeTable>>,
}

#[derive(Debug, Default)]
pub(super) struct Memory {
    pub workspace: Workspace,
    pub sqp: Sqp,
}

impl Prepared {
    pub fn new(control_set: &ControlSet, vehicle: &Vehicle) -> Result<Self, Error> {
        let road = RoadPrimitives::new(control_set).map(Arc::new);
        // A set that is laid along a route is stretched to the vehicle's limits.
        let fitted = |set: Comfort| if road.is_some() { set } else { set.tightened(vehicle) };
        let (limits, comfort) = (vehicle.limits(), control_set.lattice().comfort.map(fitted));
        let model: Arc<dyn Model> = Arc::new(Car::new(vehicle, comfort));
        let graph = Arc::new(Graph::new(control_set, &*model, comfort.as_ref())?);
        let ((reeds_shepp, lattice), spare) =
            (Default::default(), Mutex::new(vec![Memory::default()]));
        let prepared =
            Self { vehicle: *vehicle, graph, model, comfort, road, reeds_shepp, lattice, spare };
        prepared.tables(&Options::default(), Penalties::usual(limits.turning_radius()));
        Ok(prepared)
    }

    /// The tables for a request, which are worked out unless they are known.
    pub fn tables(&self, options: &Options, penalties: Penalties) -> Tables {
        let wants_optimum = options.algorithm == Algorithm::Prac && options.lambda == Some(1.0);
        let lattice = (options.algorithm == Algorithm::Paper || wants_optimum)
            .then(|| self.lattice.get_or_init(|| Arc::new(LatticeTable::new(&self.graph))).clone());
        let reeds_shepp = self.model.may_stop().then(|| {
            let known =
                locked(&self.reeds_shepp).iter().find(|table| table.is_for(penalties)).cloned();
            known.unwrap_or_else(|| {
                let table = Arc::new(ReedsSheppTable::new(
                    self.vehicle.limits().turning_radius(),
                    penalties,
                ));
                let mut tables = locked(&self.reeds_shepp);
                tables.truncate(3);
                tables.insert(0, table.clone());
                table
            })
        });
        Tables { reeds_shepp, lattice }
    }

    /// The scene's problem. With `known`, the scene's obstacles and zones are indexed already.
    pub fn problem(
        &self,
        scene: &Scene,
        options: &Options,
        known: Option<IndexedScene>,
    ) -> Result<Problem, Error> {
        let (model, either_way) = (self.model.clone(), options.either_way);
        let penalties = options.penalties(&scene.vehicle, model.may_stop());
        let Some(indexes) = known else { return Problem::new(scene, model, penalties, either_way) };
        check_end(scene, self.model.body(), End::Start, &scene.start)?;
        Problem::within(scene, indexes, model, penalties, either_way)
    }

    pub fn take_memory(&self) -> Memory {
        locked(&self.spare).pop().unwrap_or_default()
    }

    pub fn give_back(&self, memory: Memory) {
        if memory.workspace.is_small() {
            locked(&self.spare).push(memory);
        }
    }
}

/// Locks a list even after a panic elsewhere, which leaves these lists whole.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

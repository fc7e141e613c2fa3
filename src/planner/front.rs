//! A control set made ready for one vehicle, and the checks on what it is asked.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::among_traffic::AmongTraffic;
use super::fingerprint::fingerprint;
use super::on_road::OnRoad;
use super::options::{Algorithm, Options};
use super::outcome::{Outcome, Progress};
use super::planning::{Engine, Planning};
use super::prepared::Prepared;
use super::road_ends;
use super::rounds::Rounds;
use crate::control_set::ControlSet;
use crate::error::Error;
use crate::optimise::Optimiser;
use crate::scene::Scene;
use crate::search::{Indexes, Problem, Solution};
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
        Ok(self.begin(scene, options)?.finish())
    }

    /// Starts planning that the caller drives step by step, to see each better path or to cancel.
    ///
    /// # Errors
    ///
    /// If the scene or an option is invalid, an end is not clear, the scene's vehicle is not the
    /// planner's, or the control set does not cover the scene's speeds.
    pub fn begin(&self, scene: &Scene, options: &Options) -> Result<Planning, Error> {
        self.check(scene, options)?;
        self.begin_checked(scene, None, options)
    }

    /// `problem` is the scene's, if that is at hand.
    fn begin_checked(
        &self,
        scene: &Scene,
        problem: Option<Problem>,
        options: &Options,
    ) -> Result<Planning, Error> {
        if let (Some(primitives), Algorithm::Prac) = (&self.prepared.road, options.algorithm) {
            let road = Box::new(OnRoad::new(primitives.clone(), scene, options, self.setup_time)?);
            return Ok(Planning {
                engine: Engine::OnRoad(road),
                fingerprint: fingerprint(scene, options),
            });
        }
        let (prepared, preparing) = (&self.prepared, Instant::now());
        let tables =
            prepared.tables(options, options.penalties(&scene.vehicle, prepared.model.may_stop()));
        let (setup_time, began) = (self.setup_time + preparing.elapsed(), Instant::now());
        let fingerprint = fingerprint(scene, options);
        if scene.moving_obstacles().next().is_some() && !scene.is_road() {
            let pending = Outcome::pending(Duration::ZERO, setup_time);
            let mut traffic =
                Box::new(AmongTraffic::new(prepared.clone(), scene, options, pending)?);
            traffic.begin_plan(scene)?;
            traffic.add_time(began.elapsed());
            return Ok(Planning { engine: Engine::AmongTraffic(traffic), fingerprint });
        }
        let problem = problem.map_or_else(|| prepared.problem(scene, options, None), Ok)?;
        let rounds =
            Rounds::new(prepared.clone(), tables, (scene, problem), options, (setup_time, began));
        Ok(Planning { engine: Engine::Still(Box::new(rounds)), fingerprint })
    }

    /// An outcome with no path, and no time spent on the scene.
    pub(crate) fn pending(&self) -> Outcome {
        Outcome::pending(Duration::ZERO, self.setup_time)
    }

    pub(crate) fn problem(
        &self,
        scene: &Scene,
        options: &Options,
        known: Option<Indexes>,
    ) -> Result<Problem, Error> {
        self.prepared.problem(scene, options, known)
    }

    /// Plans a scene that is checked, and whose problem is at hand.
    pub(crate) fn plan_problem(
        &self,
        scene: &Scene,
        problem: Problem,
        options: &Options,
    ) -> Result<Outcome, Error> {
        Ok(self.begin_checked(scene, Some(problem), options)?.finish())
    }

    /// The first path for a problem, if `budget` units of work give one. The scene only times it.
    pub(crate) fn plan_within(
        &self,
        scene: &Scene,
        problem: Problem,
        options: &Options,
        budget: u32,
    ) -> Outcome {
        let options = Options { improve: Duration::ZERO, trace: false, ..options.clone() };
        let mut rounds = Rounds::of(&self.prepared, scene, problem, &options);
        rounds.step(budget);
        rounds.outcome()
    }

    /// A clear path that meets its ends, from one that nearly does.
    pub(crate) fn optimised(&self, problem: &Problem, guess: Solution) -> Option<Solution> {
        let (mut memory, mut optimiser) =
            (self.prepared.take_memory(), Optimiser::new(problem, guess, false));
        while optimiser.step(problem, &mut memory.sqp, f64::INFINITY).is_some() {}
        let result = optimiser.result(problem, &mut memory.sqp);
        self.prepared.give_back(memory);
        result.map(|(solution, _)| solution)
    }

    /// Finds a way among the scene's traffic, beginning with a path that takes no notice of it.
    pub(crate) fn schedule(
        &self,
        scene: &Scene,
        options: &Options,
        first: Outcome,
    ) -> Result<Outcome, Error> {
        let mut traffic = AmongTraffic::new(self.prepared.clone(), scene, options, self.pending())?;
        traffic.end_plan(first);
        while traffic.step(1000) != Progress::Done {}
        Ok(traffic.outcome())
    }

    pub(crate) fn check(&self, scene: &Scene, options: &Options) -> Result<(), Error> {
        options.validate()?;
        scene.validate()?;
        self.check_fit(scene, options)
    }

    pub(crate) fn check_fit(&self, scene: &Scene, options: &Options) -> Result<(), Error> {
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
                "makes the scene a road, but the control set has no speeds; use the `route` or `road` set, \
                 or generate one from a spec with `speeds`"
            };
            return Err(Error::invalid("start.speed", message));
        }
        if is_road_set && options.either_way {
            return Err(Error::invalid("either_way", "is for parking; leave it off on a road"));
        }
        match (&self.prepared.road, options.algorithm) {
            (Some(_), Algorithm::Prac) => return Ok(()),
            (Some(_), Algorithm::Paper) => {
                let fault =
                    "the paper's planner searches a lattice in the plane; use the `road` set";
                return Err(Error::invalid("control set", fault));
            }
            _ if !scene.goal_regions.is_empty() => {
                let fault = "only the default planner with the `route` set honours them; use those";
                return Err(Error::invalid("goal_regions", fault));
            }
            _ => {}
        }
        if let (Some(comfort), Algorithm::Prac | Algorithm::Paper) =
            (&self.prepared.comfort, options.algorithm)
        {
            road_ends::check(scene, &self.prepared.graph, comfort)?;
        }
        Ok(())
    }
}

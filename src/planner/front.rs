//! A control set made ready for one vehicle, and the checks on what it is asked.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::among_traffic::AmongTraffic;
use super::driver::{Driver, Strategy};
use super::fingerprint::fingerprint;
use super::in_plane::InPlane;
use super::options::Options;
use super::outcome::{Outcome, Progress};
use super::planning::Planning;
use super::prepared::Prepared;
use super::road_ends;
use super::support::Method;
use crate::control_set::ControlSet;
use crate::error::Error;
use crate::optimise::Optimiser;
use crate::road::RoadPlanning;
use crate::scene::Scene;
use crate::search::{IndexedScene, Problem, Solution};
use crate::trajectory::Path;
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
    /// planner's, or this planner and control set cannot honour a key or an option.
    pub fn begin(&self, scene: &Scene, options: &Options) -> Result<Planning, Error> {
        let warnings = self.admit(scene, options)?;
        Ok(Planning { warnings, ..self.begin_admitted(scene, None, options)? })
    }

    /// Begins to plan a request that has been admitted. `problem` is the scene's, if that is at hand.
    fn begin_admitted(
        &self,
        scene: &Scene,
        problem: Option<Problem>,
        options: &Options,
    ) -> Result<Planning, Error> {
        let (prepared, preparing) = (&self.prepared, Instant::now());
        // The tables depend on no scene, so the time to make them counts as setup.
        prepared.tables(options, options.penalties(&scene.vehicle, prepared.model.may_stop()));
        let (began, scene) = (Instant::now(), Arc::new(scene.clone()));
        let strategy: Box<dyn Strategy> = match &prepared.road {
            Some(primitives) if !options.algorithm.is_baseline() => Box::new(RoadPlanning::new(
                primitives.clone(),
                prepared.model.clone(),
                &scene,
                options.lambda,
            )?),
            _ => {
                let problem =
                    problem.map_or_else(|| prepared.problem(&scene, options, None), Ok)?;
                if scene.moving_obstacles().next().is_some() {
                    let mut traffic = AmongTraffic::new(prepared.clone(), &scene, options)?;
                    traffic.begin_plan(scene.clone(), problem);
                    Box::new(traffic)
                } else {
                    Box::new(InPlane::new(prepared, scene.clone(), problem, options))
                }
            }
        };
        let planning = self.planning(strategy, scene, options);
        let setup_time = self.setup_time + began.duration_since(preparing);
        Ok(Planning { spent: began.elapsed(), setup_time, ..planning })
    }

    fn planning(
        &self,
        strategy: Box<dyn Strategy>,
        scene: Arc<Scene>,
        options: &Options,
    ) -> Planning {
        Planning {
            fingerprint: Some(fingerprint(&scene, options)),
            driver: Driver::new(strategy, Some((scene, options.clone()))),
            time_limit: options.time_limit,
            improve: options.improve,
            spent: Duration::ZERO,
            setup_time: self.setup_time,
            found_at: None,
            warnings: Vec::new(),
        }
    }

    pub(crate) fn setup_time(&self) -> Duration {
        self.setup_time
    }

    pub(crate) fn problem(
        &self,
        scene: &Scene,
        options: &Options,
        known: Option<IndexedScene>,
    ) -> Result<Problem, Error> {
        self.prepared.problem(scene, options, known)
    }

    /// Plans a request that has been admitted. `problem` is the scene's, if that is at hand.
    pub(crate) fn plan_admitted(
        &self,
        scene: &Scene,
        problem: Option<Problem>,
        options: &Options,
    ) -> Result<Outcome, Error> {
        Ok(self.begin_admitted(scene, problem, options)?.finish())
    }

    /// The first path for a problem, if `budget` units of work give one. It is a part of another
    /// path, and so is not checked. The scene only times it.
    pub(crate) fn plan_within(
        &self,
        scene: Scene,
        problem: Problem,
        options: &Options,
        budget: u32,
    ) -> Outcome {
        let options = Options { improve: Duration::ZERO, trace: false, ..options.clone() };
        let strategy = InPlane::new(&self.prepared, scene.into(), problem, &options);
        let mut driver = Driver::new(Box::new(strategy), None);
        while let Some(left @ 1..) = budget.checked_sub(driver.work as u32)
            && driver.advance(left) == Progress::Working
        {}
        driver.best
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
        let mut traffic = AmongTraffic::new(self.prepared.clone(), scene, options)?;
        // A path that is kept goes on answering the request that it was planned for.
        let fingerprint = first.path.as_ref().and_then(Path::fingerprint);
        traffic.end_plan(first);
        let mut planning = self.planning(Box::new(traffic), Arc::new(scene.clone()), options);
        planning.fingerprint = fingerprint;
        Ok(planning.finish())
    }

    /// Refuses a request that is invalid or cannot be honoured, and returns a warning for each thing
    /// that it asks in vain.
    pub(crate) fn admit(&self, scene: &Scene, options: &Options) -> Result<Vec<String>, Error> {
        options.validate()?;
        scene.validate()?;
        self.admit_valid(scene, options)
    }

    /// Does the same as [`Self::admit`], for a scene and options that are known to be valid.
    pub(crate) fn admit_valid(
        &self,
        scene: &Scene,
        options: &Options,
    ) -> Result<Vec<String>, Error> {
        let Prepared { vehicle, comfort, road, graph, .. } = &*self.prepared;
        if scene.vehicle != *vehicle {
            let fault = "is not the one that the planner was built for; build a planner for it";
            return Err(Error::invalid("vehicle", fault));
        }
        let method = Method::of(scene, options.algorithm, [comfort.is_some(), road.is_some()])?;
        let warnings = method.admit(scene, options)?;
        if let (Some(comfort), Method::PracOnPlanarRoad | Method::PaperOnPlanarRoad) =
            (comfort, method)
        {
            road_ends::check(scene, graph, comfort)?;
        }
        Ok(warnings)
    }
}

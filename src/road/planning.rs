//! One road being planned, stage by stage: the line, the lattice, the path, the speeds.

use std::sync::Arc;

use super::attempt::{Line, RoadAttempt, attempts};
use super::centre_line::CentreLineSearch;
use super::failure::RoadFailure;
use super::lattice::RoadLattice;
use super::path_optimiser::PathOptimiser;
use super::primitives::RoadPrimitives;
use super::problem::{Goal, RoadProblem};
use super::road_path::RoadPath;
use super::sampled_path::SampledPath;
use super::search::LatticeSearch;
use super::speed_optimiser::SpeedOptimiser;
use super::spline::CurvatureSpline;
use super::warm_start::WarmStart;
use super::{check, reference};
use crate::error::Error;
use crate::geometry::Pose;
use crate::objective::Model;
use crate::scene::{Endpoint, Scene, Tolerance};
use crate::search::core::{BestFirst, NotFound};

/// The least λ that is used. It keeps the weight on the estimate finite.
const LEAST_LAMBDA: f64 = 0.1;
/// The most times that a path which is not clear is optimised again with more clearance.
const MAX_WIDENINGS: u32 = 3;

/// The stage that an attempt is in, with the work in hand.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "there is only ever one")]
enum RoadStage {
    /// The attempt is about to begin.
    Idle,
    CentreLine(CentreLineSearch),
    Reference(PathOptimiser),
    Lattice(LatticeSearch, CurvatureSpline),
    Path(PathOptimiser, WarmStart),
    Speeds(SpeedOptimiser, CurvatureSpline, WarmStart),
    Found(RoadPath),
}

/// The stage that follows some work, or the reason for which the attempt is over.
type NextStage = Result<RoadStage, RoadFailure>;

/// The result of a slice of work.
#[derive(Debug)]
pub(crate) enum RoadProgress {
    Working,
    /// The cheapest path to any goal, or the failure of the attempt that came farthest.
    Done(Result<RoadPath, RoadFailure>),
}

/// A road that is planned step by step.
#[derive(Debug)]
pub(crate) struct RoadPlanning {
    road: RoadProblem,
    primitives: Arc<RoadPrimitives>,
    /// The factor on the lattice search's estimate.
    weight: f64,
    /// The index of the goal in hand, among the road's.
    goal: usize,
    /// The attempts that are left for that goal, with the one in hand last.
    attempts: Vec<RoadAttempt>,
    widenings: u32,
    stage: RoadStage,
    best: Option<RoadPath>,
    /// The latest stage at which any attempt has failed.
    failure: RoadFailure,
    /// The units of work done so far.
    work: u64,
}

impl RoadPlanning {
    /// Takes a valid scene, its vehicle's model, and the paper's λ if the user gave one.
    pub fn new(
        primitives: Arc<RoadPrimitives>,
        model: Arc<dyn Model>,
        scene: &Scene,
        lambda: Option<f64>,
    ) -> Result<Self, Error> {
        let lambda = lambda.unwrap_or(model.lambda()).max(LEAST_LAMBDA);
        let mut planning = Self {
            road: RoadProblem::new(scene, model, primitives.top_speed())?,
            primitives,
            weight: (2.0 - lambda) / lambda,
            goal: 0,
            attempts: Vec::new(),
            widenings: 0,
            stage: RoadStage::Idle,
            best: None,
            failure: RoadFailure::OffRoute,
            work: 0,
        };
        planning.turn_to(0);
        Ok(planning)
    }

    /// Does about `budget` units of work, of a microsecond or so each.
    pub fn step(&mut self, budget: u32) -> RoadProgress {
        let until = self.work + u64::from(budget);
        while self.work < until {
            let Some(&attempt) = self.attempts.last() else {
                return RoadProgress::Done(self.best.take().ok_or(self.failure));
            };
            let stage = std::mem::replace(&mut self.stage, RoadStage::Idle);
            match self.advance(stage, attempt, until) {
                Ok(RoadStage::Found(path)) => self.accept(path),
                Ok(next) => self.stage = next,
                Err(failure) => self.give_up(attempt, failure),
            }
        }
        RoadProgress::Working
    }

    /// The cheapest path so far, for when time runs out while other goals are being tried.
    pub fn conclude(&mut self) -> Option<RoadPath> {
        self.best.take()
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// Takes up a goal, unless it is too far off to be the cheapest.
    fn turn_to(&mut self, goal: usize) {
        let is_worth_it = |goal: &Goal| match (goal, &self.best) {
            (Goal::Pose(_, end), Some(best)) => {
                end.pose.distance(Pose::default()) - end.tolerance.position < best.cost
            }
            _ => true,
        };
        let skipped = self.road.goals.iter().skip(goal).take_while(|it| !is_worth_it(it));
        self.goal = goal + skipped.count();
        let goal = self.road.goals.get(self.goal);
        self.attempts = goal.map(|goal| attempts(&self.road, goal)).unwrap_or_default();
        self.attempts.reverse();
    }

    fn accept(&mut self, path: RoadPath) {
        if self.best.as_ref().is_none_or(|best| path.cost < best.cost) {
            self.best = Some(path);
        }
        self.turn_to(self.goal + 1);
    }

    fn give_up(&mut self, attempt: RoadAttempt, failure: RoadFailure) {
        self.failure = self.failure.max(failure);
        self.attempts.pop();
        if failure == RoadFailure::NoCentreLine && attempt.fineness > 1.0 {
            // Still obstacles stop even the finest line, and no lower speed would move them.
            self.attempts.retain(|later| !later.is_slowed);
        }
        if self.attempts.is_empty() {
            self.turn_to(self.goal + 1);
        }
    }

    /// Does one iteration of an optimiser, or searches until the work reaches `until`.
    fn advance(&mut self, stage: RoadStage, attempt: RoadAttempt, until: u64) -> NextStage {
        self.work += 1;
        match stage {
            RoadStage::Idle => self.begin(attempt),
            RoadStage::CentreLine(search) => self.find_centre_line(search, attempt, until),
            RoadStage::Reference(mut optimiser) => {
                match self.optimise(&mut optimiser, attempt, attempt.line == Line::Centre) {
                    Some(true) => self.lay_lattice(optimiser.spline, attempt),
                    Some(false) => Ok(RoadStage::Reference(optimiser)),
                    None => Err(RoadFailure::NoReferenceLine),
                }
            }
            RoadStage::Lattice(search, line) => self.search_lattice(search, line, until),
            RoadStage::Path(mut optimiser, start) => {
                match self.optimise(&mut optimiser, attempt, true) {
                    Some(true) => Ok(self.begin_speeds(optimiser.spline, start)),
                    Some(false) => Ok(RoadStage::Path(optimiser, start)),
                    None => Err(RoadFailure::NoSmoothPath),
                }
            }
            RoadStage::Speeds(optimiser, path, start) => {
                self.optimise_speeds(optimiser, path, start)
            }
            RoadStage::Found(_) => Ok(stage),
        }
    }

    fn begin(&mut self, attempt: RoadAttempt) -> NextStage {
        let (road, goal) = (&self.road, &self.road.goals[self.goal]);
        self.widenings = 0;
        if attempt.line != Line::Centre
            && let Some(optimiser) = reference::along_route(road, goal, &attempt)
        {
            return Ok(RoadStage::Reference(optimiser));
        }
        let Goal::Pose(index, end) = goal else { return Err(RoadFailure::OffRoute) };
        let state =
            [road.start.curvature.or(end.curvature).unwrap_or(0.0), road.start_speed(), 0.0];
        if road.problem.via.is_empty() && check::arrives(goal, road.start_pose(), state) {
            Ok(RoadStage::Found(RoadPath::standing(road, *index)))
        } else if attempt.line == Line::Centre {
            Ok(RoadStage::CentreLine(CentreLineSearch::new(road, end, attempt.fineness)))
        } else {
            Err(RoadFailure::OffRoute)
        }
    }

    fn find_centre_line(
        &mut self,
        mut search: CentreLineSearch,
        attempt: RoadAttempt,
        until: u64,
    ) -> NextStage {
        let found = search.run(&self.road, &mut self.work, until);
        Ok(match found.map_err(or_out_of_memory(RoadFailure::NoCentreLine))? {
            None => RoadStage::CentreLine(search),
            Some(line) => RoadStage::Reference(reference::along_centre_line(
                &self.road,
                &line,
                &search.goal,
                &attempt,
            )),
        })
    }

    /// Does one iteration, and gives whether the spline is finished, or `None` if it never will be.
    fn optimise(
        &mut self,
        optimiser: &mut PathOptimiser,
        attempt: RoadAttempt,
        must_be_clear: bool,
    ) -> Option<bool> {
        let is_finished = optimiser.iterate(&self.road, &attempt.dynamics);
        self.work += u64::from(optimiser.work());
        if !is_finished? {
            return Some(false);
        }
        if !must_be_clear || check::is_clear(&self.road, &optimiser.spline) {
            return Some(true);
        }
        optimiser.widen();
        self.widenings += 1;
        (self.widenings <= MAX_WIDENINGS).then_some(false)
    }

    fn lay_lattice(&mut self, line: CurvatureSpline, attempt: RoadAttempt) -> NextStage {
        let mut goal = self.road.goals[self.goal].clone();
        if let (Goal::Pose(_, end), Line::Centre) = (&mut goal, attempt.line) {
            // A centre line has used the tolerance already.
            *end = Endpoint { pose: line.end().pose, tolerance: Tolerance::default(), ..*end };
        }
        let lattice = RoadLattice::new(&self.road, &self.primitives, &line, &goal, attempt)
            .ok_or(RoadFailure::OffRoute)?;
        self.work += lattice.frame.stations.len() as u64;
        let search = LatticeSearch::new(&self.road, lattice, self.primitives.clone(), self.weight);
        Ok(RoadStage::Lattice(search, line))
    }

    fn search_lattice(
        &mut self,
        mut search: LatticeSearch,
        line: CurvatureSpline,
        until: u64,
    ) -> NextStage {
        let found = search.run(&self.road, &mut self.work, until);
        let Some(way) = found.map_err(or_out_of_memory(RoadFailure::NoLatticePath))? else {
            return Ok(RoadStage::Lattice(search, line));
        };
        let mut start = WarmStart::new(&self.road, search.lattice, way);
        Ok(if start.adopt(&line) {
            self.begin_speeds(line, start)
        } else {
            RoadStage::Path(start.path_optimiser(&self.road), start)
        })
    }

    fn begin_speeds(&self, path: CurvatureSpline, start: WarmStart) -> RoadStage {
        let (dynamics, tick) = (start.lattice.attempt.dynamics, start.lattice.scale.tick);
        let sampled = SampledPath::new(&self.road, &dynamics, &path);
        let (steps, end) =
            (start.steps(&self.road, &path), start.end_conditions(&self.road, &path));
        RoadStage::Speeds(SpeedOptimiser::new(sampled, steps, end, dynamics, tick), path, start)
    }

    fn optimise_speeds(
        &mut self,
        mut optimiser: SpeedOptimiser,
        path: CurvatureSpline,
        start: WarmStart,
    ) -> NextStage {
        let is_finished = optimiser.iterate(&self.road);
        self.work += u64::from(optimiser.work());
        if is_finished.ok_or(RoadFailure::NoSpeeds)? {
            if check::avoids_traffic(&self.road, &path, &optimiser.path, &optimiser.steps) {
                return self.finish(&optimiser, path, start.way.lattice_share);
            }
            optimiser.reject();
        }
        Ok(RoadStage::Speeds(optimiser, path, start))
    }

    /// Ends the path where the speeds end, and checks that this is in the goal.
    fn finish(&self, speeds: &SpeedOptimiser, mut path: CurvatureSpline, share: f64) -> NextStage {
        let (road, goal) = (&self.road, &self.road.goals[self.goal]);
        let last = speeds.steps[speeds.steps.len() - 1];
        if last.distance < path.length() - check::MISS {
            path.truncate(last.distance);
        }
        let state = [path.end().piece.curvature, last.speed, last.time];
        let index = if let Goal::Pose(index, _) = goal { *index } else { 0 };
        let timed = RoadPath::new(road, &path, &speeds.steps, index, share);
        if check::arrives(goal, path.end().pose, state) && check::passes_via(road, &timed.path) {
            Ok(RoadStage::Found(timed))
        } else {
            Err(RoadFailure::MissesGoal)
        }
    }
}

/// Turns a search's empty queue into the failure `exhausted`, and its full one into its own.
fn or_out_of_memory(exhausted: RoadFailure) -> impl Fn(NotFound) -> RoadFailure {
    move |why| if why == NotFound::Exhausted { exhausted } else { RoadFailure::OutOfMemory }
}

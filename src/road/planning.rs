//! One road being planned, stage by stage: the line, the lattice, the path, the speeds.

use std::sync::Arc;

use super::attempt::{Attempt, Line, attempts};
use super::centre_line::{self, CentreLine};
use super::course::Course;
use super::drive::Drive;
use super::handover::Handover;
use super::layout::Layout;
use super::primitives::Primitives;
use super::problem::{Goal, Problem};
use super::search::{self, Search};
use super::shaping::Shaping;
use super::spline::Spline;
use super::timing::Timing;
use super::{check, reference};
use crate::error::Error;
use crate::geometry::Pose;
use crate::scene::{Endpoint, Scene, Tolerance};

/// Where none is given, the paper's λ on its road.
const LAMBDA: f64 = 0.9;
/// How often a path that is not clear is optimised again with more room.
const WIDENINGS: u32 = 3;

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "there is only ever one")]
enum Stage {
    /// About to begin the next attempt.
    Idle,
    CentreLine(CentreLine),
    Reference(Shaping),
    Lattice(Search, Spline),
    Path(Shaping, Handover),
    Speeds(Timing, Spline, Handover),
}

/// What a slice of work came to.
#[derive(Debug)]
pub(crate) enum RoadProgress {
    Working,
    /// The cheapest drive to any goal; `None` if every attempt has failed, which proves nothing.
    Done(Option<Drive>),
}

/// A road that is planned step by step.
#[derive(Debug)]
pub(crate) struct RoadPlanning {
    problem: Problem,
    primitives: Arc<Primitives>,
    weight: f64,
    /// The index of the goal in hand, among the problem's.
    goal: usize,
    /// Those that are left for it, the one in hand last.
    attempts: Vec<Attempt>,
    widenings: u32,
    stage: Stage,
    best: Option<Drive>,
    /// The units of work done so far.
    work: u64,
}

impl RoadPlanning {
    /// Takes a valid scene, and the paper's λ if the user gave one.
    pub fn new(
        primitives: Arc<Primitives>,
        scene: &Scene,
        lambda: Option<f64>,
    ) -> Result<Self, Error> {
        let problem = Problem::new(scene, primitives.top_speed())?;
        let lambda = lambda.unwrap_or(LAMBDA).max(0.1);
        let mut planning = Self {
            problem,
            primitives,
            weight: (2.0 - lambda) / lambda,
            goal: 0,
            attempts: Vec::new(),
            widenings: 0,
            stage: Stage::Idle,
            best: None,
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
                return RoadProgress::Done(self.best.take());
            };
            let stage = std::mem::replace(&mut self.stage, Stage::Idle);
            if let Some(next) = self.advance(stage, attempt, until) {
                self.stage = next;
            } else {
                self.attempts.pop();
                if self.attempts.is_empty() {
                    self.turn_to(self.goal + 1);
                }
            }
        }
        RoadProgress::Working
    }

    /// The cheapest drive so far, for when time runs out while other goals are being tried.
    pub fn conclude(&mut self) -> Option<Drive> {
        self.best.take()
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// Takes up a goal, unless it is too far off to be the cheapest.
    fn turn_to(&mut self, goal: usize) {
        self.goal = goal;
        let is_worth_it = |goal: &&Goal| match (goal, &self.best) {
            (Goal::Pose(_, end), Some(best)) => {
                end.pose.distance(Pose::default()) - end.tolerance.position < best.cost
            }
            _ => true,
        };
        let goal = self.problem.goals.get(goal).filter(is_worth_it);
        self.attempts = goal.map(|goal| attempts(&self.problem, goal)).unwrap_or_default();
        self.attempts.reverse();
    }

    /// The stage that follows some work on this one; `None` if the attempt is over.
    fn advance(&mut self, stage: Stage, attempt: Attempt, until: u64) -> Option<Stage> {
        self.work += 1;
        match stage {
            Stage::Idle => self.begin(attempt),
            Stage::CentreLine(search) => self.find_line(search, attempt, until),
            Stage::Reference(mut shaping) => {
                if !self.shape(&mut shaping, attempt, attempt.line == Line::Centre)? {
                    return Some(Stage::Reference(shaping));
                }
                self.lay_lattice(shaping.spline, attempt)
            }
            Stage::Lattice(search, line) => self.search(search, line, until),
            Stage::Path(mut shaping, handover) => {
                if !self.shape(&mut shaping, attempt, true)? {
                    return Some(Stage::Path(shaping, handover));
                }
                Some(self.begin_timing(shaping.spline, handover))
            }
            Stage::Speeds(timing, path, handover) => self.time(timing, path, handover),
        }
    }

    fn begin(&mut self, attempt: Attempt) -> Option<Stage> {
        let (problem, goal) = (&self.problem, &self.problem.goals[self.goal]);
        self.widenings = 0;
        let fit = (attempt.line != Line::Centre)
            .then(|| reference::along_route(problem, goal, &attempt))
            .flatten();
        match (fit, goal) {
            (Some(shaping), _) => Some(Stage::Reference(shaping)),
            (None, Goal::Pose(index, end)) => {
                let state = [
                    problem.start.curvature.or(end.curvature).unwrap_or(0.0),
                    problem.start_speed(),
                    0.0,
                ];
                if problem.via.is_empty() && check::arrives(goal, problem.start.pose, state) {
                    return self.accept(Drive::standing(problem, *index));
                }
                let search = || Stage::CentreLine(CentreLine::new(problem, end, attempt.fineness));
                (attempt.line == Line::Centre).then(search)
            }
            (None, Goal::Regions(_)) => None,
        }
    }

    fn find_line(&mut self, mut search: CentreLine, attempt: Attempt, until: u64) -> Option<Stage> {
        let Goal::Pose(_, goal) = &self.problem.goals[self.goal] else { return None };
        while self.work < until {
            self.work += 2;
            match search.expand(&self.problem) {
                centre_line::Expansion::Working => {}
                centre_line::Expansion::Exhausted => return None,
                centre_line::Expansion::Found(line, heading) => {
                    let fit = reference::along_centre_line(
                        &self.problem,
                        (&line, heading),
                        goal,
                        &attempt,
                    );
                    return Some(Stage::Reference(fit));
                }
            }
        }
        Some(Stage::CentreLine(search))
    }

    /// Whether the spline is finished, and drivable if it `is_path`; `None` if it never will be.
    fn shape(&mut self, shaping: &mut Shaping, attempt: Attempt, is_path: bool) -> Option<bool> {
        let is_finished = shaping.iterate(&self.problem, &attempt.dynamics);
        self.work += u64::from(shaping.work());
        if !is_finished? {
            return Some(false);
        }
        if !is_path || check::is_clear(&self.problem, &shaping.spline) {
            return Some(true);
        }
        shaping.widen();
        self.widenings += 1;
        (self.widenings <= WIDENINGS).then_some(false)
    }

    fn lay_lattice(&mut self, line: Spline, attempt: Attempt) -> Option<Stage> {
        let mut goal = self.problem.goals[self.goal].clone();
        if let (Goal::Pose(_, end), Line::Centre) = (&mut goal, attempt.line) {
            // A centre line has used the tolerance already.
            *end = Endpoint { pose: line.end().pose, tolerance: Tolerance::default(), ..*end };
        }
        let layout = Layout::new(&self.problem, &self.primitives, &line, &goal, attempt)?;
        self.work += layout.frame.stations.len() as u64;
        let search = Search::new(&self.problem, layout, self.primitives.clone(), self.weight);
        Some(Stage::Lattice(search, line))
    }

    fn search(&mut self, mut search: Search, line: Spline, until: u64) -> Option<Stage> {
        while self.work < until {
            match search.advance(&self.problem) {
                search::Expansion::Working(work) => self.work += u64::from(work),
                search::Expansion::Exhausted => return None,
                search::Expansion::Found(way) => {
                    let mut handover = Handover::new(&self.problem, search.layout, way);
                    return Some(if handover.adopt(&line) {
                        self.begin_timing(line, handover)
                    } else {
                        Stage::Path(handover.shaping(&self.problem), handover)
                    });
                }
            }
        }
        Some(Stage::Lattice(search, line))
    }

    fn begin_timing(&self, path: Spline, handover: Handover) -> Stage {
        let (dynamics, tick) = (handover.layout.attempt.dynamics, handover.layout.scale.tick);
        let course = Course::new(&self.problem, &dynamics, &path);
        let timing = Timing::new(course, handover.steps(&self.problem, &path), dynamics, tick);
        Stage::Speeds(timing, path, handover)
    }

    fn time(&mut self, mut timing: Timing, mut path: Spline, handover: Handover) -> Option<Stage> {
        let (problem, goal) = (&self.problem, &self.problem.goals[self.goal]);
        let is_finished = timing.iterate(problem);
        self.work += u64::from(timing.work());
        if !is_finished? {
            return Some(Stage::Speeds(timing, path, handover));
        }
        if !check::avoids_traffic(problem, &path, &timing.course, &timing.steps) {
            timing.reject();
            return Some(Stage::Speeds(timing, path, handover));
        }
        let last = timing.steps[timing.steps.len() - 1];
        if last.distance < path.length() - 1e-5 {
            path.truncate(last.distance);
        }
        let state = [path.end().piece.curvature, last.speed, last.time];
        if !(check::arrives(goal, path.end().pose, state) && check::passes_via(problem, &path)) {
            return None;
        }
        let index = if let Goal::Pose(index, _) = goal { *index } else { 0 };
        self.accept(Drive::new(problem, &path, &timing.steps, index, handover.way.lattice_share))
    }

    /// Ends the attempts at this goal.
    fn accept(&mut self, drive: Drive) -> Option<Stage> {
        if self.best.as_ref().is_none_or(|best| drive.cost < best.cost) {
            self.best = Some(drive);
        }
        self.attempts.clear();
        None
    }
}

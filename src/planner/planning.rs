//! One plan in progress: its clock, and the best path so far.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::rounds::{Event, Rounds};
use super::{Algorithm, Options, Outcome, Planner, Progress, Status};
use crate::baseline::{Baseline, Step};
use crate::scene::End;
use crate::search::{CostTable, Problem, Route, enclosed_end};
use crate::trajectory::Path;

/// The clock is read after this many units of work.
const SLICE: u32 = 250;

/// A plan that is worked on step by step. Drop it to cancel.
///
/// Only the time spent inside [`Planning::step`] counts towards the options' limits.
#[derive(Debug)]
pub struct Planning {
    problem: Problem,
    engine: Engine,
    time_limit: Duration,
    improve: Duration,
    /// The time spent when there was first a path.
    found_at: Option<Duration>,
    outcome: Outcome,
    is_done: bool,
}

#[derive(Debug)]
enum Engine {
    Prac(Box<Rounds>),
    Baseline(Box<Baseline>),
}

impl Planning {
    pub(super) fn new(
        problem: Problem,
        planner: &Planner,
        table: Option<Arc<CostTable>>,
        options: &Options,
        setup_time: Duration,
        began: Instant,
    ) -> Self {
        let engine = if options.algorithm == Algorithm::Prac {
            Engine::Prac(Box::new(Rounds::new(&problem, planner.graph.clone(), table, options)))
        } else {
            let penalties = options.penalties(&problem.vehicle);
            let smooths = options.algorithm == Algorithm::SmoothedHybridAstar;
            let baseline = Baseline::new(&problem, table, penalties, options.forward_only, smooths);
            Engine::Baseline(Box::new(baseline))
        };
        let outcome = Outcome {
            status: Status::TimeLimit,
            path: None,
            cost: None,
            lattice_share: 0.0,
            enclosed: None,
            planning_time: began.elapsed(),
            setup_time,
            trace: None,
        };
        let Options { time_limit, improve, .. } = *options;
        Self { problem, engine, time_limit, improve, found_at: None, outcome, is_done: false }
    }

    /// Does about `budget` units of work, a thousand of which take a millisecond or so. It returns
    /// early with each better path.
    pub fn step(&mut self, budget: u32) -> Progress {
        let (began, before) = (Instant::now(), self.outcome.planning_time);
        let mut left = budget.max(1);
        while !self.is_done {
            if left == 0 {
                return Progress::Working;
            }
            let spent = self.outcome.planning_time;
            let is_late = self.found_at.map_or(spent >= self.time_limit, |found| {
                spent.saturating_sub(found) >= self.improve
            });
            let is_better = self.work(left.min(SLICE), is_late);
            left = left.saturating_sub(SLICE);
            self.outcome.planning_time = before + began.elapsed();
            if is_better {
                self.found_at.get_or_insert(self.outcome.planning_time);
                self.is_done |= self.improve.is_zero();
                return Progress::BetterPath;
            }
        }
        Progress::Done
    }

    /// The best result so far. With no path yet, its status is [`Status::TimeLimit`].
    pub fn outcome(&self) -> Outcome {
        self.outcome.clone()
    }

    /// Does one slice of work, and returns whether that gave a better path.
    fn work(&mut self, budget: u32, is_late: bool) -> bool {
        let problem = &self.problem;
        match &mut self.engine {
            Engine::Prac(rounds) => {
                let event = if is_late {
                    rounds.conclude(problem)
                } else {
                    rounds.advance(problem, budget)
                };
                self.outcome.trace = self.outcome.trace.take().or_else(|| rounds.take_trace());
                self.is_done = is_late;
                match event {
                    Event::Working => {}
                    Event::Found(Route { motions, lattice_share }) => {
                        let cost = problem.driver.cost(&motions);
                        let path = Path::new(problem.origin, motions, &problem.vehicle);
                        return self.consider(path, cost, lattice_share);
                    }
                    Event::Finished { enclosed } => self.finish(enclosed),
                }
            }
            Engine::Baseline(baseline) if is_late && !baseline.is_smoothing() => self.finish(None),
            Engine::Baseline(baseline) => match baseline.advance(problem, budget) {
                Step::Working => {}
                Step::Found(path, cost) => {
                    self.is_done = true;
                    return self.consider(path, cost, 0.0);
                }
                Step::Enclosed(end) => self.finish(Some(end)),
                Step::OutOfMemory => self.finish(None),
            },
        }
        false
    }

    /// `exhausted` is the end whose search had nothing left to try, if that is why it is over.
    fn finish(&mut self, exhausted: Option<End>) {
        self.is_done = true;
        if self.outcome.path.is_none() && exhausted.is_some() {
            // On a road it may be the speeds that leave no way, and not the obstacles.
            let boxed_in = exhausted.filter(|_| !self.problem.driver.is_road());
            self.outcome.enclosed = enclosed_end(&self.problem, &self.problem.grid).or(boxed_in);
            self.outcome.status = Status::NoPath;
        }
    }

    fn consider(&mut self, path: Path, cost: f64, lattice_share: f64) -> bool {
        let is_better = self.outcome.cost.is_none_or(|best| cost < best);
        if is_better {
            self.outcome.status = Status::Found;
            self.outcome.cost = Some(cost);
            self.outcome.lattice_share = lattice_share;
            self.outcome.path = Some(path);
        }
        is_better
    }
}

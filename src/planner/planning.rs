//! One plan in progress: its clock, and the best path so far.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::rounds::{Event, Rounds};
use super::{Options, Outcome, Planner, Progress, Status};
use crate::Path;
use crate::search::{CostTable, Problem, Route};

/// The clock is read after this many units of work.
const SLICE: u32 = 250;

/// A plan that is worked on step by step. Drop it to cancel.
///
/// Only the time spent inside [`Planning::step`] counts towards the options' limits.
#[derive(Debug)]
pub struct Planning {
    problem: Problem,
    rounds: Rounds,
    time_limit: Duration,
    improve: Duration,
    /// The time spent when there was first a path.
    found_at: Option<Duration>,
    outcome: Outcome,
    is_done: bool,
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
        let rounds = Rounds::new(&problem, planner.graph.clone(), table, options);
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
        Self { problem, rounds, time_limit, improve, found_at: None, outcome, is_done: false }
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
            let event = if is_late {
                self.rounds.conclude(&self.problem)
            } else {
                self.rounds.advance(&self.problem, left.min(SLICE))
            };
            left = left.saturating_sub(SLICE);
            let is_better = match event {
                Event::Working => false,
                Event::Found(route) => self.consider(route),
                Event::Finished { enclosed } => {
                    self.is_done = true;
                    if self.outcome.path.is_none() && enclosed.is_some() {
                        (self.outcome.status, self.outcome.enclosed) = (Status::NoPath, enclosed);
                    }
                    false
                }
            };
            self.outcome.planning_time = before + began.elapsed();
            self.outcome.trace = self.outcome.trace.take().or_else(|| self.rounds.take_trace());
            self.is_done |= is_late;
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

    fn consider(&mut self, route: Route) -> bool {
        let cost = self.problem.driver.cost(&route.motions);
        let is_better = self.outcome.cost.is_none_or(|best| cost < best);
        if is_better {
            self.outcome.status = Status::Found;
            self.outcome.cost = Some(cost);
            self.outcome.lattice_share = route.lattice_share;
            self.outcome.path =
                Some(Path::new(self.problem.origin, route.motions, self.problem.vehicle));
        }
        is_better
    }
}

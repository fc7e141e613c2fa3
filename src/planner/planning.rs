//! One plan in progress, and its clock.

use std::panic::UnwindSafe;
use std::time::Duration;

use web_time::Instant;

use super::driver::{Driver, PlanState};
use super::outcome::{Outcome, Progress};

/// The clock is read after this many units of work.
pub(super) const SLICE: u32 = 100;

/// A plan that is worked on step by step. Drop it to cancel.
///
/// Only the time spent inside [`Planning::step`] counts towards the options' limits.
#[derive(Debug)]
pub struct Planning {
    pub(super) driver: Driver,
    pub(super) time_limit: Duration,
    pub(super) improve: Duration,
    /// The planning time so far.
    pub(super) spent: Duration,
    pub(super) setup_time: Duration,
    /// The planning time at which the first path was reported.
    pub(super) found_at: Option<Duration>,
    /// The request's fingerprint, which its paths carry.
    pub(super) fingerprint: Option<u64>,
    /// The warnings about what the request asks in vain.
    pub(super) warnings: Vec<String>,
}

// It owns all that it changes, which its trait objects hide from the compiler.
impl UnwindSafe for Planning {}

impl Planning {
    /// Does about `budget` units of work, a thousand of which take a millisecond or so. It returns
    /// early with each better path.
    pub fn step(&mut self, budget: u32) -> Progress {
        let (began, before) = (Instant::now(), self.spent);
        let until = self.driver.work + u64::from(budget);
        while self.driver.phase != PlanState::Done {
            let is_late = match self.found_at {
                Some(found_at) => self.spent.saturating_sub(found_at) >= self.improve,
                None => self.spent >= self.time_limit,
            };
            let slice = budget.clamp(1, SLICE);
            let progress =
                if is_late { self.driver.conclude() } else { self.driver.advance(slice) };
            self.spent = before + began.elapsed();
            if progress == Progress::BetterPath {
                self.found_at.get_or_insert(self.spent);
            }
            if progress != Progress::Working || self.driver.work >= until {
                return progress;
            }
        }
        Progress::Done
    }

    /// The best result so far. With no path yet, its status is
    /// [`Status::TimeLimit`](crate::Status::TimeLimit).
    pub fn outcome(&self) -> Outcome {
        let mut outcome = self.driver.best.clone();
        outcome.path = outcome.path.map(|path| path.with_fingerprint(self.fingerprint));
        outcome.cut_short |= outcome.path.is_some() && self.driver.phase == PlanState::FirstPath;
        outcome.warnings.splice(..0, self.warnings.iter().cloned());
        Outcome { planning_time: self.spent, setup_time: self.setup_time, ..outcome }
    }

    pub(super) fn finish(mut self) -> Outcome {
        while self.step(u32::MAX) != Progress::Done {}
        self.outcome()
    }
}

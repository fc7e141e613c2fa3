//! One plan in progress.

use std::panic::UnwindSafe;

use super::among_traffic::AmongTraffic;
use super::on_road::OnRoad;
use super::outcome::{Outcome, Progress};
use super::rounds::Rounds;

/// A plan that is worked on step by step. Drop it to cancel.
///
/// Only the time spent inside [`Planning::step`] counts towards the options' limits.
#[derive(Debug)]
pub struct Planning {
    pub(super) engine: Engine,
    /// Of the request.
    pub(super) fingerprint: u64,
}

#[derive(Debug)]
pub(super) enum Engine {
    Still(Box<Rounds>),
    AmongTraffic(Box<AmongTraffic>),
    OnRoad(Box<OnRoad>),
}

// It owns all that it changes, which its trait objects hide from the compiler.
impl UnwindSafe for Planning {}

impl Planning {
    /// Does about `budget` units of work, a thousand of which take a millisecond or so. It returns
    /// early with each better path.
    pub fn step(&mut self, budget: u32) -> Progress {
        match &mut self.engine {
            Engine::Still(rounds) => rounds.step(budget),
            Engine::AmongTraffic(traffic) => traffic.step(budget),
            Engine::OnRoad(road) => road.step(budget),
        }
    }

    /// The best result so far. With no path yet, its status is
    /// [`Status::TimeLimit`](crate::Status::TimeLimit).
    pub fn outcome(&self) -> Outcome {
        let mut outcome = match &self.engine {
            Engine::Still(rounds) => rounds.outcome(),
            Engine::AmongTraffic(traffic) => traffic.outcome(),
            Engine::OnRoad(road) => road.outcome(),
        };
        outcome.path = outcome.path.map(|path| path.with_fingerprint(Some(self.fingerprint)));
        outcome
    }

    pub(super) fn finish(mut self) -> Outcome {
        while self.step(1000) != Progress::Done {}
        self.outcome()
    }
}

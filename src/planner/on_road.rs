//! A road being planned along its route: the clock, and the outcome.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::options::Options;
use super::outcome::{Outcome, Progress, Status};
use crate::error::Error;
use crate::road::{RoadPlanning, RoadPrimitives, RoadProgress};
use crate::scene::Scene;

/// The clock is read after this many units of work.
const SLICE: u32 = 100;

#[derive(Debug)]
pub(super) struct OnRoad {
    /// Until it is done.
    planning: Option<RoadPlanning>,
    time_limit: Duration,
    outcome: Outcome,
}

impl OnRoad {
    pub fn new(
        primitives: Arc<RoadPrimitives>,
        scene: &Scene,
        options: &Options,
        setup_time: Duration,
    ) -> Result<Self, Error> {
        let began = Instant::now();
        let planning = Some(RoadPlanning::new(primitives, scene, options.lambda)?);
        let outcome = Outcome::pending(began.elapsed(), setup_time);
        Ok(Self { planning, time_limit: options.time_limit, outcome })
    }

    pub fn step(&mut self, budget: u32) -> Progress {
        let Some(planning) = &mut self.planning else { return Progress::Done };
        let (outcome, began) = (&mut self.outcome, Instant::now());
        let (before, until) = (outcome.planning_time, planning.work() + u64::from(budget.max(1)));
        let (drive, is_late) = loop {
            if outcome.planning_time >= self.time_limit {
                break (planning.conclude(), true);
            } else if planning.work() >= until {
                return Progress::Working;
            }
            let progress = planning.step(SLICE.min(budget.max(1)));
            outcome.planning_time = before + began.elapsed();
            if let RoadProgress::Done(drive) = progress {
                break (drive, false);
            }
        };
        self.planning = None;
        let Some(drive) = drive else {
            outcome.status = if is_late { Status::TimeLimit } else { Status::NoPath };
            return Progress::Done;
        };
        (outcome.status, outcome.cut_short) = (Status::Found, is_late);
        (outcome.path, outcome.cost) = (Some(drive.path), Some(drive.cost));
        (outcome.lattice_share, outcome.goal_index) = (drive.lattice_share, Some(drive.goal_index));
        Progress::BetterPath
    }

    pub fn outcome(&self) -> Outcome {
        self.outcome.clone()
    }
}

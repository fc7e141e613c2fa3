//! The road planner as a strategy of the driver.

use std::ops::ControlFlow;

use super::driver::Strategy;
use super::outcome::{Cause, Outcome};
use super::planning::SLICE;
use crate::road::{RoadFailure, RoadPlanning, RoadProgress};

impl Strategy for RoadPlanning {
    fn step(&mut self) -> ControlFlow<Outcome, u32> {
        let before = self.work();
        match Self::step(self, SLICE) {
            RoadProgress::Working => ControlFlow::Continue((self.work() - before) as u32),
            RoadProgress::Done(Err(RoadFailure::OutOfMemory)) => {
                ControlFlow::Break(Outcome::failed(Cause::MemoryLimit))
            }
            RoadProgress::Done(Err(failure)) => ControlFlow::Break(Outcome {
                warnings: vec![format!("in the attempt that came farthest, {failure}")],
                ..Outcome::failed(Cause::Road)
            }),
            RoadProgress::Done(Ok(it)) => ControlFlow::Break(Outcome::found(
                it.path,
                it.cost,
                it.goal_index,
                it.lattice_share,
            )),
        }
    }

    fn conclude(&mut self) -> Outcome {
        Self::conclude(self).map_or(Outcome::failed(Cause::TimeLimit), |it| Outcome {
            cut_short: true,
            ..Outcome::found(it.path, it.cost, it.goal_index, it.lattice_share)
        })
    }
}

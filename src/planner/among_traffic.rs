//! Planning in a lot with moving obstacles. Paths are planned as if nothing moved, and then timed
//! to keep clear of the traffic.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::driver::{Driver, PlanState, Strategy};
use super::in_plane::InPlane;
use super::options::Options;
use super::outcome::{Cause, Outcome};
use super::planning::SLICE;
use super::prepared::Prepared;
use crate::error::Error;
use crate::scene::Scene;
use crate::schedule::{Need, Scheduling};
use crate::search::Problem;

/// A plan that avoids traffic may take this many times the work of the first, and this much more.
/// The ground that it avoids may well leave no way, which a search can take long to find out.
const MORE_WORK: (u64, u64) = (10, 50_000);
/// The same allowance once some way is known, when only a saving of time is at stake.
const MORE_WORK_TO_SAVE_TIME: (u64, u64) = (2, 1000);

#[derive(Debug)]
pub(super) struct AmongTraffic {
    prepared: Arc<Prepared>,
    options: Options,
    scheduling: Scheduling,
    /// The plan in progress, which takes no notice of moving obstacles.
    plan: Option<Driver>,
    /// What each such plan came to, without its path. The first is for the scene itself.
    outcomes: Vec<Outcome>,
    first_work: u64,
}

impl AmongTraffic {
    /// Follow it with [`Self::begin_plan`] or [`Self::end_plan`], for the scene itself.
    pub fn new(prepared: Arc<Prepared>, scene: &Scene, options: &Options) -> Result<Self, Error> {
        Ok(Self {
            scheduling: Scheduling::new(scene, options.penalties(&scene.vehicle, true).stop)?,
            prepared,
            options: Options { improve: Duration::ZERO, ..options.clone() },
            plan: None,
            outcomes: Vec::new(),
            first_work: 0,
        })
    }

    /// Begins a plan that takes no notice of moving obstacles.
    pub fn begin_plan(&mut self, scene: Arc<Scene>, problem: Problem) {
        let strategy = InPlane::new(&self.prepared, scene, problem, &self.options);
        self.plan = Some(Driver::new(Box::new(strategy), None));
        self.options.trace = false;
    }

    /// Hands the outcome of such a plan to the scheduling.
    pub fn end_plan(&mut self, mut outcome: Outcome) {
        if let Some((path, cost)) = outcome.path.take().zip(outcome.cost) {
            self.scheduling.offer(path, cost);
        }
        self.outcomes.push(outcome);
    }

    fn advance_plan(&mut self, mut plan: Driver) -> u32 {
        let before = plan.work;
        plan.advance(SLICE);
        let (work, is_first) = (plan.work, self.outcomes.is_empty());
        let has_way = self.scheduling.best().is_some();
        let (times, more) = if has_way { MORE_WORK_TO_SAVE_TIME } else { MORE_WORK };
        if is_first {
            self.first_work = work;
        }
        if plan.phase == PlanState::Done || work > times * self.first_work + more {
            self.end_plan(plan.best);
        } else {
            self.plan = Some(plan);
        }
        (work - before) as u32
    }

    /// The best timed path, or else the first plan's own failure, or else `cause`.
    fn outcome(&mut self, cause: Cause) -> Outcome {
        let trace = self.outcomes[0].trace.take();
        let outcome = match self.scheduling.best() {
            Some(best) => Outcome {
                path: Some(best.path.clone()),
                cost: Some(best.cost),
                ..self.outcomes.swap_remove(best.plan)
            },
            None => Outcome::failed(self.outcomes[0].cause.unwrap_or(cause)),
        };
        Outcome { trace, ..outcome }
    }
}

impl Strategy for AmongTraffic {
    fn step(&mut self) -> ControlFlow<Outcome, u32> {
        if let Some(plan) = self.plan.take() {
            return ControlFlow::Continue(self.advance_plan(plan));
        }
        match self.scheduling.step() {
            Need::Step(work) => return ControlFlow::Continue(work),
            Need::Nothing => return ControlFlow::Break(self.outcome(Cause::Traffic)),
            Need::Plan(scene) => match self.prepared.problem(&scene, &self.options, None) {
                Ok(problem) => self.begin_plan(scene.into(), problem),
                // The ground to avoid may touch an end.
                Err(_) => self.end_plan(Outcome::failed(Cause::Traffic)),
            },
        }
        ControlFlow::Continue(SLICE)
    }

    fn conclude(&mut self) -> Outcome {
        if let Some(mut plan) = self.plan.take() {
            plan.conclude();
            self.end_plan(plan.best);
        }
        Outcome { cut_short: true, ..self.outcome(Cause::TimeLimit) }
    }
}

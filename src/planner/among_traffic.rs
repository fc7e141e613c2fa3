//! Planning in a lot with moving obstacles: plans in which nothing moves, and their timing.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::options::{Algorithm, Options};
use super::outcome::{Outcome, Progress, Status};
use super::prepared::Prepared;
use super::rounds::Rounds;
use crate::error::Error;
use crate::scene::Scene;
use crate::schedule::{Need, Scheduling, later_crossing};

/// The clock is read after this many units of work.
const SLICE: u32 = 200;
/// A plan that avoids traffic may take this many times the work of the first, and this much more.
/// The ground that it avoids may well leave no way, which a search can take long to find out.
const MORE_WORK: (u64, u64) = (10, 50_000);
/// The same once there is a way, so that only a saving of time is at stake.
const MORE_WORK_TO_SAVE_TIME: (u64, u64) = (2, 1000);

#[derive(Debug)]
pub(super) struct AmongTraffic {
    prepared: Arc<Prepared>,
    options: Options,
    scheduling: Scheduling,
    /// The plan in hand, and the work that it has taken.
    plan: Option<(Rounds, u64)>,
    /// What each plan came to, and the work of the first.
    plans: Vec<Option<Outcome>>,
    first_work: u64,
    outcome: Outcome,
    is_done: bool,
}

impl AmongTraffic {
    /// `outcome` has the times so far, and no path.
    pub fn new(
        prepared: Arc<Prepared>,
        scene: &Scene,
        options: &Options,
        outcome: Outcome,
    ) -> Result<Self, Error> {
        let is_timed = matches!(options.algorithm, Algorithm::Prac | Algorithm::Paper);
        if let Some((index, _)) = scene.moving_obstacles().next().filter(|_| !is_timed) {
            let fault =
                "the baselines plan no timing, and so cannot avoid it; use the default planner";
            return Err(Error::invalid(format!("obstacles[{index}].track"), fault));
        }
        Ok(Self {
            scheduling: Scheduling::new(scene, options.penalties(&scene.vehicle, true).stop)?,
            prepared,
            options: Options { improve: Duration::ZERO, ..options.clone() },
            plan: None,
            plans: Vec::new(),
            first_work: 0,
            outcome,
            is_done: false,
        })
    }

    /// Begins a plan that takes no notice of moving obstacles. The first is for the scene itself.
    pub fn begin_plan(&mut self, scene: &Scene) -> Result<(), Error> {
        let time_limit = self.options.time_limit.saturating_sub(self.outcome.planning_time);
        let options = Options {
            time_limit,
            trace: self.options.trace && self.plans.is_empty(),
            ..self.options.clone()
        };
        let problem = self.prepared.problem(scene, &options, None)?;
        self.plan = Some((Rounds::of(&self.prepared, scene, problem, &options), 0));
        Ok(())
    }

    /// Takes the result of a plan.
    pub fn end_plan(&mut self, mut outcome: Outcome) {
        if let Some((path, cost)) = outcome.path.take().zip(outcome.cost) {
            self.scheduling.offer(path, cost);
        }
        self.plans.push(Some(outcome));
        self.plan = None;
    }

    pub fn add_time(&mut self, time: Duration) {
        self.outcome.planning_time += time;
    }

    pub fn step(&mut self, budget: u32) -> Progress {
        for _ in 0..budget.div_ceil(SLICE).max(1) {
            if self.is_done {
                return Progress::Done;
            }
            // The first plan keeps its own time, and may yet give a path when that is up.
            let is_late =
                self.outcome.planning_time >= self.options.time_limit && !self.plans.is_empty();
            let began = Instant::now();
            self.is_done = is_late || !self.work(budget.clamp(1, SLICE));
            if self.is_done {
                self.conclude(is_late);
            }
            self.add_time(began.elapsed());
            if self.outcome.path.is_some() {
                return Progress::BetterPath;
            }
        }
        Progress::Working
    }

    pub fn outcome(&self) -> Outcome {
        self.outcome.clone()
    }

    /// Returns whether any work is left.
    fn work(&mut self, budget: u32) -> bool {
        if let Some((plan, work)) = &mut self.plan {
            *work += u64::from(budget);
            let is_first = self.plans.is_empty();
            let has_way = self.scheduling.best().is_some();
            let (times, more) = if has_way { MORE_WORK_TO_SAVE_TIME } else { MORE_WORK };
            let is_futile = !is_first && *work > times * self.first_work + more;
            if plan.step(budget) == Progress::Working && !is_futile {
                return true;
            }
            self.first_work = if is_first { *work } else { self.first_work };
            let outcome = plan.outcome();
            self.end_plan(outcome);
        }
        let mut spent = 0;
        while spent < budget && self.plan.is_none() {
            match self.scheduling.step() {
                Need::Step(work) => spent += work,
                Need::Plan(scene) => {
                    // The ground to avoid may touch an end.
                    if self.begin_plan(&scene).is_err() {
                        self.plans.push(None);
                    }
                }
                Need::Nothing => return false,
            }
        }
        true
    }

    fn conclude(&mut self, is_late: bool) {
        let Some(first) = self.plans.first_mut().and_then(Option::take) else { return };
        let Outcome { planning_time, setup_time, .. } = self.outcome;
        let Some(best) = self.scheduling.best() else {
            let status = if is_late { Status::TimeLimit } else { Status::NoPath };
            let failed = Outcome { status, trace: first.trace.clone(), ..self.outcome.clone() };
            self.outcome = if first.status == Status::Found {
                failed
            } else {
                Outcome { planning_time, setup_time, ..first }
            };
            return;
        };
        let (trace, followed) =
            (first.trace.clone(), self.plans[best.plan].take().unwrap_or(first));
        self.outcome = Outcome {
            path: Some(best.path.clone()),
            cost: Some(best.cost),
            warnings: later_crossing(self.scheduling.scene(), &best.path).into_iter().collect(),
            cut_short: followed.cut_short || is_late,
            trace,
            planning_time,
            setup_time,
            ..followed
        };
    }
}

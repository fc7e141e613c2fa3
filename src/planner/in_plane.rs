//! Planning in the plane, where nothing moves: which rounds are run, and with what settings.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::driver::{PlanState, Strategy};
use super::options::{Algorithm, Options};
use super::outcome::{Cause, Outcome};
use super::prepared::{Memory, Prepared};
use super::round::{Round, RoundSettings};
use super::timing::timed;
use crate::objective::{Objective, Penalties, Tuning};
use crate::random::Random;
use crate::scene::Scene;
use crate::search::{Problem, Solution};
use crate::smooth::CURVATURE_SLACK;

#[derive(Debug)]
pub(super) struct InPlane {
    prepared: Arc<Prepared>,
    /// The memory borrowed from `prepared`. It is `None` only once it is given back.
    memory: Option<Memory>,
    /// The scene, which times the paths. The problem has all that the search needs.
    scene: Arc<Scene>,
    problem: Problem,
    options: Options,
    round: Round,
    /// The number of rounds that have ended.
    completed: u32,
    first_rounds_work: u64,
    /// The units of work that the present round may still take, if it is a retry.
    work_left: Option<u64>,
    random: Random,
}

impl InPlane {
    pub fn new(
        prepared: &Arc<Prepared>,
        scene: Arc<Scene>,
        mut problem: Problem,
        options: &Options,
    ) -> Self {
        if options.algorithm != Algorithm::Prac {
            problem.objective = Objective::plain(problem.penalties());
        }
        if options.algorithm.is_baseline() {
            // A baseline sets its wheel at once, so it has no turn of the wheel to finish.
            problem.initial_state.rate = 0.0;
        }
        if options.algorithm == Algorithm::SmoothedHybridAstar {
            // The smoother overshoots the limit that it is given, so it gets one with room to spare.
            problem.limits.curvature /= CURVATURE_SLACK;
        }
        let settings = RoundSettings {
            options: options.clone(),
            graph: prepared.graph.clone(),
            tables: prepared.tables(options, problem.penalties()),
            to_undercut: None,
            baseline_penalties: Penalties {
                reverse: problem.penalties().reverse,
                ..options.penalties(&scene.vehicle, true)
            },
        };
        Self {
            memory: Some(prepared.take_memory()),
            prepared: prepared.clone(),
            scene,
            round: Round::new(&mut problem, settings),
            problem,
            options: options.clone(),
            completed: 0,
            first_rounds_work: 0,
            work_left: None,
            random: Random::new(0),
        }
    }

    /// Times the round's path. A retry is not needed for a first path, so ending one early does not
    /// count as cutting the plan short.
    fn end_round(&mut self, result: Result<Solution, Cause>, is_cut_short: bool) -> Outcome {
        self.completed += 1;
        let (unsmoothed, trace) = (self.round.unsmoothed.take(), self.round.trace.take());
        let time = |solution| timed(&self.scene, &self.problem, &self.round.settings, solution);
        let mut outcome = result.map_or_else(Outcome::failed, time);
        outcome.cut_short = (is_cut_short || self.round.is_cut_short) && self.work_left.is_none();
        outcome.trace = trace;
        if let Some(trace) = &mut outcome.trace {
            trace.unsmoothed = unsmoothed.and_then(|solution| time(solution).path);
        }
        outcome
    }

    /// Searches again with other settings, since the optimiser cannot change which way round a path
    /// goes. It may take `effort` times the work of the shortest retry. Its steps, its reach and
    /// its λ are drawn from wide ranges, so that it is unlikely to find the same way again.
    fn begin_retry(&mut self, effort: f64) {
        let (problem, random) = (&mut self.problem, &mut self.random);
        problem.tuning = Tuning::DEFAULT;
        let tuning = &mut problem.tuning;
        tuning.stride *= random.between(0.5, 1.3);
        tuning.manoeuvre_range *= random.between(0.5, 3.0);
        tuning.patience = tuning.retry_patience * effort;
        tuning.convergence_gain /= effort.min(4.0);
        problem.objective = Objective::new(&*problem.model, problem.objective.penalties, tuning);
        let work = (2.0 * self.first_rounds_work as f64 + tuning.retry_work) * effort;
        let lambda = random.between(0.6, 0.98);
        self.work_left = Some(work as u64);
        self.begin(Some(lambda), None);
    }

    fn begin(&mut self, lambda: Option<f64>, to_undercut: Option<f64>) {
        let options = Options { lambda, trace: false, ..self.options.clone() };
        let settings = RoundSettings { options, to_undercut, ..self.round.settings.clone() };
        self.round = Round::new(&mut self.problem, settings);
    }
}

impl Strategy for InPlane {
    fn step(&mut self) -> ControlFlow<Outcome, u32> {
        if self.work_left == Some(0) {
            return ControlFlow::Break(self.conclude());
        }
        match self.round.step(&self.problem, self.memory.get_or_insert_default()) {
            ControlFlow::Continue(work) => {
                self.first_rounds_work += if self.completed == 0 { u64::from(work) } else { 0 };
                self.work_left = self.work_left.map(|left| left.saturating_sub(work.into()));
                ControlFlow::Continue(work)
            }
            ControlFlow::Break(result) => {
                let is_out_of_memory = matches!(result, Err(Cause::MemoryLimit));
                ControlFlow::Break(self.end_round(result, is_out_of_memory))
            }
        }
    }

    fn conclude(&mut self) -> Outcome {
        let solution = self.round.conclude(&self.problem, self.memory.get_or_insert_default());
        self.end_round(solution.ok_or(Cause::TimeLimit), true)
    }

    fn begin_round(&mut self, best: &Outcome) -> PlanState {
        let Some(path) = best.path.as_ref().filter(|_| self.options.algorithm == Algorithm::Prac)
        else {
            return PlanState::Done;
        };
        let has_many_stops = path.stops() >= self.problem.tuning.many_stops;
        if self.completed == 1 && self.options.lambda == Some(1.0) {
            // The paper's own search now looks for a lattice path that is cheaper still.
            self.problem.objective = Objective::plain(self.problem.penalties());
            self.begin(self.options.lambda, best.cost);
            PlanState::FirstPath
        } else if self.completed == 1 && has_many_stops && self.round.optimises(&self.problem) {
            self.begin_retry(1.0);
            PlanState::FirstPath
        } else if self.options.improve.is_zero() {
            PlanState::Done
        } else {
            // As in Luby's restarts, retries of twice the effort are half as frequent.
            self.begin_retry(f64::from(4_u32 << self.completed.trailing_zeros().min(8)));
            PlanState::Improving
        }
    }
}

impl Drop for InPlane {
    fn drop(&mut self) {
        if let Some(memory) = self.memory.take() {
            self.prepared.give_back(memory);
        }
    }
}

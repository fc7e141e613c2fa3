//! One plan in which nothing moves: its clock, its rounds, and the best path so far.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::finding::Failure;
use super::options::{Algorithm, Options};
use super::outcome::{Outcome, Progress, Status};
use super::prepared::{Memory, Prepared, Tables};
use super::round::{Event, Recipe, Round};
use crate::curve::{Motion, Shape};
use crate::objective::{Objective, Penalties, Tuning};
use crate::random::Random;
use crate::scene::Scene;
use crate::schedule;
use crate::search::{Problem, Solution};
use crate::trajectory::Path;

/// The clock is read after this many units of work.
const SLICE: u32 = 100;

#[derive(Debug)]
pub(super) struct Rounds {
    prepared: Arc<Prepared>,
    /// Always there, until it is given back.
    memory: Option<Memory>,
    /// Without its obstacles.
    scene: Scene,
    problem: Problem,
    options: Options,
    round: Round,
    completed: u32,
    first_rounds_work: u64,
    /// For the present round.
    work_left: u64,
    random: Random,
    /// The time spent when there was first a path.
    found_at: Option<Duration>,
    outcome: Outcome,
    is_done: bool,
}

impl Rounds {
    pub(super) fn new(
        prepared: Arc<Prepared>,
        tables: Tables,
        (scene, mut problem): (&Scene, Problem),
        options: &Options,
        (setup_time, began): (Duration, Instant),
    ) -> Self {
        if options.algorithm != Algorithm::Prac {
            problem.objective = Objective::plain(problem.penalties());
        }
        let baseline_penalties = Penalties {
            reverse: problem.penalties().reverse,
            ..options.penalties(&scene.vehicle, true)
        };
        let recipe = Recipe {
            options: options.clone(),
            graph: prepared.graph.clone(),
            tables,
            to_undercut: None,
            baseline_penalties,
        };
        let mut timing = Scene::new(scene.vehicle, scene.bounds, scene.start, scene.goal);
        timing.zones =
            scene.zones.iter().filter(|zone| zone.max_speed.is_some()).cloned().collect();
        Self {
            memory: Some(prepared.take_memory()),
            prepared,
            scene: timing,
            round: Round::new(&mut problem, recipe),
            problem,
            options: options.clone(),
            completed: 0,
            first_rounds_work: 0,
            work_left: u64::MAX,
            random: Random::new(0),
            found_at: None,
            outcome: Outcome::pending(began.elapsed(), setup_time),
            is_done: false,
        }
    }

    /// With no time spent yet.
    pub fn of(
        prepared: &Arc<Prepared>,
        scene: &Scene,
        problem: Problem,
        options: &Options,
    ) -> Self {
        let tables = prepared.tables(options, problem.penalties());
        Self::new(
            prepared.clone(),
            tables,
            (scene, problem),
            options,
            (Duration::ZERO, Instant::now()),
        )
    }

    pub fn step(&mut self, budget: u32) -> Progress {
        let (began, before) = (Instant::now(), self.outcome.planning_time);
        let mut left = budget.max(1);
        while !self.is_done {
            if left == 0 {
                return Progress::Working;
            }
            let spent = self.outcome.planning_time;
            let is_late = self.found_at.map_or(spent >= self.options.time_limit, |found| {
                spent.saturating_sub(found) >= self.options.improve
            });
            let is_better = self.work(left.min(SLICE), is_late);
            left = left.saturating_sub(SLICE);
            self.outcome.planning_time = before + began.elapsed();
            if is_better {
                self.found_at.get_or_insert(self.outcome.planning_time);
                return Progress::BetterPath;
            }
        }
        Progress::Done
    }

    pub fn outcome(&self) -> Outcome {
        // A first path is held back while the search for a cheaper one belongs to the request.
        let is_unproved = self.outcome.path.is_some() && self.found_at.is_none();
        Outcome { cut_short: self.outcome.cut_short || is_unproved, ..self.outcome.clone() }
    }

    /// Does one slice of work, and returns whether that gave a path to report.
    fn work(&mut self, budget: u32, is_late: bool) -> bool {
        let (memory, mut spent) = (self.memory.get_or_insert_default(), 0);
        let result = loop {
            if is_late || self.work_left == 0 {
                break self.round.conclude(&self.problem, memory).ok_or(None);
            } else if spent >= budget {
                return false;
            }
            match self.round.step(&self.problem, memory) {
                Event::Working(work) => {
                    spent += work.max(1);
                    self.first_rounds_work += if self.completed == 0 { u64::from(work) } else { 0 };
                    self.work_left = self.work_left.saturating_sub(work.into());
                }
                Event::Found(solution) => break Ok(solution),
                Event::Failed(failure) => break Err(Some(failure)),
            }
        };
        let is_cut_short =
            is_late || self.round.is_cut_short || matches!(result, Err(Some(Failure::OutOfMemory)));
        if let Some(mut trace) = self.round.trace.take() {
            trace.unsmoothed =
                self.round.unsmoothed.take().and_then(|it| self.path(it.motions)).map(|it| it.0);
            self.outcome.trace = Some(trace);
        }
        let is_better = match result {
            Ok(solution) => self.consider(solution),
            Err(failure) => {
                self.fail(failure);
                false
            }
        };
        let (has_path, is_first) = (self.outcome.path.is_some(), self.found_at.is_none());
        self.outcome.cut_short |= has_path && is_first && is_cut_short;
        self.completed += 1;
        let is_prac = self.options.algorithm == Algorithm::Prac;
        if self.completed == 1
            && is_prac
            && self.options.lambda == Some(1.0)
            && has_path
            && !is_late
        {
            self.begin_exact_round();
            return false;
        }
        if is_first && !is_late && self.is_worth_retrying() {
            self.begin_further_round(1.0);
            return false;
        }
        self.is_done = is_late || !has_path || !is_prac || self.options.improve.is_zero();
        if !self.is_done {
            // Mostly short searches, and ever rarer ones of twice the length.
            self.begin_further_round(f64::from(4_u32 << self.completed.trailing_zeros().min(8)));
        }
        is_better || has_path && is_first
    }

    fn is_worth_retrying(&self) -> bool {
        let tuning = &self.problem.tuning;
        self.round.optimises(&self.problem)
            && self.options.lambda != Some(1.0)
            && self.completed == 1
            && self.outcome.path.as_ref().is_some_and(|path| path.stops() >= tuning.many_stops)
    }

    /// With λ = 1, the paper's own search looks for a lattice path that is cheaper still.
    fn begin_exact_round(&mut self) {
        self.problem.objective = Objective::plain(self.problem.penalties());
        self.begin_round(self.options.lambda, self.outcome.cost);
    }

    /// Searches again with other settings, since the optimiser cannot change which way round a path goes.
    fn begin_further_round(&mut self, length: f64) {
        let (problem, random) = (&mut self.problem, &mut self.random);
        problem.tuning = Tuning::DEFAULT;
        let tuning = &mut problem.tuning;
        tuning.stride *= random.between(0.5, 1.3);
        tuning.manoeuvre_range *= random.between(0.5, 3.0);
        tuning.patience = tuning.retry_patience * length;
        tuning.convergence_gain /= length.min(4.0);
        problem.objective = Objective::new(&*problem.model, problem.objective.penalties, tuning);
        let lambda = random.between(0.6, 0.98);
        self.begin_round(Some(lambda), None);
        self.work_left = ((2.0 * self.first_rounds_work as f64 + self.problem.tuning.retry_work)
            * length) as u64;
    }

    fn begin_round(&mut self, lambda: Option<f64>, to_undercut: Option<f64>) {
        let options = Options { lambda, trace: false, ..self.options.clone() };
        self.round = Round::new(
            &mut self.problem,
            Recipe { options, to_undercut, ..self.round.recipe.clone() },
        );
    }

    /// The timed path and its cost.
    fn path(&self, mut motions: Vec<Motion>) -> Option<(Path, f64)> {
        let (problem, vehicle) = (&self.problem, &self.scene.vehicle);
        if matches!(self.options.algorithm, Algorithm::Prac | Algorithm::Paper) {
            let cost = problem.cost(&motions);
            let path = if problem.model.may_stop() {
                schedule::timed(&self.scene, problem.origin, motions)?
            } else {
                Path::new(problem.origin, motions, vehicle)
            };
            return Some((path, cost));
        }
        // A baseline sets its wheel at once.
        let still = motions[0].clone();
        motions.retain(|motion| motion.length() > 0.0);
        motions.extend(motions.is_empty().then_some(still));
        let penalties = self.round.recipe.baseline_penalties;
        let driving: f64 = motions
            .iter()
            .map(|it| (it.length() + problem.zones.surcharge(it)) * penalties.per_metre(it.gear))
            .sum();
        let motions = motions
            .into_iter()
            .map(|motion| problem.model.at_speeds(motion, [problem.start.at.speed; 2]));
        let path = Path::with_wheel_jumps(problem.origin, motions.collect(), vehicle);
        let cost = driving + penalties.stop * path.stops() as f64;
        Some((path, cost))
    }

    fn consider(&mut self, Solution { motions, goal, lattice_share, .. }: Solution) -> bool {
        let Some((path, cost)) = self.path(motions) else {
            self.fail(Some(Failure::Exhausted));
            return false;
        };
        let is_better = self.outcome.cost.is_none_or(|best| cost < best - 1e-9);
        if is_better {
            let outcome = &mut self.outcome;
            (outcome.status, outcome.path, outcome.cost) = (Status::Found, Some(path), Some(cost));
            (outcome.lattice_share, outcome.goal_index) =
                (lattice_share, Some(self.problem.goals[goal].index));
        }
        is_better
    }

    fn fail(&mut self, failure: Option<Failure>) {
        let (outcome, problem) = (&mut self.outcome, &self.problem);
        if outcome.path.is_some() || matches!(failure, None | Some(Failure::OutOfMemory)) {
            return;
        }
        outcome.status = Status::NoPath;
        if let Some(Failure::Enclosed(end)) = failure {
            (outcome.proved, outcome.enclosed) = (true, Some(end));
        } else if let Some((gear, curvature)) =
            problem.momentum.gear.zip(problem.start.at.curvature)
        {
            let braking = Shape::arc(problem.limits, curvature, problem.momentum.stopping_distance);
            outcome.cannot_stop = !problem.are_clear(
                &[Motion::new(problem.start.at.pose, gear, braking)],
                [problem.start.exemption; 2],
            );
        }
    }
}

impl Drop for Rounds {
    fn drop(&mut self) {
        if let Some(memory) = self.memory.take() {
            self.prepared.give_back(memory);
        }
    }
}

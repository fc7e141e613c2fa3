//! One round of planning, from a problem to a path. It reads as the list of stages.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use super::best::Best;
use super::options::{Algorithm, Options, Smoothing};
use super::outcome::{Cause, Trace, TreeEdge};
use super::prepared::{Memory, Tables};
use super::section_solver::{SectionSolver, SectionStep};
use crate::objective::Penalties;
use crate::optimise::Optimiser;
use crate::scene::End;
use crate::search::{
    Graph, HybridAstar, PaperPrac, Prac, Problem, Root, Section, SectionPath, SectionSearch,
    Solution,
};
use crate::smooth::{Dag, Greedy, Shortcuts, Smooth, Smoother};

const MAX_TRACED_EDGES: usize = 20_000;
/// The paper's λ for parking.
const PAPER_LAMBDA: f64 = 0.2;
/// The paper tries every pair of vertices. This many back is all of any lot, and bounds a step.
const PAPER_WINDOW: usize = 64;
/// One step of smoothing counts as this many units of work.
const SMOOTHING_WORK: u32 = 20;
/// One iteration of the baseline's smoother counts as this many units of work.
const BASELINE_SMOOTHING_WORK: u32 = 50;
/// A search goes on only while it may find a route under this share of a direct guess's score.
const WORTH_SEARCHING: f64 = 0.98;
/// Other paths are optimised too if their score is within `route_slack` times the best score of
/// it. For that slack, the best score counts as no more than this many units.
const SLACK_SCORE_CAP: f64 = 8.0;

/// What a round is to do.
#[derive(Debug, Clone)]
pub(super) struct RoundSettings {
    pub options: Options,
    pub graph: Arc<Graph>,
    pub tables: Tables,
    /// The cost of a path that is known already, if the round is to prove that none on the lattice is cheaper.
    pub to_undercut: Option<f64>,
    /// The baselines' penalties, since they stop to change gear even on a road.
    pub baseline_penalties: Penalties,
}

#[derive(Debug)]
enum RoundStage {
    /// The round is between two stages, and is to choose the next.
    Next,
    Searching(Box<SectionSolver>),
    Smoothing(Box<dyn Smooth>),
    SmoothingBaseline(Box<Smoother>, Solution),
    Optimising(Box<Optimiser>),
}

/// The units of work that a step took, or the round's result if it has ended.
type Event = ControlFlow<Result<Solution, Cause>, u32>;

#[derive(Debug)]
pub(super) struct Round {
    pub settings: RoundSettings,
    stage: RoundStage,
    /// Optimisers that try to reach a goal in one sweep, with no search. They run first.
    guesses: Vec<Optimiser>,
    /// The routes through the sections before the present one.
    passed: Vec<SectionPath>,
    /// The states at via points from which no way leads on, each with the index of its point.
    dead_ends: Vec<(usize, Root)>,
    /// The routes through the last section that are yet to be smoothed, the best at the end.
    candidates: Option<Vec<SectionPath>>,
    best: Best,
    /// Whether a limit on memory cut the search short.
    pub is_cut_short: bool,
    /// The trace, if one is wanted. It lacks its unsmoothed path, which is yet to be timed.
    pub trace: Option<Trace>,
    /// The search's own path, for the trace.
    pub unsmoothed: Option<Solution>,
}

impl Round {
    pub fn new(problem: &mut Problem, settings: RoundSettings) -> Self {
        let mut round = Self {
            trace: settings.options.trace.then(Trace::default),
            settings,
            stage: RoundStage::Next,
            guesses: Vec::new(),
            passed: Vec::new(),
            dead_ends: Vec::new(),
            candidates: None,
            best: Best::default(),
            is_cut_short: false,
            unsmoothed: None,
        };
        problem.allows_curvature_jumps = round.optimises(problem);
        if round.optimises(problem) && problem.via.is_empty() && problem.goals.len() <= 2 {
            round.guesses = direct_guesses(problem);
        }
        round
    }

    /// Whether the optimiser follows the search and the smoothing.
    pub fn optimises(&self, problem: &Problem) -> bool {
        let RoundSettings { options, to_undercut, .. } = &self.settings;
        options.algorithm == Algorithm::Prac
            && options.smoothing == Smoothing::Dag
            && to_undercut.is_none()
            && problem.model.may_stop()
    }

    /// Does one small piece of work.
    pub fn step(&mut self, problem: &Problem, memory: &mut Memory) -> Event {
        let work = match &mut self.stage {
            RoundStage::Next => return self.next_stage(problem, memory),
            RoundStage::Searching(solver) => match solver.step(problem, &mut memory.workspace) {
                SectionStep::Working(work) => work,
                SectionStep::Found(routes, is_complete) => {
                    self.is_cut_short |= !is_complete;
                    self.end_search(problem, memory, routes);
                    1
                }
                failure => {
                    let covers_all_poses = solver.section.covers_all_poses;
                    self.end_search(problem, memory, Vec::new());
                    return self.fail(problem, &failure, covers_all_poses);
                }
            },
            RoundStage::Smoothing(smoothing) => {
                if let Some(route) = smoothing.step(problem) {
                    if let Some(trace) =
                        self.trace.as_mut().filter(|trace| trace.shortcuts.is_empty())
                    {
                        trace.shortcuts = smoothing
                            .shortcuts()
                            .iter()
                            .map(|it| it.points(problem.origin))
                            .collect();
                    }
                    self.end_smoothing(problem, route);
                }
                SMOOTHING_WORK
            }
            RoundStage::SmoothingBaseline(smoother, solution) => {
                match smoother.step(&problem.world, 1) {
                    Some(motions) if !motions.is_empty() => {
                        return Break(Ok(Solution { motions, ..solution.clone() }));
                    }
                    Some(_) => return Break(Ok(solution.clone())),
                    None => BASELINE_SMOOTHING_WORK,
                }
            }
            RoundStage::Optimising(optimiser) => {
                let work = optimiser.step(problem, &mut memory.sqp, self.best.optimised_score());
                if work.is_none() {
                    self.best.offer_optimised(optimiser.result(problem, &mut memory.sqp));
                    self.stage = RoundStage::Next;
                }
                work.unwrap_or(1)
            }
        };
        Continue(work)
    }

    /// Ends the round after a search that found no route, unless the via point before it can be
    /// passed in another state. `covers_all_poses` is that of the search's section.
    fn fail(&mut self, problem: &Problem, failure: &SectionStep, covers_all_poses: bool) -> Event {
        if matches!(failure, SectionStep::Exhausted)
            && let Some(SectionPath { roots: [_, dead_end], .. }) = self.passed.pop()
        {
            self.dead_ends.push((self.passed.len(), dead_end));
            return Continue(1);
        }
        Break(self.best.take().ok_or(match failure {
            SectionStep::OutOfMemory => Cause::MemoryLimit,
            SectionStep::Enclosed(End::Start) if covers_all_poses => Cause::StartEnclosed,
            SectionStep::Enclosed(_)
                if covers_all_poses && self.passed.len() < problem.via.len() =>
            {
                Cause::ViaEnclosed
            }
            SectionStep::Enclosed(End::Goal) if covers_all_poses => Cause::GoalEnclosed,
            SectionStep::Exhausted if covers_all_poses && problem.via.is_empty() => {
                Cause::Exhausted
            }
            _ => Cause::PosesTried,
        }))
    }

    fn next_stage(&mut self, problem: &Problem, memory: &mut Memory) -> Event {
        if let Some(guess) = self.guesses.pop() {
            self.stage = RoundStage::Optimising(Box::new(guess));
        } else if let Some(candidates) = &mut self.candidates {
            let Some(route) = candidates.pop() else {
                return Break(self.best.take().ok_or(Cause::Exhausted));
            };
            self.smooth(problem, route);
        } else {
            let mut section = Section::after(problem, &self.passed);
            let dead_ends = self.dead_ends.iter().filter(|it| it.0 == self.passed.len());
            for (_, dead) in dead_ends {
                section.roots[1].retain(|it| (it.at.pose, it.gear) != (dead.at.pose, dead.gear));
            }
            match section.roots.each_ref().map(Vec::is_empty) {
                // The wheel is turning, and no way to finish that turn is clear.
                [true, _] => return Break(Err(Cause::TooFast)),
                [_, true] => return self.fail(problem, &SectionStep::Exhausted, false),
                _ => {}
            }
            let search = self.search(problem, section.clone());
            let solver = SectionSolver::new(
                problem,
                &mut memory.workspace,
                section,
                self.settings.graph.cell(),
                search,
            );
            self.stage = RoundStage::Searching(Box::new(solver));
        }
        Continue(1)
    }

    fn search(&self, problem: &Problem, section: Section) -> Box<dyn SectionSearch> {
        let RoundSettings { options, graph, tables, to_undercut, baseline_penalties } =
            &self.settings;
        let (graph, table, usual) =
            (graph.clone(), tables.reeds_shepp.as_ref(), problem.model.lambda());
        match (options.algorithm, tables.lattice.clone()) {
            (Algorithm::HybridAstar | Algorithm::SmoothedHybridAstar, _) => {
                Box::new(HybridAstar::new(problem, section, table, *baseline_penalties))
            }
            (algorithm, Some(lattice))
                if algorithm == Algorithm::Paper || to_undercut.is_some() =>
            {
                let lambda = options.lambda.unwrap_or(if problem.model.may_stop() {
                    PAPER_LAMBDA
                } else {
                    usual
                });
                Box::new(PaperPrac::new(section, graph, lattice, lambda, *to_undercut))
            }
            // With λ = 1 this is only the first round, whose path bounds the exact search.
            _ => {
                let lambda = options.lambda.filter(|&lambda| lambda < 1.0).unwrap_or(usual);
                Box::new(Prac::new(
                    problem,
                    section,
                    (graph, table),
                    lambda,
                    WORTH_SEARCHING * self.best.optimised_driving(problem),
                ))
            }
        }
    }

    fn end_search(&mut self, problem: &Problem, memory: &Memory, mut routes: Vec<SectionPath>) {
        let RoundStage::Searching(solver) = std::mem::replace(&mut self.stage, RoundStage::Next)
        else {
            return;
        };
        if let Some(trace) = &mut self.trace {
            let branches = solver.search.branches(
                problem,
                &memory.workspace,
                MAX_TRACED_EDGES - trace.tree.len(),
            );
            trace.tree.extend(branches.into_iter().map(|branch| TreeEdge {
                root: branch.root,
                on_lattice: branch.is_primitive,
                points: branch.motion.points(problem.origin),
            }));
        }
        let Some(first) = routes.first().cloned() else { return };
        if self.passed.len() < problem.via.len() {
            return self.smooth(problem, first);
        }
        let unsmoothed = self.through(problem, first.clone());
        self.unsmoothed = self.trace.is_some().then(|| unsmoothed.clone());
        self.best.offer_found(unsmoothed);
        let rivals = if self.optimises(problem) { problem.tuning.max_routes } else { 1 };
        routes.retain(|route| {
            route.score
                <= first.score
                    + problem.tuning.route_slack * first.score.min(SLACK_SCORE_CAP * problem.unit)
        });
        routes.truncate(rivals);
        routes.reverse();
        self.candidates = Some(routes);
    }

    fn smooth(&mut self, problem: &Problem, route: SectionPath) {
        let options = &self.settings.options;
        let window = if options.algorithm == Algorithm::Paper {
            PAPER_WINDOW
        } else {
            problem.tuning.dag_window
        };
        self.stage = match (options.algorithm, options.smoothing) {
            (Algorithm::HybridAstar | Algorithm::SmoothedHybridAstar, _) | (_, Smoothing::None) => {
                return self.end_smoothing(problem, route);
            }
            (_, Smoothing::Greedy) => {
                RoundStage::Smoothing(Box::new(Greedy::new(Shortcuts::new(problem, route, window))))
            }
            (_, Smoothing::Dag) => RoundStage::Smoothing(Box::new(Dag::new(
                problem,
                Shortcuts::new(problem, route, window),
                self.trace.is_some(),
            ))),
        };
    }

    fn end_smoothing(&mut self, problem: &Problem, route: SectionPath) {
        self.stage = RoundStage::Next;
        if self.passed.len() < problem.via.len() {
            return self.passed.push(route);
        }
        let (score, solution) = (route.score, self.through(problem, route.clone()));
        if self.settings.options.algorithm == Algorithm::SmoothedHybridAstar {
            let routes = self.passed.iter().chain([&route]);
            let sections: Vec<_> = routes.map(|route| route.motions.clone()).collect();
            let smoother = Smoother::new(&sections, problem.limits);
            self.stage = RoundStage::SmoothingBaseline(Box::new(smoother), solution);
        } else if self.best.offer_smoothed(problem, solution.clone(), score)
            && self.optimises(problem)
            && solution.motions.iter().any(|it| it.length() > 0.0)
        {
            self.stage = RoundStage::Optimising(Box::new(Optimiser::new(problem, solution, true)));
        }
    }

    /// The whole path that ends with this route.
    fn through(&self, problem: &Problem, route: SectionPath) -> Solution {
        Solution::of(problem, &[&self.passed[..], &[route]].concat())
    }

    /// Ends the round at once, with the best path that it has.
    pub fn conclude(&mut self, problem: &Problem, memory: &mut Memory) -> Option<Solution> {
        match &self.stage {
            RoundStage::Searching(solver) => {
                let routes = solver.search.routes(problem, &memory.workspace);
                self.end_search(problem, memory, routes);
            }
            RoundStage::Optimising(optimiser) => {
                self.best.offer_optimised(optimiser.result(problem, &mut memory.sqp));
            }
            _ => {}
        }
        self.best.take()
    }
}

/// An optimiser for each way from the start to a goal in one gear.
fn direct_guesses(problem: &Problem) -> Vec<Optimiser> {
    let ([starts, _], mut guesses) = (Section::after(problem, &[]).roots, Vec::new());
    for start in &starts {
        for (index, goal) in problem.goals.iter().enumerate() {
            let suits =
                |gear: &&_| [start.gear, goal.gear].iter().flatten().all(|own| own == *gear);
            let guess = |&gear| Optimiser::direct(problem, start.lead.clone(), index, gear);
            guesses.extend(problem.penalties().gears().iter().filter(suits).filter_map(guess));
        }
    }
    guesses
}

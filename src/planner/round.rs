//! One round of planning, from a problem to a path. It reads as the list of stages.

use std::sync::Arc;

use super::best::Best;
use super::finding::{Failure, Finder, Finding};
use super::options::{Algorithm, Options, Smoothing};
use super::outcome::{Trace, TreeEdge};
use super::prepared::{Memory, Tables};
use crate::curve::Motion;
use crate::objective::Penalties;
use crate::optimise::Optimiser;
use crate::search::{
    Graph, HybridAstar, PaperPrac, Prac, Problem, Route, Section, SectionSearch, Solution,
};
use crate::smooth::{Dag, Greedy, Shortcuts, Smooth, Smoother};

const MAX_TRACED_EDGES: usize = 20_000;
/// The paper's λ for parking.
const PAPER_LAMBDA: f64 = 0.2;
/// The paper tries every pair of vertices. This many back is all of any lot, and bounds a step.
const PAPER_WINDOW: usize = 64;

/// What a round is to do.
#[derive(Debug, Clone)]
pub(super) struct Recipe {
    pub options: Options,
    pub graph: Arc<Graph>,
    pub tables: Tables,
    /// The cost of a path that is known already, if the round is to prove that none on the lattice is cheaper.
    pub to_undercut: Option<f64>,
    /// Those of the baselines, which stop to change gear even on a road.
    pub baseline_penalties: Penalties,
}

#[derive(Debug)]
enum Stage {
    /// Between two of the others.
    Next,
    Searching(Box<Finder>),
    Smoothing(Box<dyn Smooth>),
    SmoothingBaseline(Box<Smoother>, Solution),
    Optimising(Box<Optimiser>),
}

pub(super) enum Event {
    /// With about the microseconds that it took.
    Working(u32),
    Found(Solution),
    Failed(Failure),
}

#[derive(Debug)]
pub(super) struct Round {
    pub recipe: Recipe,
    stage: Stage,
    /// Guesses at one sweep from the start to a goal, which go before any search.
    guesses: Vec<Optimiser>,
    /// Through the sections before the present one.
    passed: Vec<Route>,
    /// Through the last section, yet to be smoothed; the last first.
    candidates: Option<Vec<Route>>,
    best: Best,
    /// Whether a limit on memory cut the search short.
    pub is_cut_short: bool,
    /// But for its unsmoothed path, which is yet to be timed.
    pub trace: Option<Trace>,
    pub unsmoothed: Option<Solution>,
}

impl Round {
    pub fn new(problem: &mut Problem, recipe: Recipe) -> Self {
        let mut round = Self {
            trace: recipe.options.trace.then(Trace::default),
            recipe,
            stage: Stage::Next,
            guesses: Vec::new(),
            passed: Vec::new(),
            candidates: None,
            best: Best::default(),
            is_cut_short: false,
            unsmoothed: None,
        };
        problem.allows_curvature_jumps = round.optimises(problem);
        if round.optimises(problem) && problem.via.is_empty() && problem.goals.len() <= 2 {
            let [starts, _] = Section::after(problem, &[]).roots;
            for (root, goal) in starts
                .iter()
                .flat_map(|root| (0..problem.goals.len()).map(move |goal| (root, goal)))
            {
                let is_allowed = |gear| {
                    [root.gear, problem.goals[goal].gear]
                        .iter()
                        .all(|own| own.is_none_or(|own| own == gear))
                };
                let gears =
                    problem.penalties().gears().iter().copied().filter(|&gear| is_allowed(gear));
                round.guesses.extend(
                    gears.filter_map(|gear| {
                        Optimiser::direct(problem, root.lead.clone(), goal, gear)
                    }),
                );
            }
        }
        round
    }

    pub fn optimises(&self, problem: &Problem) -> bool {
        let Recipe { options, to_undercut, .. } = &self.recipe;
        options.algorithm == Algorithm::Prac
            && options.smoothing == Smoothing::Dag
            && to_undercut.is_none()
            && problem.model.may_stop()
    }

    /// Does one small piece of work.
    pub fn step(&mut self, problem: &Problem, memory: &mut Memory) -> Event {
        let work = match &mut self.stage {
            Stage::Next => return self.next_stage(problem, memory),
            Stage::Searching(finder) => match finder.step(problem, &mut memory.workspace) {
                Finding::Working(work) => work,
                Finding::Found(routes, is_complete) => {
                    self.is_cut_short |= !is_complete;
                    self.end_search(problem, memory, routes);
                    1
                }
                Finding::Failed(failure) => {
                    self.end_search(problem, memory, Vec::new());
                    return self.best.take().map_or(Event::Failed(failure), Event::Found);
                }
            },
            Stage::Smoothing(smoothing) => {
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
                20
            }
            Stage::SmoothingBaseline(smoother, solution) => {
                match smoother.step(&problem.world, 1) {
                    Some(motions) if !motions.is_empty() => {
                        return Event::Found(Solution { motions, ..solution.clone() });
                    }
                    Some(_) => return Event::Found(solution.clone()),
                    None => 50,
                }
            }
            Stage::Optimising(optimiser) => {
                let work = optimiser.step(problem, &mut memory.sqp, self.best.optimised_score());
                if work.is_none() {
                    self.best.offer_optimised(optimiser.result(problem, &mut memory.sqp));
                    self.stage = Stage::Next;
                }
                work.unwrap_or(1)
            }
        };
        Event::Working(work)
    }

    fn next_stage(&mut self, problem: &Problem, memory: &mut Memory) -> Event {
        if let Some(guess) = self.guesses.pop() {
            self.stage = Stage::Optimising(Box::new(guess));
        } else if let Some(candidates) = &mut self.candidates {
            let Some(route) = candidates.pop() else {
                return self.best.take().map_or(Event::Failed(Failure::Exhausted), Event::Found);
            };
            self.smooth(problem, route);
        } else {
            let section = Section::after(problem, &self.passed);
            if section.roots[0].is_empty() {
                return Event::Failed(Failure::Exhausted);
            }
            let search = self.search(problem, section.clone());
            let finder = Finder::new(
                problem,
                &mut memory.workspace,
                section,
                self.recipe.graph.cell(),
                search,
            );
            self.stage = Stage::Searching(Box::new(finder));
        }
        Event::Working(1)
    }

    fn search(&self, problem: &Problem, section: Section) -> Box<dyn SectionSearch> {
        let Recipe { options, graph, tables, to_undercut, baseline_penalties } = &self.recipe;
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
                    0.98 * self.best.optimised_driving(problem),
                ))
            }
        }
    }

    fn end_search(&mut self, problem: &Problem, memory: &Memory, mut routes: Vec<Route>) {
        let Stage::Searching(finder) = std::mem::replace(&mut self.stage, Stage::Next) else {
            return;
        };
        if let Some(trace) = &mut self.trace {
            let branches = finder.search.branches(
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
                <= first.score + problem.tuning.route_slack * first.score.min(8.0 * problem.unit)
        });
        routes.truncate(rivals);
        routes.reverse();
        self.candidates = Some(routes);
    }

    fn smooth(&mut self, problem: &Problem, route: Route) {
        let options = &self.recipe.options;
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
                Stage::Smoothing(Box::new(Greedy::new(Shortcuts::new(problem, route, window))))
            }
            (_, Smoothing::Dag) => Stage::Smoothing(Box::new(Dag::new(
                problem,
                Shortcuts::new(problem, route, window),
                self.trace.is_some(),
            ))),
        };
    }

    fn end_smoothing(&mut self, problem: &Problem, route: Route) {
        self.stage = Stage::Next;
        if self.passed.len() < problem.via.len() {
            return self.passed.push(route);
        }
        let (score, solution) = (route.score, self.through(problem, route));
        if self.recipe.options.algorithm == Algorithm::SmoothedHybridAstar {
            let moving: Vec<Motion> =
                solution.motions.iter().filter(|motion| motion.length() > 0.0).cloned().collect();
            self.stage = Stage::SmoothingBaseline(
                Box::new(Smoother::new(&moving, problem.limits)),
                solution,
            );
        } else if self.best.offer_smoothed(problem, solution.clone(), score)
            && self.optimises(problem)
            && solution.motions.iter().any(|it| it.length() > 0.0)
        {
            self.stage = Stage::Optimising(Box::new(Optimiser::new(problem, solution, true)));
        }
    }

    /// The whole path that ends with this route.
    fn through(&self, problem: &Problem, route: Route) -> Solution {
        Solution::of(problem, &[&self.passed[..], &[route]].concat())
    }

    /// Ends the round at once, with the best path that it has.
    pub fn conclude(&mut self, problem: &Problem, memory: &mut Memory) -> Option<Solution> {
        match &self.stage {
            Stage::Searching(finder) => {
                let routes = finder.search.routes(problem, &memory.workspace);
                self.end_search(problem, memory, routes);
            }
            Stage::Optimising(optimiser) => {
                self.best.offer_optimised(optimiser.result(problem, &mut memory.sqp));
            }
            _ => {}
        }
        self.best.take()
    }
}

//! The resumable search for the smallest set, which always holds a valid set and a lower bound.

use std::time::Duration;

use microlp::ResumeOptions;

use super::costs::{Dijkstra, Outgoing};
use super::cover::Cuts;
use super::graph::{Graph, Incoming};
use super::instance::Instance;
use super::objective::Objective;
use super::program::{BranchAndBound, Program};
use super::repair::{Repair, Repaired};
use super::route::Router;
use super::solver::{Solver, Stage};
use super::trees;
use crate::error::Error;
use crate::parallel;

/// The largest tree program that microlp has any hope of solving, in edges.
const MAX_MILP_EDGES: usize = 100_000;
/// The number of branch-and-bound nodes in one slice of work.
const NODES_PER_SLICE: u64 = 10;
/// The time limit on a slice of the tree program, whose first relaxation alone can take minutes.
const MILP_SLICE: Duration = Duration::from_millis(50);

/// The vertex at which a motion ends, as its cell and its state.
type Location = ([i32; 2], u32);

enum Phase {
    /// The cheapest costs are found, from one start for each thread at a time.
    Costs(Outgoing, Vec<Dijkstra>),
    Repair(Box<Repair>),
    Branch {
        repair: Box<Repair>,
        search: Box<BranchAndBound>,
        given: Vec<bool>,
    },
    Done,
}

pub(crate) struct Selection {
    instance: Instance,
    solver: Solver,
    phase: Phase,
    cuts: Cuts,
    best: Vec<bool>,
    lower_bound: u32,
    /// The slices that the proof may take, and those that it has taken.
    budget: u32,
    spent: u32,
}

impl Selection {
    pub fn new(graph: Graph, t: f64, objective: Objective, solver: Solver, budget: u32) -> Self {
        Self {
            phase: Phase::Costs(Outgoing::new(&graph), Vec::new()),
            best: vec![true; graph.edges.len()],
            instance: Instance::new(graph, t, objective),
            solver,
            cuts: Cuts::default(),
            lower_bound: 0,
            budget,
            spent: 0,
        }
    }

    pub fn graph(&self) -> &Graph {
        &self.instance.graph
    }

    /// The best t-spanning set so far. At first that is every candidate.
    pub fn chosen(&self) -> &[bool] {
        &self.best
    }

    pub fn size(&self) -> u32 {
        self.instance.size(&self.best)
    }

    pub fn lower_bound(&self) -> u32 {
        self.lower_bound
    }

    /// The stage, and how much of it is done. The proof may end long before its budget does.
    pub fn stage(&self) -> (Stage, f64) {
        let starts = f64::from(self.graph().layout.starts());
        match &self.phase {
            Phase::Costs(..) => (Stage::Costs, self.instance.cheapest.len() as f64 / starts),
            Phase::Repair(repair) if self.spent == 0 => (Stage::Greedy, repair.fraction()),
            Phase::Done => (Stage::Done, 1.0),
            _ => (Stage::Proof, (f64::from(self.spent) / f64::from(self.budget)).min(1.0)),
        }
    }

    /// The paper's MILP, once costs are known and unless it has more than `max_edges` edges.
    pub fn tree_program(&self, max_edges: usize) -> Option<Program> {
        self.instance.has_costs().then(|| trees::whole(&self.instance, max_edges))?
    }

    /// The best set's cheapest path to the target of `motion`, and the cheapest cost by any
    /// candidates. `None` until costs are known.
    pub fn route(&self, motion: usize) -> Option<(Vec<(usize, Location)>, f64)> {
        let (instance, graph) = (&self.instance, self.graph());
        if !instance.has_costs() || motion >= graph.edges.len() {
            return None;
        }
        let incoming = Incoming::new(graph, |motion| self.best[motion]);
        let route = Router::new(instance).route(instance, &incoming, motion)?;
        let steps = route.iter().map(|&(step, end)| (step as usize, graph.layout.locate(end)));
        Some((steps.collect(), instance.optimum(motion)))
    }

    /// Does one slice of work. After an error, the best set so far is final.
    pub fn step(&mut self) -> Result<(), Error> {
        self.phase = match std::mem::replace(&mut self.phase, Phase::Done) {
            Phase::Costs(outgoing, searches) => self.find_costs(outgoing, searches),
            Phase::Repair(repair) => self.repair(repair)?,
            Phase::Branch { repair, search, given } => self.branch(repair, search, given),
            Phase::Done => Phase::Done,
        };
        Ok(())
    }

    fn find_costs(&mut self, outgoing: Outgoing, mut searches: Vec<Dijkstra>) -> Phase {
        let Instance { graph, t, cheapest, .. } = &self.instance;
        let idle =
            parallel::threads().saturating_sub(searches.iter().filter(|s| !s.is_done()).count());
        let waiting = (cheapest.len() + searches.len()) as u32..graph.layout.starts();
        searches.extend(waiting.take(idle).map(|start| Dijkstra::new(graph, start, *t)));
        parallel::map(&mut searches, |search| search.step(&outgoing));
        while searches.first().is_some_and(Dijkstra::is_done) {
            self.instance.add(searches.remove(0));
        }
        self.lower_bound = self.instance.size(&self.instance.forced);
        if self.instance.has_costs() {
            Phase::Repair(Box::new(Repair::new(&self.instance)))
        } else {
            Phase::Costs(outgoing, searches)
        }
    }

    fn repair(&mut self, mut repair: Box<Repair>) -> Result<Phase, Error> {
        self.spent += u32::from(self.spent > 0);
        let repaired = repair.step(&self.instance);
        if repaired != Repaired::NotYet {
            self.offer(&repair.chosen);
        }
        if repaired != Repaired::Trimmed {
            return Ok(Phase::Repair(repair));
        }
        if self.lower_bound >= self.size() || self.spent >= self.budget {
            return Ok(Phase::Done);
        }
        // Only a smaller set is of interest, so a program with no solution proves the best minimal.
        let (instance, sizes) = (&self.instance, [self.lower_bound, self.size() - 1]);
        let (program, given) = match self.solver {
            Solver::Cuts => {
                self.cuts.extend(repair.cuts.drain(..));
                self.cuts.program(instance, sizes)
            }
            // It is solved once. Only the simplex method's tolerances can leave a gap after that.
            Solver::Milp if self.spent == 0 => {
                let program = trees::presolved(instance, &repair.open, sizes, MAX_MILP_EDGES);
                (program.ok_or_else(too_large_for_milp)?, instance.forced.clone())
            }
            Solver::Milp | Solver::Greedy => return Ok(Phase::Done),
        };
        self.spent += 1;
        Ok(Phase::Branch { repair, search: Box::new(BranchAndBound::new(&program)), given })
    }

    fn branch(
        &mut self,
        mut repair: Box<Repair>,
        mut search: Box<BranchAndBound>,
        mut given: Vec<bool>,
    ) -> Phase {
        self.spent += 1;
        let mut slice = ResumeOptions::default();
        slice.node_limit = Some(NODES_PER_SLICE);
        slice.time_limit = (self.solver == Solver::Milp).then_some(MILP_SLICE);
        // Numerical trouble leaves the gap open; the set and the bound so far still hold.
        let Ok(status) = search.advance(slice) else { return Phase::Done };
        self.lower_bound = self.lower_bound.max(status.lower_bound.min(self.size()));
        let out_of_budget = self.spent >= self.budget;
        match status.solution {
            Some(motions) if status.finished || out_of_budget => {
                for motion in motions {
                    given[motion as usize] = true;
                }
                repair.restart(&self.instance, given);
                Phase::Repair(repair)
            }
            _ if out_of_budget || status.finished || self.lower_bound >= self.size() => Phase::Done,
            _ => Phase::Branch { repair, search, given },
        }
    }

    /// Keeps a t-spanning set if it is smaller, by the objective and then in total.
    fn offer(&mut self, chosen: &[bool]) {
        let rank = |set: &[bool]| (self.instance.size(set), set.iter().filter(|&&is| is).count());
        if rank(chosen) < rank(&self.best) {
            self.best = chosen.to_vec();
        }
    }
}

fn too_large_for_milp() -> Error {
    let message = format!(
        "the paper's MILP has over {MAX_MILP_EDGES} edge variables for this lattice; use the \
         `cuts` solver, which finds the same optimum, or a smaller window"
    );
    Error::invalid("solver", message)
}

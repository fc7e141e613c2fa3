//! From a spec to a control set, a slice of work at a time.

use super::graph::{edge, layout};
use super::size::{require_finishable, too_small};
use super::spec::{Recipe, Spec};
use crate::curve::{Gear, Motion};
use crate::error::Error;
use crate::lattice::{Candidates, Lattice, Primitive};
use crate::parallel;
use crate::spanner::{Graph, Selection, Solver, Stage};

/// Steering problems for each thread in a slice of work.
const STEERS_PER_SLICE: usize = 10_000;

/// Generates a [`ControlSet`](crate::ControlSet) in steps, and can give the best one so far between any two.
///
/// With [`Solver::Cuts`] or [`Solver::Greedy`] the result depends on the spec alone: not on the
/// size of the steps, the number of threads or the machine.
///
/// ```
/// use lattice_planner::{Generator, Solver, Spec, Stage};
///
/// let spec = Spec::from_toml(b"
///     t = 1.1
///     vehicle = { max_curvature = 0.2 }
///     lattice = { spacing = [2.5, 2.5], window = [4, 4], headings = 8, curvatures = 1, prune = 1.2 }
/// ")?;
/// let mut generator = Generator::new(&spec, Solver::Cuts)?;
/// while generator.step(1)?.stage != Stage::Done {}
/// let set = generator.control_set()?;
/// assert_eq!(set.size(), set.lower_bound());
/// # Ok::<(), lattice_planner::Error>(())
/// ```
pub struct Generator {
    spec: Recipe,
    solver: Solver,
    lattice: Lattice,
    steering: Candidates,
    batches_done: usize,
    /// The motions found so far. Once all are known, they are in the order of the graph's edges.
    candidates: Vec<Primitive>,
    selection: Option<Selection>,
}

impl std::fmt::Debug for Generator {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Generator")
            .field("spec", &self.spec)
            .field("solver", &self.solver)
            .finish_non_exhaustive()
    }
}

/// Where a [`Generator`] stands.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Generation {
    /// What the generator does next.
    pub stage: Stage,
    /// How much of that stage is done, from 0 to 1. A proof may end long before 1.
    pub fraction: f64,
    /// Candidate motions found so far.
    pub candidates: usize,
    /// The size of the best set so far. There is none until all candidates are known.
    pub size: Option<u32>,
    /// A size below which no set t-spans.
    pub lower_bound: u32,
}

/// How the best set so far reaches one target.
#[derive(Debug, Clone)]
#[allow(dead_code, reason = "only the page's lab asks")]
pub(crate) struct Concatenation {
    /// The motions in order, from the origin.
    pub motions: Vec<Motion>,
    pub cost: f64,
    /// The cheapest cost by any candidates.
    pub optimum: f64,
}

impl Generator {
    /// Prepares to generate, in a few milliseconds.
    ///
    /// # Errors
    ///
    /// If the lattice is too large to finish. The message gives its size and what to change.
    pub fn new(spec: &Spec, solver: Solver) -> Result<Self, Error> {
        let lattice = Lattice::new(&spec.0.lattice);
        let steering = Candidates::new(&lattice);
        require_finishable(&lattice, steering.estimate())?;
        let (spec, candidates) = (spec.0.clone(), Vec::new());
        Ok(Self { spec, solver, lattice, steering, batches_done: 0, candidates, selection: None })
    }

    /// Does up to `budget` slices of work, most of which take a few milliseconds.
    ///
    /// # Errors
    ///
    /// If no motion within the window turns, or the lattice is too large for [`Solver::Milp`].
    pub fn step(&mut self, budget: u32) -> Result<Generation, Error> {
        for _ in 0..budget {
            let steered = self.has_all_candidates();
            match &mut self.selection {
                Some(selection) if selection.stage().0 == Stage::Done => break,
                Some(selection) => selection.step()?,
                None if steered => self.begin_selection()?,
                None => self.steer(),
            }
        }
        Ok(self.progress())
    }

    fn progress(&self) -> Generation {
        let steered = self.batches_done as f64 / self.steering.batch_count() as f64;
        let selection = self.selection.as_ref();
        let (stage, fraction) = selection.map_or((Stage::Candidates, steered), Selection::stage);
        Generation {
            stage,
            fraction,
            candidates: self.candidates.len(),
            size: selection.map(Selection::size),
            lower_bound: selection.map_or(0, Selection::lower_bound),
        }
    }

    pub(crate) fn spec(&self) -> &Recipe {
        &self.spec
    }

    pub(crate) fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    pub(crate) fn selection(&self) -> Result<&Selection, Error> {
        let fault = "the candidates are not all known yet; step on until they are";
        self.selection.as_ref().ok_or_else(|| Error::invalid("generator", fault))
    }

    /// The candidates of every start, each with whether the best set so far holds it.
    /// There are none until all are known.
    pub(crate) fn candidates(&self) -> impl Iterator<Item = (&Primitive, bool)> {
        let chosen = self.selection.iter().flat_map(Selection::chosen);
        self.candidates.iter().zip(chosen.copied())
    }

    /// How the best set reaches the end of `candidate`. It is `None` before [`Stage::Greedy`].
    #[allow(dead_code, reason = "only the page's lab asks")]
    pub(crate) fn concatenation(&self, candidate: usize) -> Option<Concatenation> {
        let (steps, optimum) = self.selection.as_ref()?.route(candidate)?;
        let mut start = self.lattice.pose([0, 0], self.candidates[candidate].from);
        let mut path = Concatenation { motions: Vec::new(), cost: 0.0, optimum };
        for (motion, (cell, state)) in steps {
            let Primitive { shape, cost, .. } = &self.candidates[motion];
            path.motions.push(Motion::new(start, Gear::Forward, shape.clone()));
            path.cost += cost;
            start = self.lattice.pose(cell, self.lattice.state(state));
        }
        Some(path)
    }

    fn has_all_candidates(&self) -> bool {
        self.batches_done == self.steering.batch_count()
    }

    fn steer(&mut self) {
        let count = STEERS_PER_SLICE.div_ceil(self.steering.batch_work()) * parallel::threads();
        let end = (self.batches_done + count).min(self.steering.batch_count());
        let batches = parallel::map(self.batches_done..end, |batch| self.steering.batch(batch));
        self.candidates.extend(batches.into_iter().flatten());
        self.batches_done = end;
        if self.has_all_candidates() {
            self.candidates.sort_by_cached_key(|motion| (motion.from, motion.cells, motion.to));
        }
    }

    fn begin_selection(&mut self) -> Result<(), Error> {
        let is_route = self.lattice.tick().is_some();
        let turns =
            |it: &Primitive| it.from.heading != it.to.heading || is_route && it.cells[1] != 0;
        if !self.candidates.iter().any(turns) {
            return Err(too_small(&self.lattice));
        }
        let Recipe { t, objective, budget, .. } = self.spec;
        let edges = self.candidates.iter().map(|motion| edge(&self.lattice, motion)).collect();
        let graph = Graph { layout: layout(&self.lattice), edges };
        self.selection = Some(Selection::new(graph, t, objective, self.solver, budget));
        Ok(())
    }
}

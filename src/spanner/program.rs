//! A mixed-integer program that picks motions, and its resumable solution by microlp.

use microlp::{ComparisonOp, OptimizationDirection, ResumeOptions, SolveOptions, SolveOutcome};

use super::instance::Instance;
use super::objective::Objective;

/// What a variable stands for, with the paper's symbol.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Variable {
    /// K: the size of the set, which is minimised.
    Size { least: u32, most: u32 },
    /// y: whether a motion is in the set.
    Chosen { motion: u32 },
    /// x: whether an edge is in the tree of paths from a start.
    Used { start: u32, from: u32, to: u32 },
    /// z: the cost of the tree's path from a start to a vertex.
    Arrival { start: u32, vertex: u32, least: f64, most: f64 },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Relation {
    AtMost,
    Equal,
    AtLeast,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Row {
    /// Indexes of variables, each with its factor.
    pub terms: Vec<(u32, f64)>,
    pub relation: Relation,
    pub value: f64,
}

/// A mixed-integer linear program that minimises its first variable, the size.
#[derive(Debug, Clone)]
pub(crate) struct Program {
    pub variables: Vec<Variable>,
    pub rows: Vec<Row>,
}

impl Program {
    /// A program that picks among `motions`, which become variables 1, 2 and so on. The `given`
    /// ones count towards the size as well.
    pub(super) fn new(
        instance: &Instance,
        motions: &[u32],
        given: &[bool],
        [least, most]: [u32; 2],
    ) -> Self {
        let mut program = Self { variables: vec![Variable::Size { least, most }], rows: vec![] };
        let counts = instance.graph.counts(given);
        let apart = instance.objective == Objective::Largest;
        let counts = if apart { counts } else { vec![counts.iter().sum()] };
        for count in counts {
            program.require(vec![(0, -1.0)], Relation::AtMost, 0.0 - f64::from(count));
        }
        for &motion in motions {
            let variable = program.add(Variable::Chosen { motion });
            let row = if apart { instance.graph.edges[motion as usize].from } else { 0 };
            program.rows[row as usize].terms.push((variable, 1.0));
        }
        program
    }

    pub(super) fn add(&mut self, variable: Variable) -> u32 {
        self.variables.push(variable);
        self.variables.len() as u32 - 1
    }

    pub(super) fn require(&mut self, terms: Vec<(u32, f64)>, relation: Relation, value: f64) {
        self.rows.push(Row { terms, relation, value });
    }
}

/// The state of a branch-and-bound search.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Status {
    /// The motions of the best solution so far.
    pub solution: Option<Vec<u32>>,
    /// A size that no solution is under, or `u32::MAX` if there is no solution at all.
    pub lower_bound: u32,
    pub finished: bool,
}

pub(super) struct BranchAndBound {
    problem: microlp::Problem,
    motions: Vec<(microlp::Variable, u32)>,
    outcome: Option<SolveOutcome>,
}

impl BranchAndBound {
    pub fn new(program: &Program) -> Self {
        let mut problem = microlp::Problem::new(OptimizationDirection::Minimize);
        let mut motions = Vec::new();
        let mut add = |variable: &Variable| match *variable {
            Variable::Size { least, most } => {
                problem.add_integer_var(1.0, (least as i32, most as i32))
            }
            Variable::Chosen { motion } => {
                let variable = problem.add_binary_var(0.0);
                motions.push((variable, motion));
                variable
            }
            Variable::Used { .. } => problem.add_binary_var(0.0),
            Variable::Arrival { least, most, .. } => problem.add_var(0.0, (least, most)),
        };
        let variables: Vec<_> = program.variables.iter().map(&mut add).collect();
        for row in &program.rows {
            let terms = row.terms.iter().map(|&(at, factor)| (variables[at as usize], factor));
            let relation = match row.relation {
                Relation::AtMost => ComparisonOp::Le,
                Relation::Equal => ComparisonOp::Eq,
                Relation::AtLeast => ComparisonOp::Ge,
            };
            problem.add_constraint(terms, relation, row.value);
        }
        Self { problem, motions, outcome: None }
    }

    /// Searches on until one of the limits in `slice`.
    pub fn advance(&mut self, slice: ResumeOptions) -> Result<Status, microlp::Error> {
        let outcome = if let Some(outcome) = self.outcome.take() {
            outcome.resume_with(slice)
        } else {
            let mut options = SolveOptions::default();
            (options.node_limit, options.time_limit) = (slice.node_limit, slice.time_limit);
            self.problem.solve_with(options)
        };
        if matches!(outcome, Err(microlp::Error::Infeasible)) {
            return Ok(Status { solution: None, lower_bound: u32::MAX, finished: true });
        }
        let outcome = self.outcome.insert(outcome?);
        let solution = outcome.solution().map(|solution| {
            let chosen = self.motions.iter().filter(|pair| solution.var_value(pair.0) > 0.5);
            chosen.map(|pair| pair.1).collect()
        });
        // Sizes are whole numbers, and the margin is far above the simplex method's tolerance.
        let lower_bound = outcome.stats().best_bound.map_or(0, |b| (b - 1e-4).ceil() as u32);
        Ok(Status { solution, lower_bound, finished: outcome.is_optimal() })
    }
}

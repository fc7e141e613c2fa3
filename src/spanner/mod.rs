//! Choosing the smallest set of motions that t-spans a graph. Knows nothing of cars.

mod costs;
mod cover;
mod graph;
mod instance;
mod objective;
mod program;
mod repair;
mod route;
mod selection;
mod solver;
#[cfg(test)]
pub(crate) mod tests;
mod trees;

pub(crate) use costs::t_error;
pub(crate) use graph::{Edge, Graph, Layout};
pub(crate) use objective::Objective;
pub(crate) use program::{Program, Relation, Variable};
pub(crate) use selection::Selection;
pub use solver::{Solver, Stage};

//! PrAC, Primitive A* Connect: a tree from each end, grown until the two can be joined.

mod field;
mod graph;
mod guide;
mod link;
mod manoeuvre;
mod prac;
mod primitives;
mod problem;
mod queue;
mod scout;
mod table;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use graph::Graph;
pub(crate) use guide::Guide;
pub(crate) use prac::{Prac, Route, Settings};
pub(crate) use problem::Problem;
pub(crate) use table::CostTable;

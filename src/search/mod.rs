//! PrAC, Primitive A* Connect: a tree from each end, grown until the two can be joined.
//!
//! Constants that are lengths are in [`Problem::unit`]s, about a turning radius, unless they say otherwise.

mod context;
mod field;
mod graph;
mod guide;
mod landmarks;
mod link;
mod manoeuvre;
mod novelty;
mod prac;
mod primitives;
mod probes;
mod problem;
mod queue;
mod scout;
mod settings;
mod shuffle;
mod sparse;
mod table;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use graph::Graph;
pub(crate) use guide::{Guide, enclosed_end};
pub(crate) use prac::{Prac, Route};
pub(crate) use problem::Problem;
pub(crate) use settings::Settings;
pub(crate) use table::CostTable;

//! Three planners on one core: PrAC as published, the default that extends it, and Hybrid A*.

pub(crate) mod core;
#[cfg(test)]
pub(crate) mod fixtures;
mod frontier;
mod graph;
mod heuristic;
mod hybrid_astar;
mod initial_state;
mod lead;
mod paper;
mod prac;
mod problem;
mod required_state;
mod section;
mod successors;
#[cfg(test)]
mod tests;
mod workspace;

pub(crate) use graph::Graph;
pub(crate) use heuristic::{Connectivity, Fields, LatticeTable, ReedsSheppTable};
pub(crate) use hybrid_astar::HybridAstar;
pub(crate) use initial_state::InitialState;
pub(crate) use paper::PaperPrac;
pub(crate) use prac::Prac;
pub(crate) use problem::{IndexedScene, Problem};
pub(crate) use required_state::RequiredState;
pub(crate) use section::{Root, Section, SectionPath, Solution};
pub(crate) use workspace::{Ending, SectionSearch, Workspace};

//! One of the default planner's two trees, with its open and closed sets.

mod cells;
mod growth;
mod nearby;
mod node;
mod ramps;

pub(super) use cells::{LEVELS, ManoeuvreEnd};
pub(super) use growth::{Context, SearchTree};
pub(super) use nearby::NodeSummary;
pub(super) use node::{Action, Manoeuvre, ParentEdge, PracNode, Task};
pub(super) use ramps::Ramps;

//! One of the default planner's two trees, with all that is kept about it.

mod cells;
mod growth;
mod nearby;
mod node;

pub(super) use cells::{LEVELS, Place};
pub(super) use growth::{Context, Frontier};
pub(super) use nearby::Landmark;
pub(super) use node::{Action, Arrival, Manoeuvre, Node, Task};

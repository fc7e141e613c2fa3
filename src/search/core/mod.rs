//! The queue and the tree that every planner here is made of. They know nothing of vehicles.

mod queue;
mod tree;

pub(super) use queue::Queue;
pub(super) use tree::{NodeId, Tree};

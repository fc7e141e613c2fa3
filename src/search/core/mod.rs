//! The loop, the queue and the tree that every search is made of. They know nothing of vehicles.

mod best_first;
mod queue;
mod tree;

pub(crate) use best_first::{BestFirst, Exploration, NotFound, Visit};
pub(super) use queue::Queue;
pub(crate) use tree::{NodeId, Tree};

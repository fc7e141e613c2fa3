//! The kinds of motion by which the default planner's trees grow, and by which they are joined.

pub(super) mod connections;
pub(super) mod manoeuvres;
pub(super) mod primitives;

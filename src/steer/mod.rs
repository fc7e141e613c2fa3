//! The motion between two states when nothing is in the way.

mod g3;
pub(crate) mod reeds_shepp;
mod turn;

pub(crate) use g3::Steering;

//! What a path costs, and the constants that tune the search for a good one.

mod car;
mod model;
mod score;
mod tuning;

pub(crate) use car::Car;
pub(crate) use model::Model;
pub(crate) use score::{Objective, Penalties};
pub(crate) use tuning::Tuning;

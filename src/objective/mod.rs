//! What a path costs, and the constants that tune the search for a good one.

mod model;
mod score;
mod tuning;

pub(crate) use model::{Model, Parking, Road};
pub(crate) use score::{Objective, Penalties};
pub(crate) use tuning::Tuning;

//! A motion as a few constants. It knows nothing of time.

mod bending;
mod gear;
mod motion;
mod penalties;
mod piece;
mod polyline;
mod shape;

pub use gear::Gear;
pub(crate) use motion::{Motion, is_stop};
pub(crate) use penalties::Penalties;
pub(crate) use piece::{Piece, SPAN_TURN};
pub(crate) use shape::{Knot, MAX_PIECES, Shape, Spot, ramp_length, ramp_pieces};

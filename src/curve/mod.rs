//! A motion as a few constants. It knows nothing of time.

mod bending;
mod gear;
mod motion;
mod piece;
mod polyline;
mod shape;

pub use gear::Gear;
pub(crate) use motion::{Motion, is_stop};
pub(crate) use piece::{Piece, SPAN_TURN};
pub(crate) use shape::{
    Knot, MAX_PIECES, Shape, ramp_length, ramp_pieces, ramp_reach, stretched_limits,
};

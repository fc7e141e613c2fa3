//! Curves as a few constants, and paths made of them.

mod bending;
mod figures;
mod leg;
mod path;
mod piece;
mod polyline;
mod sample;
#[cfg(test)]
mod sample_tests;
mod shape;
mod speed;

pub use figures::Figures;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
pub(crate) use leg::PARKING_SPEED;
pub use path::Path;
pub(crate) use path::{Penalties, is_stop};
pub(crate) use piece::{Piece, SPAN_TURN};
pub use sample::Sample;
pub(crate) use shape::{Knot, MAX_PIECES, Shape, Spot, ramp_length, ramp_pieces};
pub(crate) use speed::SpeedChange;

use serde::{Deserialize, Serialize};

use crate::Pose;

/// Which way the vehicle rolls.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Gear {
    /// Nose first.
    Forward,
    /// Tail first.
    Reverse,
}

impl Gear {
    /// 1 or −1: the `direction` column of a path file.
    pub const fn sign(self) -> f64 {
        match self {
            Self::Forward => 1.0,
            Self::Reverse => -1.0,
        }
    }

    pub(crate) const fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Reverse,
            Self::Reverse => Self::Forward,
        }
    }
}

/// A G3 curve driven in one gear.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Motion {
    pub start: Pose,
    pub gear: Gear,
    pub shape: Shape,
    /// On a road, the speeds at its two ends, where acceleration is zero.
    pub speeds: Option<[f64; 2]>,
}

impl Motion {
    pub fn new(start: Pose, gear: Gear, shape: Shape) -> Self {
        Self { start, gear, shape, speeds: None }
    }

    pub fn length(&self) -> f64 {
        self.shape.length()
    }

    /// Each piece with the pose at which it begins.
    pub fn placed_pieces(&self) -> impl Iterator<Item = (Pose, Piece)> + '_ {
        self.shape.pieces().scan(self.start, |pose, piece| {
            let start = *pose;
            *pose = piece.advance(start, self.gear, piece.length);
            Some((start, piece))
        })
    }

    pub fn end(&self) -> Pose {
        self.pose_at(f64::INFINITY)
    }

    /// The pose `distance` metres along, or the end if that comes first.
    pub fn pose_at(&self, distance: f64) -> Pose {
        let (mut frame, mut heading, mut left) = (self.start.frame(), self.start.heading, distance);
        for piece in self.shape.pieces() {
            let driven = piece.length.min(left);
            frame = piece.advance_frame(&frame, self.gear, driven);
            heading += self.gear.sign() * piece.turn_at(driven);
            left -= piece.length;
            if left <= 0.0 {
                break;
            }
        }
        Pose::at(frame.translation.vector.into(), heading)
    }

    /// The same curve run backwards in time, given where it ends.
    pub fn reversed(&self, end: Pose) -> Self {
        let speeds = self.speeds.map(|[entry, exit]| [exit, entry]);
        Self { start: end, gear: self.gear.opposite(), shape: self.shape.reversed(), speeds }
    }
}

//! Knots laid out in the plane, and how each of their parameters moves what follows.
//!
//! A change to one piece of a path moves all that follows rigidly. So one twist for each parameter
//! gives the derivative of every later pose, with no further integration.

use std::ops::{Add, Mul};

use super::knots::{PathKnot, before_start};
use crate::curve::{Gear, Piece, ramp_pieces, stretched_limits};
use crate::geometry::{Frame, Point, Pose, Vector};
use crate::vehicle::Limits;

/// The velocity of a rigid body: its rate of turn, and that of its point at the origin.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Twist {
    pub turn: f64,
    pub shift: Vector,
}

impl Twist {
    /// A turn about a point. `moment` is that point times the turn, or a sum of such products.
    fn about(turn: f64, moment: Vector) -> Self {
        Self { turn, shift: Vector::new(moment.y, -moment.x) }
    }

    /// The wrench of a force through a point. Its product with a twist is that point's speed along
    /// it.
    pub fn wrench(direction: Vector, point: Point) -> Self {
        Self { turn: point.coords.perp(&direction), shift: direction }
    }

    #[inline]
    pub fn dot(&self, other: &Self) -> f64 {
        self.turn * other.turn + self.shift.dot(&other.shift)
    }
}

impl Add for Twist {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { turn: self.turn + other.turn, shift: self.shift + other.shift }
    }
}

impl Mul<f64> for Twist {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { turn: self.turn * factor, shift: self.shift * factor }
    }
}

/// A knot's ramp or its hold, placed in the plane.
#[derive(Debug, Clone)]
pub(super) struct Segment {
    pub knot: usize,
    pub is_ramp: bool,
    pub gear: Gear,
    pub length: f64,
    pub curvatures: [f64; 2],
    /// The pieces, each with the pose at which it begins. A hold has the first alone.
    pieces: [(Frame, Piece); 3],
    pub end: Frame,
    pub end_heading: f64,
}

impl Segment {
    pub fn start(&self) -> &Frame {
        &self.pieces[0].0
    }

    /// The pose and the curvature so many metres along.
    #[inline]
    pub fn at(&self, mut distance: f64) -> (Frame, f64) {
        let mut index = 0;
        while self.is_ramp && index < 2 && distance > self.pieces[index].1.length {
            (distance, index) = (distance - self.pieces[index].1.length, index + 1);
        }
        let (frame, piece) = &self.pieces[index];
        (piece.advance_frame(frame, self.gear, distance), piece.curvature_at(distance))
    }

    /// The derivatives of the pose at a share of the length: by that length, and by the curvatures
    /// at the two ends. Rates of turn are exact at the end, and the rest is true to a few percent.
    #[inline]
    pub fn twists(&self, share: f64, frame: &Frame) -> [Twist; 3] {
        let (sign, length) = (self.gear.sign(), share * self.length);
        let facing = |frame: &Frame| Vector::new(frame.rotation.re, frame.rotation.im);
        let from = self.start().translation.vector;
        let chord = frame.translation.vector - from;
        // The mean of the curve's points lies this far from the middle of its chord.
        let bulge = (facing(self.start()) - facing(frame)) * (sign * length / 12.0);
        let bending = |weight: f64, moment: f64| {
            Twist::about(sign * weight, ((from + bulge) * weight + chord * moment) * sign)
        };
        // The integrals of the ramp's profile, taken as a cubic, and of that times the share.
        let cube = if self.is_ramp { share * share * share } else { 0.0 };
        let (weight, moment) = (cube * (1.0 - share / 2.0), cube * (0.75 - 0.4 * share));
        let by_first = bending(share - weight, share / 2.0 - moment);
        let by_last = bending(weight, moment);
        let [first, last] = self.curvatures;
        let advance = |shift| Twist { turn: 0.0, shift };
        let ahead = facing(frame) * (sign * share);
        let by_length = if self.is_ramp {
            let ahead = if self.length > 1e-9 { chord / self.length } else { ahead };
            advance(ahead) + by_first * first + by_last * last
        } else {
            let turn = sign * first * share;
            Twist::about(turn, frame.translation.vector * turn) + advance(ahead)
        };
        [by_length, by_first * self.length, by_last * self.length]
    }
}

/// Replaces `segments` by those of the knots.
pub(super) fn lay_out(
    start: Pose,
    knots: &[PathKnot],
    limits: Limits,
    segments: &mut Vec<Segment>,
) {
    segments.clear();
    let (mut frame, mut heading, mut before) = (start.frame(), start.heading, 0.0);
    for (index, &PathKnot { gear, ramp, curvature, hold, .. }) in knots.iter().enumerate() {
        let ramp = ramp.map(|length| (true, length, before));
        for (is_ramp, length, first) in ramp.into_iter().chain([(false, hold, curvature)]) {
            let mut pieces = [(frame, Piece::arc(first, length)); 3];
            let change = curvature - first;
            if change == 0.0 {
                frame = pieces[0].1.advance_frame(&frame, gear, length);
            } else {
                let gentler = stretched_limits(limits, change, length);
                for (placed, piece) in pieces.iter_mut().zip(ramp_pieces(gentler, first, curvature))
                {
                    *placed = (frame, piece);
                    if piece.length > 0.0 {
                        frame = piece.advance_frame(&frame, gear, piece.length);
                    }
                }
            }
            heading += gear.sign() * length * (first + change / 2.0);
            segments.push(Segment {
                knot: index,
                is_ramp,
                gear,
                length,
                curvatures: [first, curvature],
                pieces,
                end: frame,
                end_heading: heading,
            });
        }
        before = curvature;
        if let Some(earlier) = (index == 0).then(|| before_start(start, knots, limits)).flatten() {
            (frame, heading) = (earlier.frame(), earlier.heading);
        }
    }
}

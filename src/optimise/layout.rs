//! Knots laid out in the plane, and how each of their parameters moves what follows.
//!
//! A change to one piece of a path moves all that follows rigidly. So one twist for each parameter
//! gives the derivative of every later pose, with no further integration.

use super::knots::{Knot, before_start};
use crate::curve::{Gear, Piece, ramp_pieces, stretched_limits};
use crate::geometry::{Frame, Point, Pose, Vector};
use crate::vehicle::Limits;

/// A rigid motion's rate: of turning, and of the point at the origin.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Twist {
    pub turn: f64,
    pub shift: Vector,
}

impl Twist {
    /// Turning about a point, given as the sum of points weighted by their share of the turn.
    fn about(turn: f64, moment: Vector) -> Self {
        Self { turn, shift: Vector::new(moment.y, -moment.x) }
    }

    /// The same numbers as a force through a point and its moment, for taking a product with a twist.
    pub fn along(direction: Vector, point: Point) -> Self {
        Self { turn: point.coords.perp(&direction), shift: direction }
    }

    #[inline]
    pub fn dot(&self, other: &Self) -> f64 {
        self.turn * other.turn + self.shift.dot(&other.shift)
    }
}

/// A knot's ramp or its hold.
#[derive(Debug, Clone)]
pub(super) struct Segment {
    pub knot: usize,
    pub is_ramp: bool,
    pub gear: Gear,
    pub length: f64,
    pub curvatures: [f64; 2],
    /// Each with the pose at which it begins. A hold has the first alone.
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

    /// How the pose at a share of its length moves with that length, and with the curvatures at its
    /// two ends. Rates of turn are exact at its end, and the rest is true to a few percent.
    #[inline]
    pub fn twists(&self, share: f64, frame: &Frame) -> [Twist; 3] {
        let (sign, length) = (self.gear.sign(), share * self.length);
        let nose = |frame: &Frame| Vector::new(frame.rotation.re, frame.rotation.im);
        let (from, chord) = (
            self.start().translation.vector,
            frame.translation.vector - self.start().translation.vector,
        );
        // The mean of the curve's points lies this far from the middle of its chord.
        let bulge = (nose(self.start()) - nose(frame)) * (sign * length / 12.0);
        // The integrals of the ramp's profile, taken as a cubic, and of that times the share.
        let (late, late_moment) = if self.is_ramp {
            (
                share * share * share * (1.0 - share / 2.0),
                share * share * share * (0.75 - 0.4 * share),
            )
        } else {
            (0.0, 0.0)
        };
        let [early, late] = [(share - late, share / 2.0 - late_moment), (late, late_moment)].map(
            |(weight, moment)| {
                Twist::about(sign * weight, ((from + bulge) * weight + chord * moment) * sign)
            },
        );
        let [first, last] = self.curvatures;
        let stretching = if self.is_ramp {
            let ahead =
                if self.length > 1e-9 { chord / self.length } else { nose(frame) * (sign * share) };
            Twist {
                turn: first * early.turn + last * late.turn,
                shift: ahead + early.shift * first + late.shift * last,
            }
        } else {
            let about = Twist::about(
                sign * first * share,
                frame.translation.vector * (sign * first * share),
            );
            Twist { shift: about.shift + nose(frame) * (sign * share), ..about }
        };
        let scaled = |twist: Twist| Twist {
            turn: twist.turn * self.length,
            shift: twist.shift * self.length,
        };
        [stretching, scaled(early), scaled(late)]
    }
}

/// Replaces `segments` by those of the knots.
pub(super) fn lay_out(start: Pose, knots: &[Knot], limits: Limits, segments: &mut Vec<Segment>) {
    segments.clear();
    let (mut frame, mut heading, mut before) = (start.frame(), start.heading, 0.0);
    for (index, knot) in knots.iter().enumerate() {
        let ramp = knot.ramp.map(|length| (true, length, before));
        for (is_ramp, length, first) in ramp.into_iter().chain([(false, knot.hold, knot.curvature)])
        {
            let (mut pieces, change) =
                ([(frame, Piece::arc(first, length)); 3], knot.curvature - first);
            if change == 0.0 {
                frame = pieces[0].1.advance_frame(&frame, knot.gear, length);
            } else {
                let gentler = stretched_limits(limits, change, length);
                for (placed, piece) in
                    pieces.iter_mut().zip(ramp_pieces(gentler, first, knot.curvature))
                {
                    *placed = (frame, piece);
                    if piece.length > 0.0 {
                        frame = piece.advance_frame(&frame, knot.gear, piece.length);
                    }
                }
            }
            heading += knot.gear.sign() * length * (first + change / 2.0);
            let curvatures = [first, knot.curvature];
            segments.push(Segment {
                knot: index,
                is_ramp,
                gear: knot.gear,
                length,
                curvatures,
                pieces,
                end: frame,
                end_heading: heading,
            });
        }
        before = knot.curvature;
        if let Some(earlier) = (index == 0).then(|| before_start(start, knots, limits)).flatten() {
            (frame, heading) = (earlier.frame(), earlier.heading);
        }
    }
}

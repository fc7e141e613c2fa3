//! A stretch of constant d²κ/ds², along which heading is a cubic.

use super::gear::Gear;
use crate::geometry::{Frame, Pose, Vector, rotation};

/// Four-point Gauss-Legendre nodes and weights on 0..1.
const NODES: [f64; 4] = [
    0.069_431_844_202_973_71,
    0.330_009_478_207_571_87,
    0.669_990_521_792_428_1,
    0.930_568_155_797_026_3,
];
const WEIGHTS: [f64; 4] = [
    0.173_927_422_568_726_93,
    0.326_072_577_431_273_07,
    0.326_072_577_431_273_07,
    0.173_927_422_568_726_93,
];
/// The most that one quadrature span may turn for [`Piece::span`] to hold to about 1e-9.
pub(crate) const SPAN_TURN: f64 = 0.25;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Piece {
    pub length: f64,
    /// κ at its start.
    pub curvature: f64,
    /// σ at its start.
    pub rate: f64,
    /// ρ throughout.
    pub accel: f64,
}

impl Piece {
    pub const fn arc(curvature: f64, length: f64) -> Self {
        Self { length, curvature, rate: 0.0, accel: 0.0 }
    }

    #[inline]
    pub fn curvature_at(&self, s: f64) -> f64 {
        self.curvature + s * (self.rate + s * self.accel / 2.0)
    }

    #[inline]
    pub fn rate_at(&self, s: f64) -> f64 {
        self.rate + s * self.accel
    }

    /// What is left of it after `s` metres.
    #[must_use]
    pub fn after(self, s: f64) -> Self {
        Self {
            length: self.length - s,
            curvature: self.curvature_at(s),
            rate: self.rate_at(s),
            ..self
        }
    }

    /// The heading gained by driving `s` metres forward.
    #[inline]
    pub fn turn_at(&self, s: f64) -> f64 {
        s * (self.curvature + s * (self.rate / 2.0 + s * (self.accel * (1.0 / 6.0))))
    }

    /// The pose after `s` metres of this piece, begun at `start`.
    #[inline]
    pub fn advance(&self, start: Pose, gear: Gear, s: f64) -> Pose {
        let offset = self.offset(s);
        let moved = rotation(start.heading) * Vector::new(offset.x * gear.sign(), offset.y);
        Pose::at(start.position() + moved, start.heading + gear.sign() * self.turn_at(s))
    }

    /// The same as [`Piece::advance`], without the sine and cosine of a whole heading.
    #[inline]
    pub fn advance_frame(&self, start: &Frame, gear: Gear, s: f64) -> Frame {
        if self.rate == 0.0 && self.accel == 0.0 && self.curvature == 0.0 {
            let moved = start.rotation * Vector::x() * (gear.sign() * s);
            return Frame::from_parts((start.translation.vector + moved).into(), start.rotation);
        }
        let offset = self.offset(s);
        let moved = Vector::new(offset.x * gear.sign(), offset.y);
        start * Frame::from_parts(moved.into(), rotation(gear.sign() * self.turn_at(s)))
    }

    /// Where `s` metres forward lead, in the frame of the piece's start.
    #[inline]
    pub fn offset(&self, s: f64) -> Vector {
        if self.rate == 0.0 && self.accel == 0.0 {
            let half_turn = self.curvature * s / 2.0;
            if half_turn == 0.0 {
                return Vector::new(s, 0.0);
            }
            let chord = rotation(half_turn);
            return Vector::new(chord.re, chord.im) * (s * chord.im / half_turn);
        }
        self.spiral_offset(s)
    }

    fn spiral_offset(&self, s: f64) -> Vector {
        // Curvature is monotonic within a piece, so its ends bound it.
        let turn = s * self.curvature.abs().max(self.curvature_at(s).abs());
        if turn <= SPAN_TURN {
            return self.span(0.0, s, 0.0);
        }
        let spans = (turn / SPAN_TURN) as u32 + 1;
        let width = s / f64::from(spans);
        (0..spans).fold(Vector::zeros(), |sum, index| {
            let from = f64::from(index) * width;
            sum + rotation(self.turn_at(from)) * self.span(from, width, -self.turn_at(from))
        })
    }

    /// The offset over `from..from + width`, if the piece begins at `heading` and stays near zero there.
    #[inline]
    pub fn span(&self, from: f64, width: f64, heading: f64) -> Vector {
        let (mut x, mut y) = ([0.0; 4], [0.0; 4]);
        for index in 0..4 {
            let angle = heading + self.turn_at(from + NODES[index] * width);
            let q = angle * angle;
            let cos =
                1.0 + q * (-0.5 + q * (1.0 / 24.0 + q * (-1.0 / 720.0 + q * (1.0 / 40320.0))));
            let sin = angle * (1.0 + q * (-1.0 / 6.0 + q * (1.0 / 120.0 + q * (-1.0 / 5040.0))));
            (x[index], y[index]) = (WEIGHTS[index] * cos, WEIGHTS[index] * sin);
        }
        let [x, y] = [x, y].map(|[a, b, c, d]| (a + c) + (b + d));
        Vector::new(x * width, y * width)
    }
}

//! A stretch of constant d²κ/ds², along which heading is a cubic.

use super::Gear;
use crate::geometry::{Pose, Vector, rotation};

/// Five-point Gauss-Legendre nodes and weights on 0..1.
const NODES: [f64; 5] = [
    0.046_910_077_030_668,
    0.230_765_344_947_158_45,
    0.5,
    0.769_234_655_052_841_5,
    0.953_089_922_969_332,
];
const WEIGHTS: [f64; 5] = [
    0.118_463_442_528_094_54,
    0.239_314_335_249_683_23,
    0.284_444_444_444_444_44,
    0.239_314_335_249_683_23,
    0.118_463_442_528_094_54,
];
/// The most that one quadrature span may turn for the series in `span` to hold to 1e-11.
const SPAN_TURN: f64 = 0.25;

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

    /// Where `s` metres forward lead, in the frame of the piece's start.
    #[inline]
    pub fn offset(&self, s: f64) -> Vector {
        if self.rate == 0.0 && self.accel == 0.0 {
            let half_turn = self.curvature * s / 2.0;
            if half_turn == 0.0 {
                return Vector::new(s, 0.0);
            }
            let (sin, cos) = libm::sincos(half_turn);
            return Vector::new(cos, sin) * (s * sin / half_turn);
        }
        // Curvature is monotonic within a piece, so its ends bound it.
        let turn = s * self.curvature.abs().max(self.curvature_at(s).abs());
        if turn <= SPAN_TURN {
            return self.span(0.0, s);
        }
        let spans = (turn / SPAN_TURN) as u32 + 1;
        let width = s / f64::from(spans);
        (0..spans).fold(Vector::zeros(), |sum, index| {
            let from = f64::from(index) * width;
            sum + rotation(self.turn_at(from)) * self.span(from, width)
        })
    }

    /// The offset over `from..from + width`, in the frame at `from`.
    #[inline]
    fn span(&self, from: f64, width: f64) -> Vector {
        let base = self.turn_at(from);
        let (mut x, mut y) = (0.0, 0.0);
        for (node, weight) in NODES.into_iter().zip(WEIGHTS) {
            let angle = self.turn_at(from + node * width) - base;
            let q = angle * angle;
            let cos =
                1.0 + q * (-0.5 + q * (1.0 / 24.0 + q * (-1.0 / 720.0 + q * (1.0 / 40320.0))));
            let sin = angle * (1.0 + q * (-1.0 / 6.0 + q * (1.0 / 120.0 + q * (-1.0 / 5040.0))));
            x += weight * cos;
            y += weight * sin;
        }
        Vector::new(x * width, y * width)
    }
}

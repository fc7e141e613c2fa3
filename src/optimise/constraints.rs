//! Pose constraints: the poses that a path must meet at its end and at its via points.

use std::f64::consts::{FRAC_PI_4, FRAC_PI_8, PI};

use super::layout::{Segment, Twist};
use crate::geometry::{Pose, Vector, rotation, wrap};
use crate::scene::Tolerance;

/// A pose that the path must meet, to within a tolerance.
#[derive(Debug, Clone, Copy)]
pub(super) struct PoseConstraint {
    pub pose: Pose,
    pub tolerance: Tolerance,
}

/// One scalar equality or inequality of a pose constraint, at a segment's end.
#[derive(Debug, Clone, Copy)]
pub(super) struct Residual {
    pub segment: usize,
    /// The gradient: its product with the pose's twist is the rate at which the shortfall falls.
    pub normal: Twist,
    /// The metres that are missing; negative if there are some to spare.
    pub shortfall: f64,
    pub is_equality: bool,
}

impl Residual {
    pub fn violation(&self) -> f64 {
        if self.is_equality { self.shortfall.abs() } else { self.shortfall.max(0.0) }
    }
}

impl PoseConstraint {
    /// Adds its residuals at a segment's end, always the same ones in the same order. An angle counts
    /// as an arc of radius `unit`.
    pub fn residuals(
        &self,
        segments: &[Segment],
        segment: usize,
        unit: f64,
        all: &mut Vec<Residual>,
    ) {
        let Segment { end, end_heading, .. } = segments[segment];
        let point = end.translation.vector.into();
        let (offset, turn) = (self.pose.position() - point, wrap(self.pose.heading - end_heading));
        let mut add = |normal, shortfall, is_equality| {
            all.push(Residual { segment, normal, shortfall, is_equality });
        };
        let Tolerance { position, heading } = self.tolerance;
        if position == 0.0 {
            for axis in [Vector::x(), Vector::y()] {
                add(Twist::wrench(axis, point), axis.dot(&offset), true);
            }
        } else {
            // An octagon within the circle keeps the constraint linear.
            let inradius = position * rotation(FRAC_PI_8).re;
            for side in 0..8 {
                let axis =
                    rotation(self.pose.heading + (f64::from(side) + 0.5) * FRAC_PI_4) * Vector::x();
                add(Twist::wrench(axis, point), axis.dot(&offset) - inradius, false);
            }
        }
        let turning = |side: f64| Twist { turn: side * unit, shift: Vector::zeros() };
        if heading == 0.0 {
            add(turning(1.0), turn * unit, true);
        } else if heading < PI {
            for side in [1.0, -1.0] {
                add(turning(side), (side * turn - heading) * unit, false);
            }
        }
    }
}

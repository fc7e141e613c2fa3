//! The poses that a path must meet: where it ends, and its via points.

use std::f64::consts::{FRAC_PI_4, FRAC_PI_8, PI};

use super::layout::{Segment, Twist};
use crate::geometry::{Pose, Vector, rotation, wrap};
use crate::scene::Tolerance;

#[derive(Debug, Clone, Copy)]
pub(super) struct Pin {
    pub pose: Pose,
    pub tolerance: Tolerance,
}

/// One condition of a pin, at a segment's end.
#[derive(Debug, Clone, Copy)]
pub(super) struct Condition {
    pub segment: usize,
    /// Its product with the pose's twist is the rate at which the shortfall is made up.
    pub normal: Twist,
    /// In metres; negative if there is some to spare.
    pub shortfall: f64,
    pub is_equality: bool,
}

impl Condition {
    pub fn miss(&self) -> f64 {
        if self.is_equality { self.shortfall.abs() } else { self.shortfall.max(0.0) }
    }
}

impl Pin {
    /// Adds its conditions, always the same ones in the same order. An angle counts as an arc of radius `unit`.
    pub fn conditions(
        &self,
        segments: &[Segment],
        segment: usize,
        unit: f64,
        all: &mut Vec<Condition>,
    ) {
        let Segment { end, end_heading, .. } = segments[segment];
        let point = end.translation.vector.into();
        let (offset, turn) = (self.pose.position() - point, wrap(self.pose.heading - end_heading));
        let mut add = |normal, shortfall, is_equality| {
            all.push(Condition { segment, normal, shortfall, is_equality });
        };
        let Tolerance { position, heading } = self.tolerance;
        if position == 0.0 {
            for axis in [Vector::x(), Vector::y()] {
                add(Twist::along(axis, point), axis.dot(&offset), true);
            }
        } else {
            // An octagon within the circle.
            for axis in (0..8).map(|side| {
                rotation(self.pose.heading + (f64::from(side) + 0.5) * FRAC_PI_4) * Vector::x()
            }) {
                add(
                    Twist::along(axis, point),
                    axis.dot(&offset) - position * rotation(FRAC_PI_8).re,
                    false,
                );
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

//! Poses and angles. Every transcendental goes through `libm`, so all targets give the same bits.

use std::f64::consts::{PI, TAU};

use nalgebra::{Isometry2, Point2, Translation2, UnitComplex, Vector2};
use serde::{Deserialize, Serialize};

pub(crate) type Point = Point2<f64>;
pub(crate) type Vector = Vector2<f64>;
pub(crate) type Rotation = UnitComplex<f64>;
/// A pose with its sine and cosine worked out, for moving points between frames.
pub(crate) type Frame = Isometry2<f64>;

/// Where the centre of the rear axle is, and where the nose points.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Pose {
    /// Metres.
    pub x: f64,
    /// Metres.
    pub y: f64,
    /// Radians, counter-clockwise from +x.
    pub heading: f64,
}

impl Pose {
    /// A pose from metres and radians.
    pub const fn new(x: f64, y: f64, heading: f64) -> Self {
        Self { x, y, heading }
    }

    pub(crate) fn at(position: Point, heading: f64) -> Self {
        Self::new(position.x, position.y, heading)
    }

    #[inline]
    pub(crate) fn position(self) -> Point {
        Point::new(self.x, self.y)
    }

    #[inline]
    pub(crate) fn frame(self) -> Frame {
        Frame::from_parts(Translation2::new(self.x, self.y), rotation(self.heading))
    }

    /// The pose that `local` has once this pose is its origin.
    pub(crate) fn compose(self, local: Self) -> Self {
        Self::at(self.frame() * local.position(), self.heading + local.heading)
    }

    /// This pose as seen from `origin`, with its heading in ±π.
    #[inline]
    pub(crate) fn relative_to(self, origin: Self) -> Self {
        let position = origin.frame().inverse_transform_point(&self.position());
        Self::at(position, wrap(self.heading - origin.heading))
    }

    #[inline]
    pub(crate) fn distance(self, other: Self) -> f64 {
        length(self.position() - other.position())
    }
}

#[inline]
pub(crate) fn rotation(angle: f64) -> Rotation {
    // Most angles in the inner loops are small, and there a series is twice as quick as the library.
    if angle.abs() > 0.5 {
        let (sin, cos) = libm::sincos(angle);
        return Rotation::from_cos_sin_unchecked(cos, sin);
    }
    let square = angle * angle;
    let series = |terms: [f64; 6]| {
        let [low, middle, high] = [0, 2, 4].map(|index| terms[index] + square * terms[index + 1]);
        1.0 + square * (low + square * square * (middle + square * square * high))
    };
    let cos = series([-2.0, 24.0, -720.0, 40_320.0, -3_628_800.0, 479_001_600.0].map(f64::recip));
    let sin =
        series([-6.0, 120.0, -5040.0, 362_880.0, -39_916_800.0, 6_227_020_800.0].map(f64::recip));
    Rotation::from_cos_sin_unchecked(cos, angle * sin)
}

/// The norm by the processor's square root, which is exact on every target.
#[inline]
pub(crate) fn length(vector: Vector) -> f64 {
    (vector.x * vector.x + vector.y * vector.y).sqrt()
}

/// `min` and `max` for inner loops that meet no NaN. In wasm the standard ones are function calls.
pub(crate) trait Compare {
    fn lesser(self, other: Self) -> Self;
    fn greater(self, other: Self) -> Self;
}

impl Compare for f64 {
    #[inline]
    fn lesser(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    #[inline]
    fn greater(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

#[inline]
pub(crate) fn bearing(vector: Vector) -> f64 {
    libm::atan2(vector.y, vector.x)
}

/// The same angle in ±π.
#[inline]
pub(crate) fn wrap(angle: f64) -> f64 {
    let size = angle.abs();
    if size <= PI {
        angle
    } else if size <= 3.0 * PI {
        angle - TAU.copysign(angle)
    } else {
        libm::remainder(angle, TAU)
    }
}

/// The same angle from 0 up to a full turn.
#[inline]
pub(crate) fn wrap_positive(angle: f64) -> f64 {
    let wrapped = wrap(angle);
    if wrapped < 0.0 { wrapped + TAU } else { wrapped }
}

/// Rounds down, without the function call that `f64::floor` is on baseline x86-64.
#[inline]
pub(crate) fn floor(value: f64) -> i32 {
    let truncated = value as i32;
    truncated.saturating_sub(i32::from(f64::from(truncated) > value))
}

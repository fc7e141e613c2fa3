//! The vehicle's body and limits.

mod footprint;

pub use footprint::Footprint;
use serde::{Deserialize, Serialize};

use crate::error::{Error, require_within};

/// The top speed in a lot, in metres per second, when the vehicle gives none.
const PARKING_SPEED: f64 = 2.5;

/// A body that steers like a car. Lengths are metres, times seconds.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Vehicle {
    /// From the rear axle to the front axle.
    pub wheelbase: f64,
    /// From the front axle to the nose.
    pub front_overhang: f64,
    /// From the rear axle to the tail.
    pub rear_overhang: f64,
    /// Of the whole body.
    pub width: f64,
    /// One over the least turning radius of the rear axle's centre (κ).
    pub max_curvature: f64,
    /// The limit on dκ/ds (σ). `None` scales the paper's comfortable value to `max_curvature`.
    pub max_curvature_rate: Option<f64>,
    /// The limit on d²κ/ds² (ρ). `None` scales the paper's comfortable value to `max_curvature`.
    pub max_curvature_accel: Option<f64>,
    /// The least distance from the body to any obstacle.
    pub margin: f64,
    /// `None` is 2.5 m/s when parking, and the control set's top speed on a road.
    pub max_speed: Option<f64>,
    /// The limit on acceleration along the path.
    pub max_accel: f64,
    /// The limit on jerk along the path.
    pub max_jerk: f64,
    /// The time to turn the wheel from centre to full lock at a stop.
    pub steering_time: f64,
    /// The body's outline. It replaces the width and the overhangs.
    pub footprint: Option<Footprint>,
    /// Room to keep where the scene has it: a wish, where `margin` is a rule. `None` grows with
    /// the body.
    pub preferred_clearance: Option<f64>,
    /// The limit on speed² · curvature.
    pub max_lateral_accel: f64,
    /// A lower top speed in reverse.
    pub max_reverse_speed: Option<f64>,
    /// The limit on how fast the wheel's angle, atan(`wheelbase` · curvature), changes, in rad/s.
    pub max_steering_rate: Option<f64>,
}

impl Vehicle {
    /// A vehicle with no margin and the default limits.
    pub const fn new(
        wheelbase: f64,
        front_overhang: f64,
        rear_overhang: f64,
        width: f64,
        max_curvature: f64,
    ) -> Self {
        Self {
            wheelbase,
            front_overhang,
            rear_overhang,
            width,
            max_curvature,
            max_curvature_rate: None,
            max_curvature_accel: None,
            margin: 0.0,
            max_speed: None,
            max_accel: 0.9,
            max_jerk: 0.9,
            steering_time: 1.0,
            footprint: None,
            preferred_clearance: None,
            max_lateral_accel: 3.0,
            max_reverse_speed: None,
            max_steering_rate: None,
        }
    }

    /// A vehicle of any outline, with no margin and the default limits. Its width and overhangs
    /// are those of the least centred rectangle around the footprint and both axles.
    pub fn with_footprint(wheelbase: f64, footprint: Footprint, max_curvature: f64) -> Self {
        let [[back, right], [nose, left]] = footprint.extent();
        let (front, rear) = ((nose - wheelbase).max(0.0), (-back).max(0.0));
        let around = Self::new(wheelbase, front, rear, 2.0 * left.max(-right), max_curvature);
        Self { footprint: Some(footprint), ..around }
    }

    /// The body's polygon: the footprint, or else the rectangle.
    pub fn outline(&self) -> Footprint {
        self.footprint.unwrap_or_else(|| {
            let (back, nose, side) = (-self.rear_overhang, self.front(), self.width / 2.0);
            Footprint::from_valid(&[[back, -side], [nose, -side], [nose, side], [back, side]])
        })
    }

    /// The top speed in a lot.
    pub(crate) fn top_speed(&self) -> f64 {
        self.max_speed.unwrap_or(PARKING_SPEED)
    }

    pub(crate) fn limits(&self) -> Limits {
        Limits::new(self.max_curvature, self.max_curvature_rate, self.max_curvature_accel)
    }

    /// From the rear axle to the nose.
    pub(crate) fn front(&self) -> f64 {
        self.wheelbase + self.front_overhang
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        // A slower wheel would need many turning circles to reach full lock.
        let slowest = Limits::new(self.max_curvature, None, None).scaled(20.0);
        let fields = [
            ("wheelbase", Some(self.wheelbase), 1e-3..=100.0),
            ("front_overhang", Some(self.front_overhang), 0.0..=100.0),
            ("rear_overhang", Some(self.rear_overhang), 0.0..=100.0),
            ("width", Some(self.width), 1e-3..=100.0),
            ("max_curvature", Some(self.max_curvature), 1e-3..=100.0),
            ("max_curvature_rate", self.max_curvature_rate, slowest.rate..=1e12),
            ("max_curvature_accel", self.max_curvature_accel, slowest.accel..=1e15),
            ("margin", Some(self.margin), 0.0..=100.0),
            ("max_speed", self.max_speed, 1e-3..=200.0),
            ("max_accel", Some(self.max_accel), 1e-3..=1e3),
            ("max_jerk", Some(self.max_jerk), 1e-3..=1e6),
            ("steering_time", Some(self.steering_time), 0.0..=1e3),
            ("preferred_clearance", self.preferred_clearance, 0.0..=100.0),
            ("max_lateral_accel", Some(self.max_lateral_accel), 1e-3..=1e6),
            ("max_reverse_speed", self.max_reverse_speed, 1e-3..=200.0),
            ("max_steering_rate", self.max_steering_rate, 1e-3..=1e6),
        ];
        for (name, value, range) in fields {
            if let Some(value) = value {
                require_within(&format!("vehicle.{name}"), value, range)?;
            }
        }
        Ok(())
    }
}

/// A family car with the paper's turning radius.
impl Default for Vehicle {
    fn default() -> Self {
        Self::new(2.75, 0.95, 0.95, 1.85, Limits::PAPER.curvature)
    }
}

/// Bounds on curvature and its first two derivatives by arc length: κ, σ and ρ.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Limits {
    pub curvature: f64,
    pub rate: f64,
    pub accel: f64,
}

impl Limits {
    pub const PAPER: Self = Self { curvature: 0.1982, rate: 0.1868, accel: 0.3905 };

    pub fn new(curvature: f64, rate: Option<f64>, accel: Option<f64>) -> Self {
        let usual = Self::PAPER.scaled(Self::PAPER.curvature / curvature);
        Self { curvature, rate: rate.unwrap_or(usual.rate), accel: accel.unwrap_or(usual.accel) }
    }

    /// The limits of the same curves with every length multiplied by `scale`.
    pub fn scaled(self, scale: f64) -> Self {
        Self {
            curvature: self.curvature / scale,
            rate: self.rate / (scale * scale),
            accel: self.accel / (scale * scale * scale),
        }
    }

    /// The least scale at which curves within these limits are also within `other`.
    pub fn scale_to_fit(self, other: Self) -> f64 {
        (self.curvature / other.curvature)
            .max((self.rate / other.rate).sqrt())
            .max(libm::cbrt(self.accel / other.accel))
    }

    /// The turning radius, or more if the wheel turns too slowly to make use of it.
    pub fn turning_room(self) -> f64 {
        self.turning_radius() * Self::new(self.curvature, None, None).scale_to_fit(self)
    }

    pub fn turning_radius(self) -> f64 {
        1.0 / self.curvature
    }
}

//! The vehicle's body and limits.

use serde::{Deserialize, Serialize};

use crate::error::{Error, require_within};

/// A rectangular body that steers like a car. Lengths are metres, times seconds.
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
        }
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

//! A path as rows that a controller can follow.

use crate::curve::Gear;
use crate::geometry::Pose;

/// The vehicle's state at one point of a path, in the scene's frame.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(target_arch = "wasm32", derive(serde::Serialize, serde::Deserialize, tsify::Tsify))]
#[non_exhaustive]
pub struct Sample {
    /// Metres driven so far, in either gear. Two samples with the same `s` are a stop.
    pub s: f64,
    /// Of the rear axle's centre, in metres.
    pub x: f64,
    /// Of the rear axle's centre, in metres.
    pub y: f64,
    /// Where the nose points, in ±π.
    pub heading: f64,
    /// κ, positive with the wheels turned left.
    pub curvature: f64,
    /// dκ/ds (σ).
    pub curvature_rate: f64,
    /// Which way the vehicle rolls.
    pub gear: Gear,
    /// Seconds since the start.
    pub t: f64,
    /// Metres per second; never negative.
    pub speed: f64,
    /// d(`speed`)/dt, in either gear.
    pub accel: f64,
}

impl Sample {
    /// Its position and heading.
    pub fn pose(&self) -> Pose {
        Pose::new(self.x, self.y, self.heading)
    }
}

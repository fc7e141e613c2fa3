//! What a road motion costs, and the limits that it keeps.

use serde::{Deserialize, Serialize};

use crate::curve::Shape;
use crate::error::{Error, require_within};
use crate::trajectory::SpeedChange;
use crate::vehicle::Vehicle;

/// The weights of a road motion's cost, each in metres for a unit of its integral, and its limits.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Comfort {
    /// The weight of ∫a² dt, along the path and across it.
    pub accel_weight: f64,
    /// The weight of ∫j² dt, along the path and across it.
    pub jerk_weight: f64,
    /// The weight of ∫κ² ds.
    pub curvature_weight: f64,
    pub max_accel: f64,
    pub max_jerk: f64,
    pub max_lateral_accel: Option<f64>,
    /// The vehicle's top speed. A control set has none, as its own speeds bound it.
    #[serde(skip)]
    pub max_speed: Option<f64>,
}

/// With the defaults, a 3.5 m change of lane at 18 km/h costs about 1 m extra if it takes 20 m, and
/// 4 m if it takes 12 m: enough to use the space there is, and too little to hide the distance to
/// go.
impl Default for Comfort {
    fn default() -> Self {
        Self {
            accel_weight: 0.1,
            jerk_weight: 0.01,
            curvature_weight: 10.0,
            max_accel: 0.9,
            max_jerk: 0.9,
            max_lateral_accel: None,
            max_speed: None,
        }
    }
}

/// A motion's cost, split by how each part responds to gentler turns.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cost {
    pub length: f64,
    /// The cost of curvature and lateral acceleration, which falls as 1/scale.
    pub turning: f64,
    /// The cost of lateral jerk, which falls as 1/scale³.
    pub steering: f64,
    pub speed_change: f64,
}

impl Cost {
    pub fn total(self) -> f64 {
        self.length + self.turning + self.steering + self.speed_change
    }
}

impl Comfort {
    /// Refuses a field that is out of range, and names it as `comfort.FIELD`.
    pub fn validate(&self) -> Result<(), Error> {
        require_within("comfort.accel_weight", self.accel_weight, 0.0..=1e6)?;
        require_within("comfort.jerk_weight", self.jerk_weight, 0.0..=1e6)?;
        require_within("comfort.curvature_weight", self.curvature_weight, 0.0..=1e6)?;
        require_within("comfort.max_accel", self.max_accel, 1e-3..=1e3)?;
        require_within("comfort.max_jerk", self.max_jerk, 1e-3..=1e6)?;
        self.max_lateral_accel
            .map_or(Ok(()), |most| require_within("comfort.max_lateral_accel", most, 1e-3..=1e3))
    }

    /// The same weights, within the vehicle's limits too.
    #[must_use]
    pub fn tightened(&self, vehicle: &Vehicle) -> Self {
        Self {
            max_accel: self.max_accel.min(vehicle.max_accel),
            max_jerk: self.max_jerk.min(vehicle.max_jerk),
            max_lateral_accel: Some(
                vehicle.max_lateral_accel.min(self.max_lateral_accel.unwrap_or(f64::MAX)),
            ),
            max_speed: vehicle.max_speed,
            ..*self
        }
    }

    /// The cost of driving `shape` between `speeds`, unless that breaks a limit.
    pub fn cost(&self, shape: &Shape, speeds: [f64; 2]) -> Option<f64> {
        self.itemised(shape, speeds).map(Cost::total)
    }

    pub(super) fn itemised(&self, shape: &Shape, speeds: [f64; 2]) -> Option<Cost> {
        let fastest = speeds[0].max(speeds[1]);
        let lateral = |most: f64| fastest * fastest * shape.peak_curvature() > most;
        if self.max_lateral_accel.is_some_and(lateral) {
            return None;
        }
        let bending = shape.bending();
        let speed_change = self.speed_change_cost(bending.length, speeds)?;
        // Across the path a = v²κ and j = v³σ, taken at the mean speed.
        let speed = speeds[0].midpoint(speeds[1]);
        let cube = speed * speed * speed;
        Some(Cost {
            length: bending.length,
            turning: (self.curvature_weight + self.accel_weight * cube) * bending.squared_curvature,
            steering: self.jerk_weight * cube * speed * speed * bending.squared_rate,
            speed_change,
        })
    }

    /// The cost of a change of speed, unless the speeds are out of range or it does not fit in
    /// `length`.
    pub fn speed_change_cost(&self, length: f64, speeds: [f64; 2]) -> Option<f64> {
        let fastest = speeds[0].max(speeds[1]);
        if fastest <= 0.0 || self.max_speed.is_some_and(|most| fastest > most) {
            return None;
        }
        if speeds[0] == speeds[1] || length == f64::INFINITY {
            return Some(0.0);
        }
        let change = SpeedChange::over(length, speeds);
        (change.peak_accel().abs() <= self.max_accel && change.peak_jerk().abs() <= self.max_jerk)
            .then(|| {
                self.accel_weight * change.squared_accel()
                    + self.jerk_weight * change.squared_jerk()
            })
    }
}

//! A scene's `vehicle` object, which may also be a file of its own.

use std::f64::consts::FRAC_PI_2;

use serde::{Deserialize, Deserializer, Serialize};

use super::json::{self, Number, Points, Whole};
use crate::error::{Error, require_within};
use crate::vehicle::{Footprint, Vehicle};

#[derive(Serialize, Deserialize)]
pub(super) struct VehicleFile {
    /// A label for people, which planning has no use for.
    #[serde(rename = "name", skip_serializing)]
    _name: Option<String>,
    #[serde(skip_serializing)]
    version: Option<Whole>,
    wheelbase: Number,
    #[serde(default, deserialize_with = "not_null")]
    front_overhang: Option<Number>,
    #[serde(default, deserialize_with = "not_null")]
    rear_overhang: Option<Number>,
    #[serde(default, deserialize_with = "not_null")]
    width: Option<Number>,
    max_curvature: Option<Number>,
    #[serde(skip_serializing)]
    min_turning_radius: Option<Number>,
    #[serde(skip_serializing)]
    max_steering_angle: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_curvature_rate: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_curvature_accel: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    margin: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_speed: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_accel: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_jerk: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steering_time: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    preferred_clearance: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_lateral_accel: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_reverse_speed: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_steering_rate: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    footprint: Option<Points>,
}

fn not_null<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Number>, D::Error> {
    Number::deserialize(deserializer).map(Some)
}

impl VehicleFile {
    pub fn vehicle(self) -> Result<Vehicle, Error> {
        json::require_version(self.version, json::SCENE_VERSION)?;
        let (value, wheelbase) = (|number: Option<Number>| number.map(f64::from), self.wheelbase.0);
        let ways = [self.max_curvature, self.min_turning_radius, self.max_steering_angle];
        let max_curvature = max_curvature(ways, wheelbase)?;
        let footprint = self.footprint.map(|it| Footprint::new(&Vec::from(it))).transpose()?;
        let around = footprint.map(|it| Vehicle::with_footprint(wheelbase, it, max_curvature));
        let size = |key: &str, given: Option<Number>, implied: fn(Vehicle) -> f64| {
            let fault = || format!("missing field `{key}`; give it, or a footprint");
            value(given).or(around.map(implied)).ok_or_else(|| Error::invalid("vehicle", fault()))
        };
        let usual = Vehicle::default();
        let vehicle = Vehicle {
            wheelbase,
            front_overhang: size("front_overhang", self.front_overhang, |it| it.front_overhang)?,
            rear_overhang: size("rear_overhang", self.rear_overhang, |it| it.rear_overhang)?,
            width: size("width", self.width, |it| it.width)?,
            max_curvature,
            max_curvature_rate: value(self.max_curvature_rate),
            max_curvature_accel: value(self.max_curvature_accel),
            margin: value(self.margin).unwrap_or(usual.margin),
            max_speed: value(self.max_speed),
            max_accel: value(self.max_accel).unwrap_or(usual.max_accel),
            max_jerk: value(self.max_jerk).unwrap_or(usual.max_jerk),
            steering_time: value(self.steering_time).unwrap_or(usual.steering_time),
            footprint,
            preferred_clearance: value(self.preferred_clearance),
            max_lateral_accel: value(self.max_lateral_accel).unwrap_or(usual.max_lateral_accel),
            max_reverse_speed: value(self.max_reverse_speed),
            max_steering_rate: value(self.max_steering_rate),
        };
        vehicle.validate().map(|()| vehicle)
    }

    /// The file for a vehicle, without the limits that are at their defaults.
    pub fn of(vehicle: &Vehicle) -> Self {
        let usual = Vehicle::default();
        let unless = |value: f64, usual: f64| (value != usual).then_some(Number(value));
        Self {
            _name: None,
            version: None,
            wheelbase: Number(vehicle.wheelbase),
            front_overhang: Some(Number(vehicle.front_overhang)),
            rear_overhang: Some(Number(vehicle.rear_overhang)),
            width: Some(Number(vehicle.width)),
            max_curvature: Some(Number(vehicle.max_curvature)),
            min_turning_radius: None,
            max_steering_angle: None,
            max_curvature_rate: vehicle.max_curvature_rate.map(Number),
            max_curvature_accel: vehicle.max_curvature_accel.map(Number),
            margin: unless(vehicle.margin, usual.margin),
            max_speed: vehicle.max_speed.map(Number),
            max_accel: unless(vehicle.max_accel, usual.max_accel),
            max_jerk: unless(vehicle.max_jerk, usual.max_jerk),
            steering_time: unless(vehicle.steering_time, usual.steering_time),
            preferred_clearance: vehicle.preferred_clearance.map(Number),
            max_lateral_accel: unless(vehicle.max_lateral_accel, usual.max_lateral_accel),
            max_reverse_speed: vehicle.max_reverse_speed.map(Number),
            max_steering_rate: vehicle.max_steering_rate.map(Number),
            footprint: vehicle.footprint.as_ref().map(|footprint| footprint.points().into()),
        }
    }

    pub fn needs_version_2(&self) -> bool {
        self.footprint.is_some()
            || self.preferred_clearance.is_some()
            || self.max_lateral_accel.is_some()
            || self.max_reverse_speed.is_some()
            || self.max_steering_rate.is_some()
    }
}

/// The limit from exactly one of `max_curvature`, `min_turning_radius` and `max_steering_angle`.
pub(super) fn max_curvature(ways: [Option<Number>; 3], wheelbase: f64) -> Result<f64, Error> {
    match ways.into() {
        (Some(Number(curvature)), None, None) => Ok(curvature),
        (None, Some(Number(radius)), None) => {
            require_within("vehicle.min_turning_radius", radius, 0.01..=1e3)?;
            Ok(1.0 / radius)
        }
        (None, None, Some(Number(angle))) if angle >= FRAC_PI_2 => Err(Error::invalid(
            "vehicle.max_steering_angle",
            format!(
                "{angle} looks like degrees; give radians: {angle}° is {:.4}",
                angle.to_radians()
            ),
        )),
        (None, None, Some(Number(angle))) => {
            require_within("vehicle.max_steering_angle", angle, 1e-3..=FRAC_PI_2)?;
            Ok(libm::tan(angle) / wheelbase)
        }
        _ => Err(Error::invalid(
            "vehicle",
            "give exactly one of max_curvature, min_turning_radius and max_steering_angle",
        )),
    }
}

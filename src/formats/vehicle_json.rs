//! A scene's `vehicle` object, which may also be a file of its own.

use std::f64::consts::FRAC_PI_2;

use serde::Deserialize;

use super::json::{self, Number};
use super::scene_json::SceneFile;
use super::{FileKind, text};
use crate::error::{Error, require_within};
use crate::vehicle::Vehicle;

#[derive(Deserialize)]
pub(super) struct VehicleFile {
    /// A label for people, which planning has no use for.
    #[serde(rename = "name")]
    _name: Option<String>,
    version: Option<Number>,
    wheelbase: Number,
    front_overhang: Number,
    rear_overhang: Number,
    width: Number,
    max_curvature: Option<Number>,
    min_turning_radius: Option<Number>,
    max_steering_angle: Option<Number>,
    max_curvature_rate: Option<Number>,
    max_curvature_accel: Option<Number>,
    margin: Option<Number>,
    max_speed: Option<Number>,
    max_accel: Option<Number>,
    max_jerk: Option<Number>,
    steering_time: Option<Number>,
}

impl VehicleFile {
    pub fn vehicle(&self) -> Result<Vehicle, Error> {
        json::require_version(self.version)?;
        let value = |number: Option<Number>| number.map(|number| number.0);
        let usual = Vehicle::default();
        let vehicle = Vehicle {
            wheelbase: self.wheelbase.0,
            front_overhang: self.front_overhang.0,
            rear_overhang: self.rear_overhang.0,
            width: self.width.0,
            max_curvature: max_curvature(
                [self.max_curvature, self.min_turning_radius, self.max_steering_angle],
                self.wheelbase.0,
            )?,
            max_curvature_rate: value(self.max_curvature_rate),
            max_curvature_accel: value(self.max_curvature_accel),
            margin: value(self.margin).unwrap_or(usual.margin),
            max_speed: value(self.max_speed),
            max_accel: value(self.max_accel).unwrap_or(usual.max_accel),
            max_jerk: value(self.max_jerk).unwrap_or(usual.max_jerk),
            steering_time: value(self.steering_time).unwrap_or(usual.steering_time),
        };
        vehicle.validate()?;
        Ok(vehicle)
    }
}

/// From exactly one of `max_curvature`, `min_turning_radius` and `max_steering_angle`.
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

impl Vehicle {
    /// Reads a file that holds a scene's `vehicle` object, or takes the vehicle from a whole scene.
    ///
    /// # Errors
    ///
    /// If the file is malformed or a value is out of range.
    pub fn from_json(bytes: &[u8]) -> Result<Self, Error> {
        let text = text::decode(bytes)?;
        let file = json::read::<VehicleFile>("vehicle", &text).or_else(|error| {
            if FileKind::of("", bytes) == FileKind::Spec {
                return Err(Error::invalid("file", "this is a control set's spec, not a vehicle"));
            }
            if FileKind::of_json(&text) == FileKind::Vehicle {
                return Err(error);
            }
            SceneFile::parse(&text)?.vehicle.map(|vehicle| vehicle.0).ok_or(error)
        });
        file?.vehicle()
    }

    /// The vehicle as a JSON object on one line, without the limits that are at their defaults.
    pub fn to_json(&self) -> String {
        let usual = Self::default();
        let unless = |value: f64, usual: f64| (value != usual).then_some(value);
        json::object(&[
            ("wheelbase", Some(self.wheelbase)),
            ("front_overhang", Some(self.front_overhang)),
            ("rear_overhang", Some(self.rear_overhang)),
            ("width", Some(self.width)),
            ("max_curvature", Some(self.max_curvature)),
            ("max_curvature_rate", self.max_curvature_rate),
            ("max_curvature_accel", self.max_curvature_accel),
            ("margin", unless(self.margin, usual.margin)),
            ("max_speed", self.max_speed),
            ("max_accel", unless(self.max_accel, usual.max_accel)),
            ("max_jerk", unless(self.max_jerk, usual.max_jerk)),
            ("steering_time", unless(self.steering_time, usual.steering_time)),
        ])
    }
}

//! One way in for every file that describes a vehicle.

use super::scene_json::SceneFile;
use super::vehicle_json::VehicleFile;
use super::{FileKind, foreign, json, json_layout, kind, text, vehicle_yaml};
use crate::error::Error;
use crate::vehicle::Vehicle;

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
        json_layout::line(&VehicleFile::of(self))
    }

    /// Reads whatever [`from_json`](Self::from_json) does, the same keys in YAML, a Nav2 parameter
    /// file, or Autoware's `vehicle_info.param.yaml`. The kind is told by the content.
    ///
    /// ```
    /// let nav2 = b"footprint: '[[0.3, 0.2], [0.3, -0.2], [-0.1, -0.2], [-0.1, 0.2]]'\n\
    ///              minimum_turning_radius: 0.4";
    /// let robot = lattice_planner::Vehicle::from_bytes(nav2)?;
    /// assert_eq!((robot.width, robot.max_curvature), (0.4, 2.5));
    /// # Ok::<(), lattice_planner::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file is malformed or of another kind, or a value is missing or out of range.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let read = Self::from_json(bytes).or_else(|error| match FileKind::of("", bytes) {
            FileKind::Map | FileKind::MapImage => {
                Err(Error::invalid("file", "this is a map, not a vehicle"))
            }
            _ => match text::decode(bytes)? {
                text if kind::has_parameters(&text) => vehicle_yaml::read(&text),
                _ => Err(error),
            },
        });
        read.map_err(|error| match foreign::identify(bytes) {
            Some((what, _)) => {
                Error::invalid("file", format!("this is {what}; {}", foreign::AS_VEHICLE))
            }
            None => error,
        })
    }
}

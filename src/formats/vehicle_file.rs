//! One way in for every file that describes a vehicle.

use super::{FileKind, foreign, kind, text, vehicle_yaml};
use crate::error::Error;
use crate::vehicle::Vehicle;

impl Vehicle {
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

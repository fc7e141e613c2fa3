//! A path as CSV or JSON.

use std::fmt::Write;

use super::json_layout;
use super::path_json::PathFile;
use crate::error::Error;
use crate::trajectory::{Path, Sample};
use crate::vehicle::Vehicle;

const COLUMNS: [&str; 8] = ["s", "x", "y", "heading", "curvature", "direction", "t", "speed"];
const DIRECTION: usize = 5;

fn row(sample: &Sample) -> [f64; 8] {
    let Sample { s, x, y, heading, curvature, gear, t, speed, .. } = *sample;
    // Adding zero turns −0 into 0.
    [s, x, y, heading, curvature, gear.sign(), t, speed].map(|value| value + 0.0)
}

impl Path {
    /// Reads the curve of a JSON path, for a [`Replanner`](crate::Replanner) or for
    /// [`Path::check`]. It is not [timed](Self::is_timed), but the check judges the file's own times.
    /// From a file with rows alone, the curve is only near to them.
    ///
    /// # Errors
    ///
    /// If the file is malformed or a value is out of range.
    pub fn from_json(bytes: &[u8], vehicle: &Vehicle) -> Result<Self, Error> {
        vehicle.validate()?;
        PathFile::parse(bytes)?.path(vehicle)
    }

    /// The path as CSV with rows at most `step` metres apart, under the header
    /// `s,x,y,heading,curvature,direction`, and `t,speed` if it [is timed](Self::is_timed).
    ///
    /// # Errors
    ///
    /// As for [`Path::sample`].
    pub fn to_csv(&self, step: f64) -> Result<String, Error> {
        let columns = if self.is_timed() { &COLUMNS } else { &COLUMNS[..=DIRECTION] };
        let mut csv = columns.join(",") + "\n";
        for sample in self.sample(step)? {
            for (index, value) in row(&sample)[..columns.len()].iter().enumerate() {
                let decimals = if index == DIRECTION { 0 } else { 12 };
                let end = if index + 1 == columns.len() { '\n' } else { ',' };
                // Writing to a string cannot fail.
                let _ = write!(csv, "{value:.decimals$}{end}");
            }
        }
        Ok(csv)
    }

    /// The path as a JSON object: `version`, `length`, `cusps`, `stops`, its exact curve as
    /// `origin` and `pieces`, and `samples`. Each of those has the columns of [`Path::to_csv`] as
    /// its keys, and `curvature_rate` and `accel`, and is valid as the `start` of a scene.
    ///
    /// # Errors
    ///
    /// As for [`Path::sample`].
    pub fn to_json(&self, step: f64) -> Result<String, Error> {
        Ok(json_layout::document(&PathFile::of(self, &self.sample(step)?)))
    }
}

//! A path as CSV or JSON. Both have the same columns.

use std::fmt::Write;

use serde_json::Value;

use crate::error::Error;
use crate::trajectory::{Path, Sample};

const COLUMNS: [&str; 8] = ["s", "x", "y", "heading", "curvature", "direction", "t", "speed"];
const DIRECTION: usize = 5;

fn row(sample: &Sample) -> [f64; 8] {
    let Sample { s, x, y, heading, curvature, gear, t, speed, .. } = *sample;
    // Adding zero turns −0 into 0.
    [s, x, y, heading, curvature, gear.sign(), t, speed].map(|value| value + 0.0)
}

impl Path {
    /// The path as CSV with rows at most `step` metres apart, under the header
    /// `s,x,y,heading,curvature,direction`, and `t,speed` if it [is timed](Self::is_timed).
    ///
    /// # Errors
    ///
    /// As for [`Path::sample`].
    pub fn to_csv(&self, step: f64) -> Result<String, Error> {
        let columns = self.columns();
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

    /// The path as a JSON object: `version`, `length`, `cusps`, `stops`, and `samples`, each of
    /// which has the columns of [`Path::to_csv`] as its keys.
    ///
    /// # Errors
    ///
    /// As for [`Path::sample`].
    pub fn to_json(&self, step: f64) -> Result<String, Error> {
        let (length, cusps, stops) = (Value::from(self.length()), self.cusps(), self.stops());
        let mut json = format!(
            "{{\n  \"version\": 1,\n  \"length\": {length},\n  \"cusps\": {cusps},\n  \
             \"stops\": {stops},\n  \"samples\": ["
        );
        for sample in self.sample(step)? {
            for (index, (key, value)) in self.columns().iter().zip(row(&sample)).enumerate() {
                let before = if index == 0 { "\n    {" } else { ", " };
                let value =
                    if index == DIRECTION { (value as i8).into() } else { Value::from(value) };
                let _ = write!(json, "{before}\"{key}\": {value}");
            }
            json.push_str("},");
        }
        json.pop();
        Ok(json + "\n  ]\n}\n")
    }

    fn columns(&self) -> &'static [&'static str] {
        if self.is_timed() { &COLUMNS } else { &COLUMNS[..=DIRECTION] }
    }
}

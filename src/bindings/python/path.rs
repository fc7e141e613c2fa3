//! A path, and its rows.

use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::geometry::Pose;
use crate::trajectory::{Path, Sample};

#[pyclass(frozen, name = "Path", module = "lattice_planner._native")]
pub(super) struct NativePath(pub Path);

#[pymethods]
impl NativePath {
    fn length(&self) -> f64 {
        self.0.length()
    }

    fn duration(&self) -> f64 {
        self.0.duration()
    }

    fn at_time(&self, t: f64) -> [f64; 10] {
        row(self.0.at_time(t))
    }

    fn at_distance(&self, s: f64) -> [f64; 10] {
        row(self.0.at_distance(s))
    }

    fn nearest(&self, x: f64, y: f64, heading: f64) -> [f64; 10] {
        row(self.0.nearest(Pose::new(x, y, heading)))
    }

    fn cusps(&self) -> usize {
        self.0.cusps()
    }

    fn stops(&self) -> usize {
        self.0.stops()
    }

    fn is_timed(&self) -> bool {
        self.0.is_timed()
    }

    fn figures_json(&self) -> String {
        serde_json::to_string(&self.0.figures()).expect("plain data is valid JSON")
    }

    /// The rows as packed doubles, in the order of the package's `State`.
    fn sample<'py>(&self, python: Python<'py>, step: f64) -> PyResult<Bound<'py, PyBytes>> {
        let samples = python.detach(|| self.0.sample(step))?;
        let packed: Vec<_> = samples.into_iter().flat_map(row).map(f64::to_ne_bytes).collect();
        Ok(PyBytes::new(python, packed.as_flattened()))
    }

    fn to_csv(&self, step: f64) -> PyResult<String> {
        Ok(self.0.to_csv(step)?)
    }

    fn to_json(&self, step: f64) -> PyResult<String> {
        Ok(self.0.to_json(step)?)
    }
}

fn row(sample: Sample) -> [f64; 10] {
    let Sample { s, x, y, heading, curvature, gear, t, speed, curvature_rate, accel, .. } = sample;
    [s, x, y, heading, curvature, gear.sign(), t, speed, curvature_rate, accel]
}

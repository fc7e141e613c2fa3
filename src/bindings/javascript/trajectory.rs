//! A path that can be asked for its exact state.

use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::scene::SceneObject;
use super::thrown::Thrown;
use crate::check::Violation;
use crate::geometry::Pose;
use crate::trajectory::{Path, Sample};

/// A path as its exact curve and timing, where an `Outcome` has only rows.
#[wasm_bindgen]
pub struct Trajectory(pub(super) Path);

#[wasm_bindgen]
impl Trajectory {
    /// The state `t` seconds after the start; outside the path, that of the nearer end.
    #[wasm_bindgen(js_name = atTime)]
    pub fn at_time(&self, t: f64) -> Result<Ts<Sample>, Thrown> {
        Ok(self.0.at_time(t).into_ts()?)
    }

    /// The state on first reaching `s` metres.
    #[wasm_bindgen(js_name = atDistance)]
    pub fn at_distance(&self, s: f64) -> Result<Ts<Sample>, Thrown> {
        Ok(self.0.at_distance(s).into_ts()?)
    }

    /// The state at the point that is nearest to a pose.
    pub fn nearest(&self, x: f64, y: f64, heading: f64) -> Result<Ts<Sample>, Thrown> {
        Ok(self.0.nearest(Pose::new(x, y, heading)).into_ts()?)
    }

    /// Every way in which the path fails a scene. The list is empty if the path holds.
    pub fn check(&self, scene: &SceneObject) -> Result<Vec<Ts<Violation>>, Thrown> {
        self.0.check(&scene.read()?)?.iter().map(|it| Ok(it.into_ts()?)).collect()
    }

    /// The text of a JSON path file, with rows at most `step` metres apart.
    #[wasm_bindgen(js_name = toJson)]
    pub fn to_json(&self, step: f64) -> Result<String, Thrown> {
        Ok(self.0.to_json(step)?)
    }
}

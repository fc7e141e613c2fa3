//! Planning again while driving.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::outcome::Outcome;
use super::planner::{DEFAULT_STEP, Planner, read_options};
use super::scene::{SceneObject, read_object};
use super::thrown::Thrown;
use super::trajectory::Trajectory;
use crate::bindings::options::PlanOptions;
use crate::formats::SceneParts;
use crate::replan::Change;
use crate::scene::Tolerance;
use crate::trajectory::{Path, Sample};

/// The result of planning again.
#[derive(Serialize, Tsify)]
pub struct Replanned {
    outcome: Outcome,
    /// How its path relates to the one before.
    change: Change,
    /// The hardest stop along the old path, if the change is `stop`.
    #[tsify(optional)]
    stop: Option<Vec<Sample>>,
}

/// Plans again and again for a vehicle that is driving. It keeps the path unless that is blocked
/// or clearly beaten.
#[wasm_bindgen]
pub struct Replanner {
    inner: crate::replan::Replanner,
    step: f64,
    /// The latest path, or stop.
    latest: Option<Path>,
}

#[wasm_bindgen]
impl Replanner {
    /// A replanner with no path yet. The scene's vehicle must be the planner's.
    #[wasm_bindgen(constructor)]
    pub fn new(
        planner: &Planner,
        scene: &SceneObject,
        options: Option<Ts<PlanOptions>>,
    ) -> Result<Self, Thrown> {
        let options = read_options(options)?;
        let replanner =
            crate::replan::Replanner::new(&planner.0, scene.read()?, options.resolve()?)?;
        Ok(Self { inner: replanner, step: options.step.unwrap_or(DEFAULT_STEP), latest: None })
    }

    /// A path from the vehicle's present state.
    pub fn replan(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Endpoint")] start: &JsValue,
    ) -> Result<Ts<Replanned>, Thrown> {
        let start = read_object("start", start, SceneParts::start)?;
        let crate::replan::Replanned { outcome, change, stop, .. } = self.inner.replan(start)?;
        let sample = |path: &Path| path.sample(self.step);
        let replanned = Replanned {
            outcome: Outcome::new(&outcome, sample)?,
            change,
            stop: stop.as_ref().map(sample).transpose()?,
        };
        self.latest = outcome.path.or(stop);
        Ok(replanned.into_ts()?)
    }

    /// Replaces the obstacles. The times of tracks count from the next start.
    #[wasm_bindgen(js_name = setObstacles)]
    pub fn set_obstacles(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "readonly Obstacle[]")] obstacles: &JsValue,
    ) -> Result<(), Thrown> {
        Ok(self.inner.set_obstacles(read_object("obstacles", obstacles, SceneParts::obstacles)?)?)
    }

    /// Replaces the whole scene. The path stays if it suits.
    #[wasm_bindgen(js_name = setScene)]
    pub fn set_scene(&mut self, scene: &SceneObject) -> Result<(), Thrown> {
        Ok(self.inner.set_scene(scene.read()?)?)
    }

    /// Takes the text of a JSON path file as the path that is being driven.
    #[wasm_bindgen(js_name = setPath)]
    pub fn set_path(&mut self, json: &str) -> Result<(), Thrown> {
        let path = Path::from_json(json.as_bytes(), &self.inner.scene().vehicle)?;
        self.inner.set_path(path);
        Ok(())
    }

    /// Sets how far off the path, in metres and radians, the vehicle still counts as following it.
    #[wasm_bindgen(js_name = setTrackingTolerance)]
    pub fn set_tracking_tolerance(&mut self, position: f64, heading: f64) -> Result<(), Thrown> {
        Ok(self.inner.set_tracking_tolerance(Tolerance { position, heading })?)
    }

    /// What the latest `replan` gave to drive: its path, or else its stop.
    pub fn trajectory(&self) -> Option<Trajectory> {
        self.latest.clone().map(Trajectory)
    }
}

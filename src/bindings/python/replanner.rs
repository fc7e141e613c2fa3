//! Planning again while driving.

use pyo3::prelude::*;

use super::exceptions::name_of;
use super::path::NativePath;
use super::planner::{NativePlanner, OutcomeFields, read_options};
use super::scene::{NativeScene, ObstacleParts, obstacle};
use crate::formats::SceneParts;
use crate::replan::{Replanned, Replanner};
use crate::scene::Tolerance;

#[pyclass(name = "Replanner", module = "lattice_planner._native")]
pub(super) struct NativeReplanner(Replanner);

#[pymethods]
impl NativeReplanner {
    #[new]
    fn new(planner: &NativePlanner, scene: &NativeScene, options: &str) -> PyResult<Self> {
        Ok(Self(Replanner::new(&planner.0, scene.0.clone(), read_options(options)?)?))
    }

    fn scene(&self) -> NativeScene {
        NativeScene(self.0.scene().clone())
    }

    fn set_scene(&mut self, scene: &NativeScene) -> PyResult<()> {
        Ok(self.0.set_scene(scene.0.clone())?)
    }

    fn set_obstacles(&mut self, obstacles: Vec<ObstacleParts>) -> PyResult<()> {
        Ok(self.0.set_obstacles(obstacles.into_iter().map(obstacle).collect())?)
    }

    fn set_path(&mut self, path: &NativePath) {
        self.0.set_path(path.0.clone());
    }

    fn set_tracking_tolerance(&mut self, position: f64, heading: f64) -> PyResult<()> {
        Ok(self.0.set_tracking_tolerance(Tolerance { position, heading })?)
    }

    fn replan(
        &mut self,
        python: Python<'_>,
        start: &str,
    ) -> PyResult<(OutcomeFields, String, Option<NativePath>)> {
        let start = SceneParts::start(start)?;
        let Replanned { outcome, change, stop, .. } = python.detach(|| self.0.replan(start))?;
        Ok((outcome.into(), name_of(change), stop.map(NativePath)))
    }
}

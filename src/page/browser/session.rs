//! The planner as the page's worker drives it.

use std::collections::BTreeMap;

use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::layers::{Drawing, Grid};
use super::parcel::pack;
use crate::bindings::javascript::outcome::Outcome;
use crate::bindings::javascript::thrown::Thrown;
use crate::bindings::options::PlanOptions;
use crate::control_set::ControlSet;
use crate::draw::drawing_samples;
use crate::error::Error;
use crate::geometry::Pose;
use crate::planner::{Planner, Planning, Progress};
use crate::scene::Scene;
use crate::trajectory::Path;
use crate::vehicle::Vehicle;

#[wasm_bindgen]
#[derive(Default)]
pub struct Session {
    sets: BTreeMap<String, ControlSet>,
    /// The last one used, with the name of its set and its vehicle.
    planner: Option<(String, Vehicle, Planner)>,
    job: Option<Job>,
}

struct Job {
    scene: Scene,
    planner: Planner,
    planning: Planning,
}

/// The best so far. Its samples are in the drawing.
#[wasm_bindgen(getter_with_clone)]
pub struct Snapshot {
    pub outcome: Ts<Outcome>,
    pub drawing: Vec<u8>,
}

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[wasm_bindgen(js_name = addSet)]
    pub fn add_set(&mut self, name: String, bytes: &[u8]) -> Result<(), Thrown> {
        self.sets.insert(name, ControlSet::from_bytes(bytes)?);
        self.planner = None;
        Ok(())
    }

    /// Drops the plan in hand, and begins another with a set that has been added.
    pub fn begin(
        &mut self,
        scene: &str,
        options: Ts<PlanOptions>,
        set: &str,
        trace: bool,
    ) -> Result<(), Thrown> {
        self.job = None;
        let scene = Scene::from_json(scene.as_bytes())?;
        let options = crate::planner::Options { trace, ..options.to_rust()?.resolve()? };
        let planner = self.planner(set, &scene.vehicle)?;
        let planning = planner.begin(&scene, &options)?;
        self.job = Some(Job { scene, planner, planning });
        Ok(())
    }

    pub fn step(&mut self, budget: u32) -> Result<Ts<Progress>, Thrown> {
        Ok(self.job.as_mut().map_or(Progress::Done, |job| job.planning.step(budget)).into_ts()?)
    }

    pub fn snapshot(&self) -> Result<Snapshot, Thrown> {
        let Job { scene, planner, planning } = self.job()?;
        let sample = |path: &Path| drawing_samples(path, &scene.vehicle);
        let found = planning.outcome();
        let mut outcome = Outcome::new(&found, sample)?;
        let (view, trace) = (planner.lattice_view(scene), found.trace.unwrap_or_default());
        let samples = outcome.path.as_mut().map(|path| std::mem::take(&mut path.samples));
        let drawing = Drawing {
            samples: samples.unwrap_or_default(),
            unsmoothed: trace.unsmoothed.as_ref().map(sample).transpose()?.unwrap_or_default(),
            tree: trace.tree.into_iter().map(|it| (it.root, it.on_lattice, it.points)).collect(),
            shortcuts: trace.shortcuts,
            grid: Some(Grid {
                origin: view.origin,
                spacing: view.spacing,
                headings: view.headings,
            }),
        };
        Ok(Snapshot { outcome: outcome.into_ts()?, drawing: pack(&drawing) })
    }

    /// The curves that leave the vertex nearest to a pose, for `SceneStage.showPrimitives`.
    #[wasm_bindgen(js_name = primitivesAt)]
    pub fn primitives_at(&self, near: Ts<Pose>) -> Result<Vec<u8>, Thrown> {
        let near = near.to_rust()?;
        let curves = self.job.as_ref().map(|job| job.planner.primitives_at(&job.scene, near));
        Ok(pack(&curves.unwrap_or_default()))
    }

    #[wasm_bindgen(js_name = pathCsv)]
    pub fn path_csv(&self, step: f64) -> Result<String, Thrown> {
        Ok(self.path()?.to_csv(step)?)
    }

    #[wasm_bindgen(js_name = pathJson)]
    pub fn path_json(&self, step: f64) -> Result<String, Thrown> {
        Ok(self.path()?.to_json(step)?)
    }

    fn job(&self) -> Result<&Job, Error> {
        self.job.as_ref().ok_or_else(no_path)
    }

    fn path(&self) -> Result<Path, Error> {
        self.job()?.planning.outcome().path.ok_or_else(no_path)
    }

    fn planner(&mut self, name: &str, vehicle: &Vehicle) -> Result<Planner, Error> {
        if let Some((last_name, last_vehicle, planner)) = &self.planner
            && (last_name.as_str(), last_vehicle) == (name, vehicle)
        {
            return Ok(planner.clone());
        }
        let set = self.sets.get(name).ok_or_else(|| Error::invalid(name, "no such control set"))?;
        let planner = Planner::new(set, vehicle)?;
        self.planner = Some((name.to_owned(), *vehicle, planner.clone()));
        Ok(planner)
    }
}

fn no_path() -> Error {
    Error::invalid("path", "there is none yet")
}

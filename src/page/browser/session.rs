//! The planner as the page's worker drives it.

use std::time::Duration;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::layers::{Drawing, Grid};
use super::parcel::pack;
use crate::bindings::javascript::outcome::Outcome;
use crate::bindings::javascript::thrown::{InputFault, Thrown};
use crate::bindings::options::PlanOptions;
use crate::control_set::ControlSet;
use crate::draw::drawing_samples;
use crate::error::Error;
use crate::geometry::Pose;
use crate::page::blocked::blocked_boxes;
use crate::planner::{self, Options, Planner, Planning, Progress};
use crate::replan::{Drive, Rest};
use crate::scene::Scene;
use crate::trajectory::Path;
use crate::vehicle::Vehicle;

/// Enough for the sets of a race, and the vehicle of the warm-up.
const KEPT_PLANNERS: usize = 4;
/// A plan that cannot be cancelled, and for which the playback waits, gives up after this long.
const BRIEF: Duration = Duration::from_secs(1);

#[wasm_bindgen]
#[derive(Default)]
pub struct Session {
    sets: FxHashMap<String, ControlSet>,
    /// The last few that were used, the latest first, each with the name of its set and its vehicle.
    planners: Vec<(String, Vehicle, Planner)>,
    /// What the last snapshot answers, or the next will.
    asked: Option<Asked>,
    planning: Option<Planning>,
    /// Of the last snapshot.
    drive: Option<Drive>,
}

/// What to plan.
#[derive(Deserialize, Tsify)]
pub struct Job {
    /// The text of a scene file.
    scene: String,
    options: PlanOptions,
    /// The name of a set that has been added.
    set: String,
    trace: bool,
}

struct Asked {
    scene: Scene,
    options: Options,
    planner: Planner,
}

/// The best so far. Its samples are in the drawing.
#[wasm_bindgen(getter_with_clone)]
pub struct Snapshot {
    pub outcome: Ts<Outcome>,
    pub drawing: Vec<u8>,
    /// Why a replan's scene was refused, if it was.
    pub fault: Option<Ts<InputFault>>,
}

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[wasm_bindgen(js_name = addSet)]
    pub fn add_set(&mut self, name: String, bytes: &[u8]) -> Result<(), Thrown> {
        self.planners.retain(|(set, ..)| *set != name);
        self.sets.insert(name, ControlSet::from_bytes(bytes)?);
        Ok(())
    }

    /// Drops the plan in hand, and begins another from the scene's start.
    pub fn begin(&mut self, job: Ts<Job>) -> Result<(), Thrown> {
        (self.asked, self.planning, self.drive) = (None, None, None);
        let asked = self.read(&job)?;
        self.planning = Some(asked.planner.begin(&asked.scene, &asked.options)?);
        self.asked = Some(asked);
        Ok(())
    }

    pub fn step(&mut self, budget: u32) -> Result<Ts<Progress>, Thrown> {
        Ok(self.planning.as_mut().map_or(Progress::Done, |it| it.step(budget)).into_ts()?)
    }

    pub fn snapshot(&mut self) -> Result<Snapshot, Thrown> {
        let found = self.planning.as_ref().ok_or_else(no_path)?.outcome();
        self.drive = found.path.clone().map(Drive::new);
        self.snapshot_of(found)
    }

    /// Keeps the drive until `time`, and plans the rest for a scene that has changed.
    pub fn replan(&mut self, job: Ts<Job>, time: f64) -> Result<Snapshot, Thrown> {
        let asked = self.read(&job)?;
        let drive = self.drive.as_mut().ok_or_else(no_path)?;
        let Rest { outcome, fault } =
            drive.replan(&asked.planner, &asked.scene, &brief(&asked.options), time)?;
        (self.asked, self.planning) = (Some(asked), None);
        let fault = fault.map(|fault| InputFault::from(fault).into_ts()).transpose()?;
        Ok(Snapshot { fault, ..self.snapshot_of(outcome)? })
    }

    /// The pose of the goal that is cheapest to reach: from the drive's state at `time`, or with no
    /// time from the start. The plan in hand stays.
    #[wasm_bindgen(js_name = cheapestGoal)]
    pub fn cheapest_goal(
        &mut self,
        job: Ts<Job>,
        time: Option<f64>,
    ) -> Result<Option<Ts<Pose>>, Thrown> {
        let Asked { mut scene, options, planner } = self.read(&job)?;
        if let Some((drive, time)) = self.drive.as_ref().zip(time) {
            scene = drive.scene_at(&scene, time);
        }
        let index = planner.plan(&scene, &brief(&options))?.goal_index;
        let goal = index.and_then(|index| scene.goals().nth(index));
        Ok(goal.map(|goal| goal.pose.into_ts()).transpose()?)
    }

    /// The curves that leave the vertex nearest to a pose, for `SceneStage.showPrimitives`.
    #[wasm_bindgen(js_name = primitivesAt)]
    pub fn primitives_at(&self, near: Ts<Pose>) -> Result<Vec<u8>, Thrown> {
        let near = near.to_rust()?;
        let curves = self.asked.as_ref().map(|it| it.planner.primitives_at(&it.scene, near));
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

    fn path(&self) -> Result<&Path, Error> {
        self.drive.as_ref().map(Drive::path).ok_or_else(no_path)
    }

    /// With no path, the drawing may still hold a drive that ends in a stop.
    fn snapshot_of(&self, found: planner::Outcome) -> Result<Snapshot, Thrown> {
        let Asked { scene, planner, .. } = self.asked.as_ref().ok_or_else(no_path)?;
        let sample = |path: Option<&Path>| {
            path.map_or(Ok(Vec::new()), |path| drawing_samples(path, &scene.vehicle))
        };
        let (outcome, driven) = (Outcome::new(&found, |_| Ok(Vec::new()))?, self.path().ok());
        let (view, trace) = (planner.lattice_view(scene), found.trace.unwrap_or_default());
        let drawing = Drawing {
            samples: sample(driven)?,
            unsmoothed: sample(trace.unsmoothed.as_ref())?,
            tree: trace.tree.into_iter().map(|it| (it.root, it.on_lattice, it.points)).collect(),
            shortcuts: trace.shortcuts,
            grid: Some(Grid {
                origin: view.origin,
                spacing: view.spacing,
                headings: view.headings,
            }),
            blocked: driven.map(|path| blocked_boxes(scene, path)).unwrap_or_default(),
        };
        Ok(Snapshot { outcome: outcome.into_ts()?, drawing: pack(&drawing), fault: None })
    }

    fn read(&mut self, job: &Ts<Job>) -> Result<Asked, Thrown> {
        let Job { scene, options, set, trace } = job.to_rust()?;
        let scene = Scene::from_json(scene.as_bytes())?;
        let options = Options { trace, ..options.resolve()? };
        Ok(Asked { planner: self.planner(&set, &scene.vehicle)?, scene, options })
    }

    fn planner(&mut self, name: &str, vehicle: &Vehicle) -> Result<Planner, Error> {
        let known = self.planners.iter().position(|it| it.0 == name && it.1 == *vehicle);
        let planner = if let Some(index) = known {
            self.planners.remove(index).2
        } else {
            let set =
                self.sets.get(name).ok_or_else(|| Error::invalid(name, "no such control set"));
            Planner::new(set?, vehicle)?
        };
        self.planners.truncate(KEPT_PLANNERS - 1);
        self.planners.insert(0, (name.to_owned(), *vehicle, planner.clone()));
        Ok(planner)
    }
}

fn brief(options: &Options) -> Options {
    Options {
        time_limit: options.time_limit.min(BRIEF),
        improve: Duration::ZERO,
        ..options.clone()
    }
}

fn no_path() -> Error {
    Error::invalid("path", "there is none yet")
}

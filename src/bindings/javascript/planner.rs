//! Planning.

use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::control_set::ControlSet;
use super::outcome::Outcome;
use super::scene::{SceneObject, VehicleObject, read_object};
use super::thrown::Thrown;
use super::trajectory::Trajectory;
use crate::bindings::options::PlanOptions;
use crate::formats::json;
use crate::planner::Progress;
use crate::{control_set, planner};

pub(super) const DEFAULT_STEP: f64 = 0.05;
const DEFAULT_BUDGET: u32 = 1000;

/// Plans one scene with the built-in set that suits it. A `Planner` is quicker for several.
///
/// Bad input throws an `Error` with the properties of `InputFault`. Finding no path does not.
#[wasm_bindgen]
pub fn plan(scene: &SceneObject, options: Option<Ts<PlanOptions>>) -> Result<Ts<Outcome>, Thrown> {
    let scene = scene.read()?;
    let set = control_set::ControlSet::shipped(control_set::ControlSet::default_name(&scene))?;
    Planner(planner::Planner::new(&set, &scene.vehicle)?).plan_scene(&scene, options)
}

/// A control set made ready for one vehicle.
#[wasm_bindgen]
pub struct Planner(pub(super) planner::Planner);

#[wasm_bindgen]
impl Planner {
    /// A planner with the built-in parking set.
    #[wasm_bindgen(constructor)]
    pub fn new(vehicle: &VehicleObject) -> Result<Self, Thrown> {
        Self::with_control_set(vehicle, &ControlSet(control_set::ControlSet::shipped("parking")?))
    }

    /// A planner with any control set, which is scaled to the vehicle.
    #[wasm_bindgen(js_name = withControlSet)]
    pub fn with_control_set(vehicle: &VehicleObject, set: &ControlSet) -> Result<Planner, Thrown> {
        Ok(Self(planner::Planner::new(&set.0, &vehicle.read()?)?))
    }

    /// Plans a scene whose vehicle is this planner's.
    pub fn plan(
        &self,
        scene: &SceneObject,
        options: Option<Ts<PlanOptions>>,
    ) -> Result<Ts<Outcome>, Thrown> {
        self.plan_scene(&scene.read()?, options)
    }

    /// Begins a plan whose work is done by calls to `step`.
    pub fn begin(
        &self,
        scene: &SceneObject,
        options: Option<Ts<PlanOptions>>,
    ) -> Result<Planning, Thrown> {
        let options = read_options(options)?;
        Ok(Planning { planning: self.0.begin(&scene.read()?, &options.resolve()?)?, options })
    }

    fn plan_scene(
        &self,
        scene: &crate::scene::Scene,
        options: Option<Ts<PlanOptions>>,
    ) -> Result<Ts<Outcome>, Thrown> {
        let options = read_options(options)?;
        sampled(&self.0.plan(scene, &options.resolve()?)?, &options)
    }
}

/// A plan in the making. To cancel, stop stepping.
#[wasm_bindgen]
pub struct Planning {
    planning: planner::Planning,
    options: PlanOptions,
}

#[wasm_bindgen]
impl Planning {
    /// Does a counted amount of work. The default budget, 1000, takes a few milliseconds.
    pub fn step(&mut self, budget: Option<u32>) -> Result<Ts<Progress>, Thrown> {
        Ok(self.planning.step(budget.unwrap_or(DEFAULT_BUDGET)).into_ts()?)
    }

    /// The best outcome so far.
    pub fn outcome(&self) -> Result<Ts<Outcome>, Thrown> {
        sampled(&self.planning.outcome(), &self.options)
    }

    /// The best path so far, to ask for its state at any time or place.
    pub fn trajectory(&self) -> Option<Trajectory> {
        self.planning.outcome().path.map(Trajectory)
    }
}

pub(super) fn read_options(options: Option<Ts<PlanOptions>>) -> Result<PlanOptions, Thrown> {
    let Some(options) = options else { return Ok(PlanOptions::default()) };
    read_object("options", &options.js_value(), |text| json::read("options", text))
}

fn sampled(outcome: &planner::Outcome, options: &PlanOptions) -> Result<Ts<Outcome>, Thrown> {
    let step = options.step.unwrap_or(DEFAULT_STEP);
    Ok(Outcome::new(outcome, |path| path.sample(step))?.into_ts()?)
}

//! Reading and generating control sets.

use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::thrown::Thrown;
use crate::control_set::{Generation, Spec};
use crate::error::Error;
use crate::spanner::Solver;

/// The motion primitives that a `Planner` searches with.
#[wasm_bindgen]
pub struct ControlSet(pub(super) crate::control_set::ControlSet);

#[wasm_bindgen]
impl ControlSet {
    /// Reads a control set's file, such as one of the package's `primitives/NAME.bin`.
    #[wasm_bindgen(js_name = fromBytes)]
    pub fn from_bytes(bytes: &[u8]) -> Result<ControlSet, Thrown> {
        Ok(Self(crate::control_set::ControlSet::from_bytes(bytes)?))
    }

    /// The set's file.
    #[wasm_bindgen(js_name = toBytes)]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }
}

/// Generates a control set in steps. To cancel, stop stepping.
#[wasm_bindgen]
pub struct ControlSetGenerator(crate::control_set::Generator);

#[wasm_bindgen]
impl ControlSetGenerator {
    /// A generator for the text of a spec file, in TOML. The solver is `cuts` by default.
    #[wasm_bindgen(constructor)]
    pub fn new(spec: &str, solver: Option<Ts<Solver>>) -> Result<Self, Thrown> {
        let solver = solver.map_or(Ok(Solver::default()), |solver| solver.to_rust());
        let solver = solver.map_err(|_| Error::invalid("solver", "give cuts, milp or greedy"))?;
        Ok(Self(crate::control_set::Generator::new(&Spec::from_toml(spec.as_bytes())?, solver)?))
    }

    /// Does up to `budget` slices of work (default 1), most of which take a few milliseconds.
    pub fn step(&mut self, budget: Option<u32>) -> Result<Ts<Generation>, Thrown> {
        Ok(self.0.step(budget.unwrap_or(1))?.into_ts()?)
    }

    /// The best set so far. It throws during the stage `candidates`, when there is none yet.
    #[wasm_bindgen(js_name = controlSet)]
    pub fn control_set(&self) -> Result<ControlSet, Thrown> {
        Ok(ControlSet(self.0.control_set()?))
    }
}

//! Planning.

use pyo3::prelude::*;

use super::control_set::NativeControlSet;
use super::exceptions::name_of;
use super::interrupt;
use super::path::NativePath;
use super::scene::{NativeScene, NativeVehicle};
use crate::bindings::options::PlanOptions;
use crate::error::Error;
use crate::formats::json;
use crate::planner::{Options, Outcome, Planner, Progress};

/// The budget of one step, which is about a millisecond of work.
const BUDGET: u32 = 1000;

#[pyclass(frozen, name = "Planner", module = "lattice_planner._native")]
pub(super) struct NativePlanner(pub Planner);

#[pymethods]
impl NativePlanner {
    #[new]
    fn new(python: Python<'_>, set: &NativeControlSet, vehicle: &NativeVehicle) -> PyResult<Self> {
        Ok(Self(python.detach(|| Planner::new(&set.0, &vehicle.0))?))
    }

    fn plan(
        &self,
        python: Python<'_>,
        scene: &NativeScene,
        options: &str,
        cancel: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<OutcomeFields> {
        let options = read_options(options)?;
        let mut planning = python.detach(|| self.0.begin(&scene.0, &options))?;
        interrupt::run(python, cancel, || Ok(planning.step(BUDGET) == Progress::Done))?;
        // The search is dropped inside the closure, where other threads may run.
        Ok(python.detach(move || planning.outcome()).into())
    }
}

pub(super) fn read_options(keywords: &str) -> Result<Options, Error> {
    let options: PlanOptions = json::read("options", keywords)?;
    match options.step {
        Some(_) => Err(Error::invalid("step", "it is no option of planning; give it to `sample`")),
        None => options.resolve(),
    }
}

/// The fields of the package's `Outcome`, which reach Python as a `dict`.
#[derive(IntoPyObject)]
pub(super) struct OutcomeFields {
    status: String,
    cause: Option<String>,
    path: Option<NativePath>,
    cost: Option<f64>,
    lattice_share: f64,
    enclosed: Option<String>,
    proved: bool,
    cannot_stop: bool,
    cut_short: bool,
    goal_index: Option<usize>,
    warnings: Vec<String>,
    planning_ms: f64,
    setup_ms: f64,
}

impl From<Outcome> for OutcomeFields {
    fn from(outcome: Outcome) -> Self {
        Self {
            status: name_of(outcome.status),
            cause: outcome.cause.map(name_of),
            path: outcome.path.map(NativePath),
            cost: outcome.cost,
            lattice_share: outcome.lattice_share,
            enclosed: outcome.enclosed.map(|end| end.to_string()),
            proved: outcome.proved,
            cannot_stop: outcome.cannot_stop,
            cut_short: outcome.cut_short,
            goal_index: outcome.goal_index,
            warnings: outcome.warnings,
            planning_ms: outcome.planning_time.as_secs_f64() * 1e3,
            setup_ms: outcome.setup_time.as_secs_f64() * 1e3,
        }
    }
}

//! Control sets: loading, generating and exporting them.

use pyo3::prelude::*;

use super::exceptions::variant;
use super::interrupt;
use super::scene::NativeVehicle;
use crate::control_set::{ControlSet, Generator, Spec};
use crate::draw::control_set_svg;
use crate::spanner::Stage;

#[pyclass(frozen, name = "ControlSet", module = "lattice_planner._native")]
pub(super) struct NativeControlSet(pub ControlSet);

#[pymethods]
impl NativeControlSet {
    #[new]
    fn new(python: Python<'_>, file: &[u8]) -> PyResult<Self> {
        Ok(Self(python.detach(|| ControlSet::from_bytes(file))?))
    }

    #[staticmethod]
    fn shipped(python: Python<'_>, name: &str) -> PyResult<Self> {
        Ok(Self(python.detach(|| ControlSet::shipped(name))?))
    }

    /// The best set when done or stopped, if there is one by then.
    #[staticmethod]
    fn generate(
        python: Python<'_>,
        spec: &[u8],
        solver: &str,
        should_stop: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Option<Self>> {
        let mut generator = Generator::new(&Spec::from_toml(spec)?, variant("solver", solver)?)?;
        let mut size = None;
        interrupt::run(python, should_stop, || {
            let progress = generator.step(1)?;
            size = progress.size;
            Ok(progress.stage == Stage::Done)
        })?;
        Ok(size.map(|_| generator.control_set()).transpose()?.map(Self))
    }

    fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    fn t(&self) -> f64 {
        self.0.t()
    }

    fn size(&self) -> u32 {
        self.0.size()
    }

    fn lower_bound(&self) -> u32 {
        self.0.lower_bound()
    }

    fn faults(&self, python: Python<'_>) -> PyResult<Vec<String>> {
        Ok(python.detach(|| self.0.verify())?.faults)
    }

    fn export(
        &self,
        python: Python<'_>,
        format: &str,
        resolution: f64,
        vehicle: Option<&NativeVehicle>,
    ) -> PyResult<String> {
        let (format, vehicle) = (variant("format", format)?, vehicle.map(|vehicle| &vehicle.0));
        Ok(python.detach(|| self.0.export(format, resolution, vehicle))?.text)
    }

    fn svg(&self) -> String {
        control_set_svg(&self.0)
    }
}

//! `lattice_planner._native`, under the typed package in `python/`. That package reads and writes
//! the files, and turns keyword arguments into the JSON that these functions take.

// PyO3 hands over its arguments by value.
#![allow(clippy::needless_pass_by_value)]

mod control_set;
mod exceptions;
mod interrupt;
mod path;
mod planner;
mod replanner;
mod scene;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::control_set::NativeControlSet;
    #[pymodule_export]
    use super::path::NativePath;
    #[pymodule_export]
    use super::planner::NativePlanner;
    #[pymodule_export]
    use super::replanner::NativeReplanner;
    #[pymodule_export]
    use super::scene::{NativeGrid, NativeScene, NativeVehicle};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

//! The front door: built once from a control set and a vehicle, then asked for paths.

mod along_route;
mod among_traffic;
#[cfg(test)]
mod baseline_tests;
mod best;
mod driver;
mod fingerprint;
mod free_stop;
mod front;
mod in_plane;
mod options;
mod outcome;
mod planning;
mod prepared;
mod road_ends;
mod round;
mod section_solver;
mod support;
mod timing;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
mod view;

pub(crate) use driver::checked;
pub(crate) use fingerprint::{fingerprint, obstacle_fingerprint};
pub(crate) use free_stop::free_stop;
pub use front::Planner;
pub use options::{Algorithm, Options, Smoothing};
pub use outcome::{Cause, Outcome, Progress, Status, Trace, TreeEdge};
pub use planning::Planning;

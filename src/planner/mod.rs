//! The front door: built once from a control set and a vehicle, then asked for paths.

mod among_traffic;
#[cfg(test)]
mod baseline_tests;
mod best;
mod finding;
mod fingerprint;
mod front;
mod on_road;
mod options;
mod outcome;
mod planning;
mod prepared;

mod road_ends;
mod round;
mod rounds;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
mod view;

pub(crate) use fingerprint::{fingerprint, obstacle_fingerprint};
pub use front::Planner;
pub use options::{Algorithm, Options, Smoothing};
pub use outcome::{Outcome, Progress, Status, Trace, TreeEdge};
pub use planning::Planning;

//! A motion planner for cars and car-like robots.

mod error;
mod geometry;
mod parallel;
mod random;
mod vehicle;

mod motion;

mod steer;

mod collision;
mod scene;

mod lattice;
mod spanner;

mod control_set;

mod baseline;
mod search;
mod smooth;
mod tune;

mod planner;

mod formats;

mod draw;

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod internals;

// Natively it is compiled only for its tests, which use a part of it.
#[cfg(any(test, all(target_arch = "wasm32", feature = "page")))]
#[cfg_attr(test, allow(dead_code, unused_imports))]
mod editor;

#[cfg(all(target_arch = "wasm32", any(feature = "javascript", feature = "page")))]
mod wasm;

pub use control_set::{ControlSet, Generation, Generator, Spec, Verification};
pub use draw::{control_set_svg, scene_svg};
pub use error::Error;
pub use formats::{ExportFormat, Exported, FileKind, Import, Imported};
pub use geometry::Pose;
pub use motion::{Figures, Gear, Path, Sample};
pub use planner::{
    Algorithm, Options, Outcome, Planner, Planning, Progress, Smoothing, Status, Trace, TreeEdge,
};
pub use scene::{Bounds, End, Endpoint, Obstacle, Scene};
pub use spanner::{Solver, Stage};
pub use vehicle::Vehicle;

#[cfg(doctest)]
#[doc = include_str!("../docs/roads-and-timing.md")]
struct RoadsAndTiming;

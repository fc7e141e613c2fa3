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

mod planner;

mod formats;

mod draw;

pub use control_set::{ControlSet, Generation, Generator, Spec, Verification};
pub use draw::scene_svg;
pub use error::Error;
pub use formats::{ExportFormat, Exported, FileKind, Import, Imported};
pub use geometry::Pose;
pub use motion::{Figures, Gear, Path, Sample};
pub use planner::{Algorithm, Options, Outcome, Progress, Smoothing, Status, Trace, TreeEdge};
pub use scene::{Bounds, End, Endpoint, Obstacle, Scene};
pub use spanner::{Solver, Stage};
pub use vehicle::Vehicle;

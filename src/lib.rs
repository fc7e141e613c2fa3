//! A motion planner for cars and car-like robots.
//!
//! Its paths keep the whole body clear, end exactly on the goal, and have a continuous curvature
//! and curvature rate between stops. Units are metres, radians and seconds, and a [`Pose`] is the
//! centre of the rear axle.
//!
//! ```
//! use lattice_planner::{Bounds, ControlSet, Obstacle, Options, Planner, Pose, Scene, Vehicle};
//!
//! let car = Vehicle::default();
//! let bounds = Bounds { min: [-10.0, -10.0], max: [40.0, 20.0] };
//! let mut scene = Scene::new(car, bounds, Pose::new(0.0, 0.0, 0.0), Pose::new(25.0, 6.0, 1.57));
//! scene.obstacles.push(Obstacle::Polyline(vec![[12.0, -3.0], [12.0, 4.0]]));
//!
//! // Build a planner once for each vehicle, and keep it.
//! let planner = Planner::new(&ControlSet::shipped("parking")?, &car)?;
//! let outcome = planner.plan(&scene, &Options::default())?;
//!
//! let path = outcome.path.expect("there is a way round the wall");
//! let rows = path.sample(0.1)?;
//! let last = rows[rows.len() - 1];
//! assert!((last.x - 25.0).abs() < 1e-6 && last.speed == 0.0);
//! # Ok::<(), lattice_planner::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Read a scene, a ROS map or a TPCAP case | [`Scene::from_json`], [`Import`] |
//! | Plan | [`Planner::plan`], with [`Options`]. Finding no path is a [`Status`], not an [`Error`] |
//! | See each better path, or cancel | [`Planner::begin`], then [`Planning::step`] |
//! | Ask whether a path still holds | [`Path::check`] |
//! | Plan again while driving | [`Replanner`] |
//! | Follow, measure or draw a path | [`Path::sample`], [`Path::at_time`], [`Path::figures`], [`scene_svg`] |
//! | Make the smallest control set for a lattice | [`Spec`], then [`ControlSet::generate`] or a [`Generator`] |
//! | Take a set to Nav2 or SBPL | [`ControlSet::export`] |
//!
//! The default feature `cli` is for the binary, and turns on `threads`, which spreads the making of
//! control sets over all cores. A library's user can turn off either: results are the same.

mod end;
mod error;
mod geometry;
mod memory;
mod order;
mod parallel;
mod polygon;
mod random;
mod vehicle;

mod curve;
mod trajectory;

mod steer;

mod scene;
mod world;

mod check;

mod objective;

mod lattice;
mod spanner;

mod control_set;

mod search;

mod optimise;
mod schedule;
mod smooth;

mod road;

mod planner;
mod replan;

mod formats;

mod draw;

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod internals;

mod bindings;

#[cfg(any(test, all(target_arch = "wasm32", feature = "page")))]
mod page;

pub use check::{Rule, Violation};
pub use control_set::{ControlSet, Generation, Generator, Spec, Verification};
pub use curve::Gear;
pub use draw::{control_set_svg, scene_svg};
pub use error::Error;
pub use formats::{
    CommonRoadProblem, ExportFormat, Exported, FileKind, Import, Imported, OccupancyGrid,
};
pub use geometry::Pose;
pub use planner::{
    Algorithm, Cause, Options, Outcome, Planner, Planning, Progress, Smoothing, Status, Trace,
    TreeEdge,
};
pub use replan::{Change, Replanned, Replanner};
pub use scene::{
    Bounds, End, Endpoint, GoalRegion, MovingObstacle, Obstacle, Scene, TimedPose, Tolerance, Via,
    Zone,
};
pub use spanner::{Solver, Stage};
pub use trajectory::{Figures, Path, Sample};
pub use vehicle::{Footprint, Vehicle};

#[cfg(doctest)]
#[doc = include_str!("../docs/paths.md")]
struct Paths;

#[cfg(all(doctest, feature = "commonroad"))]
#[doc = include_str!("../docs/commonroad.md")]
struct CommonRoad;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/replanning.md")]
struct Replanning;

//! Files in and out. Readers take bytes and touch no file system, so the page uses the same ones.

#[cfg(feature = "commonroad")]
mod commonroad;
mod commonroad_solution;
mod endpoint_json;
mod export;
mod foreign;
mod goal_region_json;
mod graph_json;
mod import;
pub(crate) mod json;
mod json_layout;
mod keys;
mod kind;
mod lp;
mod path_curve;
mod path_file;
mod path_json;
mod ros_map;
mod scene_json;
mod site;
mod spec_toml;
pub(crate) mod text;
mod tpcap;
mod vehicle_file;
mod vehicle_json;
mod vehicle_yaml;
mod yaml;

pub use commonroad_solution::CommonRoadProblem;
pub use export::{ExportFormat, Exported};
pub use import::{Import, Imported};
pub use kind::FileKind;
pub use ros_map::OccupancyGrid;
#[cfg(any(feature = "python", all(target_arch = "wasm32", feature = "javascript")))]
pub(crate) use scene_json::SceneParts;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

//! What the web page needs beyond the npm package.
//!
//! It is built as two WebAssembly modules, each of which holds only what its exports reach.
//! `Session`, `Lab` and the readers run in workers, and the two stages draw on the main thread.

// Values that come from JavaScript arrive owned, and the documentation is read in TypeScript.
#![allow(clippy::needless_pass_by_value, clippy::missing_errors_doc, clippy::doc_markdown)]

mod opened;
mod parcel;
mod trip;

#[cfg(feature = "page-planner")]
mod facts;
#[cfg(feature = "page-planner")]
mod lab_stage;
#[cfg(feature = "page-planner")]
mod layers;
#[cfg(feature = "page-planner")]
mod own_files;
#[cfg(feature = "page-planner")]
mod playback;
#[cfg(feature = "page-planner")]
mod scene_stage;
#[cfg(feature = "page-planner")]
mod screen;
#[cfg(feature = "page-planner")]
mod session;
#[cfg(feature = "page-planner")]
mod work;

#[cfg(feature = "page-tools")]
mod files;
#[cfg(feature = "page-tools")]
mod lab;

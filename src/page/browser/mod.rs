//! What the web page needs beyond the npm package.
//!
//! `Session`, `Lab` and `readFile` run in workers; the two stages draw on the main thread.

// Values that come from JavaScript arrive owned, and the documentation is read in TypeScript.
#![allow(clippy::needless_pass_by_value, clippy::missing_errors_doc, clippy::doc_markdown)]

mod facts;
mod files;
mod lab;
mod lab_stage;
mod layers;
mod parcel;
mod playback;
mod scene_stage;
mod screen;
mod session;
mod work;

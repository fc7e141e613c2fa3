//! What the web page needs beyond the npm package. None of it is a stable interface.
//!
//! `Session`, `Lab` and `readFile` run in workers; the two stages draw on the main thread.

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

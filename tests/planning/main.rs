//! Planning through the library, as a user's program would.

#![cfg(not(target_arch = "wasm32"))]

mod anytime;
mod bad_rows;
mod ground;
mod misleading;
mod options;
mod reported_faults;
mod roads;
mod tight_places;
#[path = "../validity/mod.rs"]
mod validity;

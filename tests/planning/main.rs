//! Planning through the library, as a user's program would.

#![cfg(not(target_arch = "wasm32"))]

mod anytime;
mod ground;
mod misleading;
mod options;
mod reported_faults;
mod roads;
mod tight_places;

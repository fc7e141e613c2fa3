//! Planning through the library, as a user's program would.

#![cfg(not(target_arch = "wasm32"))]

mod anytime;
mod bad_rows;
mod closed_loop;
mod combinations;
mod ground;
mod misleading;
mod mixtures;
mod options;
mod paper;
mod replanning;
mod reported_faults;
mod roads;
mod routes;
mod solvable;
mod tight_places;
mod traffic;
#[path = "../validity/mod.rs"]
mod validity;
mod verdicts;

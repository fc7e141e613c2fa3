//! Planning again while driving: keep what is left of the path, repair it, or replace it.

#[cfg(any(test, all(target_arch = "wasm32", feature = "page")))]
mod drive;
#[cfg(test)]
mod drive_tests;
mod remainder;
mod repair;
mod replanned;
mod replanner;
mod reuse;
mod stopping;
mod surroundings;
mod tracking;

#[cfg(all(target_arch = "wasm32", feature = "page"))]
pub(crate) use drive::{Drive, Rest};
pub use replanned::{Change, Replanned};
pub use replanner::Replanner;

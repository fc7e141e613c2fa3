//! Planning again while driving: keep what is left of the path, mend it, or replace it.

mod keeping;
mod mending;
mod remainder;
mod replanned;
mod replanner;
mod stopping;
mod surroundings;
mod tracking;

pub use replanned::{Change, Replanned};
pub use replanner::Replanner;

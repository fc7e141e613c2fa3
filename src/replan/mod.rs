//! Planning again while driving: keep what is left of the path, mend it, or replace it.

mod keeping;
mod mending;
mod remainder;
mod replanner;
mod stopping;
mod tracking;

pub use replanner::{Change, Replanned, Replanner};

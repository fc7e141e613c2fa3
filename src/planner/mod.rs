//! The front door.

mod options;
mod outcome;

pub use options::{Algorithm, Options, Smoothing};
pub use outcome::{Outcome, Progress, Status, Trace, TreeEdge};

//! Speed along a path; its rows and its figures.

mod figures;
mod file_rows;
mod leg;
mod path;
mod profile;
mod quickest;
#[cfg(test)]
mod quickest_tests;
mod rows;
mod sample;
#[cfg(test)]
mod sample_tests;
mod speed;
mod speed_limit;
mod timed_leg;

pub use figures::Figures;
pub(crate) use file_rows::{FileRow, FileRows};
pub(crate) use leg::{CurveState, Leg};
pub use path::Path;
pub(crate) use profile::{Pace, Phase, Profile};
pub(crate) use quickest::{attainable, quickest, slowing, stopping_distance};
pub use sample::Sample;
pub(crate) use speed::SpeedChange;
pub(crate) use speed_limit::{SpeedLimit, speed_limits};
pub(crate) use timed_leg::TimedLeg;

//! Speed along a path; its rows and its figures.

mod figures;
mod leg;
mod path;
mod sample;
#[cfg(test)]
mod sample_tests;
mod speed;

pub use figures::Figures;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
pub(crate) use leg::PARKING_SPEED;
pub use path::Path;
pub use sample::Sample;
pub(crate) use speed::SpeedChange;

//! Whether the body keeps its margin from obstacles that move.

mod distance;
mod mover;
#[cfg(test)]
mod tests;
mod traffic;

pub(crate) use mover::Mover;
pub(crate) use traffic::{DriveSpan, Traffic};

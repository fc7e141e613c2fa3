//! Whether the body keeps its margin from obstacles that move.

mod distance;
mod mover;
#[cfg(test)]
mod tests;
mod traffic;

#[cfg(any(test, all(target_arch = "wasm32", feature = "page")))]
pub(crate) use distance::{reach, shortest_link};
pub(crate) use mover::Mover;
pub(crate) use traffic::{Stretch, Traffic};

//! Control sets: generating, storing and verifying the chosen motions of a lattice.

mod checked;
mod columns;
mod file;
mod generator;
mod graph;
mod set;
mod shapes;
mod shipped;
mod size;
mod spec;
#[cfg(test)]
mod tests;
mod verify;

pub use generator::{Generation, Generator};
pub use set::ControlSet;
pub(crate) use spec::Recipe;
pub use spec::Spec;
pub use verify::Verification;

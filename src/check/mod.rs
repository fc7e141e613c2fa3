//! The check that every path passes before it is returned.
//!
//! It knows the scene and the path, and nothing of how the path was made.

mod collisions;
mod curve;
mod ends;
mod rows;
mod rules;
mod speed_limits;
#[cfg(test)]
mod tests;
mod timing;
mod via;
mod violation;

pub(crate) use collisions::later_crossing;
pub(crate) use rules::{is_drivable, violations};
pub(crate) use via::passes;
pub use violation::{Rule, Violation};

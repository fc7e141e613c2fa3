//! The path optimiser: sequential quadratic programming (SQP) on a path's lengths and curvatures.
//!
//! Begin with `optimiser`, which gives `sqp` one window of knots at a time.

mod constraints;
mod edits;
mod gaps;
mod guess;
mod knots;
mod layout;
mod linearise;
mod optimiser;
mod qp;
mod sqp;
#[cfg(test)]
mod tests;

pub(crate) use optimiser::Optimiser;
pub(crate) use sqp::Sqp;

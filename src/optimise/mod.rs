//! Moving a path's own parameters by their derivatives: its lengths, curvatures and stops.

mod edits;
mod gaps;
mod guess;
mod knots;
mod layout;
mod linearise;
mod optimiser;
mod pins;
mod qp;
mod sqp;
#[cfg(test)]
mod tests;

pub(crate) use optimiser::Optimiser;
pub(crate) use sqp::Sqp;

//! Penalties.

use super::gear::Gear;

/// The cost of parking, in forward metres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Penalties {
    /// The cost of a metre in reverse.
    pub reverse: f64,
    /// The cost of a stop.
    pub stop: f64,
}

impl Penalties {
    #[inline]
    pub fn per_metre(self, gear: Gear) -> f64 {
        match gear {
            Gear::Forward => 1.0,
            Gear::Reverse => self.reverse,
        }
    }
}

//! Forward and reverse.

use serde::{Deserialize, Serialize};

/// Which way the vehicle rolls.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Gear {
    /// Nose first.
    Forward,
    /// Tail first.
    Reverse,
}

impl Gear {
    /// 1 or −1: the `direction` column of a path file.
    pub const fn sign(self) -> f64 {
        match self {
            Self::Forward => 1.0,
            Self::Reverse => -1.0,
        }
    }

    pub(crate) const fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Reverse,
            Self::Reverse => Self::Forward,
        }
    }
}

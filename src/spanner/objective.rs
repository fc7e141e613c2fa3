//! The size that is minimised.

use serde::{Deserialize, Serialize};

/// What counts as a set's size.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Objective {
    /// The most motions that any one start has.
    #[default]
    Largest,
    /// The motions of all starts together.
    Total,
}

impl Objective {
    pub fn size(self, counts: &[u32]) -> u32 {
        match self {
            Self::Largest => counts.iter().copied().max().unwrap_or(0),
            Self::Total => counts.iter().sum(),
        }
    }
}

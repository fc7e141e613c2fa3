//! What a control set is generated from.

use serde::{Deserialize, Serialize};

use crate::error::{Error, require_within};
use crate::lattice::Settings;
use crate::spanner::Objective;

/// A lattice, and how closely a control set has to span it. Read one with [`Spec::from_toml`].
#[derive(Debug, Clone, PartialEq)]
pub struct Spec(pub(crate) Recipe);

/// The fields of a spec, as a control set's file stores them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Recipe {
    pub t: f64,
    pub objective: Objective,
    /// The slices of work after which the solver leaves the gap open.
    pub budget: u32,
    pub lattice: Settings,
}

impl Recipe {
    pub const DEFAULT_BUDGET: u32 = 5_000;

    pub fn validate(&self) -> Result<(), Error> {
        require_within("t", self.t, 1.0..=10.0)?;
        self.lattice.validate()
    }
}

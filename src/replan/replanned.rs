//! What planning again gives back.

use serde::Serialize;

use crate::error::Error;
use crate::planner::Outcome;
use crate::trajectory::Path;

/// What became of the path that was being driven.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Change {
    /// Its remainder goes on, with its first metres moved to meet the start.
    Kept,
    /// It was blocked, and is changed near the block.
    Repaired,
    /// There was none, or it was clearly beaten or beyond repair.
    New,
    /// There is no safe path.
    Stop,
}

/// The result of planning again.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Replanned {
    /// As from [`Planner::plan`](crate::Planner::plan).
    pub outcome: Outcome,
    /// How its path relates to the one before.
    pub change: Change,
    /// With [`Change::Stop`], the hardest stop along the old path, if there is one. It is clear of
    /// still and moving obstacles unless [`Outcome::cannot_stop`] says otherwise.
    pub stop: Option<Path>,
    /// What is wrong with the scene, if the stop is for that and not for the lack of a way.
    pub(crate) fault: Option<Error>,
}

impl Replanned {
    pub(super) fn of(outcome: Outcome, change: Change) -> Self {
        Self { outcome, change, stop: None, fault: None }
    }
}

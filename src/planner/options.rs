//! How to plan.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::error::{Error, require_within};
use crate::objective::Penalties;
use crate::vehicle::Vehicle;

/// Settings for one plan. Start from [`Options::default`] and change what you need.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Which planner runs.
    pub algorithm: Algorithm,
    /// The paper's λ, from 0 (greedy) to 1 (the cheapest lattice path).
    /// `None` chooses one for parking or for a road.
    pub lambda: Option<f64>,
    /// How the search's path is smoothed.
    pub smoothing: Smoothing,
    /// The cost of a metre in reverse, in forward metres; at least 1.
    pub reverse_penalty: f64,
    /// The cost of a stop, in forward metres. `None` is 0.4 turning radii.
    pub stop_penalty: Option<f64>,
    /// Never reverse.
    pub forward_only: bool,
    /// Also accept the goal's footprint with the nose at its other end.
    pub either_way: bool,
    /// When to give up looking for a first path.
    pub time_limit: Duration,
    /// How long to go on lowering the cost once there is a path.
    pub improve: Duration,
    /// Record a [`Trace`](crate::Trace) of the first search.
    pub trace: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::default(),
            lambda: None,
            smoothing: Smoothing::default(),
            reverse_penalty: Penalties::usual(1.0).reverse,
            stop_penalty: None,
            forward_only: false,
            either_way: false,
            time_limit: Duration::from_secs(10),
            improve: Duration::ZERO,
            trace: false,
        }
    }
}

impl Options {
    pub(crate) fn validate(&self) -> Result<(), Error> {
        require_within("lambda", self.lambda.unwrap_or(1.0), 0.0..=1.0)?;
        require_within("reverse_penalty", self.reverse_penalty, 1.0..=1e4)?;
        require_within("stop_penalty", self.stop_penalty.unwrap_or(0.0), 0.0..=1e6)
    }

    /// The penalties for reversing and stopping, which are infinite where those are not allowed.
    pub(crate) fn penalties(&self, vehicle: &Vehicle, may_stop: bool) -> Penalties {
        let stop = self.stop_penalty.unwrap_or(Penalties::usual(1.0 / vehicle.max_curvature).stop);
        Penalties {
            reverse: if may_stop && !self.forward_only {
                self.reverse_penalty
            } else {
                f64::INFINITY
            },
            stop: if may_stop { stop } else { f64::INFINITY },
        }
    }
}

/// The planners on offer.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Algorithm {
    /// Primitive A* Connect on the state lattice, with manoeuvres for tight places and an optimiser.
    #[default]
    Prac,
    /// A baseline: Hybrid A* with Reeds-Shepp expansion. Its wheel jumps while rolling.
    HybridAstar,
    /// A baseline: Hybrid A*, then the gradient smoothing of Dolgov et al.
    SmoothedHybridAstar,
    /// PrAC and its smoothing as Botros and Smith published them, on primitives alone.
    Paper,
}

impl Algorithm {
    /// Whether it plans a bare curve, with no timing, on which the wheel jumps.
    pub(crate) fn is_baseline(self) -> bool {
        matches!(self, Self::HybridAstar | Self::SmoothedHybridAstar)
    }
}

/// What happens to the path that PrAC finds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Smoothing {
    /// The cheapest chain of shortcuts, which the default planner then optimises.
    #[default]
    Dag,
    /// From each vertex, the farthest shortcut.
    Greedy,
    /// It is returned as found.
    None,
}

//! The planner's options as a plain object.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::error::{Error, require_within};
use crate::planner::{Algorithm, Options, Smoothing};

/// Settings for one plan. Each may be left out.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct PlanOptions {
    /// Which planner runs. The default is `prac`.
    algorithm: Option<Algorithm>,
    /// The paper's λ, from 0 (greedy) to 1 (the cheapest lattice path).
    lambda: Option<f64>,
    /// How the search's path is smoothed. The default is `dag`.
    smoothing: Option<Smoothing>,
    /// The cost of a metre in reverse, in forward metres. The default is 1.5.
    reverse_penalty: Option<f64>,
    /// The cost of a stop, in forward metres. The default is 0.4 turning radii.
    stop_penalty: Option<f64>,
    /// Whether to forbid reversing.
    forward_only: Option<bool>,
    /// Whether to accept the goal's footprint with the nose at its other end too.
    either_way: Option<bool>,
    /// Seconds after which to give up looking for a first path. The default is 10.
    time_limit: Option<f64>,
    /// Seconds for which to go on lowering the cost once there is a path. The default is 0.
    improve: Option<f64>,
    /// The most metres between two samples of the path. The default is 0.05.
    pub(crate) step: Option<f64>,
}

impl PlanOptions {
    pub(crate) fn resolve(&self) -> Result<Options, Error> {
        let seconds = |field: &str, seconds: Option<f64>, usual: Duration| {
            let Some(seconds) = seconds else { return Ok(usual) };
            require_within(field, seconds, 0.0..=1e9).map(|()| Duration::from_secs_f64(seconds))
        };
        let usual = Options::default();
        Ok(Options {
            algorithm: self.algorithm.unwrap_or(usual.algorithm),
            lambda: self.lambda,
            smoothing: self.smoothing.unwrap_or(usual.smoothing),
            reverse_penalty: self.reverse_penalty.unwrap_or(usual.reverse_penalty),
            stop_penalty: self.stop_penalty,
            forward_only: self.forward_only.unwrap_or(usual.forward_only),
            either_way: self.either_way.unwrap_or(usual.either_way),
            time_limit: seconds("time_limit", self.time_limit, usual.time_limit)?,
            improve: seconds("improve", self.improve, usual.improve)?,
            ..usual
        })
    }
}

//! The ways to choose a set, and the stages that they go through.

use serde::{Deserialize, Serialize};

/// How a control set is chosen from the candidates.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Solver {
    /// Forced motions and covering cuts: exact, and quick on large lattices.
    #[default]
    Cuts,
    /// The paper's mixed-integer program: exact, but only for small lattices.
    Milp,
    /// Cheapest target first. Its only lower bound is the number of forced motions.
    Greedy,
}

/// What a generator is doing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stage {
    /// Steering from each start to each vertex. There is no set yet.
    Candidates,
    /// Finding the cheapest cost of each target, and the motions that nothing can replace.
    Costs,
    /// Choosing a first small set.
    Greedy,
    /// Closing the gap between the best set and the lower bound.
    Proof,
    /// The set is proved minimal, or the solver has done all that it may.
    Done,
}

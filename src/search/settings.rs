//! How greedy and how fine one search is.

#[derive(Debug, Clone, Copy)]
pub(crate) struct Settings {
    /// Of the estimate against the cost so far: the paper's b/a.
    pub(super) weight: f64,
    /// The share of an estimate that is surely needed.
    pub(super) trust: f64,
    /// The saving for which a vertex is visited again.
    pub(super) reopening: f64,
    /// The distance between a manoeuvre's halts at the coarsest level, in turning radii.
    pub stride: f64,
    /// How long manoeuvres wait away from the ends, in turning radii.
    pub far_reluctance: f64,
    /// How long primitives that change speed wait, in turning radii.
    pub(super) pace_reluctance: f64,
    /// What each metre of a long way in reverse adds.
    pub(super) aversion: f64,
    /// How many more tasks to do once there is a path, as a share of those so far.
    pub patience: f64,
    /// Whether to use manoeuvres and direct motions as well as the lattice.
    pub(super) leaves_lattice: bool,
    /// Only cheaper paths are wanted.
    pub bound: f64,
}

impl Settings {
    pub fn new(lambda: f64) -> Self {
        let quick = Self {
            weight: (2.0 - lambda) / lambda.max(0.01),
            trust: 0.95,
            reopening: f64::INFINITY,
            stride: 0.36,
            far_reluctance: 1.5,
            pace_reluctance: 0.3,
            aversion: 1.0,
            patience: 0.2,
            leaves_lattice: true,
            bound: f64::INFINITY,
        };
        if !quick.is_exact() {
            return quick;
        }
        Self {
            trust: 1.0,
            reopening: 1e-9,
            far_reluctance: 8.0,
            pace_reluctance: 0.0,
            aversion: 0.0,
            ..quick
        }
    }

    /// Whether λ is 1, so that the search must find the cheapest lattice path.
    pub(super) fn is_exact(&self) -> bool {
        self.weight == 1.0
    }
}

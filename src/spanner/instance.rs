//! A problem with everything worked out that does not depend on the motions chosen.

use super::costs::{ROUNDING, Survey};
use super::graph::{Graph, Links};
use super::objective::Objective;

#[derive(Debug)]
pub(super) struct Instance {
    pub graph: Graph,
    pub t: f64,
    pub objective: Objective,
    /// Every candidate, for searching back from a target.
    pub incoming: Links,
    /// By start and vertex: the cheapest cost by any candidates.
    pub cheapest: Vec<Vec<f64>>,
    /// The motions that every t-spanning set holds.
    pub forced: Vec<bool>,
}

impl Instance {
    /// An instance that still lacks the survey of each start.
    pub fn new(graph: Graph, t: f64, objective: Objective) -> Self {
        let incoming = Links::new(&graph, |_| true);
        Self { graph, t, objective, incoming, cheapest: Vec::new(), forced: Vec::new() }
    }

    /// Takes the finished survey of the next start.
    pub fn add(&mut self, survey: Survey) {
        let Survey { cheapest, detours, .. } = survey;
        for motion in self.graph.motions_of(self.cheapest.len() as u32) {
            let target = self.graph.target(motion) as usize;
            self.forced.push(detours[target] > self.t * cheapest[target] * ROUNDING);
        }
        self.cheapest.push(cheapest);
    }

    pub fn is_surveyed(&self) -> bool {
        self.cheapest.len() == self.graph.layout.starts() as usize
    }

    /// The cheapest cost of reaching the target of `motion`.
    pub fn optimum(&self, motion: usize) -> f64 {
        self.cheapest[self.graph.edges[motion].from as usize][self.graph.target(motion) as usize]
    }

    /// The most that reaching the target of `motion` may cost.
    pub fn allowance(&self, motion: usize) -> f64 {
        self.t * self.optimum(motion) * ROUNDING
    }

    /// Steering is not always optimal, so a motion may cost too much for its own target.
    pub fn serves_own_target(&self, motion: usize) -> bool {
        self.graph.edges[motion].cost <= self.allowance(motion)
    }

    pub fn size(&self, chosen: &[bool]) -> u32 {
        self.objective.size(&self.graph.counts(chosen))
    }
}

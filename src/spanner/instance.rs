//! A problem with everything worked out that does not depend on the motions chosen.

use super::costs::{Dijkstra, ROUNDING};
use super::graph::{Graph, Incoming};
use super::objective::Objective;

#[derive(Debug)]
pub(super) struct Instance {
    pub graph: Graph,
    pub t: f64,
    pub objective: Objective,
    /// Every candidate, for searching back from a target.
    pub incoming: Incoming,
    /// For each start and vertex, the cheapest cost by any candidates.
    pub cheapest: Vec<Vec<f64>>,
    /// The motions that every t-spanning set holds.
    pub forced: Vec<bool>,
}

impl Instance {
    /// An instance that still lacks the costs from each start.
    pub fn new(graph: Graph, t: f64, objective: Objective) -> Self {
        let incoming = Incoming::new(&graph, |_| true);
        Self { graph, t, objective, incoming, cheapest: Vec::new(), forced: Vec::new() }
    }

    /// Takes the finished search from the next start.
    pub fn add(&mut self, search: Dijkstra) {
        let Dijkstra { cheapest, detours, .. } = search;
        for motion in self.graph.motions_of(self.cheapest.len() as u32) {
            let target = self.graph.target(motion) as usize;
            self.forced.push(detours[target] > self.t * cheapest[target] * ROUNDING);
        }
        self.cheapest.push(cheapest);
    }

    pub fn has_costs(&self) -> bool {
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

    /// Whether a motion is within its own target's allowance, which imperfect steering may miss.
    pub fn serves_own_target(&self, motion: usize) -> bool {
        self.graph.edges[motion].cost <= self.allowance(motion)
    }

    pub fn size(&self, chosen: &[bool]) -> u32 {
        self.objective.size(&self.graph.counts(chosen))
    }
}

//! The greedy shortcut that the paper compares with: from each vertex, the farthest that pays.

use super::dag::{ROLLING, STANDING, Shortcut, ShortcutGraph, VertexState};
use super::shortcuts::{Shortcuts, Smooth};
use crate::curve::Motion;
use crate::search::{Problem, Route};

#[derive(Debug)]
pub(crate) struct Greedy {
    graph: Shortcuts,
    /// The route's own score on leaving each vertex, as far as that has been needed.
    own_scores: Vec<f64>,
    at: VertexState,
    driven: f64,
    score: f64,
    motions: Vec<Motion>,
}

impl Greedy {
    pub fn new(graph: Shortcuts) -> Self {
        let (at, driven) = graph.source();
        Self { graph, own_scores: vec![0.0], at, driven, score: 0.0, motions: Vec::new() }
    }

    /// A clear edge's motion and score, with the stops that it takes, if that is under `budget`.
    fn edge(
        &self,
        problem: &Problem,
        candidate: &Shortcut,
        [at, leaves]: [usize; 2],
        budget: f64,
    ) -> Option<(Motion, f64)> {
        let stop = |vertex, is_due: bool, driven| {
            if is_due { self.graph.stop_cost(problem, vertex, driven) } else { 0.0 }
        };
        let driven = if candidate.is_own { f64::INFINITY } else { self.driven };
        let before =
            stop(candidate.from[0], at == ROLLING && candidate.from[1] == STANDING, driven);
        let (motion, score) = self.graph.steer(problem, candidate, self.driven, budget - before)?;
        let after = stop(candidate.to[0], candidate.to[1] == STANDING, driven + motion.length());
        let owed = stop(
            candidate.to[0],
            candidate.to[1] == ROLLING && leaves == STANDING,
            driven + motion.length(),
        );
        let score =
            before + score + after + self.graph.test(problem, candidate, &motion, self.driven)?;
        (score + owed < budget).then_some((motion, score))
    }

    /// The state in which the route's own motions leave a vertex, or end there.
    fn own_state(&self, vertex: usize) -> usize {
        if vertex == self.graph.last() {
            self.graph.own(vertex - 1).to[1]
        } else {
            self.graph.own(vertex).from[1]
        }
    }
}

impl Smooth for Greedy {
    fn step(&mut self, problem: &Problem) -> Option<Route> {
        let ([u, state], last) = (self.at, self.graph.last());
        if u == last {
            let (motions, score) = (std::mem::take(&mut self.motions), self.score);
            return Some(Route { motions, score, ..self.graph.route().clone() });
        }
        if let Some(&so_far) = self.own_scores.last().filter(|_| self.own_scores.len() <= last) {
            let own = self.graph.own(self.own_scores.len() - 1);
            let score = self
                .edge(problem, &own, [own.from[1], ROLLING], f64::INFINITY)
                .map_or(0.0, |it| it.1);
            let stops = own.to[1] == ROLLING && self.own_state(own.to[0]) == STANDING;
            self.own_scores
                .push(so_far + score + if stops { problem.penalties().stop } else { 0.0 });
            return None;
        }
        let owed = if state < self.own_state(u) { problem.penalties().stop } else { 0.0 };
        let candidates = (u + 1..=last).rev().flat_map(|v| self.graph.between(problem, u, v));
        let shortcut = candidates
            .filter(|it| it.from[1] >= state && it.to[1] <= self.own_state(it.to[0]))
            .find_map(|it| {
                let budget = owed + self.own_scores[it.to[0]] - self.own_scores[u] - 1e-6;
                Some((it.to, self.edge(problem, &it, [state, self.own_state(it.to[0])], budget)?))
            });
        let own = self.graph.own(u);
        let Some((to, (motion, score))) = shortcut
            .or_else(|| Some((own.to, self.edge(problem, &own, [state, ROLLING], f64::INFINITY)?)))
        else {
            return Some(self.graph.route().clone());
        };
        (self.at, self.driven, self.score) =
            (to, self.driven + motion.length(), self.score + score);
        self.motions.push(motion);
        None
    }

    fn shortcuts(&self) -> Vec<Motion> {
        self.motions.clone()
    }
}

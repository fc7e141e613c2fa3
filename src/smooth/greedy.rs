//! The greedy shortcut that the paper compares with: from each vertex, the farthest that pays.

use super::dag::{ROLLING, STANDING, Shortcut, ShortcutGraph, VertexState};
use super::shortcuts::{Shortcuts, Smooth};
use crate::curve::Motion;
use crate::search::{Problem, SectionPath};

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

    /// A clear edge's motion and its score with the stops that it takes, if that is under `budget`.
    /// The vehicle comes to the edge in the state `at`, and must go on from it in `leaves`.
    fn edge(
        &self,
        problem: &Problem,
        shortcut: &Shortcut,
        [at, leaves]: [usize; 2],
        budget: f64,
    ) -> Option<(Motion, f64)> {
        let Shortcut { from: [u, departs], to: [v, arrives], is_own, .. } = *shortcut;
        let stop = |vertex, is_due: bool, driven| {
            if is_due { self.graph.stop_cost(problem, vertex, driven) } else { 0.0 }
        };
        // The route's own stops are known to lie beyond the braking distance.
        let driven = if is_own { f64::INFINITY } else { self.driven };
        let before = stop(u, at == ROLLING && departs == STANDING, driven);
        let (motion, score) = self.graph.steer(problem, shortcut, self.driven, budget - before)?;
        let after = stop(v, arrives == STANDING, driven + motion.length());
        let owed = stop(v, arrives == ROLLING && leaves == STANDING, driven + motion.length());
        let penalty = self.graph.test(problem, shortcut, &motion, self.driven)?;
        let score = before + score + after + penalty;
        (score + owed < budget).then_some((motion, score))
    }

    /// The state in which the route's own motions leave a vertex, or end there.
    fn own_state(&self, vertex: usize) -> usize {
        let is_last = vertex == self.graph.last();
        if is_last { self.graph.own(vertex - 1).to[1] } else { self.graph.own(vertex).from[1] }
    }

    /// Scores the route's own motion from a vertex, with the stop that follows it.
    fn score_own(&mut self, problem: &Problem, vertex: usize) {
        let own = self.graph.own(vertex);
        let edge = self.edge(problem, &own, [own.from[1], ROLLING], f64::INFINITY);
        let stops = own.to[1] == ROLLING && self.own_state(own.to[0]) == STANDING;
        let stop = if stops { problem.penalties().stop } else { 0.0 };
        self.own_scores.push(self.own_scores[vertex] + edge.map_or(0.0, |it| it.1) + stop);
    }

    /// The farthest shortcut from here that beats the route, or else the route's own motion.
    fn next_edge(&self, problem: &Problem) -> Option<(VertexState, (Motion, f64))> {
        let [u, state] = self.at;
        let owed = if state < self.own_state(u) { problem.penalties().stop } else { 0.0 };
        let all = (u + 1..=self.graph.last()).rev().flat_map(|v| self.graph.between(problem, u, v));
        let mut fitting =
            all.filter(|it| it.from[1] >= state && it.to[1] <= self.own_state(it.to[0]));
        let shortcut = fitting.find_map(|it| {
            let budget = owed + self.own_scores[it.to[0]] - self.own_scores[u] - 1e-6;
            Some((it.to, self.edge(problem, &it, [state, self.own_state(it.to[0])], budget)?))
        });
        let own = self.graph.own(u);
        shortcut
            .or_else(|| Some((own.to, self.edge(problem, &own, [state, ROLLING], f64::INFINITY)?)))
    }
}

impl Smooth for Greedy {
    fn step(&mut self, problem: &Problem) -> Option<SectionPath> {
        if self.at[0] == self.graph.last() {
            let (motions, score) = (std::mem::take(&mut self.motions), self.score);
            return Some(SectionPath { motions, score, ..self.graph.route().clone() });
        }
        if self.own_scores.len() <= self.graph.last() {
            self.score_own(problem, self.own_scores.len() - 1);
            return None;
        }
        let Some((to, (motion, score))) = self.next_edge(problem) else {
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

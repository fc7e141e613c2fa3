//! The paper's Algorithm 2, with n = 0: the cheapest way through the DAG of shortcuts.
//!
//! The paper tries each pair in turn, the cheaper gear first. Here the motions into a vertex are
//! tried cheapest first across all pairs, which gives the same distances with fewer collision tests.

use super::shortcuts::{Candidate, ROLLING, STANDING, Shortcuts, Smooth, State};
use crate::curve::Motion;
use crate::search::{Problem, Route};

/// A shortcut has to gain this much, which keeps rounding errors from replacing a motion.
const LEAST_GAIN: f64 = 1e-6;

/// The paper's dist and Pred of one state.
#[derive(Debug, Clone)]
struct Arrival {
    score: f64,
    driven: f64,
    from: State,
    /// `None` for coming to a stop.
    motion: Option<Motion>,
}

#[derive(Debug)]
pub(crate) struct Dag {
    graph: Shortcuts,
    /// Of the vertices that are done.
    arrivals: Vec<[Arrival; 2]>,
    /// The motions into the present vertex, each with a lower bound on the score that it gives, and
    /// once it is steered, its number among the `steered`.
    waiting: Vec<(f64, Candidate, Option<usize>)>,
    steered: Vec<Motion>,
    clear: Option<Vec<Motion>>,
}

impl Dag {
    pub fn new(problem: &Problem, graph: Shortcuts, keeps_shortcuts: bool) -> Self {
        let (([_, state], driven), clear) = (graph.source(), keeps_shortcuts.then(Vec::new));
        let mut dag = Self {
            graph,
            arrivals: vec![unreached()],
            waiting: Vec::new(),
            steered: Vec::new(),
            clear,
        };
        dag.arrivals[0][state] = Arrival { score: 0.0, driven, from: [0; 2], motion: None };
        dag.come_to_a_stop(problem, 0);
        dag
    }

    fn arrival(&self, [vertex, state]: State) -> &Arrival {
        &self.arrivals[vertex][state]
    }

    fn come_to_a_stop(&mut self, problem: &Problem, vertex: usize) {
        let Arrival { score, driven, .. } = self.arrivals[vertex][ROLLING];
        let score = score + self.graph.stop_cost(problem, vertex, driven);
        if score < self.arrivals[vertex][STANDING].score {
            self.arrivals[vertex][STANDING] =
                Arrival { score, driven, from: [vertex, ROLLING], motion: None };
        }
    }

    /// The score with which a candidate arrives, less its motion's.
    fn base(&self, problem: &Problem, candidate: &Candidate) -> f64 {
        let standing = if candidate.to[1] == STANDING {
            self.graph.stop_cost(problem, candidate.to[0], f64::INFINITY)
        } else {
            0.0
        };
        self.arrival(candidate.from).score
            + standing
            + if candidate.is_own { 0.0 } else { LEAST_GAIN }
    }

    /// Lines 10 to 25, for one v.
    fn relax(&mut self, problem: &Problem, v: usize) {
        self.arrivals.push(unreached());
        self.waiting.clear();
        self.steered.clear();
        // The route's own motion goes first, as its score spares most others the steering.
        let own = self.graph.own(v - 1);
        self.waiting.push((0.0, own, None));
        let earliest = self.graph.earliest(v);
        for u in (earliest..v).chain((earliest > 0).then_some(0)) {
            for candidate in self.graph.between(problem, u, v) {
                self.waiting.push((
                    self.base(problem, &candidate) + self.graph.least_score(problem, &candidate),
                    candidate,
                    None,
                ));
            }
        }
        while let Some((score, candidate, steered)) = self.next() {
            let (driven, base) =
                (self.arrival(candidate.from).driven, self.base(problem, &candidate));
            let known = self.arrival(candidate.to).score;
            let Some(motion) = steered.map(|index| &self.steered[index]) else {
                if let Some((motion, score)) =
                    self.graph.steer(problem, &candidate, driven, known - base)
                {
                    self.waiting.push((base + score, candidate, Some(self.steered.len())));
                    self.steered.push(motion);
                }
                continue;
            };
            let Some(lack) = self.graph.test(problem, &candidate, motion, driven) else { continue };
            if let Some(clear) = self.clear.as_mut().filter(|_| !candidate.is_own) {
                clear.push(motion.clone());
            }
            let (score, driven) = (score + lack, driven + motion.length());
            if score < known
                && (candidate.to[1] == ROLLING || driven >= problem.momentum.stopping_distance)
            {
                self.arrivals[v][candidate.to[1]] =
                    Arrival { score, driven, from: candidate.from, motion: Some(motion.clone()) };
                self.come_to_a_stop(problem, v);
            }
        }
    }

    /// The waiting motion with the least bound, of those that can still win.
    fn next(&mut self) -> Option<(f64, Candidate, Option<usize>)> {
        let arrivals = &self.arrivals;
        self.waiting
            .retain(|(least, Candidate { to, .. }, _)| *least < arrivals[to[0]][to[1]].score);
        let least = (0..self.waiting.len())
            .min_by(|&a, &b| self.waiting[a].0.total_cmp(&self.waiting[b].0))?;
        Some(self.waiting.swap_remove(least))
    }

    /// The backwards chain of predecessors.
    fn best(&self) -> Route {
        let last = self.graph.last();
        let mut at = [
            last,
            usize::from(self.arrivals[last][STANDING].score < self.arrivals[last][ROLLING].score),
        ];
        let (score, mut motions) = (self.arrival(at).score, Vec::new());
        if score.is_infinite() {
            return self.graph.route().clone();
        }
        while at[0] > 0 {
            motions.extend(self.arrival(at).motion.clone());
            at = self.arrival(at).from;
        }
        motions.reverse();
        let route = self.graph.route();
        Route { roots: route.roots.clone(), motions, score, lengths: route.lengths }
    }
}

impl Smooth for Dag {
    fn step(&mut self, problem: &Problem) -> Option<Route> {
        if self.arrivals.len() > self.graph.last() {
            return Some(self.best());
        }
        self.relax(problem, self.arrivals.len());
        None
    }

    fn shortcuts(&self) -> Vec<Motion> {
        self.clear.clone().unwrap_or_default()
    }
}

fn unreached() -> [Arrival; 2] {
    [0; 2].map(|_| Arrival { score: f64::INFINITY, driven: 0.0, from: [0; 2], motion: None })
}

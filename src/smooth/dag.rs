//! The paper's Algorithm 2, with n = 0: the cheapest way through the DAG of shortcuts.
//!
//! The paper tries each pair in turn, the cheaper gear first. Here the motions into a vertex are
//! tried cheapest first across all pairs, which gives the same distances with fewer collision tests.

use std::fmt::Debug;

use crate::curve::Gear;

/// The least that a shortcut has to gain, which keeps rounding errors from replacing a motion.
const LEAST_GAIN: f64 = 1e-6;

/// The two states of a vertex: rolled through as the route arrives, or with gear and wheel free.
pub(crate) const ROLLING: usize = 0;
pub(super) const STANDING: usize = 1;

/// The index of a vertex, and its state.
pub(crate) type VertexState = [usize; 2];

/// A motion that may be an edge of the DAG.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shortcut {
    pub from: VertexState,
    pub to: VertexState,
    pub gear: Gear,
    /// Whether it is the route's own motion.
    pub is_own: bool,
}

/// The joints of a route and the motions between them, in the plane or along a road.
///
/// An edge is worked out in three ever dearer steps, and dropped as soon as it cannot win. `driven`
/// is always the distance from the start.
pub(crate) trait ShortcutGraph {
    type Problem;
    type Motion: Clone + Debug;

    /// The state that every way begins in, and the distance driven by then.
    fn source(&self) -> (VertexState, f64);

    /// The route's own motion from a vertex to the next.
    fn own(&self, from: usize) -> Shortcut;

    /// The other motions into a vertex that are worth a look.
    fn leading_to(&self, problem: &Self::Problem, to: usize) -> impl Iterator<Item = Shortcut>;

    /// A lower bound on a shortcut's score.
    fn least_score(&self, problem: &Self::Problem, shortcut: &Shortcut) -> f64;

    /// A shortcut's motion and its score if nothing is near it, unless that is `budget` or more.
    fn steer(
        &self,
        problem: &Self::Problem,
        shortcut: &Shortcut,
        driven: f64,
        budget: f64,
    ) -> Option<(Self::Motion, f64)>;

    /// The penalty that its surroundings add to that score, or `None` on a collision.
    fn test(
        &self,
        problem: &Self::Problem,
        shortcut: &Shortcut,
        motion: &Self::Motion,
        driven: f64,
    ) -> Option<f64>;

    /// The cost of standing at a vertex, which is infinite where the vehicle cannot.
    fn stop_cost(&self, problem: &Self::Problem, vertex: usize, driven: f64) -> f64;

    fn length(motion: &Self::Motion) -> f64;
}

/// The paper's dist and Pred of one state.
#[derive(Debug, Clone)]
struct Label<Motion> {
    score: f64,
    driven: f64,
    from: VertexState,
    /// The motion from there, or `None` for coming to a stop.
    motion: Option<Motion>,
}

/// The cheapest ways through a graph of shortcuts, worked out one vertex at a time.
#[derive(Debug)]
pub(crate) struct Dag<Graph: ShortcutGraph> {
    pub graph: Graph,
    /// The labels of the vertices that are done.
    labels: Vec<[Label<Graph::Motion>; 2]>,
    /// The motions into the present vertex, each with a lower bound on the score that it gives, and
    /// once it is steered, its number among the `steered`.
    waiting: Vec<(f64, Shortcut, Option<usize>)>,
    steered: Vec<Graph::Motion>,
    /// The shortcuts that were found clear, if they are to be kept.
    pub clear: Option<Vec<Graph::Motion>>,
}

impl<Graph: ShortcutGraph> Dag<Graph> {
    pub fn new(problem: &Graph::Problem, graph: Graph, keeps_shortcuts: bool) -> Self {
        let (([_, state], driven), clear) = (graph.source(), keeps_shortcuts.then(Vec::new));
        let (labels, (waiting, steered)) = (vec![unreached()], Default::default());
        let mut dag = Self { graph, labels, waiting, steered, clear };
        dag.labels[0][state] = Label { score: 0.0, driven, from: [0; 2], motion: None };
        dag.come_to_a_stop(problem, 0);
        dag
    }

    /// The index of the last vertex that is done.
    pub fn reached(&self) -> usize {
        self.labels.len() - 1
    }

    /// Finds the cheapest ways to the next vertex: lines 10 to 25, for one v.
    pub fn relax_next(&mut self, problem: &Graph::Problem) {
        self.labels.push(unreached());
        self.queue_shortcuts(problem);
        while let Some((score, shortcut, steered)) = self.next() {
            let (driven, known) = (self.label(shortcut.from).driven, self.label(shortcut.to).score);
            let Some(motion) = steered.map(|index| &self.steered[index]) else {
                let base = self.base(problem, &shortcut);
                if let Some((motion, score)) =
                    self.graph.steer(problem, &shortcut, driven, known - base)
                {
                    self.waiting.push((base + score, shortcut, Some(self.steered.len())));
                    self.steered.push(motion);
                }
                continue;
            };
            let Some(penalty) = self.graph.test(problem, &shortcut, motion, driven) else {
                continue;
            };
            if let Some(clear) = self.clear.as_mut().filter(|_| !shortcut.is_own) {
                clear.push(motion.clone());
            }
            let (score, driven) = (score + penalty, driven + Graph::length(motion));
            let Shortcut { from, to: [vertex, state], .. } = shortcut;
            if score < known
                && (state == ROLLING || self.graph.stop_cost(problem, vertex, driven).is_finite())
            {
                self.labels[vertex][state] =
                    Label { score, driven, from, motion: Some(motion.clone()) };
                self.come_to_a_stop(problem, vertex);
            }
        }
    }

    /// The motions of the cheapest way to the last vertex that is done, and their score.
    pub fn best(&self) -> Option<(Vec<Graph::Motion>, f64)> {
        let [rolling, standing] = &self.labels[self.reached()];
        let mut at = [self.reached(), usize::from(standing.score < rolling.score)];
        let (score, mut motions) =
            (Some(self.label(at).score).filter(|it| it.is_finite())?, vec![]);
        while at[0] > 0 {
            motions.extend(self.label(at).motion.clone());
            at = self.label(at).from;
        }
        motions.reverse();
        Some((motions, score))
    }

    fn label(&self, [vertex, state]: VertexState) -> &Label<Graph::Motion> {
        &self.labels[vertex][state]
    }

    fn queue_shortcuts(&mut self, problem: &Graph::Problem) {
        self.waiting.clear();
        self.steered.clear();
        // The route's own motion goes first, as its score spares most others the steering.
        self.waiting.push((0.0, self.graph.own(self.reached() - 1), None));
        for shortcut in self.graph.leading_to(problem, self.labels.len() - 1) {
            let least = self.base(problem, &shortcut) + self.graph.least_score(problem, &shortcut);
            self.waiting.push((least, shortcut, None));
        }
    }

    fn come_to_a_stop(&mut self, problem: &Graph::Problem, vertex: usize) {
        let Label { score, driven, .. } = self.labels[vertex][ROLLING];
        let score = score + self.graph.stop_cost(problem, vertex, driven);
        if score < self.labels[vertex][STANDING].score {
            self.labels[vertex][STANDING] =
                Label { score, driven, from: [vertex, ROLLING], motion: None };
        }
    }

    /// The score with which a shortcut arrives, less its motion's.
    fn base(&self, problem: &Graph::Problem, shortcut: &Shortcut) -> f64 {
        let standing = if shortcut.to[1] == STANDING {
            self.graph.stop_cost(problem, shortcut.to[0], f64::INFINITY)
        } else {
            0.0
        };
        self.label(shortcut.from).score + standing + if shortcut.is_own { 0.0 } else { LEAST_GAIN }
    }

    /// The waiting motion with the least bound, of those that can still win.
    fn next(&mut self) -> Option<(f64, Shortcut, Option<usize>)> {
        let labels = &self.labels;
        self.waiting.retain(|(least, Shortcut { to, .. }, _)| *least < labels[to[0]][to[1]].score);
        let least = (0..self.waiting.len())
            .min_by(|&a, &b| self.waiting[a].0.total_cmp(&self.waiting[b].0))?;
        Some(self.waiting.swap_remove(least))
    }
}

fn unreached<Motion>() -> [Label<Motion>; 2] {
    [0; 2].map(|_| Label { score: f64::INFINITY, driven: 0.0, from: [0; 2], motion: None })
}

//! The cheapest costs from one start to everything that can matter to its targets.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::{Edge, Graph, Layout};
use crate::parallel;

/// The factor that lets a cost pass if only rounding puts it over its allowance.
pub(super) const ROUNDING: f64 = 1.0 + 1e-9;
/// The number of edges that one slice of a search looks at.
const SLICE: usize = 3_000_000;

/// A queue of vertices by rising cost, and by number among equals.
#[derive(Debug, Default)]
pub(super) struct Queue(BinaryHeap<Reverse<(u64, u32)>>);

impl Queue {
    /// Queues a vertex. Its cost must not be negative, so that its bits sort as it does.
    #[inline]
    pub fn push(&mut self, cost: f64, vertex: u32) {
        self.0.push(Reverse((cost.to_bits(), vertex)));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(f64, u32)> {
        self.0.pop().map(|Reverse((bits, vertex))| (f64::from_bits(bits), vertex))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// The motions from one state to one cell, which a search can pass over together.
#[derive(Debug)]
struct Bundle {
    cells: [i32; 2],
    least_cost: f64,
    /// The end state and the cost of each motion.
    ends: Vec<(u32, f64)>,
}

/// The motions that leave each state, in bundles by rising cost.
#[derive(Debug)]
pub(super) struct Outgoing {
    layout: Layout,
    by_state: Vec<Vec<Bundle>>,
    /// The least that any motion costs for each unit of straight distance.
    least_rate: f64,
}

impl Outgoing {
    pub fn new(graph: &Graph) -> Self {
        let layout = graph.layout;
        let mut by_state: Vec<Vec<Bundle>> = (0..layout.states).map(|_| Vec::new()).collect();
        for edge in &graph.edges {
            for Edge { from, to, cells, cost } in layout.copies(*edge) {
                let bundles = &mut by_state[from as usize];
                match bundles.last_mut() {
                    Some(bundle) if bundle.cells == cells => {
                        bundle.least_cost = bundle.least_cost.min(cost);
                        bundle.ends.push((to, cost));
                    }
                    _ => bundles.push(Bundle { cells, least_cost: cost, ends: vec![(to, cost)] }),
                }
            }
        }
        for bundles in &mut by_state {
            bundles.sort_by(|a, b| a.least_cost.total_cmp(&b.least_cost));
        }
        let rates = graph.edges.iter().map(|edge| edge.cost / layout.distance(edge.cells));
        Self { layout, by_state, least_rate: rates.fold(f64::MAX, f64::min) / ROUNDING }
    }
}

/// Dijkstra's search from one start, as far as a path may still reach a target in time.
#[derive(Debug)]
pub(super) struct Dijkstra {
    origin: u32,
    /// Each cell that holds targets, and the most that any of them may cost.
    deadlines: Vec<([i32; 2], f64)>,
    /// For each cell, the cost beyond which arriving there is too late for every target.
    horizon: Vec<f64>,
    queue: Queue,
    /// For each vertex, the cheapest cost, or infinity beyond the horizon.
    pub cheapest: Vec<f64>,
    /// For each vertex, the cheapest cost by two motions or more.
    pub detours: Vec<f64>,
}

impl Dijkstra {
    /// A search in which a target is in time at up to `t` times the cost of its own motion in
    /// `graph`.
    pub fn new(graph: &Graph, start: u32, t: f64) -> Self {
        let layout = graph.layout;
        let by_cell = graph.edges[graph.motions_of(start)].chunk_by(|a, b| a.cells == b.cells);
        let dearest = |edges: &[Edge]| edges.iter().map(|edge| edge.cost).fold(0.0, f64::max);
        let origin = layout.vertex([0, 0], start);
        let mut search = Self {
            origin,
            deadlines: by_cell.map(|all| (all[0].cells, t * dearest(all) * ROUNDING)).collect(),
            horizon: Vec::new(),
            queue: Queue::default(),
            cheapest: vec![f64::INFINITY; layout.vertex_count()],
            detours: vec![f64::INFINITY; layout.vertex_count()],
        };
        search.cheapest[origin as usize] = 0.0;
        search.queue.push(0.0, origin);
        search
    }

    pub fn is_done(&self) -> bool {
        self.queue.0.is_empty()
    }

    /// Does one slice of work.
    pub fn step(&mut self, outgoing: &Outgoing) {
        let mut work = 0;
        while self.horizon.len() < outgoing.layout.cell_count() && work < SLICE {
            let [x, y] = outgoing.layout.cell_at(self.horizon.len());
            let latest = self.deadlines.iter().map(|&([to_x, to_y], deadline)| {
                deadline - outgoing.least_rate * outgoing.layout.distance([to_x - x, to_y - y])
            });
            self.horizon.push(latest.fold(0.0, f64::max));
            work += self.deadlines.len();
        }
        let last = self.deadlines.iter().map(|deadline| deadline.1).fold(0.0, f64::max);
        while work < SLICE {
            let Some((cost, vertex)) = self.queue.pop() else { return };
            if cost == self.cheapest[vertex as usize] {
                work += self.expand(outgoing, vertex, last);
            }
        }
    }

    /// Relaxes the motions from a vertex that arrive by the cost `last`, and returns the work done.
    fn expand(&mut self, outgoing: &Outgoing, vertex: u32, last: f64) -> usize {
        let layout = &outgoing.layout;
        let (([x, y], state), arrival) = (layout.locate(vertex), self.cheapest[vertex as usize]);
        let bundles = outgoing.by_state[state as usize].iter();
        let mut work = 20;
        for bundle in bundles.take_while(|bundle| arrival + bundle.least_cost <= last) {
            work += 1;
            let cell = [x + bundle.cells[0], y + bundle.cells[1]];
            if !layout.contains(cell) {
                continue;
            }
            let (horizon, first) = (self.horizon[layout.cell_index(cell)], layout.vertex(cell, 0));
            if arrival + bundle.least_cost > horizon {
                continue;
            }
            work += bundle.ends.len();
            for &(state, cost) in &bundle.ends {
                let (next, cost) = ((first + state) as usize, arrival + cost);
                if cost < self.detours[next] && cost <= horizon {
                    if vertex != self.origin {
                        self.detours[next] = cost;
                    }
                    if cost < self.cheapest[next] {
                        self.cheapest[next] = cost;
                        self.queue.push(cost, next as u32);
                    }
                }
            }
        }
        work
    }
}

/// The t-error of `set`: the worst ratio of its cost to the cheapest, over the targets of
/// `candidates`. Infinite if it misses one.
pub(crate) fn t_error(candidates: &Graph, set: &Graph) -> f64 {
    let [all, chosen] = [candidates, set].map(Outgoing::new);
    let ratios = parallel::map(0..candidates.layout.starts(), |start| {
        let [cheapest, costs] = [(&all, 1.0), (&chosen, f64::INFINITY)].map(|(outgoing, t)| {
            let mut search = Dijkstra::new(candidates, start, t);
            while !search.is_done() {
                search.step(outgoing);
            }
            search.cheapest
        });
        let targets = candidates.motions_of(start).map(|motion| candidates.target(motion) as usize);
        targets.map(|target| costs[target] / cheapest[target]).fold(1.0, f64::max)
    });
    ratios.into_iter().fold(1.0, f64::max)
}

//! The cheapest costs from one start to everything that can matter to its targets.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::{Direction, Graph, Layout, Links};
use crate::parallel;

/// Lets a cost that equals its allowance but for rounding pass.
pub(super) const ROUNDING: f64 = 1.0 + 1e-9;

/// Vertices by rising cost, and by number among equals.
#[derive(Debug, Default)]
pub(super) struct Queue(BinaryHeap<Reverse<(u64, u32)>>);

impl Queue {
    /// Numbers that are not negative are ordered as their bits are.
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

/// What the candidates of one start cost at best, and which of them nothing can replace.
#[derive(Debug, Clone)]
pub(super) struct Survey {
    /// By vertex. Infinite where no path through the vertex reaches a target in time.
    pub cheapest: Vec<f64>,
    /// By motion of this start: whether no other path to its target is within `t` of the best.
    pub forced: Vec<bool>,
}

impl Survey {
    pub fn new(graph: &Graph, all: &Links, start: u32, t: f64) -> Self {
        let horizon = horizon(graph, start, t);
        let (cheapest, detours) = spread(graph.layout, all, start, &horizon);
        let targets = graph.motions_of(start).map(|motion| graph.target(motion) as usize);
        let forced = targets.map(|end| detours[end] > t * cheapest[end] * ROUNDING).collect();
        Self { cheapest, forced }
    }
}

/// For each cell, the cost beyond which arriving there is too late for every target of `start`.
pub(super) fn horizon(graph: &Graph, start: u32, t: f64) -> Vec<f64> {
    let layout = graph.layout;
    let rates = graph.edges.iter().map(|edge| edge.cost / layout.distance(edge.cells));
    let least_rate = rates.fold(f64::MAX, f64::min) / ROUNDING;
    let mut allowances = vec![0.0_f64; layout.cell_count()];
    for edge in &graph.edges[graph.motions_of(start)] {
        let allowance = &mut allowances[layout.cell_index(edge.cells)];
        *allowance = allowance.max(t * edge.cost * ROUNDING);
    }
    let cells = || (0..layout.cell_count()).map(|index| layout.cell_at(index));
    let targets: Vec<_> = cells().zip(allowances).filter(|target| target.1 > 0.0).collect();
    cells()
        .map(|[x, y]| {
            targets.iter().fold(0.0, |latest: f64, &([to_x, to_y], allowance)| {
                latest.max(allowance - least_rate * layout.distance([to_x - x, to_y - y]))
            })
        })
        .collect()
}

/// Dijkstra's search: each vertex's cheapest cost, and its cheapest by two motions or more.
pub(super) fn spread(
    layout: Layout,
    links: &Links,
    start: u32,
    horizon: &[f64],
) -> (Vec<f64>, Vec<f64>) {
    let mut cheapest = vec![f64::INFINITY; layout.vertex_count()];
    let mut detours = cheapest.clone();
    let farthest = horizon.iter().copied().fold(0.0, f64::max);
    let origin = layout.vertex([0, 0], start);
    let mut queue = Queue::default();
    cheapest[origin as usize] = 0.0;
    queue.push(0.0, origin);
    while let Some((cost, vertex)) = queue.pop() {
        if cost > cheapest[vertex as usize] {
            continue;
        }
        links.visit(vertex, farthest - cost, |link, cell, next| {
            let cost = cost + link.cost;
            if cost < detours[next] && cost <= horizon[cell] {
                if vertex != origin {
                    detours[next] = cost;
                }
                if cost < cheapest[next] {
                    cheapest[next] = cost;
                    queue.push(cost, next as u32);
                }
            }
        });
    }
    (cheapest, detours)
}

/// The t-error of `set`: the worst ratio of its cost to the cheapest, over the targets of
/// `candidates`. Infinite if it misses one.
pub(crate) fn stretch(candidates: &Graph, set: &Graph, t: f64) -> f64 {
    let layout = candidates.layout;
    let [all, chosen] = [candidates, set].map(|g| Links::new(g, Direction::Outgoing, |_| true));
    let ratios = parallel::map(0..layout.starts() as usize, |start| {
        let start = start as u32;
        let (cheapest, _) = spread(layout, &all, start, &horizon(candidates, start, t));
        let (costs, _) = spread(layout, &chosen, start, &vec![f64::MAX; layout.cell_count()]);
        let targets = candidates.motions_of(start).map(|motion| candidates.target(motion) as usize);
        targets.map(|target| costs[target] / cheapest[target]).fold(1.0, f64::max)
    });
    ratios.into_iter().fold(1.0, f64::max)
}

//! The obstacle-free estimate that the control set itself gives: a heuristic look-up table.

use crate::curve::Gear;
use crate::geometry::{Vector, length};
use crate::search::core::Queue;
use crate::search::graph::{Graph, Vertex};

/// The table's cells on either side of the start, and the most primitives tried from each heading.
/// Both bound the time to build it; beyond what they reach, the straight line is nearly as good.
const REACH: i32 = 14;
const MOST_TRIES: usize = 1_000_000;
const SIDE: usize = 2 * REACH as usize + 1;

/// The lengths of the shortest ways by primitives between two vertices, in any gear and with free
/// stops. Each is a lower bound on the cost of every lattice path.
#[derive(Debug)]
pub(crate) struct LatticeTable {
    spacing: Vector,
    /// The lengths, by the first vertex's heading and then by the second's cells and heading.
    lengths: Vec<Vec<f32>>,
}

impl LatticeTable {
    pub fn new(graph: &Graph) -> Self {
        let mut edges = vec![Vec::new(); graph.headings.len()];
        for edge in graph.edges() {
            let is_allowed = edge.gear == Gear::Forward || graph.speed_range()[0] == 0.0;
            let entry = (edge.cells, edge.to.heading, edge.length);
            edges[usize::from(edge.from.heading)].extend(is_allowed.then_some(entry));
        }
        for edges in &mut edges {
            edges.sort_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(a.2.total_cmp(&b.2)));
            edges.dedup_by_key(|edge| (edge.0, edge.1));
        }
        let horizon = f64::from(REACH) * graph.spacing.min();
        let lengths = (0..edges.len() as u16).map(|heading| dijkstra(&edges, heading, horizon));
        Self { spacing: graph.spacing, lengths: lengths.collect() }
    }

    #[inline]
    pub fn between(&self, from: Vertex, to: Vertex) -> f64 {
        let cells = [0, 1].map(|axis| to.cells[axis] - from.cells[axis]);
        let straight = length(Vector::from(cells.map(f64::from)).component_mul(&self.spacing));
        let known = slot(cells, to.state.heading)
            .map(|slot| self.lengths[usize::from(from.state.heading)][slot]);
        known.map_or(straight, |known| straight.max(f64::from(known) * (1.0 - 1e-5)))
    }
}

fn slot(cells: [i32; 2], heading: u16) -> Option<usize> {
    let [x, y] = cells.map(|along| (along + REACH) as usize);
    (x < SIDE && y < SIDE).then(|| (usize::from(heading) * SIDE + x) * SIDE + y)
}

/// The lengths from one heading, up to `horizon`. No way shorter than that leaves the table.
fn dijkstra(edges: &[Vec<([i16; 2], u16, f32)>], heading: u16, horizon: f64) -> Vec<f32> {
    let (mut lengths, mut open) =
        (vec![horizon as f32; edges.len() * SIDE * SIDE], Queue::default());
    let (mut tries, mut reached) = (0, horizon as f32);
    open.push(0.0, ([0, 0], heading));
    if let Some(start) = slot([0, 0], heading) {
        lengths[start] = 0.0;
    }
    while let Some((driven, ([x, y], heading))) = open.pop() {
        if tries > MOST_TRIES {
            reached = driven as f32;
            break;
        }
        if slot([x, y], heading).is_some_and(|slot| lengths[slot] < driven as f32) {
            continue;
        }
        for &([dx, dy], to, length) in &edges[usize::from(heading)] {
            let (cells, further) = ([x + i32::from(dx), y + i32::from(dy)], driven as f32 + length);
            if let Some(slot) = slot(cells, to).filter(|&slot| further < lengths[slot]) {
                lengths[slot] = further;
                open.push(further.into(), (cells, to));
            }
            tries += 1;
        }
    }
    lengths.into_iter().map(|length| length.min(reached)).collect()
}

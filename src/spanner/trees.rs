//! The paper's MILP: each start has a tree of paths that reaches its targets in time.
//!
//! Edges that lie on no path within an allowance are left out, which changes no solution.

use rustc_hash::FxHashMap;

use super::costs::Queue;
use super::instance::Instance;
use super::program::{Program, Relation, Variable};

#[derive(Debug, Clone, Copy)]
struct TreeEdge {
    from: u32,
    to: u32,
    motion: u32,
}

/// The edges that the tree of one start may use.
struct Tree {
    start: u32,
    /// Ordered by the vertex that they enter.
    edges: Vec<TreeEdge>,
    /// By vertex: the dearest arrival that is still of use.
    latest: Vec<f64>,
    is_target: Vec<bool>,
}

/// The program, unless its trees have more than `max_edges` edges in all.
pub(super) fn program(instance: &Instance, max_edges: usize) -> Option<Program> {
    let count = instance.graph.edges.len();
    let motions: Vec<u32> = (0..count as u32).collect();
    let mut program = Program::new(instance, &motions, &[], [0, count as u32]);
    let mut room = max_edges;
    for start in 0..instance.graph.layout.starts() {
        let tree = Tree::new(instance, start, room)?;
        room -= tree.edges.len();
        tree.constrain(instance, &mut program);
    }
    Some(program)
}

impl Tree {
    /// Works back from the targets, latest arrival first.
    fn new(instance: &Instance, start: u32, max_edges: usize) -> Option<Self> {
        let graph = &instance.graph;
        let cheapest = &instance.cheapest[start as usize];
        let origin = graph.layout.vertex([0, 0], start);
        let mut latest = vec![f64::NEG_INFINITY; cheapest.len()];
        let mut is_target = vec![false; cheapest.len()];
        let mut done = is_target.clone();
        let last = graph.motions_of(start).map(|m| instance.allowance(m)).fold(0.0, f64::max);
        let mut queue = Queue::default();
        for motion in graph.motions_of(start) {
            let target = graph.target(motion);
            latest[target as usize] = instance.allowance(motion);
            is_target[target as usize] = true;
            queue.push(last - instance.allowance(motion), target);
        }
        let mut edges = Vec::new();
        while let Some((_, to)) = queue.pop() {
            if to == origin || std::mem::replace(&mut done[to as usize], true) {
                continue;
            }
            let deadline = latest[to as usize];
            instance.incoming.visit(to, deadline, |link, _, from| {
                let departure = deadline - link.cost;
                if cheapest[from] <= departure {
                    edges.push(TreeEdge { from: from as u32, to, motion: link.motion });
                    if !is_target[from] && departure > latest[from] {
                        latest[from] = departure;
                        queue.push(last - departure, from as u32);
                    }
                }
            });
            if edges.len() > max_edges {
                return None;
            }
        }
        latest[origin as usize] = 0.0;
        Some(Self { start, edges, latest, is_target })
    }

    fn constrain(&self, instance: &Instance, program: &mut Program) {
        let (start, cheapest) = (self.start, &instance.cheapest[self.start as usize]);
        // By vertex, its z and the x of each edge into it. The origin has neither.
        let mut vertices = FxHashMap::default();
        let mut used = Vec::new();
        for entering in self.edges.chunk_by(|a, b| a.to == b.to) {
            let to = entering[0].to;
            let (least, most) = (cheapest[to as usize], self.latest[to as usize]);
            let arrival = program.add(Variable::Arrival { start, vertex: to, least, most });
            let first = used.len();
            for edge in entering {
                used.push(program.add(Variable::Used { start, from: edge.from, to }));
            }
            let relation =
                if self.is_target[to as usize] { Relation::Equal } else { Relation::AtMost };
            program.require(used[first..].iter().map(|&x| (x, 1.0)).collect(), relation, 1.0);
            vertices.insert(to, (arrival, first..used.len()));
        }
        for (edge, &x) in self.edges.iter().zip(&used) {
            program.require(vec![(x, 1.0), (edge.motion + 1, -1.0)], Relation::AtMost, 0.0);

            let cost = instance.graph.edges[edge.motion as usize].cost;
            let source = vertices.get(&edge.from);
            let big_m = self.latest[edge.from as usize] + cost - cheapest[edge.to as usize];
            if big_m > 1e-9 * cost {
                let mut terms = vec![(x, big_m), (vertices[&edge.to].0, -1.0)];
                terms.extend(source.map(|(arrival, _)| (*arrival, 1.0)));
                program.require(terms, Relation::AtMost, big_m - cost);
            }
            // A vertex that is no target is left only if it is entered.
            if let Some((_, entering)) = source.filter(|_| !self.is_target[edge.from as usize]) {
                let entering = used[entering.clone()].iter().map(|&other| (other, -1.0));
                program.require(entering.chain([(x, 1.0)]).collect(), Relation::AtMost, 0.0);
            }
        }
    }
}

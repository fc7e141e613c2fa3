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
    /// The edges, ordered by the vertex that they enter.
    edges: Vec<TreeEdge>,
    /// For each vertex, the dearest arrival that is still of use.
    latest: Vec<f64>,
    is_target: Vec<bool>,
}

/// The whole program, unless its trees have more than `max_edges` edges in all.
pub(super) fn whole(instance: &Instance, max_edges: usize) -> Option<Program> {
    let count = instance.graph.edges.len() as u32;
    let motions: Vec<u32> = (0..count).collect();
    let mut program = Program::new(instance, &motions, &[], [0, count]);
    for tree in trees(instance, &motions, max_edges)? {
        tree.constrain(instance, &motions, &mut program);
    }
    Some(program)
}

/// The program with the forced motions given, for the `open` targets that those do not reach and a
/// size within `sizes`.
pub(super) fn presolved(
    instance: &Instance,
    open: &[u32],
    sizes: [u32; 2],
    max_edges: usize,
) -> Option<Program> {
    let trees = trees(instance, open, max_edges)?;
    let edges = trees.iter().flat_map(|tree| &tree.edges);
    let mut motions: Vec<u32> = edges.map(|edge| edge.motion).collect();
    motions.retain(|&motion| !instance.forced[motion as usize]);
    motions.sort_unstable();
    motions.dedup();
    let mut program = Program::new(instance, &motions, &instance.forced, sizes);
    for tree in trees {
        tree.constrain(instance, &motions, &mut program);
    }
    Some(program)
}

fn trees(instance: &Instance, targets: &[u32], max_edges: usize) -> Option<Vec<Tree>> {
    let mut edges_left = max_edges;
    let tree = |start| {
        let own = instance.graph.motions_of(start);
        let targets = targets.iter().map(|&target| target as usize);
        let targets: Vec<_> = targets.filter(|target| own.contains(target)).collect();
        Tree::new(instance, start, &targets, edges_left)
            .inspect(|tree| edges_left -= tree.edges.len())
    };
    (0..instance.graph.layout.starts()).map(tree).collect()
}

impl Tree {
    /// Finds the edges by working back from the targets, latest arrival first.
    fn new(instance: &Instance, start: u32, targets: &[usize], max_edges: usize) -> Option<Self> {
        let graph = &instance.graph;
        let cheapest = &instance.cheapest[start as usize];
        let origin = graph.layout.vertex([0, 0], start);
        let mut latest = vec![f64::NEG_INFINITY; cheapest.len()];
        let mut is_target = vec![false; cheapest.len()];
        let mut done = is_target.clone();
        let last = targets.iter().map(|&m| instance.allowance(m)).fold(0.0, f64::max);
        let mut queue = Queue::default();
        for &motion in targets {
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
            instance.incoming.visit(to, deadline, |link, from| {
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

    /// Adds the tree's variables and rows. `motions` are those with a variable; any other is given.
    fn constrain(&self, instance: &Instance, motions: &[u32], program: &mut Program) {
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
            // A target is entered once, and any other vertex at most once.
            let relation =
                if self.is_target[to as usize] { Relation::Equal } else { Relation::AtMost };
            program.require(used[first..].iter().map(|&x| (x, 1.0)).collect(), relation, 1.0);
            vertices.insert(to, (arrival, first..used.len()));
        }
        for (edge, &x) in self.edges.iter().zip(&used) {
            // An edge is used only if its motion is chosen.
            if let Ok(index) = motions.binary_search(&edge.motion) {
                program.require(vec![(x, 1.0), (index as u32 + 1, -1.0)], Relation::AtMost, 0.0);
            }

            // A used edge arrives no sooner than it leaves, plus its cost.
            let cost = instance.graph.edges[edge.motion as usize].cost;
            let source = vertices.get(&edge.from);
            let big_m = self.latest[edge.from as usize] + cost - cheapest[edge.to as usize];
            if big_m > 1e-9 * cost {
                let mut terms = vec![(x, big_m), (vertices[&edge.to].0, -1.0)];
                terms.extend(source.map(|(arrival, _)| (*arrival, 1.0)));
                program.require(terms, Relation::AtMost, big_m - cost);
            }
            // A vertex is left only if it is entered, and early enough. For a target the rows
            // above imply that, but so weakly that branch and bound would have to find it out.
            let Some((_, entering)) = source else { continue };
            let departure = self.latest[edge.to as usize] - cost;
            let in_time = entering.clone().filter(|&index| {
                let TreeEdge { from, motion, .. } = self.edges[index];
                cheapest[from as usize] <= departure - instance.graph.edges[motion as usize].cost
            });
            let mut terms: Vec<_> = in_time.map(|index| (used[index], -1.0)).collect();
            if !self.is_target[edge.from as usize] || terms.len() < entering.len() {
                terms.push((x, 1.0));
                program.require(terms, Relation::AtMost, 0.0);
            }
        }
    }
}

//! Hybrid A*: full-lock arcs and straights, one state kept per cell, ended by a Reeds-Shepp curve.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::TAU;

use rustc_hash::FxHashSet;

use super::moves::Moves;
use crate::curve::Motion;
use crate::geometry::{Pose, Vector, rotation, wrap_positive};
use crate::search::{Guide, Problem};
use crate::steer::reeds_shepp::{Segment, Word};

/// A cell's side at the coarsest resolution, in turning radii: 0.76 m for a car. Cells of 0.5 m take
/// nearly twice as long, for much the same cost.
const CELL: f64 = 0.15;
const HEADINGS: f64 = 72.0;
/// A move's length, in cells: enough to leave the cell in which it begins.
const MOVE: f64 = 1.5;
/// Inflating the heuristic trades a little length for much time.
const HEURISTIC_WEIGHT: f64 = 1.5;
/// With n times this many turning radii left, every nth expansion tries a Reeds-Shepp curve.
const SHOT_RANGE: f64 = 1.0;
/// About 400 MB.
const MAX_NODES: usize = 5_000_000;

#[derive(Debug, Clone, Copy)]
struct Node {
    pose: Pose,
    cost: f64,
    parent: u32,
    /// The move from the parent; of no length at a root.
    arrival: Segment,
}

impl Node {
    fn is_root(&self) -> bool {
        self.arrival.length == 0.0
    }
}

pub(super) enum Expansion {
    Working,
    /// The arcs from the start to the goal.
    Found(Vec<Motion>),
    Exhausted,
    OutOfMemory,
}

/// One search at one resolution.
#[derive(Debug)]
pub(super) struct Hybrid {
    moves: Moves,
    cell: f64,
    headings: f64,
    nodes: Vec<Node>,
    /// Scores are not negative, so their bits sort as they do.
    open: BinaryHeap<Reverse<(u64, u32)>>,
    /// The cells that have their state.
    claimed: FxHashSet<[i32; 3]>,
    since_shot: f64,
}

impl Hybrid {
    /// Each `level` halves the cells and the moves.
    pub fn new(problem: &Problem, moves: Moves, level: u32) -> Self {
        let fineness = f64::from(1_u32 << level);
        let arrival = Segment { side: 0.0, length: 0.0 };
        let roots = problem.ends(moves.root).iter();
        let nodes: Vec<_> =
            roots.map(|end| Node { pose: end.pose, cost: 0.0, parent: 0, arrival }).collect();
        Self {
            moves,
            cell: CELL * moves.radius() / fineness,
            headings: HEADINGS * fineness,
            open: (0..nodes.len() as u32).map(|index| Reverse((0, index))).collect(),
            nodes,
            claimed: FxHashSet::default(),
            since_shot: f64::INFINITY,
        }
    }

    /// Takes one node from the queue. Most never leave it, so a move is checked only now.
    pub fn advance(&mut self, problem: &Problem, guide: &mut Guide) -> Expansion {
        let Some(Reverse((score, index))) = self.open.pop() else { return Expansion::Exhausted };
        let node = self.nodes[index as usize];
        let cell = self.cell_of(node.pose, node.arrival);
        let arrival = self.moves.motion(self.nodes[node.parent as usize].pose, node.arrival);
        if self.claimed.contains(&cell)
            || !(node.is_root() || problem.world.is_clear(&arrival))
            || !guide.prepare(problem, node.pose)
        {
            return Expansion::Working;
        }
        self.claimed.insert(cell);
        self.since_shot += 1.0;
        let left = (f64::from_bits(score) - node.cost) / HEURISTIC_WEIGHT;
        if self.since_shot * SHOT_RANGE * self.moves.radius() >= left {
            self.since_shot = 0.0;
            if let Some(ending) = self.moves.shot(problem, node.pose, node.arrival) {
                return Expansion::Found(self.path(index, &ending));
            }
        }
        self.expand(problem, guide, index);
        if self.nodes.len() > MAX_NODES { Expansion::OutOfMemory } else { Expansion::Working }
    }

    fn cell_of(&self, pose: Pose, arrival: Segment) -> [i32; 3] {
        let heading = (wrap_positive(pose.heading) / TAU * self.headings + 0.5) as i32;
        let heading = 2 * (heading % self.headings as i32) + i32::from(arrival.length < 0.0);
        [(pose.x / self.cell).floor() as i32, (pose.y / self.cell).floor() as i32, heading]
    }

    fn expand(&mut self, problem: &Problem, guide: &Guide, parent: u32) {
        let node = self.nodes[parent as usize];
        for arrival in self.moves.all(MOVE * self.cell) {
            let pose = self.moves.end(node.pose, arrival);
            if self.claimed.contains(&self.cell_of(pose, arrival)) {
                continue;
            }
            let (nose, gear) =
                (rotation(pose.heading) * Vector::x(), self.moves.driven_gear(arrival));
            let Some(left) = guide.estimate(&problem.grid, pose, nose, Some(gear)) else {
                continue;
            };
            let cost = node.cost + self.moves.cost(node.arrival, arrival);
            let score = cost + HEURISTIC_WEIGHT * left;
            self.open.push(Reverse((score.to_bits(), self.nodes.len() as u32)));
            self.nodes.push(Node { pose, cost, parent, arrival });
        }
    }

    fn path(&self, last: u32, ending: &Word) -> Vec<Motion> {
        let (mut node, mut segments) = (&self.nodes[last as usize], Vec::new());
        while !node.is_root() {
            segments.push(node.arrival);
            node = &self.nodes[node.parent as usize];
        }
        segments.reverse();
        segments.extend(ending);
        self.moves.driven(node.pose, &segments)
    }
}

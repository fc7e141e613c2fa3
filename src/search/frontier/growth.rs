//! A tree and its open set.
//!
//! The goal's tree grows backwards in time. A gear is *outward* when it is the one that drives away
//! from the root, and otherwise the one that the vehicle really uses.
//!
//! As in multi-resolution A*, each resolution has a queue of its own, and the finer ones get ever
//! smaller shares of the work. So a tree that is boxed in goes straight to the fine ones, and a
//! heuristic that misleads cannot keep the coarse one from spreading.

use rustc_hash::FxHashMap;

use super::cells::{Cells, LEVELS};
use super::nearby::Nearby;
use super::node::{Action, Arrival, Manoeuvre, Node, Task};
use crate::curve::{Gear, Motion, Shape};
use crate::geometry::{Pose, Vector};
use crate::memory::preallocated;
use crate::scene::End;
use crate::search::core::{NodeId, Queue, Tree};
use crate::search::graph::{Graph, Vertex};
use crate::search::heuristic::{CostToGo, Fields};
use crate::search::problem::Problem;
use crate::search::section::Section;
use crate::world::{Exemption, Query, Swept};

/// The first queue has the lattice, and the coarsest manoeuvres near the ends. Then each level has one.
const QUEUES: usize = LEVELS as usize + 1;

/// What a tree grows in.
pub(crate) struct Context<'a> {
    pub problem: &'a Problem,
    pub graph: &'a Graph,
    pub section: &'a Section,
    pub heuristic: &'a CostToGo,
    pub fields: &'a mut Fields,
    /// Of the estimate against the score so far: the paper's b/a.
    pub weight: f64,
    /// Nothing that scores this much is of use.
    pub bound: f64,
}

impl Context<'_> {
    #[inline]
    pub fn estimate(&self, pose: Pose, nose: Vector, gear: Option<Gear>) -> Option<f64> {
        self.heuristic.at(self.problem, self.fields, pose, nose, gear)
    }

    /// The exact test, which estimates the room as well.
    #[inline]
    pub fn sweep(
        &self,
        motion: &Motion,
        exemptions: [Exemption; 2],
        precision: Option<f64>,
    ) -> Swept {
        let max_clearance =
            if self.counts_room() { self.problem.objective.preferred_clearance() } else { 0.0 };
        self.problem.world.sweep(motion, &Query { precision, max_clearance, exemptions })
    }

    #[inline]
    pub fn clearance_penalty(&self, room: f64) -> f64 {
        if self.counts_room() { self.problem.objective.clearance_penalty(room) } else { 0.0 }
    }

    /// In a lot, smoothing and the optimiser win back the usual room for less than the search would
    /// spend. Room that the user asks for may take another way round, which only the search can find.
    fn counts_room(&self) -> bool {
        self.problem.objective.is_clearance_requested || !self.problem.model.may_stop()
    }

    fn key(&self, task: &Task) -> Option<f64> {
        let (score, estimate) = (f64::from(task.score), f64::from(task.estimate));
        (score + estimate < self.bound).then_some(score + self.weight * estimate)
    }
}

#[derive(Debug)]
pub(crate) struct Frontier {
    is_from_goal: bool,
    pub tree: Tree<Node>,
    open: [Queue<Task>; QUEUES],
    /// For each queue: when its turn comes, and how much later each unit of its work makes that.
    turns: [[f64; 2]; QUEUES],
    /// The queue that the latest task came from.
    serving: usize,
    /// The least score at each vertex, for each gear and for a standstill.
    pub vertices: FxHashMap<(Vertex, Option<Gear>), f32>,
    pub cells: Cells,
    pub nearby: Nearby,
    pub shapes: Vec<Shape>,
}

impl Default for Frontier {
    fn default() -> Self {
        Self {
            is_from_goal: false,
            tree: Tree::preallocated(192),
            open: std::array::from_fn(|queue| {
                Queue::preallocated([768, 256, 256].get(queue).copied().unwrap_or(0))
            }),
            turns: Default::default(),
            serving: 0,
            vertices: FxHashMap::default(),
            cells: Cells::default(),
            nearby: Nearby::default(),
            shapes: preallocated(16),
        }
    }
}

impl Frontier {
    /// Starts afresh, and keeps the memory.
    pub fn reset(&mut self, problem: &Problem, end: End, link_reach: f64) {
        self.is_from_goal = end == End::Goal;
        self.tree.clear();
        self.open.iter_mut().for_each(Queue::clear);
        let mut pace = 1.0;
        for (index, turn) in self.turns.iter_mut().enumerate() {
            *turn = [problem.tuning.queue_delay * index as f64 * pace, pace];
            pace *= problem.tuning.queue_slowdown;
        }
        self.vertices.clear();
        self.cells.reset(problem);
        self.nearby.reset(link_reach);
        self.shapes.clear();
    }

    pub fn end(&self) -> End {
        if self.is_from_goal { End::Goal } else { End::Start }
    }

    /// Turns a real gear into an outward one, and back.
    #[inline]
    pub fn flipped(&self, gear: Gear) -> Gear {
        if self.is_from_goal { gear.opposite() } else { gear }
    }

    /// The start's first.
    #[inline]
    pub fn ordered<T>(&self, own: T, other: T) -> [T; 2] {
        if self.is_from_goal { [other, own] } else { [own, other] }
    }

    pub fn waiting(&self) -> usize {
        self.open.iter().map(Queue::len).sum()
    }

    /// Queues an action by the paper's weighted score.
    #[inline]
    pub fn push(
        &mut self,
        context: &Context,
        queue: usize,
        node: NodeId,
        action: Action,
        [score, estimate]: [f64; 2],
    ) {
        let task = Task { node, action, score: score as f32, estimate: estimate as f32 };
        if let Some(key) = context.key(&task) {
            let delay = if queue == 0 { self.tree[node].delay } else { 0.0 };
            self.open[queue].push(key + f64::from(delay), task);
        }
    }

    /// The best task of the queue whose turn it is.
    #[inline]
    pub fn pop(&mut self) -> Option<Task> {
        let waiting = (0..QUEUES).filter(|&queue| !self.open[queue].is_empty());
        self.serving =
            waiting.reduce(|a, b| if self.turns[b][0] < self.turns[a][0] { b } else { a })?;
        self.open[self.serving].pop().map(|(_, task)| task)
    }

    /// Counts the work that the latest task took against its queue.
    #[inline]
    pub fn charge(&mut self, work: u32) {
        let [turn, pace] = &mut self.turns[self.serving];
        *turn += f64::from(work) * *pace;
    }

    /// What is left at a node of its root's exemption from the margin.
    #[inline]
    pub fn exemption(&self, section: &Section, node: &Node) -> Exemption {
        section.roots(self.end())[node.root as usize].exemption.after(node.driven.into())
    }

    /// Whether the vehicle can have slowed down enough for a motion that leaves `node`.
    #[inline]
    pub fn may_drive(&self, problem: &Problem, node: &Node, motion: &Motion) -> bool {
        self.is_from_goal || problem.momentum.allows(motion, node.driven.into())
    }

    /// A jump is a stop until the optimiser has dealt with it.
    #[inline]
    pub fn may_jump(&self, problem: &Problem, node: &Node) -> bool {
        problem.allows_curvature_jumps && self.may_stop(problem, node.driven)
    }

    #[inline]
    pub fn may_stop(&self, problem: &Problem, driven: f32) -> bool {
        self.is_from_goal || f64::from(driven) >= problem.momentum.stopping_distance
    }

    /// The motion between a node and its parent, as the vehicle drives it.
    pub fn motion(&self, problem: &Problem, graph: &Graph, id: NodeId) -> Option<Motion> {
        let (node, parent) = (&self.tree[id], &self.tree[self.tree.parent(id)?]);
        let (gear, outward) = (node.gear?, self.flipped(node.gear?));
        let motion = match node.arrival {
            Arrival::Root | Arrival::Stop => return None,
            Arrival::Primitive(step, repeats) => {
                graph.repeated_motion(parent.vertex?, graph.step(step), repeats)
            }
            Arrival::Steered(shape) => {
                Motion::new(parent.at.pose, outward, self.shapes[shape as usize].clone())
            }
            Arrival::Manoeuvre { hold, jumps } => {
                let manoeuvre =
                    Manoeuvre { gear, curvature: node.at.curvature?, hold, level: 0, jumps };
                manoeuvre.motion(&parent.at, outward, problem.limits)
            }
        };
        let motion = problem.model.at_speeds(motion, [parent.at.speed, node.at.speed]);
        Some(if self.is_from_goal { motion.reversed(node.at.pose) } else { motion })
    }
}

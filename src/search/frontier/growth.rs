//! A tree and its open set.
//!
//! The goal's tree grows backwards in time. A gear is *outward* when it is the one that drives away
//! from the root, and otherwise the one that the vehicle really uses.
//!
//! As in multi-resolution A*, each resolution has a queue of its own, and the finer ones get ever
//! smaller shares of the work. So a tree that is boxed in goes straight to the fine ones, and a
//! heuristic that misleads cannot keep the coarse one from spreading.

use rustc_hash::FxHashMap;

use super::cells::{ClosedCells, LEVELS};
use super::nearby::Nearby;
use super::node::{Action, Manoeuvre, ParentEdge, PracNode, Task};
use super::ramps::Ramps;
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

/// The number of queues: one for the lattice and the coarsest manoeuvres near the ends, and then
/// one for each level.
const QUEUES: usize = LEVELS as usize + 1;

/// All that a tree consults as it grows.
pub(crate) struct Context<'a> {
    pub problem: &'a Problem,
    pub graph: &'a Graph,
    pub section: &'a Section,
    pub heuristic: &'a CostToGo,
    pub ramps: &'a Ramps,
    pub fields: &'a mut Fields,
    /// The weight of the estimate against the score so far: the paper's b/a.
    pub weight: f64,
    /// The score that a route must be under to be of use.
    pub bound: f64,
}

impl Context<'_> {
    #[inline]
    pub fn estimate(&self, pose: Pose, facing: Vector, gear: Option<Gear>) -> Option<f64> {
        self.heuristic.at(self.problem, self.fields, pose, facing, gear)
    }

    /// Runs the exact test, and measures the clearance too if that counts.
    #[inline]
    pub fn sweep(
        &self,
        motion: &Motion,
        exemptions: [Exemption; 2],
        precision: Option<f64>,
    ) -> Swept {
        let preferred = self.problem.objective.preferred_clearance();
        let max_clearance = if self.counts_clearance() { preferred } else { 0.0 };
        self.problem.world.sweep(motion, &Query { precision, max_clearance, exemptions })
    }

    /// A motion's clearance penalty, or `None` if it collides.
    #[inline]
    pub fn test(&self, motion: &Motion, exemptions: [Exemption; 2]) -> Option<f64> {
        let swept = self.sweep(motion, exemptions, None);
        swept.contact.is_none().then(|| self.clearance_penalty(swept.clearance))
    }

    #[inline]
    pub fn clearance_penalty(&self, clearance: f64) -> f64 {
        if self.counts_clearance() {
            self.problem.objective.clearance_penalty(clearance)
        } else {
            0.0
        }
    }

    /// Whether the search scores clearance. In a lot, the optimiser gains the default clearance with
    /// less work. One that the user requests may need another way round, which only a search finds.
    fn counts_clearance(&self) -> bool {
        self.problem.objective.is_clearance_requested || !self.problem.model.may_stop()
    }

    /// A task's weighted score, unless it cannot lead to a route under the bound.
    #[inline]
    pub fn key(&self, task: &Task) -> Option<f64> {
        let (score, estimate) = (f64::from(task.score), f64::from(task.estimate));
        (score + estimate < self.bound).then_some(score + self.weight * estimate)
    }
}

/// A search tree, with its open and closed sets.
#[derive(Debug)]
pub(crate) struct SearchTree {
    is_from_goal: bool,
    pub nodes: Tree<PracNode>,
    open: [Queue<Task>; QUEUES],
    /// For each queue, the time of its next turn, and how much later each unit of its work makes
    /// that.
    schedule: [[f64; 2]; QUEUES],
    /// The queue that the latest task came from.
    serving: usize,
    /// The least score at each vertex, for each gear and for a standstill.
    pub vertices: FxHashMap<(Vertex, Option<Gear>), f32>,
    pub cells: ClosedCells,
    pub nearby: Nearby,
    /// The shapes of the motions on to the lattice.
    pub shapes: Vec<Shape>,
}

impl Default for SearchTree {
    fn default() -> Self {
        Self {
            is_from_goal: false,
            nodes: Tree::preallocated(192),
            open: std::array::from_fn(|queue| {
                Queue::preallocated([768, 256, 256].get(queue).copied().unwrap_or(0))
            }),
            schedule: Default::default(),
            serving: 0,
            vertices: FxHashMap::default(),
            cells: ClosedCells::default(),
            nearby: Nearby::default(),
            shapes: preallocated(16),
        }
    }
}

impl SearchTree {
    /// Starts afresh, and keeps the memory.
    pub fn reset(&mut self, problem: &Problem, end: End, connection_reach: f64) {
        self.is_from_goal = end == End::Goal;
        self.nodes.clear();
        self.open.iter_mut().for_each(Queue::clear);
        let mut price = 1.0;
        for (index, turn) in self.schedule.iter_mut().enumerate() {
            *turn = [problem.tuning.queue_delay * index as f64 * price, price];
            price *= problem.tuning.queue_slowdown;
        }
        self.vertices.clear();
        self.cells.reset(problem);
        self.nearby.reset(connection_reach);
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

    /// Something of this tree's and something of the other's, the start's first.
    #[inline]
    pub fn ordered<T>(&self, own: T, other: T) -> [T; 2] {
        if self.is_from_goal { [other, own] } else { [own, other] }
    }

    pub fn open_count(&self) -> usize {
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
            let delay = if queue == 0 { self.nodes[node].delay } else { 0.0 };
            self.open[queue].push(key + f64::from(delay), task);
        }
    }

    /// The best task of the queue whose turn it is.
    #[inline]
    pub fn pop(&mut self) -> Option<Task> {
        let waiting = (0..QUEUES).filter(|&queue| !self.open[queue].is_empty());
        self.serving =
            waiting.reduce(|a, b| if self.schedule[b][0] < self.schedule[a][0] { b } else { a })?;
        self.open[self.serving].pop().map(|(_, task)| task)
    }

    /// Counts the work that the latest task took against its queue.
    #[inline]
    pub fn charge(&mut self, work: u32) {
        let [turn, price] = &mut self.schedule[self.serving];
        *turn += f64::from(work) * *price;
    }

    /// What is left at a node of its root's exemption from the margin.
    #[inline]
    pub fn exemption(&self, section: &Section, node: &PracNode) -> Exemption {
        section.roots(self.end())[node.root as usize].exemption.after(node.driven.into())
    }

    /// Whether the vehicle can have slowed down enough for a motion that leaves `node`.
    #[inline]
    pub fn may_drive(&self, problem: &Problem, node: &PracNode, motion: &Motion) -> bool {
        self.is_from_goal || problem.initial_state.allows(motion, node.driven.into())
    }

    /// Whether the curvature may jump at a node. A jump is a stop until the optimiser makes it a
    /// ramp.
    #[inline]
    pub fn may_jump(&self, problem: &Problem, node: &PracNode) -> bool {
        problem.allows_curvature_jumps && self.can_have_stopped(problem, node.driven)
    }

    /// Whether a rolling start can have braked to a stop within so many metres.
    #[inline]
    pub fn can_have_stopped(&self, problem: &Problem, driven: f32) -> bool {
        self.is_from_goal || f64::from(driven) >= problem.initial_state.stopping_distance
    }

    /// The motion between a node and its parent, as the vehicle drives it.
    pub fn motion(&self, problem: &Problem, graph: &Graph, id: NodeId) -> Option<Motion> {
        let (node, parent) = (&self.nodes[id], &self.nodes[self.nodes.parent(id)?]);
        let (gear, outward) = (node.gear?, self.flipped(node.gear?));
        let motion = match node.edge {
            ParentEdge::Root | ParentEdge::Stop => return None,
            ParentEdge::Primitive(index, repeats) => {
                graph.repeated_motion(parent.vertex?, graph.edge(index), repeats)
            }
            ParentEdge::Steered(shape) => {
                Motion::new(parent.at.pose, outward, self.shapes[shape as usize].clone())
            }
            ParentEdge::Manoeuvre { hold, jumps } => {
                let manoeuvre =
                    Manoeuvre { gear, curvature: node.at.curvature?, hold, level: 0, jumps };
                manoeuvre.motion(&parent.at, outward, problem.limits)
            }
        };
        let motion = problem.model.at_speeds(motion, [parent.at.speed, node.at.speed]);
        Some(if self.is_from_goal { motion.reversed(node.at.pose) } else { motion })
    }
}

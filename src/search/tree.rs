//! One search tree: its nodes, and the queue of things to try from them.
//!
//! The goal's tree grows backwards in time. A gear is *outward* when it is the one that drives away
//! from the root, and otherwise the one that the vehicle really uses.

use rustc_hash::FxHashMap;

use super::Guide;
use super::context::Context;
use super::graph::Vertex;
use super::landmarks::Landmarks;
use super::manoeuvre::{Ray, level_reluctance};
use super::novelty::Novelty;
use super::queue::{Action, Queue, Task};
use super::scout::Ground;
use crate::curve::{Gear, Motion, Shape};
use crate::geometry::{Vector, rotation};
use crate::scene::End;
use crate::steer::Waypoint;

/// From here on the lattice carries the distance.
const LONG_WAY: f64 = 8.0;

pub(super) type NodeId = u32;

#[derive(Debug, Clone)]
pub(super) struct Node {
    pub at: Waypoint,
    pub nose: Vector,
    /// `None` at a standstill.
    pub gear: Option<Gear>,
    pub vertex: Option<Vertex>,
    /// From the root.
    pub cost: f64,
    /// Metres in reverse since the root.
    pub reversed: f64,
    /// The estimate of the cost that is left.
    pub left: f64,
    /// Whether only manoeuvres lie between it and the root.
    pub is_near_end: bool,
    /// Whether it is the first on its patch of [`Ground`].
    pub is_pioneer: bool,
    /// The coarsest resolution at which it is somewhere new.
    pub level: u8,
    pub parent: NodeId,
    pub via: Via,
}

impl Node {
    /// A node off the lattice, at the coarsest level. [`Tree::add`] works out the rest.
    pub fn new(
        at: Waypoint,
        nose: Vector,
        gear: Option<Gear>,
        cost: f64,
        parent: NodeId,
        via: Via,
    ) -> Self {
        Self {
            at,
            nose,
            gear,
            vertex: None,
            cost,
            reversed: 0.0,
            left: 0.0,
            is_near_end: false,
            is_pioneer: false,
            level: 0,
            parent,
            via,
        }
    }
}

/// How a node is reached from its parent.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Via {
    Root,
    Stop,
    Step(u32),
    /// A motion on to the lattice, kept in [`Tree::entries`].
    Entry(u32),
    Ray {
        ray: u32,
        hold: f32,
    },
}

#[derive(Debug)]
pub(super) struct Tree {
    pub root: End,
    pub guide: Guide,
    pub nodes: Vec<Node>,
    pub queue: Queue,
    /// The node at each vertex, for each gear and for a standstill.
    pub visited: FxHashMap<(Vertex, Option<Gear>), NodeId>,
    pub entries: Vec<Shape>,
    pub rays: Vec<Ray>,
    pub novelty: Novelty,
    pub landmarks: Landmarks,
    pub ground: Ground,
    /// 1 when the ends are close together, falling to 0 when the way is long.
    pub shortness: f64,
}

impl Tree {
    pub fn new(root: End, mut guide: Guide, context: Context) -> Self {
        let problem = context.problem;
        let pose = problem.ends(root)[0].pose;
        guide.prepare(problem, pose);
        let way = guide.estimate(&problem.grid, pose, rotation(pose.heading) * Vector::x(), None);
        let shortness = (1.0 - way.unwrap_or(0.0) / (LONG_WAY * problem.unit())).max(0.0);
        let novelty = Novelty::new(context);
        Self {
            root,
            guide,
            nodes: Vec::with_capacity(128),
            queue: Queue::new(),
            visited: FxHashMap::default(),
            entries: Vec::new(),
            rays: Vec::new(),
            ground: Ground::new(novelty.stride),
            novelty,
            landmarks: Landmarks::new(context, shortness),

            shortness,
        }
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    /// Turns a real gear into an outward one, and back.
    #[inline]
    pub fn flipped(&self, gear: Gear) -> Gear {
        if self.root == End::Start { gear } else { gear.opposite() }
    }

    /// The real gears in which a node can be left without stopping.
    pub fn gears_from(&self, id: NodeId, context: Context) -> impl Iterator<Item = Gear> + use<> {
        let current = self.node(id).gear;
        context
            .problem
            .driver
            .gears()
            .iter()
            .copied()
            .filter(move |&gear| current.is_none_or(|own| own == gear))
    }

    /// Queues an action by the paper's weighted score. `reluctance` delays it as that much more
    /// distance to go would.
    #[inline]
    pub fn push(
        &mut self,
        context: Context,
        node: NodeId,
        action: Action,
        [cost, left, reluctance]: [f64; 3],
    ) {
        let aversion = context.aversion(self.node(node).reversed);
        let cost = cost + aversion;
        if cost + context.settings.trust * left < context.bound {
            let score = (cost + context.settings.weight * (left + reluctance)) as f32;
            self.queue.push(Task { score, node, action }, self.node(node).may_scout(action));
        }
    }

    /// Adds a node and queues what can be done from it.
    pub fn add(&mut self, context: Context, mut node: Node) -> Option<NodeId> {
        let (problem, id) = (context.problem, self.nodes.len() as NodeId);
        if node.via != Via::Root {
            let parent = self.node(node.parent);
            let is_reversing = node.gear == Some(Gear::Reverse);
            let metres = if is_reversing {
                (node.cost - parent.cost) / problem.driver.penalties().reverse
            } else {
                0.0
            };
            node.reversed = parent.reversed + metres;
        }
        if !self.guide.prepare(problem, node.at.pose) {
            return None;
        }
        let estimate = |gear| self.guide.estimate(&problem.grid, node.at.pose, node.nose, gear);
        node.left = estimate(node.gear)?;
        let stopped = [
            node.cost + problem.driver.penalties().stop,
            estimate(None)?,
            level_reluctance(context, node.level),
        ];
        if let Some(vertex) = node.vertex {
            self.visited.insert(label(vertex, &node), id);
        }
        let can_stop = node.at.curvature.is_some() && stopped[0].is_finite();
        if node.via != Via::Stop {
            node.is_pioneer = self.ground.claim(node.at.pose);
        }
        self.nodes.push(node);
        if can_stop {
            self.push(context, id, Action::Stop, stopped);
        }
        self.queue_expansion(context, id);
        self.queue_cast(context, id, self.node(id).level);

        Some(id)
    }

    /// Does one task, and returns the node that it adds.
    pub fn perform(&mut self, context: Context, Task { node, action, .. }: Task) -> Option<NodeId> {
        match action {
            Action::Expand(pace) => self.expand(context, node, pace),
            Action::Cast { level } => self.cast(context, node, level),
            Action::Step(step) => return self.take_step(context, node, step),
            Action::Enter { step, stretch } => return self.enter(context, node, step, stretch),
            Action::Halt { ray, hold, level } => return self.halt(context, node, ray, hold, level),
            Action::Stop => return self.stop(context, node),
        }
        None
    }

    /// The paper's stop-and-steer primitive, which also changes gear.
    fn stop(&mut self, context: Context, parent: NodeId) -> Option<NodeId> {
        let from = self.node(parent);
        let node = Node {
            at: Waypoint { curvature: None, ..from.at },
            gear: None,
            cost: from.cost + context.problem.driver.penalties().stop,
            parent,
            via: Via::Stop,
            ..*from
        };
        if node
            .vertex
            .is_some_and(|vertex| self.has_visited(context, label(vertex, &node), node.cost))
        {
            return None;
        }
        self.add(context, node)
    }

    #[inline]
    pub fn has_visited(&self, context: Context, label: (Vertex, Option<Gear>), cost: f64) -> bool {
        self.visited
            .get(&label)
            .is_some_and(|&id| self.node(id).cost <= cost + context.settings.reopening)
    }

    /// The motion between a node and its parent, as the vehicle drives it.
    pub fn motion(&self, context: Context, node: &Node) -> Option<Motion> {
        let parent = self.node(node.parent);
        let outward = |shape| Some(Motion::new(parent.at.pose, self.flipped(node.gear?), shape));
        let mut motion = match node.via {
            Via::Root | Via::Stop => None,
            Via::Step(step) => Some(context.graph.motion(parent.vertex?, context.graph.step(step))),
            Via::Entry(entry) => outward(self.entries[entry as usize].clone()),
            Via::Ray { ray, hold } => outward(self.rays[ray as usize].shape(context, hold.into())),
        }?;
        motion.speeds =
            context.problem.driver.is_road().then_some([parent.at.speed, node.at.speed]);
        Some(if self.root == End::Start { motion } else { motion.reversed(node.at.pose) })
    }

    /// A node and its ancestors.
    pub fn lineage(&self, id: NodeId) -> impl Iterator<Item = &Node> {
        std::iter::successors(Some(self.node(id)), |node| {
            (node.via != Via::Root).then(|| self.node(node.parent))
        })
    }
}

/// With its wheel free, a vertex stands for every curvature.
pub(super) fn label(mut vertex: Vertex, node: &Node) -> (Vertex, Option<Gear>) {
    if node.at.curvature.is_none() {
        vertex.state.curvature = u16::MAX;
    }
    (vertex, node.gear)
}

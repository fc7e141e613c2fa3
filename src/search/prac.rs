//! The default planner: PrAC with lazy collision tests, manoeuvres beside the primitives, and direct
//! motions between any two nodes.

use std::sync::Arc;

use super::core::NodeId;
use super::frontier::{
    Action, Context, NodeSummary, ParentEdge, PracNode, Ramps, SearchTree, Task,
};
use super::graph::{Graph, SpeedClass};
use super::heuristic::{CostToGo, Fields, ReedsSheppTable};
use super::problem::Problem;
use super::section::{Section, SectionPath};
use super::successors::connections::{self, Connection, Pair};
use super::successors::{manoeuvres, primitives};
use super::workspace::{self, Branch, Ending, SectionSearch, Workspace};
use crate::curve::{Gear, Motion};
use crate::geometry::{Vector, rotation};
use crate::order::sort_by_number;
use crate::scene::End;

/// The most nodes in both trees, which keeps memory to a few hundred megabytes.
const MAX_NODES: usize = 700_000;
/// The finest level whose nodes try to connect. Finer ones are too hemmed in to succeed.
const FINEST_CONNECTED_LEVEL: u8 = 2;
/// The most pairs of roots that are connected in every way before the trees grow.
const MOST_ROOT_PAIRS: usize = 40;
/// The longest direct motion between two roots, and between other nodes, over the straight line.
const ROOT_DETOUR: f64 = 4.0;
const DETOUR: f64 = 1.5;

#[derive(Debug)]
pub(crate) struct Prac {
    graph: Arc<Graph>,
    section: Section,
    heuristics: [CostToGo; 2],
    ramps: Ramps,
    /// The weight of the estimate against the score so far.
    weight: f64,
    /// The best connection with each number of stops, the best first.
    found: Vec<Connection>,
    /// The score of a path that is known already.
    ceiling: f64,
    work: u64,
    /// Each tree's work, weighted by the expansion ratio. The one with less goes next.
    shares: [f64; 2],
    /// The work after which the best route will do.
    deadline: u64,
    is_begun: bool,
}

impl Prac {
    pub fn new(
        problem: &Problem,
        section: Section,
        (graph, table): (Arc<Graph>, Option<&Arc<ReedsSheppTable>>),
        lambda: f64,
        ceiling: f64,
    ) -> Self {
        Self {
            heuristics: [End::Start, End::Goal]
                .map(|end| CostToGo::new(problem, &section, table, end)),
            graph,
            section,
            ramps: Ramps::new(problem),
            weight: (2.0 - lambda) / lambda.max(0.01),
            found: Vec::new(),
            ceiling,
            work: 0,
            shares: [0.0; 2],
            deadline: u64::MAX,
            is_begun: false,
        }
    }

    fn context<'a>(
        &'a self,
        problem: &'a Problem,
        fields: &'a mut Fields,
        side: usize,
    ) -> Context<'a> {
        let (Self { graph, section, ramps, .. }, heuristic) = (self, &self.heuristics[side]);
        let bound = self.found.first().map_or(self.ceiling, |best| best.score - 1e-9);
        Context { problem, graph, section, heuristic, ramps, fields, weight: self.weight, bound }
    }

    /// Starts both trees afresh at their roots.
    fn plant(&self, problem: &Problem, Workspace { fields, frontiers }: &mut Workspace) {
        let usual = problem.tuning.connection_reach * problem.unit;
        // A speed lattice's primitives are far longer than a turning radius.
        let reach = if problem.model.may_stop() { usual } else { 1.3 * self.graph.longest };
        for (side, end) in [End::Start, End::Goal].into_iter().enumerate() {
            let (tree, mut context) = (&mut frontiers[side], self.context(problem, fields, side));
            tree.reset(problem, end, reach);
            for (root, index) in self.section.roots(end).iter().zip(0..) {
                let node = PracNode {
                    at: root.at,
                    facing: rotation(root.at.pose.heading) * Vector::x(),
                    gear: root.gear,
                    vertex: self.graph.vertex_at(&root.at),
                    edge: ParentEdge::Root,
                    score: root.score,
                    estimate: 0.0,
                    driven: root.driven as f32,
                    delay: 0.0,
                    held: 0.0,
                    root: index,
                    stops: 0,
                    level: 0,
                    is_at_contact: false,
                };
                if let Some(id) = add(tree, &mut context, None, node) {
                    tree.nearby.insert(NodeSummary::of(id, &node, problem.limits));
                }
            }
        }
    }

    /// Tries every way to connect the roots, the nearest goals first.
    fn connect_roots(
        &mut self,
        problem: &Problem,
        Workspace { fields, frontiers }: &mut Workspace,
    ) {
        let trees = &*frontiers;
        let [starts, goals] = [0, 1].map(|side| 0..trees[side].nodes.len() as NodeId);
        let mut goals: Vec<NodeId> = goals.collect();
        sort_by_number(&mut goals, |&id| f64::from(trees[1].nodes[id].estimate));
        let pairs = goals.into_iter().flat_map(|goal| starts.clone().map(move |it| [it, goal]));
        for pair in pairs.take(MOST_ROOT_PAIRS).map(|nodes| Pair { trees, nodes }) {
            self.consider(problem, trees, pair.coincident(&self.context(problem, fields, 0)));
            for &gear in problem.penalties().gears() {
                let context = self.context(problem, fields, 0);
                self.consider(problem, trees, pair.direct(&context, gear, ROOT_DETOUR));
            }
            if pair.nodes == [0, 0] && problem.allows_curvature_jumps {
                let context = self.context(problem, fields, 0);
                self.consider(problem, trees, pair.reeds_shepp_expansion(&context));
            }
        }
        self.set_deadline(problem, trees, self.ceiling);
    }

    /// Tries to connect a new node to the other tree, and returns the work that took.
    fn connect(
        &mut self,
        problem: &Problem,
        workspace: &mut Workspace,
        side: usize,
        id: NodeId,
    ) -> u32 {
        let (fields, trees) = (&mut workspace.fields, &workspace.frontiers);
        let (tree, other, node) = (&trees[side], &trees[1 - side], &trees[side].nodes[id]);
        if node.edge == ParentEdge::Stop || node.level > FINEST_CONNECTED_LEVEL {
            return 0;
        }
        let (own, mut work) = (NodeSummary::of(id, node, problem.limits), 1);
        let pair = |met| Pair { trees, nodes: tree.ordered(id, met) };
        let context = self.context(problem, fields, side);
        // Off the lattice, a Reeds-Shepp expansion does better if the curvature may jump.
        if (!tree.may_jump(problem, node) || node.vertex.is_some())
            && let Some((met, gear)) = connections::candidate(&context, tree, &own, other)
        {
            self.consider(problem, trees, pair(met).direct(&context, gear, DETOUR));
            work += 2;
        }
        // Expansions that will keep their stops wait, so that an easy scene gets a path without any.
        let has_waited =
            problem.model.may_stop() && self.work as f64 > problem.tuning.reeds_shepp_delay;
        let context = self.context(problem, fields, side);
        if (problem.allows_curvature_jumps || has_waited)
            && let Some(met) = connections::reeds_shepp_candidate(&context, tree, id, other)
        {
            self.consider(problem, trees, pair(met).reeds_shepp_expansion(&context));
            work += 3;
        }
        workspace.frontiers[side].nearby.insert(own);
        work
    }

    /// Makes a connection the best so far, unless a rolling start is too fast for its route.
    fn consider(&mut self, problem: &Problem, trees: &[SearchTree; 2], found: Option<Connection>) {
        let Some(found) = found else { return };
        if !self.section.suits_start(problem, || Some(self.route(problem, trees, &found))) {
            return;
        }
        self.set_deadline(problem, trees, found.score);
        self.found.retain(|known| known.stops != found.stops);
        self.found.insert(0, found);
    }

    /// Limits the work of beating a route. The more it scores above the estimate, the more is allowed.
    fn set_deadline(&mut self, problem: &Problem, trees: &[SearchTree; 2], score: f64) {
        let planted = trees.iter().filter(|tree| tree.nodes.len() > 0);
        let estimate = planted.map(|tree| f64::from(tree.nodes[0].estimate)).fold(0.0, f64::max);
        // Over a long way, steering alone adds a tenth to the score.
        let (excess, tuning) = ((score - 1.1 * estimate) / problem.unit, &problem.tuning);
        let delay = if problem.allows_curvature_jumps { 0.0 } else { tuning.reeds_shepp_delay };
        let patience = tuning.patience + delay + tuning.patience_per_excess * excess.max(0.0);
        self.deadline = self.deadline.min(self.work.saturating_add(patience as u64));
    }

    /// The motion between a node and its parent, and whether it is a primitive.
    fn edge(&self, problem: &Problem, tree: &SearchTree, id: NodeId) -> Option<(Motion, bool)> {
        let is_primitive = matches!(tree.nodes[id].edge, ParentEdge::Primitive(..));
        Some((tree.motion(problem, &self.graph, id)?, is_primitive))
    }

    fn route(
        &self,
        problem: &Problem,
        trees: &[SearchTree; 2],
        connection: &Connection,
    ) -> SectionPath {
        let Connection { nodes, score, .. } = *connection;
        let mut on_lattice = 0.0;
        let [mut motions, to_goal] = [0, 1].map(|side| {
            let lineage = trees[side].nodes.lineage(nodes[side]);
            let edges = lineage.filter_map(|id| self.edge(problem, &trees[side], id));
            let motions = edges.map(|(motion, is_primitive)| {
                on_lattice += if is_primitive { motion.length() } else { 0.0 };
                motion
            });
            motions.collect::<Vec<_>>()
        });
        motions.reverse();
        motions.extend(connection.motions.iter().cloned().chain(to_goal));
        motions.retain(|motion| motion.length() > 0.0);
        let root = |side: usize| trees[side].nodes[nodes[side]].root as usize;
        let roots = [0, 1].map(|side| self.section.roots[side][root(side)].clone());
        let lengths = [on_lattice, motions.iter().map(Motion::length).sum()];
        SectionPath { roots, motions, score, lengths }
    }
}

impl SectionSearch for Prac {
    fn step(&mut self, problem: &Problem, workspace: &mut Workspace) -> Result<u32, Ending> {
        if !std::mem::replace(&mut self.is_begun, true) {
            self.plant(problem, workspace);
            self.connect_roots(problem, workspace);
            return Ok(20);
        }
        let Workspace { fields, frontiers } = &mut *workspace;
        if self.work >= self.deadline {
            return Err(Ending::Satisfied);
        } else if frontiers[0].nodes.len() + frontiers[1].nodes.len() > MAX_NODES {
            return Err(Ending::OutOfMemory);
        }
        let side = usize::from(self.shares[1] < self.shares[0]);
        let is_boxed_in = frontiers[side].open_count() < frontiers[1 - side].open_count();
        let (tree, mut context) = (&mut frontiers[side], self.context(problem, fields, side));
        let task = tree.pop().ok_or(Ending::Exhausted)?;
        let (mut work, node) = perform(tree, &mut context, task);
        if let Some(id) = node.and_then(|node| add(tree, &mut context, Some(task.node), node)) {
            work += self.connect(problem, workspace, side, id);
        }
        workspace.frontiers[side].charge(work);
        self.work += u64::from(work);
        let price = if is_boxed_in { 1.0 } else { problem.tuning.expansion_ratio };
        self.shares[side] += price * f64::from(work);
        Ok(work)
    }

    fn routes(&self, problem: &Problem, workspace: &Workspace) -> Vec<SectionPath> {
        self.found.iter().map(|found| self.route(problem, &workspace.frontiers, found)).collect()
    }

    fn branches(&self, problem: &Problem, workspace: &Workspace, most: usize) -> Vec<Branch> {
        // Until this search begins, the trees are those of an earlier one.
        let trees = &workspace.frontiers;
        let sizes = [0, 1].map(|side| if self.is_begun { trees[side].nodes.len() } else { 0 });
        workspace::branches(sizes, most, |side, id| self.edge(problem, &trees[side], id))
    }
}

/// Does one task. Returns the work that took, and the new node that it reaches.
fn perform(tree: &mut SearchTree, context: &mut Context, task: Task) -> (u32, Option<PracNode>) {
    let id = task.node;
    match task.action {
        _ if context.key(&task).is_none() => (0, None),
        Action::QueuePrimitives(class) => (primitives::queue(tree, context, id, class), None),
        Action::QueueManoeuvres(level) => {
            manoeuvres::queue(tree, context, id, level);
            (1, None)
        }
        Action::FollowPassage => (manoeuvres::follow_passage(tree, context, id), None),
        Action::Primitive(edge, repeats) => {
            (1, primitives::drive(tree, context, id, edge, repeats))
        }
        Action::Enter(edge, repeats) => (4, primitives::enter(tree, context, id, edge, repeats)),
        Action::Manoeuvre(manoeuvre) => (1, manoeuvres::drive(tree, context, id, manoeuvre)),
        Action::Stop => (0, stop(tree, context.problem, id)),
    }
}

/// A node brought to a standstill, if that is new: the paper's stop-and-steer primitive.
fn stop(tree: &SearchTree, problem: &Problem, id: NodeId) -> Option<PracNode> {
    let mut node = tree.nodes[id];
    (node.at, node.gear, node.edge) = (node.at.standing(), None, ParentEdge::Stop);
    (node.stops, node.is_at_contact) = (node.stops.saturating_add(1), false);
    node.score += problem.penalties().stop;
    let known = node.vertex.and_then(|vertex| tree.vertices.get(&(vertex, None)));
    known.is_none_or(|&least| f64::from(least) > node.score).then_some(node)
}

/// Adds a node to its tree and queues its successors, unless no path joins it to the other end.
fn add(
    tree: &mut SearchTree,
    context: &mut Context,
    parent: Option<NodeId>,
    mut node: PracNode,
) -> Option<NodeId> {
    let (problem @ Problem { tuning, unit, .. }, pose) = (context.problem, node.at.pose);
    let has_moved = node.edge != ParentEdge::Stop;
    if has_moved {
        context.fields.prepare(problem, tree.end(), pose, node.facing);
    }
    let estimate = context.estimate(pose, node.facing, node.gear)?;
    node.estimate = estimate as f32;
    if has_moved && node.level == 0 {
        let crowding = tuning.crowding * (1.0 + tree.nodes.len() as f64 / tuning.crowding_nodes);
        node.delay = (f64::from(tree.cells.crowd(pose)) * crowding * unit) as f32;
    }
    let id = tree.nodes.add(parent, node);
    if let Some(vertex) = node.vertex {
        tree.vertices.insert((vertex, node.gear), node.score as f32);
    }
    if problem.model.may_stop() {
        queue_successors(tree, context, id, estimate)?;
    } else {
        // Most of a speed lattice's primitives change speed, which is seldom needed.
        for (class, delay) in [(SpeedClass::Steady, 0.0), (SpeedClass::Changing, 0.3 * unit)] {
            let scores = [node.score, estimate + delay];
            tree.push(context, 0, id, Action::QueuePrimitives(class), scores);
        }
    }
    Some(id)
}

/// Queues a node's stop, its primitives, its manoeuvres and its longest clear arc.
fn queue_successors(
    tree: &mut SearchTree,
    context: &mut Context,
    id: NodeId,
    estimate: f64,
) -> Option<()> {
    let (problem, node) = (context.problem, tree.nodes[id]);
    let queue = usize::from(node.level) + usize::from(node.level > 0);
    if node.at.curvature.is_some() && tree.can_have_stopped(problem, node.driven) {
        let estimate = context.estimate(node.at.pose, node.facing, None)?;
        let scores = [node.score + problem.penalties().stop, estimate];
        tree.push(context, queue, id, Action::Stop, scores);
    }
    if node.is_at_contact {
        return Some(());
    }
    let is_far = estimate > problem.tuning.lattice_distance * problem.unit
        && node.gear != Some(Gear::Reverse);
    let scores = [node.score, estimate];
    if is_far && node.vertex.is_some() && node.gear.is_some() {
        primitives::queue(tree, context, id, SpeedClass::Steady);
    } else if node.level == 0 {
        // Near the other end, primitives wait their turn with the second level of manoeuvres.
        let queue = if is_far { 0 } else { 2 };
        tree.push(context, queue, id, Action::QueuePrimitives(SpeedClass::Steady), scores);
    }
    manoeuvres::offer(tree, context, id, node.level);
    if node.level < 2 && node.vertex.is_none() || node.edge == ParentEdge::Root {
        tree.push(context, queue.max(1), id, Action::FollowPassage, scores);
    }
    Some(())
}

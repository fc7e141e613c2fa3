//! The default planner: PrAC with lazy collision tests, manoeuvres beside the primitives, and direct
//! motions between any two nodes.

use std::sync::Arc;

use super::core::NodeId;
use super::frontier::{Action, Arrival, Context, Frontier, Landmark, Node, Task};
use super::graph::{Graph, Pace};
use super::heuristic::{CostToGo, Fields, ReedsSheppTable};
use super::problem::Problem;
use super::section::{Route, Section, Solution};
use super::successors::links::{self, Link};
use super::successors::manoeuvres::{self, Ramps};
use super::successors::primitives;
use super::workspace::{Branch, Ending, SectionSearch, Workspace, interleaved};
use crate::curve::{Gear, Motion};
use crate::geometry::{Vector, rotation};
use crate::order::sort_by_number;
use crate::scene::End;

/// Keeps memory to a few hundred megabytes.
const MAX_NODES: usize = 700_000;
/// Nodes finer than this are too hemmed in to be linked.
const FINEST_LINKED_LEVEL: u8 = 2;
/// The pairs of roots that are joined in every way before the trees grow.
const MOST_ROOT_PAIRS: usize = 40;

#[derive(Debug)]
pub(crate) struct Prac {
    graph: Arc<Graph>,
    section: Section,
    heuristics: [CostToGo; 2],
    ramps: Ramps,
    weight: f64,
    /// The best link with each number of stops, the best first.
    found: Vec<Link>,
    /// The score of a path that is known already.
    ceiling: f64,
    /// In all, and for each tree.
    work: u64,
    shares: [f64; 2],
    /// The work after which the best route will do.
    enough: u64,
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
            enough: u64::MAX,
            is_begun: false,
        }
    }

    fn context<'a>(
        &'a self,
        problem: &'a Problem,
        fields: &'a mut Fields,
        side: usize,
    ) -> Context<'a> {
        let Self { graph, section, weight, .. } = self;
        let bound = self.found.first().map_or(self.ceiling, |best| best.score - 1e-9);
        Context {
            problem,
            graph,
            section,
            heuristic: &self.heuristics[side],
            fields,
            weight: *weight,
            bound,
        }
    }

    /// Plants the roots, and tries every way of joining them directly.
    fn begin(&mut self, problem: &Problem, Workspace { fields, frontiers }: &mut Workspace) {
        let reach = if problem.model.may_stop() {
            problem.tuning.connection_reach * problem.unit
        } else {
            1.3 * self.graph.longest
        };
        for (side, end) in [End::Start, End::Goal].into_iter().enumerate() {
            let (tree, mut context) = (&mut frontiers[side], self.context(problem, fields, side));
            tree.reset(problem, end, reach);
            for (root, index) in self.section.roots(end).iter().zip(0..) {
                let node = Node {
                    at: root.at,
                    nose: rotation(root.at.pose.heading) * Vector::x(),
                    gear: root.gear,
                    vertex: self.graph.vertex_at(&root.at),
                    arrival: Arrival::Root,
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
                if let Some(id) = add(tree, &mut context, &self.ramps, None, node) {
                    tree.nearby.insert(Landmark::of(id, &node, problem.limits));
                }
            }
        }
        let trees = [&frontiers[0], &frontiers[1]];
        let mut goals: Vec<NodeId> = (0..trees[1].tree.len() as NodeId).collect();
        sort_by_number(&mut goals, |&id| f64::from(trees[1].tree[id].estimate));
        let pairs = goals
            .into_iter()
            .flat_map(|goal| (0..trees[0].tree.len() as NodeId).map(move |start| [start, goal]));
        for nodes in pairs.take(MOST_ROOT_PAIRS) {
            let link = links::coincident(&self.context(problem, fields, 0), trees, nodes);
            self.consider(problem, trees, link);
            for &gear in problem.penalties().gears() {
                let link =
                    links::steered(&self.context(problem, fields, 0), trees, nodes, gear, 4.0);
                self.consider(problem, trees, link);
            }
            if nodes == [0, 0] && problem.allows_curvature_jumps {
                let link = links::shuffled(&self.context(problem, fields, 0), trees, nodes);
                self.consider(problem, trees, link);
            }
        }
        self.set_patience(problem, trees, self.ceiling);
    }

    /// Offers a new node to the other tree, and returns the work that took.
    fn link(
        &mut self,
        problem: &Problem,
        Workspace { fields, frontiers }: &mut Workspace,
        side: usize,
        id: NodeId,
    ) -> u32 {
        let (tree, other, trees) =
            (&frontiers[side], &frontiers[1 - side], [&frontiers[0], &frontiers[1]]);
        let (node, mut work) = (&tree.tree[id], 1);
        if node.arrival == Arrival::Stop || node.level > FINEST_LINKED_LEVEL {
            return 0;
        }
        let own = Landmark::of(id, node, problem.limits);
        let steers = !tree.may_jump(problem, node) || node.vertex.is_some();
        let context = self.context(problem, fields, side);
        if let Some((met, gear)) =
            steers.then(|| links::prospect(&context, tree, &own, other)).flatten()
        {
            let link = links::steered(&context, trees, tree.ordered(id, met), gear, 1.5);
            self.consider(problem, trees, link);
            work += 2;
        }
        // Links that will keep their stops wait, so that an easy scene gets one without.
        if problem.allows_curvature_jumps
            || problem.model.may_stop() && self.work as f64 > problem.tuning.reeds_shepp_delay
        {
            let context = self.context(problem, fields, side);
            if let Some(met) = links::nearest(&context, tree, id, other) {
                let link = links::shuffled(&context, trees, tree.ordered(id, met));
                self.consider(problem, trees, link);
                work += 3;
            }
        }
        frontiers[side].nearby.insert(own);
        work
    }

    fn consider(&mut self, problem: &Problem, trees: [&Frontier; 2], link: Option<Link>) {
        let Some(link) = link else { return };
        if problem.momentum.gear.is_some()
            && self.section.roots(End::Start)[0].driven < problem.momentum.stopping_distance
        {
            let route = self.route(problem, trees, &link);
            if !problem.momentum.allows_path(&Solution::of(problem, &[route]).motions) {
                return;
            }
        }
        self.set_patience(problem, trees, link.score);
        self.found.retain(|known| known.stops != link.stops);
        self.found.insert(0, link);
    }

    /// The farther a route's score is above the estimate, the longer it pays to look for another.
    fn set_patience(&mut self, problem: &Problem, trees: [&Frontier; 2], score: f64) {
        let estimates = trees
            .iter()
            .filter(|tree| tree.tree.len() > 0)
            .map(|tree| f64::from(tree.tree[0].estimate));
        // Over a long way, the wheel's travel alone adds a tenth.
        let excess = (score - 1.1 * estimates.fold(0.0, f64::max)) / problem.unit;
        let tuning = &problem.tuning;
        let least = tuning.patience
            + if problem.allows_curvature_jumps { 0.0 } else { tuning.reeds_shepp_delay };
        let patience = least + tuning.patience_per_excess * excess.max(0.0);
        self.enough = self.enough.min(self.work.saturating_add(patience as u64));
    }

    fn route(&self, problem: &Problem, trees: [&Frontier; 2], link: &Link) -> Route {
        let mut on_lattice = 0.0;
        let [mut motions, arrival] = [0, 1].map(|side| {
            let tree = trees[side];
            let edges = tree.tree.lineage(link.nodes[side]).filter_map(|id| {
                let motion = tree.motion(problem, &self.graph, id)?;
                on_lattice += if matches!(tree.tree[id].arrival, Arrival::Primitive(..)) {
                    motion.length()
                } else {
                    0.0
                };
                Some(motion)
            });
            edges.collect::<Vec<_>>()
        });
        motions.reverse();
        motions.extend(link.motions.iter().cloned().chain(arrival));
        motions.retain(|motion| motion.length() > 0.0);
        let roots = [0, 1].map(|side| {
            self.section.roots[side][trees[side].tree[link.nodes[side]].root as usize].clone()
        });
        Route {
            roots,
            score: link.score,
            lengths: [on_lattice, motions.iter().map(Motion::length).sum()],
            motions,
        }
    }
}

impl SectionSearch for Prac {
    fn step(&mut self, problem: &Problem, workspace: &mut Workspace) -> Result<u32, Ending> {
        if !std::mem::replace(&mut self.is_begun, true) {
            self.begin(problem, workspace);
            return Ok(20);
        }
        let Workspace { fields, frontiers } = &mut *workspace;
        if self.work >= self.enough {
            return Err(Ending::Satisfied);
        } else if frontiers[0].tree.len() + frontiers[1].tree.len() > MAX_NODES {
            return Err(Ending::OutOfMemory);
        }
        let side = usize::from(self.shares[1] < self.shares[0]);
        // A tree that is boxed in has the shorter queue, and gets most of the turns.
        let price = if frontiers[side].waiting() < frontiers[1 - side].waiting() {
            1.0
        } else {
            problem.tuning.expansion_ratio
        };
        let (tree, mut context) = (&mut frontiers[side], self.context(problem, fields, side));
        let task = tree.pop().ok_or(Ending::Exhausted)?;
        let (mut work, node) = perform(tree, &mut context, &self.ramps, task);
        if let Some(id) =
            node.and_then(|node| add(tree, &mut context, &self.ramps, Some(task.node), node))
        {
            work += self.link(problem, workspace, side, id);
        }
        workspace.frontiers[side].charge(work);
        self.work += u64::from(work);
        self.shares[side] += price * f64::from(work);
        Ok(work)
    }

    fn routes(&self, problem: &Problem, Workspace { frontiers, .. }: &Workspace) -> Vec<Route> {
        self.found
            .iter()
            .map(|link| self.route(problem, [&frontiers[0], &frontiers[1]], link))
            .collect()
    }

    fn branches(
        &self,
        problem: &Problem,
        Workspace { frontiers, .. }: &Workspace,
        most: usize,
    ) -> Vec<Branch> {
        let branches =
            interleaved([0, 1].map(|side| frontiers[side].tree.len())).filter_map(|(side, id)| {
                let tree = &frontiers[side];
                let is_primitive = matches!(tree.tree[id].arrival, Arrival::Primitive(..));
                Some(Branch {
                    root: tree.end(),
                    is_primitive,
                    motion: tree.motion(problem, &self.graph, id)?,
                })
            });
        branches.take(if self.is_begun { most } else { 0 }).collect()
    }
}

/// Does one task. Returns the work that took, and the node that it reaches.
fn perform(
    tree: &mut Frontier,
    context: &mut Context,
    ramps: &Ramps,
    task: Task,
) -> (u32, Option<Node>) {
    let id = task.node;
    if f64::from(task.score) + f64::from(task.estimate) >= context.bound {
        return (0, None);
    }
    match task.action {
        Action::QueuePrimitives(pace) => (primitives::queue(tree, context, id, pace), None),
        Action::QueueManoeuvres(level) => {
            manoeuvres::queue(tree, context, ramps, id, level);
            (1, None)
        }
        Action::FollowPassage => (manoeuvres::follow_passage(tree, context, ramps, id), None),
        Action::Primitive(step, repeats) => (1, primitives::take(tree, context, id, step, repeats)),
        Action::Enter(step, repeats) => (4, primitives::enter(tree, context, id, step, repeats)),
        Action::Manoeuvre(manoeuvre) => (1, manoeuvres::drive(tree, context, ramps, id, manoeuvre)),
        // The paper's stop-and-steer primitive, which also changes gear.
        Action::Stop => {
            let from = tree.tree[id];
            let (score, stops) =
                (from.score + context.problem.penalties().stop, from.stops.saturating_add(1));
            let is_closed = from
                .vertex
                .and_then(|it| tree.vertices.get(&(it, None)))
                .is_some_and(|&least| f64::from(least) <= score);
            let standing = Node {
                at: from.at.standing(),
                gear: None,
                arrival: Arrival::Stop,
                is_at_contact: false,
                score,
                stops,
                ..from
            };
            (0, (!is_closed).then_some(standing))
        }
    }
}

/// Adds a node to its tree, and queues what can be done from it.
fn add(
    tree: &mut Frontier,
    context: &mut Context,
    ramps: &Ramps,
    parent: Option<NodeId>,
    mut node: Node,
) -> Option<NodeId> {
    let (problem, pose) = (context.problem, node.at.pose);
    if node.arrival != Arrival::Stop {
        context.fields.prepare(problem, tree.end(), pose, node.nose);
    }
    let estimate = context.estimate(pose, node.nose, node.gear)?;
    node.estimate = estimate as f32;
    if node.arrival != Arrival::Stop && node.level == 0 {
        let crowding = problem.tuning.crowding
            * (1.0 + tree.tree.len() as f64 / problem.tuning.crowding_nodes);
        node.delay = (f64::from(tree.cells.crowd(pose)) * crowding * problem.unit) as f32;
    }
    let (id, scores) = (tree.tree.add(parent, node), [node.score, estimate]);
    if let Some(vertex) = node.vertex {
        tree.vertices.insert((vertex, node.gear), node.score as f32);
    }
    if !problem.model.may_stop() {
        // Most of a speed lattice changes speed, which is seldom needed.
        tree.push(context, 0, id, Action::QueuePrimitives(Pace::Steady), scores);
        tree.push(
            context,
            0,
            id,
            Action::QueuePrimitives(Pace::Changing),
            [node.score, estimate + 0.3 * problem.unit],
        );
        return Some(id);
    }
    let queue = usize::from(node.level) + usize::from(node.level > 0);
    if node.at.curvature.is_some() && tree.may_stop(problem, node.driven) {
        let stopped =
            [node.score + problem.penalties().stop, context.estimate(pose, node.nose, None)?];
        tree.push(context, queue, id, Action::Stop, stopped);
    }
    if !node.is_at_contact {
        let is_far = estimate > problem.tuning.lattice_distance * problem.unit
            && node.gear != Some(Gear::Reverse);
        if is_far && node.vertex.is_some() && node.gear.is_some() {
            primitives::queue(tree, context, id, Pace::Steady);
        } else if node.level == 0 {
            tree.push(
                context,
                if is_far { 0 } else { 2 },
                id,
                Action::QueuePrimitives(Pace::Steady),
                scores,
            );
        }
        manoeuvres::offer(tree, context, ramps, id, node.level);
        if node.level < 2 && node.vertex.is_none() || node.arrival == Arrival::Root {
            tree.push(context, queue.max(1), id, Action::FollowPassage, scores);
        }
    }
    Some(id)
}

//! The two trees' taking of turns, and when to stop.

use std::sync::Arc;

use super::context::Context;
use super::guide::enclosed_end;
use super::link::Link;
use super::queue::Task;
use super::tree::{Node, NodeId, Tree, Via};
use super::{CostTable, Graph, Guide, Problem, Settings};
use crate::curve::{Gear, Motion};
use crate::geometry::{Vector, rotation};
use crate::planner::TreeEdge;
use crate::scene::End;
use crate::world::ClearanceGrid;

/// Links with stops in them wait this long, so that an easy scene gets a link without.
const TASKS_BEFORE_SHUFFLES: u64 = 60;
/// Only a search that drags on is worth scouting for.
const TASKS_BEFORE_SCOUTS: u64 = 5000;
/// The tasks to go on for once there is a path: this many, and so many for each unit of its cost.
const LEAST_PATIENCE: u64 = 25;
const PARKING_PATIENCE: f64 = 10.0;
const ROAD_PATIENCE: f64 = 2.0;
/// The units of cost that any way has, and that earn no patience.
const SHORT_WAY: f64 = 3.5;
/// After this many tasks without a path, a finer grid looks for gaps too narrow for the body.
const TASKS_BEFORE_FINE_GRID: u64 = 60_000;
/// Keeps memory to a few hundred megabytes.
const MAX_NODES: usize = 1_000_000;
/// Driving this far over the estimate may be a detour or needless reversing, so the search goes on for longer.
const DETOUR: f64 = 8.0;
const DETOUR_PATIENCE: f64 = 1.5;
/// In body lengths. Turning round takes more finding than reversing this far, and is usually better.
const FAR_IN_REVERSE: f64 = 4.0;
const PATIENCE_IN_REVERSE: u64 = 800;
const MAX_TRACED_EDGES: usize = 20_000;

/// A path as the search found it.
#[derive(Debug, Clone)]
pub(crate) struct Route {
    pub motions: Vec<Motion>,
    pub lattice_share: f64,
}

/// A resumable search.
#[derive(Debug)]
pub(crate) struct Prac {
    graph: Arc<Graph>,
    settings: Settings,
    /// The start's and the goal's.
    trees: [Tree; 2],
    best: Option<Link>,
    tasks_done: u64,
    last_task: u64,
    /// The end from which nothing more can be reached.
    enclosed: Option<End>,
}

impl Prac {
    pub fn new(
        problem: &Problem,
        graph: Arc<Graph>,
        table: Option<&Arc<CostTable>>,
        settings: Settings,
    ) -> Self {
        let context =
            Context { problem, graph: &graph, settings: &settings, bound: settings.bound };
        let trees = [End::Start, End::Goal].map(|root| {
            Tree::new(root, Guide::new(problem, table.cloned(), root, settings.is_exact()), context)
        });
        let mut search = Self {
            graph,
            settings,
            trees,
            best: None,
            tasks_done: 0,
            last_task: u64::MAX,
            enclosed: None,
        };
        for (side, root) in [(1, End::Goal), (0, End::Start)] {
            for &at in problem.ends(root) {
                let (nose, vertex) =
                    (rotation(at.pose.heading) * Vector::x(), search.graph.vertex_at(&at));
                let node = Node {
                    vertex,
                    is_near_end: true,
                    ..Node::new(at, nose, None, 0.0, 0, Via::Root)
                };
                search.grow(problem, side, |tree, context| tree.add(context, node));
            }
        }
        if let Some(tree) = search.trees.iter().find(|tree| tree.nodes.is_empty()) {
            (search.enclosed, search.last_task) = (Some(tree.root), 0);
        }
        search
    }

    /// Does up to `budget` tasks, and returns whether the search is over.
    pub fn advance(&mut self, problem: &Problem, budget: u32) -> bool {
        for _ in 0..budget {
            if self.tasks_done >= self.last_task {
                break;
            }
            self.tasks_done += 1;
            let (side, task) = self.scouting_task(problem).unwrap_or_else(|| self.best_task());
            let Some(task) = task else {
                let tree = &self.trees[side];
                self.enclosed = (!tree.queue.has_dropped_tasks()).then_some(tree.root);
                self.last_task = 0;
                break;
            };
            self.grow(problem, side, |tree, context| tree.perform(context, task));
            if self.tasks_done == TASKS_BEFORE_FINE_GRID && self.bound().is_infinite() {
                let spacing = Vector::repeat(problem.world.body().core_radius() / 24.0);
                self.enclosed = enclosed_end(problem, &ClearanceGrid::new(&problem.world, spacing));
            }
            if self.enclosed.is_some()
                || self.trees[0].nodes.len() + self.trees[1].nodes.len() > MAX_NODES
            {
                self.last_task = 0;
            }
        }
        self.tasks_done >= self.last_task
    }

    fn scouting_task(&mut self, problem: &Problem) -> Option<(usize, Option<Task>)> {
        let is_due = self.tasks_done > TASKS_BEFORE_SCOUTS && self.tasks_done % 5 < 2;
        if !is_due || self.best.is_some() || self.settings.is_exact() {
            return None;
        }
        let context =
            Context { problem, graph: &self.graph, settings: &self.settings, bound: self.bound() };
        let side = (self.tasks_done % 2) as usize;
        Some((side, Some(self.trees[side].scouting_task(context)?)))
    }

    /// The side whose turn it is, and its best task unless it has none of any use.
    fn best_task(&mut self) -> (usize, Option<Task>) {
        let (side, bound) = (self.next_side(), self.bound());
        // With λ = 1 a score is a lower bound, so one tree alone proves that nothing is cheaper.
        let is_of_use =
            |task: &Task| !self.settings.is_exact() || f64::from(task.score) < bound * (1.0 + 1e-6);
        (side, self.trees[side].queue.pop().filter(is_of_use))
    }

    /// A tree that is boxed in has the shorter queue, and gets most of the turns.
    fn next_side(&self) -> usize {
        let turn = (self.tasks_done % 2) as usize;
        if (self.tasks_done / 2).is_multiple_of(3) {
            turn
        } else {
            usize::from(self.trees[1].queue.len() < self.trees[0].queue.len())
        }
    }

    fn bound(&self) -> f64 {
        self.best.as_ref().map_or(self.settings.bound, |link| link.cost - 1e-9)
    }

    fn grow(
        &mut self,
        problem: &Problem,
        side: usize,
        add: impl FnOnce(&mut Tree, Context) -> Option<NodeId>,
    ) {
        let context =
            Context { problem, graph: &self.graph, settings: &self.settings, bound: self.bound() };
        let [start, goal] = &mut self.trees;
        let (tree, other) = if side == 0 { (start, goal) } else { (goal, start) };
        if let Some(link) = add(tree, context)
            .and_then(|id| tree.link(context, id, other, self.tasks_done >= TASKS_BEFORE_SHUFFLES))
        {
            self.best = Some(link);
            if !self.settings.is_exact() {
                self.last_task = self.last_task.min(self.tasks_done + self.patience(problem));
            }
        }
    }

    /// How many more tasks to spend on beating the best path.
    fn patience(&self, problem: &Problem) -> u64 {
        let motions = self.route(problem).map_or_else(Vec::new, |route| route.motions);
        let driving: f64 = motions.iter().map(|motion| problem.driver.motion_cost(motion)).sum();
        let is_detour = !problem.driver.is_road()
            && driving > self.trees[0].nodes[0].left + DETOUR * problem.unit();
        let reversing = motions.iter().filter(|motion| motion.gear == Gear::Reverse);
        let reverses_far = reversing.map(Motion::length).sum::<f64>()
            > FAR_IN_REVERSE * problem.world.body().length();
        let least = if reverses_far { PATIENCE_IN_REVERSE } else { LEAST_PATIENCE };
        let share = if is_detour { DETOUR_PATIENCE } else { self.settings.patience };
        // The farther there is to go, the more there is to gain.
        let per_unit = if problem.driver.is_road() { ROAD_PATIENCE } else { PARKING_PATIENCE };
        least
            + (per_unit * (self.bound() / problem.unit() - SHORT_WAY).max(0.0)
                + self.tasks_done as f64 * share) as u64
    }

    pub fn tasks_done(&self) -> u64 {
        self.tasks_done
    }

    /// Once the search is over without a path: the end that is proved to have no way to the other.
    pub fn enclosed(&self) -> Option<End> {
        self.enclosed.filter(|_| self.best.is_none())
    }

    /// The cheapest path so far.
    pub fn route(&self, problem: &Problem) -> Option<Route> {
        let link = self.best.as_ref()?;
        let context =
            Context { problem, graph: &self.graph, settings: &self.settings, bound: f64::INFINITY };
        let mut on_lattice = 0.0;
        let [mut motions, arrival] = [0, 1].map(|side| {
            let tree = &self.trees[side];
            let edges = tree
                .lineage(link.nodes[side])
                .filter_map(|node| Some((node.via, tree.motion(context, node)?)));
            let edges = edges.inspect(|(via, motion)| {
                on_lattice += if matches!(via, Via::Step(_)) { motion.length() } else { 0.0 }
            });
            edges.map(|(_, motion)| motion).collect::<Vec<_>>()
        });
        motions.reverse();
        motions.extend(link.motions.iter().cloned().chain(arrival));
        let length: f64 = motions.iter().map(Motion::length).sum();
        let lattice_share = if length > 0.0 { (on_lattice / length).min(1.0) } else { 0.0 };
        Some(Route { motions: problem.with_ends(motions), lattice_share })
    }

    /// Both trees' edges, each tree's in the order they grew.
    pub fn edges(&self, problem: &Problem) -> Vec<TreeEdge> {
        let context =
            Context { problem, graph: &self.graph, settings: &self.settings, bound: f64::INFINITY };
        let longer = self.trees[0].nodes.len().max(self.trees[1].nodes.len());
        let nodes = (0..longer).flat_map(|index| {
            self.trees.iter().filter_map(move |tree| Some((tree, tree.nodes.get(index)?)))
        });
        let edges = nodes.filter_map(|(tree, node)| {
            let points = tree.motion(context, node)?.points(problem.origin);
            Some(TreeEdge { root: tree.root, on_lattice: matches!(node.via, Via::Step(_)), points })
        });
        edges.take(MAX_TRACED_EDGES).collect()
    }
}

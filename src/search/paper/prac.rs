//! PrAC, Primitive A* Connect: section V-B of the paper, on primitives alone.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::off_lattice;
use crate::curve::{Gear, Motion};
use crate::geometry::{Vector, rotation, wrap};
use crate::scene::End;
use crate::search::core::{NodeId, Queue, Tree};
use crate::search::graph::{Graph, SpeedClass, Vertex};
use crate::search::heuristic::{Fields, LatticeTable};
use crate::search::problem::Problem;
use crate::search::section::{Section, SectionPath};
use crate::search::workspace::{self, Branch, Ending, SectionSearch, Workspace};
use crate::steer::VehicleState;
use crate::world::{Exemption, Verdict};

/// The most nodes in both trees, which keeps memory to a few hundred megabytes.
const MAX_NODES: usize = 2_000_000;
/// The place among the leaves of a node that is closed.
const CLOSED: u32 = u32::MAX;
const ENDS: [End; 2] = [End::Start, End::Goal];

/// A state that one of the paper's two trees has reached.
#[derive(Debug, Clone, Copy)]
struct PaperNode {
    at: VehicleState,
    /// The nearest vertex, Round(`at`). Only a root may differ from it.
    vertex: Vertex,
    is_on_lattice: bool,
    /// The gear that the vehicle really uses; `None` at a standstill.
    gear: Option<Gear>,
    /// The cost from its tree's root: the paper's g.
    cost: f64,
    driven: f64,
    root: u32,
    edge: PaperEdge,
}

/// The way in which a node is reached from its parent.
#[derive(Debug, Clone, Copy, PartialEq)]
enum PaperEdge {
    /// No motion, at a root or a stop.
    None,
    Primitive(u32),
    /// One of Algorithm 1's motions.
    OffLattice(u32),
}

/// A leaf as the other tree's heuristic sees it.
#[derive(Debug, Clone, Copy)]
struct Leaf {
    id: NodeId,
    /// Its g, less its distance around the obstacles from its own root.
    excess: f32,
}

/// One of the two trees, `T_s` or `T_g`.
#[derive(Debug, Default)]
struct PaperTree {
    tree: Tree<PaperNode>,
    /// The open set O by f′. A node waits with a lower bound on its h, and `false`, until it first
    /// comes up.
    open: Queue<(NodeId, bool)>,
    /// The open set again, as a list to be scanned, and each node's place in that list.
    leaves: Vec<Leaf>,
    places: Vec<u32>,
    /// The cheapest node for each [`label`].
    best: FxHashMap<(Vertex, Option<Gear>), NodeId>,
    motions: Vec<Motion>,
}

#[derive(Debug)]
pub(crate) struct PaperPrac {
    graph: Arc<Graph>,
    table: Arc<LatticeTable>,
    section: Section,
    lambda: f64,
    /// Whether the heuristic aims at the other tree's open set. Aiming at its roots is far quicker.
    is_front_to_front: bool,
    sides: [PaperTree; 2],
    turn: usize,
    /// The cheapest meeting: a node of each tree, and the direct motion between them.
    best: Option<([NodeId; 2], Option<Motion>)>,
    bound: f64,
}

impl PaperPrac {
    /// A search, which with `known`, the cost of a known path, looks only for a cheaper one.
    pub fn new(
        section: Section,
        graph: Arc<Graph>,
        table: Arc<LatticeTable>,
        lambda: f64,
        known: Option<f64>,
    ) -> Self {
        let (bound, is_front_to_front) = (known.unwrap_or(f64::INFINITY), known.is_none());
        let (sides, turn, best) = Default::default();
        Self { graph, table, section, lambda, is_front_to_front, sides, turn, best, bound }
    }

    /// The weighted fScore.
    fn f(&self, g: f64, h: f64) -> f64 {
        0.5 * self.lambda * g + (1.0 - 0.5 * self.lambda) * h
    }

    /// The distance around the obstacles from a node to one end. It is no lower bound, so with λ =
    /// 1 it is zero.
    fn distance(&self, problem: &Problem, fields: &Fields, to: usize, node: &PaperNode) -> f64 {
        let facing = if node.is_on_lattice {
            self.graph.facing(node.vertex.state)
        } else {
            rotation(node.at.pose.heading) * Vector::x()
        };
        let known =
            fields.at(problem, ENDS[1 - to], node.at.pose, facing).filter(|_| self.lambda < 1.0);
        known.map_or(0.0, |(distance, _)| distance.max(0.0))
    }

    /// The paper's h′: the cost between two nodes with no obstacles.
    fn unobstructed(&self, side: usize, i: &PaperNode, j: &PaperNode) -> f64 {
        let [from, to] = if side == 0 { [i, j] } else { [j, i] };
        if from.is_on_lattice && to.is_on_lattice {
            self.table.between(from.vertex, to.vertex)
        } else {
            from.at.pose.distance(to.at.pose)
        }
    }

    /// A lower bound on the cost from a node to the other tree's roots, and the root that gives it.
    fn h_to_roots(&self, side: usize, i: &PaperNode) -> (f64, NodeId) {
        let other = &self.sides[1 - side].tree;
        let roots = (0..self.section.roots[1 - side].len().min(other.len()) as NodeId)
            .map(|j| (self.unobstructed(side, i, &other[j]) + other[j].cost, j));
        roots.fold((f64::INFINITY, 0), |best, next| if next.0 < best.0 { next } else { best })
    }

    /// Equation 9: the least h′(i, j) + g(j) over the other tree's open set, and the j that gives it.
    fn h(&self, problem: &Problem, fields: &Fields, side: usize, i: &PaperNode) -> (f64, NodeId) {
        let (other, distance) =
            (&self.sides[1 - side], self.distance(problem, fields, 1 - side, i));
        if !self.is_front_to_front || other.leaves.is_empty() {
            return self.h_to_roots(side, i);
        }
        other.leaves.iter().fold((f64::INFINITY, 0), |best, leaf| {
            // No way from i to j is shorter than the difference of their distances from one end.
            let around = distance + f64::from(leaf.excess) * (1.0 - 1e-6);
            if around >= best.0 {
                return best;
            }
            let j = &other.tree[leaf.id];
            let h = around.max(self.unobstructed(side, i, j) + j.cost);
            if h < best.0 { (h, leaf.id) } else { best }
        })
    }

    fn add(
        &mut self,
        problem: &Problem,
        fields: &Fields,
        side: usize,
        parent: Option<NodeId>,
        node: PaperNode,
    ) {
        let least =
            self.h_to_roots(side, &node).0.max(self.distance(problem, fields, 1 - side, &node));
        let excess = (node.cost - self.distance(problem, fields, side, &node)) as f32;
        let key = self.f(node.cost, least);
        let PaperTree { tree, open, leaves, places, best, .. } = &mut self.sides[side];
        let id = tree.add(parent, node);
        open.push(key, (id, false));
        places.push(leaves.len() as u32);
        leaves.push(Leaf { id, excess });
        if !node.is_on_lattice {
            return;
        }
        if let Some(worse) =
            best.insert(label(node.vertex, node.gear, node.at.curvature.is_none()), id)
        {
            self.sides[side].close(worse);
        }
        // The trees meet if the other has this vertex, in any gear.
        let [forward, reverse] = [Gear::Forward, Gear::Reverse].map(|gear| (Some(gear), false));
        for (gear, is_free) in [(node.gear, false), (None, false), (None, true), forward, reverse] {
            if let Some(&j) = self.sides[1 - side].best.get(&label(node.vertex, gear, is_free)) {
                self.meet(problem, side, [id, j], None);
            }
        }
    }

    /// Takes note of a way through both trees, if it is the cheapest so far.
    fn meet(
        &mut self,
        problem: &Problem,
        side: usize,
        [i, j]: [NodeId; 2],
        direct: Option<Motion>,
    ) {
        let nodes = if side == 0 { [i, j] } else { [j, i] };
        let [from, to] = [0, 1].map(|side| &self.sides[side].tree[nodes[side]]);
        let curvatures = from.at.curvature.zip(to.at.curvature);
        let must_stop = from.gear.zip(to.gear).is_some_and(|(a, b)| a != b)
            || direct.is_none() && curvatures.is_some_and(|(a, b)| a != b);
        let between =
            direct.as_ref().map_or(0.0, |motion| problem.motion_cost(motion, motion.gear));
        let cost =
            from.cost + between + to.cost + if must_stop { problem.penalties().stop } else { 0.0 };
        let exemptions = [self.exemption(0, from), self.exemption(1, to)];
        if cost < self.bound - 1e-9 && problem.are_clear(direct.as_slice(), exemptions) {
            let earlier = self.best.replace((nodes, direct));
            if self.section.suits_start(problem, || self.route()) {
                self.bound = cost;
            } else {
                self.best = earlier;
            }
        }
    }

    /// Tries the direct motion p from i to j, if it is one of the lattice's candidates.
    fn try_direct(&mut self, problem: &Problem, side: usize, [i, j]: [NodeId; 2]) {
        let (own, other) = (self.sides[side].tree[i], self.sides[1 - side].tree[j]);
        let [from, to] = if side == 0 { [own.at, other.at] } else { [other.at, own.at] };
        let (distance, turn) = (from.pose.distance(to.pose), from.pose.heading - to.pose.heading);
        if distance < 1e-9 && wrap(turn).abs() < 1e-9 && from.speed == to.speed {
            return self.meet(problem, side, [i, j], None);
        }
        let longest = self.graph.longest_candidate(distance);
        let gears = problem.penalties().gears_from(own.gear);
        for gear in gears.filter(|&gear| other.gear.is_none_or(|it| it == gear)) {
            if let Some(motion) = problem.connect([&from, &to], gear, longest) {
                self.meet(problem, side, [i, j], Some(motion));
            }
        }
    }

    /// Expands a node by the primitives (the paper's `E_R(i)`), or a root that is off the lattice by
    /// steering on to it (`E_q`). Returns the work, in primitives tried.
    fn expand(&mut self, problem: &Problem, fields: &mut Fields, side: usize, id: NodeId) -> u32 {
        let (graph, i, mut tried) = (self.graph.clone(), self.sides[side].tree[id], 0);
        for gear in problem.penalties().gears_from(i.gear) {
            let outward = if side == 0 { gear } else { gear.opposite() };
            let fans = graph.steered(i.vertex, i.at.curvature.is_none()).flat_map(|from| {
                [SpeedClass::Steady, SpeedClass::Changing]
                    .map(|it| graph.fan(from.state, outward, it))
            });
            for index in fans.flatten() {
                let (work, reached) = if i.is_on_lattice {
                    (1, self.by_primitive(problem, fields, (side, &i), index, gear))
                } else {
                    (50, self.on_to_lattice(problem, (side, &i), index, gear))
                };
                tried += work;
                if let Some(j) =
                    reached.filter(|j| self.is_better(side, (j.vertex, j.gear), j.cost))
                {
                    self.add(problem, fields, side, Some(id), j);
                }
            }
        }
        // The primitives that stop and steer, and so also change gear.
        let cost = i.cost + problem.penalties().stop;
        let may_stop = i.at.curvature.is_some()
            && (side == 1 || i.driven >= problem.initial_state.stopping_distance);
        let is_new = !i.is_on_lattice || self.is_better(side, label(i.vertex, None, true), cost);
        if may_stop && cost < self.bound && is_new {
            let node =
                PaperNode { at: i.at.standing(), gear: None, cost, edge: PaperEdge::None, ..i };
            self.add(problem, fields, side, Some(id), node);
        }
        tried
    }

    /// The node to which a primitive leads from the vertex `i`, if it is of use and clear.
    fn by_primitive(
        &self,
        problem: &Problem,
        fields: &mut Fields,
        (side, i): (usize, &PaperNode),
        index: u32,
        gear: Gear,
    ) -> Option<PaperNode> {
        let (edge, per_metre) = (self.graph.edge(index), problem.penalties().per_metre(gear));
        let (vertex, mut cost) = (i.vertex.after(edge), i.cost + edge.cost * per_metre);
        self.is_better(side, (vertex, Some(gear)), cost).then_some(())?;
        let motion = || self.graph.motion(i.vertex, edge);
        match self.graph.test(&mut fields.passages.grid, &problem.world, i.vertex, edge) {
            Verdict::Clear => {}
            Verdict::Undecided if self.is_clear(problem, side, i, &motion()) => {}
            _ => return None,
        }
        if problem.zones.has_costs() {
            cost += problem.zones.surcharge(&motion()) * per_metre;
        }
        let (at, driven) = (self.graph.state_at(vertex), i.driven + f64::from(edge.length));
        let edge = PaperEdge::Primitive(index);
        Some(PaperNode { at, vertex, gear: Some(gear), cost, driven, edge, ..*i })
    }

    /// The vertex near a primitive's end to which Algorithm 1 leads from `i`, if the way is clear.
    fn on_to_lattice(
        &mut self,
        problem: &Problem,
        (side, i): (usize, &PaperNode),
        index: u32,
        gear: Gear,
    ) -> Option<PaperNode> {
        let end = i.vertex.after(self.graph.edge(index));
        let (vertex, motion) =
            off_lattice::connect(problem, &self.graph, (ENDS[side], &i.at), end, gear)?;
        self.is_clear(problem, side, i, &motion).then_some(())?;
        let (cost, driven) =
            (i.cost + problem.motion_cost(&motion, gear), i.driven + motion.length());
        let edge = PaperEdge::OffLattice(self.sides[side].motions.len() as u32);
        self.sides[side].motions.push(motion);
        let (at, gear) = (self.graph.state_at(vertex), Some(gear));
        Some(PaperNode { at, vertex, is_on_lattice: true, gear, cost, driven, edge, ..*i })
    }

    fn is_clear(&self, problem: &Problem, side: usize, from: &PaperNode, motion: &Motion) -> bool {
        let exemptions = [self.exemption(side, from), Exemption::default()];
        problem.are_clear(std::slice::from_ref(motion), exemptions)
    }

    /// Whether reaching a vertex at this cost is worth a node.
    fn is_better(&self, side: usize, label: (Vertex, Option<Gear>), cost: f64) -> bool {
        let PaperTree { tree, best, places, .. } = &self.sides[side];
        // Only the cheapest path needs a closed vertex to be opened again.
        let is_beaten = |&id: &NodeId| {
            cost < tree[id].cost - 1e-9 && (self.lambda == 1.0 || places[id as usize] != CLOSED)
        };
        cost < self.bound && best.get(&label).is_none_or(is_beaten)
    }

    fn exemption(&self, side: usize, node: &PaperNode) -> Exemption {
        self.section.roots[side][node.root as usize].exemption.after(node.driven)
    }

    /// The motion between a node and its parent, as the vehicle drives it.
    fn motion(&self, side: usize, id: NodeId) -> Option<Motion> {
        let PaperTree { tree, motions, .. } = &self.sides[side];
        let outward = match tree[id].edge {
            PaperEdge::None => return None,
            PaperEdge::Primitive(index) => {
                self.graph.motion(tree[tree.parent(id)?].vertex, self.graph.edge(index))
            }
            PaperEdge::OffLattice(index) => motions[index as usize].clone(),
        };
        Some(if side == 0 { outward } else { outward.reversed(tree[id].at.pose) })
    }

    fn route(&self) -> Option<SectionPath> {
        let (nodes, direct) = self.best.as_ref()?;
        let lineage = |side: usize| self.sides[side].tree.lineage(nodes[side]);
        let to_root = |side: usize| lineage(side).filter_map(move |id| self.motion(side, id));
        let mut motions: Vec<_> = to_root(0).collect();
        motions.reverse();
        motions.extend(direct.clone().into_iter().chain(to_root(1)));
        let edges =
            (0..2).flat_map(|side| lineage(side).map(move |id| self.sides[side].tree[id].edge));
        let primitives = edges.map(|edge| match edge {
            PaperEdge::Primitive(index) => f64::from(self.graph.edge(index).length),
            _ => 0.0,
        });
        let root = |side: usize| self.sides[side].tree[nodes[side]].root as usize;
        let roots = [0, 1].map(|side| self.section.roots[side][root(side)].clone());
        let lengths = [primitives.sum(), motions.iter().map(Motion::length).sum()];
        Some(SectionPath { roots, motions, score: self.bound, lengths })
    }

    fn plant(&mut self, problem: &Problem, fields: &Fields) {
        for side in [1, 0] {
            for (state, root) in self.section.roots[side].clone().into_iter().zip(0..) {
                let (at, gear, cost, driven) = (state.at, state.gear, state.score, state.driven);
                let (vertex, edge) = (self.graph.nearest(&at), PaperEdge::None);
                let is_on_lattice = self.graph.vertex_at(&at).is_some();
                let node = PaperNode { at, vertex, is_on_lattice, gear, cost, driven, root, edge };
                self.add(problem, fields, side, None, node);
            }
        }
        // The goal's roots had no other tree to aim at.
        self.sides[1].open.zero_keys();
    }
}

impl SectionSearch for PaperPrac {
    fn step(&mut self, problem: &Problem, workspace: &mut Workspace) -> Result<u32, Ending> {
        let fields = &mut workspace.fields;
        if self.sides[0].tree.len() == 0 {
            self.plant(problem, fields);
        }
        let side = self.turn;
        if self.best.is_some() && self.lambda < 1.0 {
            return Err(Ending::Satisfied);
        } else if self.sides[0].tree.len() + self.sides[1].tree.len() > MAX_NODES {
            return Err(Ending::OutOfMemory);
        }
        // With λ = 1, f′ is half of a lower bound, so one tree alone proves that nothing is cheaper.
        let is_of_use =
            |(key, _): &(f64, _)| self.lambda < 1.0 || 2.0 * key < self.bound * (1.0 + 1e-6);
        let (_, (id, has_full_estimate)) =
            self.sides[side].open.pop().filter(is_of_use).ok_or(Ending::Exhausted)?;
        if self.sides[side].places[id as usize] == CLOSED {
            return Ok(0);
        }
        let i = self.sides[side].tree[id];
        let (h, j) = self.h(problem, fields, side, &i);
        let scanned =
            if self.is_front_to_front { self.sides[1 - side].leaves.len() as u32 / 500 } else { 0 };
        let key = self.f(i.cost, h);
        if !has_full_estimate && key > self.sides[side].open.least_key() {
            self.sides[side].open.push(key, (id, true));
            return Ok(1 + scanned);
        }
        self.sides[side].close(id);
        if self.lambda < 1.0 {
            fields.prepare(problem, ENDS[side], i.at.pose, self.graph.facing(i.vertex.state));
        }
        self.try_direct(problem, side, [id, j]);
        self.turn = 1 - side;
        Ok(2 + scanned + self.expand(problem, fields, side, id) / 8)
    }

    fn routes(&self, _: &Problem, _: &Workspace) -> Vec<SectionPath> {
        self.route().into_iter().collect()
    }

    fn branches(&self, _: &Problem, _: &Workspace, most: usize) -> Vec<Branch> {
        workspace::branches([0, 1].map(|side| self.sides[side].tree.len()), most, |side, id| {
            let is_primitive = matches!(self.sides[side].tree[id].edge, PaperEdge::Primitive(_));
            Some((self.motion(side, id)?, is_primitive))
        })
    }
}

impl PaperTree {
    /// Takes a node out of the open set.
    fn close(&mut self, id: NodeId) {
        let place = std::mem::replace(&mut self.places[id as usize], CLOSED);
        if place != CLOSED {
            self.leaves.swap_remove(place as usize);
            if let Some(moved) = self.leaves.get(place as usize) {
                self.places[moved.id as usize] = place;
            }
        }
    }
}

/// The key of a vertex in a gear. With its steering free, a vertex stands for every curvature.
fn label(mut vertex: Vertex, gear: Option<Gear>, is_free: bool) -> (Vertex, Option<Gear>) {
    if is_free {
        vertex.state.curvature = u16::MAX;
    }
    (vertex, gear)
}

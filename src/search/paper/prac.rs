//! PrAC, Primitive A* Connect: section V-B of the paper, on primitives alone.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::off_lattice;
use crate::curve::{Gear, Motion};
use crate::geometry::{Vector, rotation, wrap};
use crate::scene::End;
use crate::search::core::{NodeId, Queue, Tree};
use crate::search::graph::{Graph, Pace, Vertex};
use crate::search::heuristic::{Fields, LatticeTable};
use crate::search::problem::Problem;
use crate::search::section::{Route, Section, Solution};
use crate::search::workspace::{Branch, Ending, SectionSearch, Workspace, interleaved};
use crate::steer::VehicleState;
use crate::world::{Exemption, Verdict};

/// Keeps memory to a few hundred megabytes.
const MAX_NODES: usize = 2_000_000;
const ENDS: [End; 2] = [End::Start, End::Goal];

#[derive(Debug, Clone, Copy)]
struct Node {
    at: VehicleState,
    /// Round(`at`), which is `at` itself but at a root off the lattice.
    vertex: Vertex,
    is_on_lattice: bool,
    /// The gear that the vehicle really uses; `None` at a standstill.
    gear: Option<Gear>,
    /// g, from its tree's root.
    cost: f64,
    driven: f64,
    root: u32,
    edge: Edge,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Edge {
    /// At a root or a stop.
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

/// `T_s` or `T_g`.
#[derive(Debug, Default)]
struct Side {
    tree: Tree<Node>,
    /// O, by f′. A vertex waits with a lower bound on its h until it first comes up.
    open: Queue<(NodeId, bool)>,
    /// O again, to be scanned; and each node's place in it.
    leaves: Vec<Leaf>,
    places: Vec<u32>,
    best: FxHashMap<(Vertex, Option<Gear>), NodeId>,
    motions: Vec<Motion>,
}

#[derive(Debug)]
pub(crate) struct PaperPrac {
    graph: Arc<Graph>,
    table: Arc<LatticeTable>,
    section: Section,
    lambda: f64,
    /// Without it, the heuristic aims at the other tree's roots, which is far quicker to work out.
    is_front_to_front: bool,
    sides: [Side; 2],
    turn: usize,
    /// The cheapest meeting: a node of each tree, and the direct motion between them.
    best: Option<([NodeId; 2], Option<Motion>)>,
    bound: f64,
}

impl PaperPrac {
    /// With `known`, the cost of a path that is known already, it looks only for a cheaper one.
    pub fn new(
        section: Section,
        graph: Arc<Graph>,
        table: Arc<LatticeTable>,
        lambda: f64,
        known: Option<f64>,
    ) -> Self {
        let (bound, sides) = (known.unwrap_or(f64::INFINITY), Default::default());
        Self {
            graph,
            table,
            section,
            lambda,
            is_front_to_front: known.is_none(),
            sides,
            turn: 0,
            best: None,
            bound,
        }
    }

    /// The weighted fScore.
    fn f(&self, g: f64, h: f64) -> f64 {
        0.5 * self.lambda * g + (1.0 - 0.5 * self.lambda) * h
    }

    /// From a node to one end around the obstacles. That is no lower bound, so λ = 1 goes without it.
    fn distance(&self, problem: &Problem, fields: &Fields, to: usize, node: &Node) -> f64 {
        let nose = if node.is_on_lattice {
            self.graph.nose(node.vertex.state)
        } else {
            rotation(node.at.pose.heading) * Vector::x()
        };
        let known =
            fields.at(problem, ENDS[1 - to], node.at.pose, nose).filter(|_| self.lambda < 1.0);
        known.map_or(0.0, |(distance, _)| distance.max(0.0))
    }

    /// h′ with no obstacles.
    fn unobstructed(&self, side: usize, i: &Node, j: &Node) -> f64 {
        let [from, to] = if side == 0 { [i, j] } else { [j, i] };
        if from.is_on_lattice && to.is_on_lattice {
            self.table.between(from.vertex, to.vertex)
        } else {
            from.at.pose.distance(to.at.pose)
        }
    }

    /// The cheapest that the way from a node to the other tree's roots can be.
    fn h_to_roots(&self, side: usize, i: &Node) -> (f64, NodeId) {
        let other = &self.sides[1 - side].tree;
        let roots = (0..self.section.roots[1 - side].len().min(other.len()) as NodeId)
            .map(|j| (self.unobstructed(side, i, &other[j]) + other[j].cost, j));
        roots.fold((f64::INFINITY, 0), |best, next| if next.0 < best.0 { next } else { best })
    }

    /// Equation 9: the least h′(i, j) + g(j) over the other tree's open set, and the j that gives it.
    fn h(&self, problem: &Problem, fields: &Fields, side: usize, i: &Node) -> (f64, NodeId) {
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
        node: Node,
    ) {
        let least =
            self.h_to_roots(side, &node).0.max(self.distance(problem, fields, 1 - side, &node));
        let excess = (node.cost - self.distance(problem, fields, side, &node)) as f32;
        let key = self.f(node.cost, least);
        let Side { tree, open, leaves, places, best, .. } = &mut self.sides[side];
        let id = tree.add(parent, node);
        open.push(key, (id, false));
        places.push(leaves.len() as u32);
        leaves.push(Leaf { id, excess });
        if node.is_on_lattice {
            if let Some(worse) =
                best.insert(label(node.vertex, node.gear, node.at.curvature.is_none()), id)
            {
                self.sides[side].close(worse);
            }
            let labels = [(node.gear, false), (None, false), (None, true)]
                .map(|(gear, is_free)| label(node.vertex, gear, is_free));
            let gears =
                [Gear::Forward, Gear::Reverse].map(|gear| label(node.vertex, Some(gear), false));
            for key in labels.into_iter().chain(gears) {
                if let Some(&j) = self.sides[1 - side].best.get(&key) {
                    self.meet(problem, side, [id, j], None);
                }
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
        let wheels = from.at.curvature.zip(to.at.curvature);
        let must_stop = from.gear.zip(to.gear).is_some_and(|(a, b)| a != b)
            || direct.is_none() && wheels.is_some_and(|(a, b)| a != b);
        let between =
            direct.as_ref().map_or(0.0, |motion| problem.motion_cost(motion, motion.gear));
        let cost =
            from.cost + between + to.cost + if must_stop { problem.penalties().stop } else { 0.0 };
        let exemptions =
            [0, 1].map(|side| self.exemption(side, &self.sides[side].tree[nodes[side]]));
        if cost < self.bound - 1e-9 && problem.are_clear(direct.as_slice(), exemptions) {
            let earlier = self.best.replace((nodes, direct));
            let is_drivable =
                |route| problem.momentum.allows_path(&Solution::of(problem, &[route]).motions);
            if problem.momentum.gear.is_none() || self.route().is_some_and(is_drivable) {
                self.bound = cost;
            } else {
                self.best = earlier;
            }
        }
    }

    /// The motion p from i to j, if it is one of the lattice's candidates.
    fn try_direct(&mut self, problem: &Problem, side: usize, [i, j]: [NodeId; 2]) {
        let (own, other) = (self.sides[side].tree[i], self.sides[1 - side].tree[j]);
        let [from, to] = if side == 0 { [own, other] } else { [other, own] };
        let distance = from.at.pose.distance(to.at.pose);
        if distance < 1e-9
            && wrap(from.at.pose.heading - to.at.pose.heading).abs() < 1e-9
            && from.at.speed == to.at.speed
        {
            return self.meet(problem, side, [i, j], None);
        }
        for &gear in problem.penalties().gears() {
            let rolls = [from, to].iter().all(|end| end.gear.is_none_or(|own| own == gear));
            let longest = self.graph.longest_candidate(distance);
            if let Some(motion) =
                rolls.then(|| problem.connect([&from.at, &to.at], gear, longest)).flatten()
            {
                self.meet(problem, side, [i, j], Some(motion));
            }
        }
    }

    /// Applies `E_R(i)`, or at a root off the lattice `E_q`. Returns how many motions it tried.
    fn expand(&mut self, problem: &Problem, fields: &mut Fields, side: usize, id: NodeId) -> u32 {
        let (graph, i, mut tried) = (self.graph.clone(), self.sides[side].tree[id], 0);
        let exemptions = [self.exemption(side, &i), Exemption::default()];
        for &gear in
            problem.penalties().gears().iter().filter(|&&gear| i.gear.is_none_or(|own| own == gear))
        {
            let outward = if side == 0 { gear } else { gear.opposite() };
            let fans = graph.steered(i.vertex, i.at.curvature.is_none()).flat_map(|from| {
                [Pace::Steady, Pace::Changing].map(|pace| graph.fan(from.state, outward, pace))
            });
            for index in fans.flatten() {
                let (step, per_metre) = (graph.step(index), problem.penalties().per_metre(gear));
                let (mut vertex, mut edge) = (i.vertex.after(step), Edge::Primitive(index));
                let (mut cost, mut length) =
                    (i.cost + step.cost * per_metre, f64::from(step.length));
                tried += if i.is_on_lattice { 1 } else { 50 };
                if i.is_on_lattice {
                    let motion = || graph.motion(i.vertex, step);
                    let is_clear = self.is_better(side, label(vertex, Some(gear), false), cost)
                        && match graph.test(
                            &mut fields.passages.grid,
                            &problem.world,
                            i.vertex,
                            step,
                        ) {
                            Verdict::Undecided => problem.are_clear(&[motion()], exemptions),
                            verdict => verdict == Verdict::Clear,
                        };
                    if !is_clear {
                        continue;
                    } else if problem.zones.has_costs() {
                        cost += problem.zones.surcharge(&motion()) * per_metre;
                    }
                } else {
                    let found =
                        off_lattice::connect(problem, &graph, (ENDS[side], &i.at), vertex, gear);
                    let Some((to, motion)) = found
                        .filter(|(_, it)| problem.are_clear(std::slice::from_ref(it), exemptions))
                    else {
                        continue;
                    };
                    (vertex, edge) = (to, Edge::OffLattice(self.sides[side].motions.len() as u32));
                    (cost, length) = (i.cost + problem.motion_cost(&motion, gear), motion.length());
                    self.sides[side].motions.push(motion);
                }
                if self.is_better(side, label(vertex, Some(gear), false), cost) {
                    let (at, driven) = (graph.waypoint(vertex), i.driven + length);
                    let node = Node {
                        at,
                        vertex,
                        is_on_lattice: true,
                        gear: Some(gear),
                        cost,
                        driven,
                        edge,
                        ..i
                    };
                    self.add(problem, fields, side, Some(id), node);
                }
            }
        }
        // The primitives that stop and steer, and so also change gear.
        let cost = i.cost + problem.penalties().stop;
        let may_stop = i.at.curvature.is_some()
            && (side == 1 || i.driven >= problem.momentum.stopping_distance);
        if may_stop
            && cost < self.bound
            && (!i.is_on_lattice || self.is_better(side, label(i.vertex, None, true), cost))
        {
            self.add(
                problem,
                fields,
                side,
                Some(id),
                Node { at: i.at.standing(), gear: None, cost, edge: Edge::None, ..i },
            );
        }
        tried
    }

    fn is_better(&self, side: usize, label: (Vertex, Option<Gear>), cost: f64) -> bool {
        let Side { tree, best, places, .. } = &self.sides[side];
        // Only the cheapest path needs a closed vertex to be opened again.
        let is_beaten = |&id: &NodeId| {
            cost < tree[id].cost - 1e-9 && (self.lambda == 1.0 || places[id as usize] != u32::MAX)
        };
        cost < self.bound && best.get(&label).is_none_or(is_beaten)
    }

    fn exemption(&self, side: usize, node: &Node) -> Exemption {
        self.section.roots[side][node.root as usize].exemption.after(node.driven)
    }

    /// Between a node and its parent, as the vehicle drives it.
    fn motion(&self, side: usize, id: NodeId) -> Option<Motion> {
        let Side { tree, motions, .. } = &self.sides[side];
        let outward = match tree[id].edge {
            Edge::None => return None,
            Edge::Primitive(step) => {
                self.graph.motion(tree[tree.parent(id)?].vertex, self.graph.step(step))
            }
            Edge::OffLattice(index) => motions[index as usize].clone(),
        };
        Some(if side == 0 { outward } else { outward.reversed(tree[id].at.pose) })
    }

    fn route(&self) -> Option<Route> {
        let (nodes, direct) = self.best.as_ref()?;
        let lineage =
            |side: usize| self.sides[side].tree.lineage(nodes[side]).map(move |id| (side, id));
        let mut motions: Vec<_> =
            lineage(0).filter_map(|(side, id)| self.motion(side, id)).collect();
        motions.reverse();
        motions.extend(
            direct
                .clone()
                .into_iter()
                .chain(lineage(1).filter_map(|(side, id)| self.motion(side, id))),
        );
        let primitives =
            lineage(0).chain(lineage(1)).map(|(side, id)| match self.sides[side].tree[id].edge {
                Edge::Primitive(step) => f64::from(self.graph.step(step).length),
                _ => 0.0,
            });
        let roots = [0, 1].map(|side| {
            self.section.roots[side][self.sides[side].tree[nodes[side]].root as usize].clone()
        });
        Some(Route {
            roots,
            score: self.bound,
            lengths: [primitives.sum(), motions.iter().map(Motion::length).sum()],
            motions,
        })
    }

    fn plant(&mut self, problem: &Problem, fields: &Fields) {
        for side in [1, 0] {
            for (root, index) in self.section.roots[side].clone().into_iter().zip(0..) {
                let (vertex, is_on_lattice) =
                    (self.graph.nearest(&root.at), self.graph.vertex_at(&root.at).is_some());
                let (at, gear, cost, driven) = (root.at, root.gear, root.score, root.driven);
                self.add(
                    problem,
                    fields,
                    side,
                    None,
                    Node {
                        at,
                        vertex,
                        is_on_lattice,
                        gear,
                        cost,
                        driven,
                        root: index,
                        edge: Edge::None,
                    },
                );
            }
        }
        // The goal's roots had no other tree to aim at.
        self.sides[1].open.zero_keys();
    }
}

impl SectionSearch for PaperPrac {
    fn step(
        &mut self,
        problem: &Problem,
        Workspace { fields, .. }: &mut Workspace,
    ) -> Result<u32, Ending> {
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
        let (_, (id, is_exact)) =
            self.sides[side].open.pop().filter(is_of_use).ok_or(Ending::Exhausted)?;
        if self.sides[side].places[id as usize] == u32::MAX {
            return Ok(0);
        }
        let i = self.sides[side].tree[id];
        let (h, j) = self.h(problem, fields, side, &i);
        let scanned =
            if self.is_front_to_front { self.sides[1 - side].leaves.len() as u32 / 500 } else { 0 };
        let key = self.f(i.cost, h);
        if !is_exact && key > self.sides[side].open.least_key() {
            self.sides[side].open.push(key, (id, true));
            return Ok(1 + scanned);
        }
        self.sides[side].close(id);
        if self.lambda < 1.0 {
            fields.prepare(problem, ENDS[side], i.at.pose, self.graph.nose(i.vertex.state));
        }
        self.try_direct(problem, side, [id, j]);
        self.turn = 1 - side;
        Ok(2 + scanned + self.expand(problem, fields, side, id) / 8)
    }

    fn routes(&self, _: &Problem, _: &Workspace) -> Vec<Route> {
        self.route().into_iter().collect()
    }

    fn branches(&self, _: &Problem, _: &Workspace, most: usize) -> Vec<Branch> {
        let branches =
            interleaved([0, 1].map(|side| self.sides[side].tree.len())).filter_map(|(side, id)| {
                let is_primitive = matches!(self.sides[side].tree[id].edge, Edge::Primitive(_));
                Some(Branch { root: ENDS[side], is_primitive, motion: self.motion(side, id)? })
            });
        branches.take(most).collect()
    }
}

impl Side {
    /// Takes a node out of the open set.
    fn close(&mut self, id: NodeId) {
        let place = std::mem::replace(&mut self.places[id as usize], u32::MAX);
        if place != u32::MAX {
            self.leaves.swap_remove(place as usize);
            if let Some(moved) = self.leaves.get(place as usize) {
                self.places[moved.id as usize] = place;
            }
        }
    }
}

/// With its wheel free, a vertex stands for every curvature.
fn label(mut vertex: Vertex, gear: Option<Gear>, is_free: bool) -> (Vertex, Option<Gear>) {
    if is_free {
        vertex.state.curvature = u16::MAX;
    }
    (vertex, gear)
}

//! Weighted A* over station, offset, speed and time.
//!
//! A motion is looked at on the road only when it comes to the head of the queue. Among traffic a
//! vertex counts once for each tick. It is a beam search: only so many are expanded at one tick.

use std::sync::Arc;

use super::cost::{self, OFF_LINE};
use super::lattice::RoadLattice;
use super::links::{self, Successor};
use super::motion::{FrenetMotion, FrenetState};
use super::occupancy::Occupancy;
use super::primitives::{RoadPrimitive, RoadPrimitives};
use super::problem::RoadProblem;
use super::shortcuts::RoadShortcuts;
use crate::search::core::{BestFirst, Exploration, NodeId, Visit};

/// The most tasks in the queue, which then takes about 130 MB.
const MAX_QUEUE: usize = 8_000_000;
/// The times in each tick that traffic is looked at.
const INSTANTS: f64 = 4.0;
/// The bands of speed. Each has its own beam, or cars too fast to stop would crowd out the others.
const BANDS: usize = 5;
/// The ticks of a change of lane and a little more.
const MANOEUVRE_TICKS: usize = 6;
/// The ticks for which the estimate charges a whole offset: half of those of a return to the line.
const RETURN_TICKS: f64 = 2.0;
/// The stations that count as one vertex, as shares of a tick's drive at one level and at the
/// vertex's speed. Their sum is under 1, so that a tick at the lowest level leads to a new vertex.
const MERGED_STATIONS: [f64; 2] = [0.74, 0.25];
/// The units of work in an expansion, where a look at one motion on the road is one.
const EXPANSION_WORK: u32 = 8;

/// The kind of motion that leads to a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum ReachedBy {
    Start,
    Primitive,
    /// A motion from a state that lies off the lattice.
    Entry,
    Wait,
    /// A motion into the goal of this index.
    Exit(u32),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct LatticeNode {
    state: FrenetState,
    cost: f64,
    reached_by: ReachedBy,
    /// Whether the cost holds what the road adds to the motion that leads here.
    is_priced: bool,
}

/// A node, and the number of a primitive that leaves it, or `ITSELF`. A primitive's end gets no
/// node until it leaves the queue.
type LatticeTask = (NodeId, u32);
const ITSELF: u32 = u32::MAX;

/// A way through the lattice.
#[derive(Debug, Clone)]
pub(super) struct FrenetPath {
    /// The motions, of which there is at least one.
    pub motions: Vec<FrenetMotion>,
    /// The index of the goal that it ends in.
    pub goal: usize,
    /// The part of its length that is primitives.
    pub lattice_share: f64,
}

#[derive(Debug)]
pub(super) struct LatticeSearch {
    pub lattice: RoadLattice,
    primitives: Arc<RoadPrimitives>,
    /// The factor on the estimate.
    weight: f64,
    /// The amount that the weight adds to the priority of each child of the vertex in hand.
    inflation: f64,
    /// The time after which nothing changes, so that time no longer tells vertices apart.
    horizon: f64,
    occupancy: Occupancy,
    explored: Exploration<LatticeNode, LatticeTask>,
    /// The number of vertices expanded in each layer.
    expanded: Vec<u32>,
    /// A list that each expansion reuses.
    successors: Vec<Successor>,
}

impl BestFirst<&RoadProblem> for LatticeSearch {
    type Node = LatticeNode;
    type Task = LatticeTask;
    type Found = FrenetPath;

    fn exploration(&mut self) -> &mut Exploration<LatticeNode, LatticeTask> {
        &mut self.explored
    }

    fn visit(
        &mut self,
        road: &mut &RoadProblem,
        priority: f64,
        task: LatticeTask,
    ) -> Visit<FrenetPath> {
        let ((parent, node), mut id) = (self.node_of(road, task), task.0);
        if !matches!(node.reached_by, ReachedBy::Exit(_)) && !self.is_open(&node.state) {
            return Visit::Continue(0);
        }
        if let Some(parent) = parent.filter(|_| !node.is_priced) {
            let motion = FrenetMotion { from: self.explored.tree[parent].state, to: node.state };
            let surcharge = cost::surcharge(road, &self.lattice, &mut self.occupancy, &motion);
            let Some(surcharge) = surcharge else { return Visit::Continue(1) };
            let priced = LatticeNode { cost: node.cost + surcharge, is_priced: true, ..node };
            id = self.explored.tree.add(Some(parent), priced);
            if surcharge > 0.0 {
                self.explored.push(priority + surcharge, (id, ITSELF));
                return Visit::Continue(1);
            }
        }
        if let ReachedBy::Exit(goal) = node.reached_by {
            return Visit::Break(self.smoothed_path_to(road, id, goal as usize));
        }
        self.close(&node.state);
        self.expand(road, id);
        Visit::Continue(EXPANSION_WORK)
    }
}

impl LatticeSearch {
    pub fn new(
        road: &RoadProblem,
        lattice: RoadLattice,
        primitives: Arc<RoadPrimitives>,
        weight: f64,
    ) -> Self {
        let ends = road.traffic.movers().iter().map(|mover| mover.lifetime()[1]);
        let horizon =
            ends.chain(lattice.goals.iter().map(|goal| goal.times[0])).fold(0.0, f64::max);
        let (mut explored, state) = (Exploration::new(MAX_QUEUE), lattice.start);
        let start = LatticeNode { state, cost: 0.0, reached_by: ReachedBy::Start, is_priced: true };
        let root = explored.tree.add(None, start);
        explored.push(0.0, (root, ITSELF));
        Self {
            occupancy: Occupancy::new(lattice.scale.tick / INSTANTS),
            lattice,
            primitives,
            weight,
            inflation: 0.0,
            horizon,
            explored,
            expanded: Vec::new(),
            successors: Vec::new(),
        }
    }

    /// The node that a task stands for, and its parent.
    #[inline]
    fn node_of(
        &self,
        road: &RoadProblem,
        (id, number): LatticeTask,
    ) -> (Option<NodeId>, LatticeNode) {
        let (node, scale) = (self.explored.tree[id], &self.lattice.scale);
        if number == ITSELF {
            return (self.explored.tree.parent(id), node);
        }
        let primitive = self.primitives.leaving(scale.level(&node.state), scale)[number as usize];
        (Some(id), self.child(road, id, self.follow(&node.state, primitive), ReachedBy::Primitive))
    }

    fn close(&mut self, state: &FrenetState) {
        self.explored.closed.insert(self.vertex(state));
        let layer = self.layer(state);
        self.expanded.resize(self.expanded.len().max(layer + 1), 0);
        self.expanded[layer] += 1;
    }

    fn expand(&mut self, road: &RoadProblem, id: NodeId) {
        let (LatticeNode { state, reached_by, .. }, scale) =
            (self.explored.tree[id], self.lattice.scale);
        // The weight goes by the time left, which every kind of goal has. It is the parent's time,
        // or a long detour would come before the short step straight on.
        let ticks_left = self.lattice.estimate(&state).map_or(0.0, |[_, ticks]| ticks);
        self.inflation = (self.weight - 1.0) * ticks_left;
        if reached_by != ReachedBy::Start && scale.is_on_lattice(&state) {
            self.queue_primitives(road, id);
        } else {
            links::entries(&self.lattice, &self.primitives, state, &mut self.successors);
            self.queue_successors(road, id, ReachedBy::Entry);
        }
        if state.speed == 0.0 && state.time < self.horizon {
            self.successors.push((FrenetState { time: state.time + scale.tick, ..state }, 0.0));
            self.queue_successors(road, id, ReachedBy::Wait);
        }
        for index in 0..self.lattice.goals.len() {
            let goal = &self.lattice.goals[index];
            links::exits(&self.lattice, &self.primitives, state, goal, &mut self.successors);
            self.queue_successors(road, id, ReachedBy::Exit(index as u32));
        }
    }

    fn queue_primitives(&mut self, road: &RoadProblem, parent: NodeId) {
        let (from, scale) = (self.explored.tree[parent].state, self.lattice.scale);
        for (number, &primitive) in (0..).zip(self.primitives.leaving(scale.level(&from), &scale)) {
            let to = self.follow(&from, primitive);
            if scale.level(&to.0) <= scale.top_level.into()
                && self.is_of_use(&to.0)
                && let Some(priority) =
                    self.priority(road, &self.child(road, parent, to, ReachedBy::Primitive))
            {
                self.explored.push(priority, (parent, number));
            }
        }
    }

    /// Empties the list of successors into the queue.
    fn queue_successors(&mut self, road: &RoadProblem, parent: NodeId, reached_by: ReachedBy) {
        for &successor in &self.successors {
            let is_exit = matches!(reached_by, ReachedBy::Exit(_));
            if !is_exit && !self.is_of_use(&successor.0) {
                continue;
            }
            let child = self.child(road, parent, successor, reached_by);
            let priority = if is_exit {
                Some(child.cost + self.inflation)
            } else {
                self.priority(road, &child)
            };
            if let Some(priority) = priority {
                let id = self.explored.tree.add(Some(parent), child);
                self.explored.push(priority, (id, ITSELF));
            }
        }
        self.successors.clear();
    }

    #[inline]
    fn follow(&self, from: &FrenetState, primitive: RoadPrimitive) -> Successor {
        let (scale, RoadPrimitive { ticks, change, shift, effort }) =
            (&self.lattice.scale, primitive);
        let level = scale.level(from) as i32 + i32::from(change);
        let (duration, speed) = (f64::from(ticks) * scale.tick, f64::from(level) * scale.speed);
        let to = FrenetState {
            time: from.time + duration,
            station: from.station + 0.5 * (from.speed + speed) * duration,
            speed,
            offset: f64::from(scale.row(from) + i32::from(shift)) * scale.cell,
            slope: 0.0,
        };
        (to, effort.into())
    }

    #[inline]
    fn child(
        &self,
        road: &RoadProblem,
        parent: NodeId,
        (state, effort): Successor,
        reached_by: ReachedBy,
    ) -> LatticeNode {
        let from = &self.explored.tree[parent];
        let plain = cost::plain(road, &self.lattice, &FrenetMotion { from: from.state, to: state });
        LatticeNode { state, cost: from.cost + effort + plain, reached_by, is_priced: false }
    }

    /// A node's place in the queue, or `None` if no goal can be reached from it.
    #[inline]
    fn priority(&self, road: &RoadProblem, node: &LatticeNode) -> Option<f64> {
        let [estimate, ticks] = self.lattice.estimate(&node.state)?;
        let off_line = OFF_LINE * node.state.offset.abs() / road.body().width();
        Some(node.cost + estimate + off_line * (ticks / 2.0).min(RETURN_TICKS) + self.inflation)
    }

    /// Whether a state is clear of still obstacles, and open.
    #[inline]
    fn is_of_use(&self, state: &FrenetState) -> bool {
        let frame = &self.lattice.frame;
        frame.clearance(frame.index(state.station), state.offset, state.slope).is_some()
            && self.is_open(state)
    }

    /// Whether a state may still be expanded: it is not too far behind the latest layer, its own
    /// layer's beam is not full, and its vertex is not closed.
    #[inline]
    fn is_open(&self, state: &FrenetState) -> bool {
        let (RoadLattice { attempt, scale, .. }, layer) = (&self.lattice, self.layer(state));
        let ticks_back = usize::from(scale.top_level / 2) + MANOEUVRE_TICKS;
        (attempt.is_thorough || layer + ticks_back * BANDS >= self.expanded.len())
            && self.expanded.get(layer).is_none_or(|&count| count < attempt.beam)
            && !self.explored.closed.contains(&self.vertex(state))
    }

    /// The index of a state's tick and band of speeds.
    #[inline]
    fn layer(&self, state: &FrenetState) -> usize {
        let scale = &self.lattice.scale;
        let band = scale.level(state) * BANDS / (usize::from(scale.top_level) + 1);
        scale.ticks(state) as usize * BANDS + band.min(BANDS - 1)
    }

    /// The vertex that a state counts as. Stations are told apart less finely at speed.
    #[inline]
    fn vertex(&self, state: &FrenetState) -> [i32; 4] {
        let (scale, [by_level, by_speed]) = (&self.lattice.scale, MERGED_STATIONS);
        let span = scale.tick * (by_level * scale.speed + by_speed * state.speed);
        let tick = if state.time <= self.horizon { scale.ticks(state) } else { -1 };
        [(state.station / span) as i32, scale.row(state), scale.level(state) as i32, tick]
    }

    fn smoothed_path_to(&mut self, road: &RoadProblem, id: NodeId, goal: usize) -> FrenetPath {
        let nodes = self.explored.tree.path_to(id);
        let motion =
            |pair: &[&LatticeNode]| FrenetMotion { from: pair[0].state, to: pair[1].state };
        let primitives = nodes.windows(2).filter(|pair| pair[1].reached_by == ReachedBy::Primitive);
        let on_lattice = primitives.rev().fold(0.0, |sum, pair| sum + motion(pair).length());
        let total = self.explored.tree[id].state.station;
        let mut motions: Vec<_> = nodes.windows(2).map(motion).collect();
        if nodes.iter().any(|node| node.state.offset != nodes[0].state.offset) {
            let shortcuts = RoadShortcuts {
                lattice: &self.lattice,
                primitives: &self.primitives,
                occupancy: (&mut self.occupancy).into(),
                states: nodes.iter().map(|node| node.state).collect(),
            };
            motions = shortcuts.smooth(road).unwrap_or(motions);
        }
        let lattice_share = if total > 0.0 { on_lattice / total } else { 0.0 };
        FrenetPath { motions, goal, lattice_share }
    }
}

//! Weighted A* over station, offset, speed and time.
//!
//! A motion is looked at on the road only when it comes to the head of the queue. Among traffic a
//! vertex counts once for each tick, and only so many are expanded at one tick.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cost::{self, OFF_LINE};
use super::layout::Layout;
use super::links::{self, Link};
use super::motion::{Motion, State};
use super::occupancy::Occupancy;
use super::primitives::{Primitive, Primitives};
use super::problem::Problem;
use super::shortcuts;

/// About 130 MB.
const MAX_QUEUE: usize = 8_000_000;
/// Traffic is looked at this many times a tick.
const INSTANTS: f64 = 4.0;
const BANDS: usize = 5;
/// The ticks of a change of lane and a little more.
const MANOEUVRE: usize = 6;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Start,
    Primitive,
    /// From a state that lies off the lattice.
    Entry,
    Wait,
    /// Into the goal of this index.
    Exit(u32),
}

#[derive(Debug, Clone, Copy)]
struct Node {
    state: State,
    cost: f64,
    parent: u32,
    kind: Kind,
    /// Whether the cost holds what the road adds to the motion that leads here.
    is_priced: bool,
}

/// A priority, a node, and one of the primitives that leave it; or `ITSELF`.
type Entry = Reverse<(u64, u32, u32)>;
const ITSELF: u32 = u32::MAX;

/// A way through the lattice.
#[derive(Debug, Clone)]
pub(super) struct Way {
    /// At least one.
    pub motions: Vec<Motion>,
    /// The index of the goal that it ends in.
    pub goal: usize,
    /// The part of its length that is primitives.
    pub lattice_share: f64,
}

pub(super) enum Expansion {
    /// With the units of work done.
    Working(u32),
    Found(Way),
    Exhausted,
}

#[derive(Debug)]
pub(super) struct Search {
    pub layout: Layout,
    primitives: Arc<Primitives>,
    /// The factor on the estimate.
    weight: f64,
    /// What that adds to the priority of each child of the vertex in hand.
    lead: f64,
    /// After this time nothing changes, so it no longer tells vertices apart.
    horizon: f64,
    occupancy: Occupancy,
    nodes: Vec<Node>,
    open: BinaryHeap<Entry>,
    closed: FxHashSet<[i32; 4]>,
    /// The vertices expanded in each layer.
    expanded: Vec<u32>,
    links: Vec<Link>,
}

impl Search {
    pub fn new(
        problem: &Problem,
        layout: Layout,
        primitives: Arc<Primitives>,
        weight: f64,
    ) -> Self {
        let ends = problem.traffic.movers().iter().map(|mover| mover.lifetime()[1]);
        let horizon = ends.chain(layout.goals.iter().map(|goal| goal.times[0])).fold(0.0, f64::max);
        let start =
            Node { state: layout.start, cost: 0.0, parent: 0, kind: Kind::Start, is_priced: true };
        Self {
            occupancy: Occupancy::new(layout.scale.tick / INSTANTS),
            layout,
            primitives,
            weight,
            lead: 0.0,
            horizon,
            nodes: vec![start],
            open: [Reverse((0, 0, ITSELF))].into(),
            closed: FxHashSet::default(),
            expanded: Vec::new(),
            links: Vec::new(),
        }
    }

    /// Takes one entry off the queue.
    pub fn advance(&mut self, problem: &Problem) -> Expansion {
        let next = self.open.pop().filter(|_| self.open.len() < MAX_QUEUE);
        let Some(Reverse((priority, mut index, primitive))) = next else {
            return Expansion::Exhausted;
        };
        let mut node = self.nodes[index as usize];
        if primitive != ITSELF {
            let primitive = self.primitives.leaving(self.level(&node.state), &self.layout.scale)
                [primitive as usize];
            let link = (self.follow(&node.state, primitive), primitive.effort.into());
            node = self.child(problem, index, link, Kind::Primitive);
        }
        if !matches!(node.kind, Kind::Exit(_)) && !self.is_open(&node.state) {
            return Expansion::Working(0);
        }
        if !node.is_priced {
            let motion = Motion { from: self.nodes[node.parent as usize].state, to: node.state };
            let surcharge = cost::surcharge(problem, &self.layout, &mut self.occupancy, &motion);
            let Some(surcharge) = surcharge else { return Expansion::Working(1) };
            index = self.nodes.len() as u32;
            self.nodes.push(Node { cost: node.cost + surcharge, is_priced: true, ..node });
            if surcharge > 0.0 {
                let priority = f64::from_bits(priority) + surcharge;
                self.open.push(Reverse((priority.to_bits(), index, ITSELF)));
                return Expansion::Working(1);
            }
        }
        if let Kind::Exit(goal) = node.kind {
            let mut way = self.way_to(index, goal as usize);
            if way.motions.iter().any(|motion| motion.to.offset != way.motions[0].from.offset) {
                let lattice = (&self.layout, &*self.primitives);
                way.motions =
                    shortcuts::smooth(problem, lattice, &mut self.occupancy, &way.motions);
            }
            return Expansion::Found(way);
        }
        self.closed.insert(self.key(&node.state));
        let layer = self.layer(&node.state);
        self.expanded.resize(self.expanded.len().max(layer + 1), 0);
        self.expanded[layer] += 1;
        self.expand(problem, index);
        Expansion::Working(8)
    }

    fn expand(&mut self, problem: &Problem, index: u32) {
        let Node { state, kind, .. } = self.nodes[index as usize];
        let (primitives, mut links) = (self.primitives.clone(), std::mem::take(&mut self.links));
        let scale = self.layout.scale;
        // The weight goes by the time left, which every kind of goal has. It is the parent's time,
        // or a long detour would come before the short step straight on.
        self.lead = (self.weight - 1.0) * self.layout.estimate(&state).map_or(0.0, |it| it[1]);
        let level = self.level(&state);
        let on_lattice =
            [f64::from(self.row(&state)) * scale.cell, 0.0, level as f64 * scale.speed];
        if kind != Kind::Start && [state.offset, state.slope, state.speed] == on_lattice {
            for (number, &primitive) in (0..).zip(primitives.leaving(level, &scale)) {
                let link = (self.follow(&state, primitive), primitive.effort.into());
                if self.level(&link.0) <= scale.top_level.into()
                    && self.is_of_use(&link.0)
                    && let Some(priority) =
                        self.priority(problem, &self.child(problem, index, link, kind))
                {
                    self.open.push(Reverse((priority.to_bits(), index, number)));
                }
            }
        } else {
            links::entries(&self.layout, &primitives, state, &mut links);
            self.enqueue(problem, index, &mut links, Kind::Entry);
        }
        if state.speed == 0.0 && state.time < self.horizon {
            links.push((State { time: state.time + scale.tick, ..state }, 0.0));
            self.enqueue(problem, index, &mut links, Kind::Wait);
        }
        for goal in 0..self.layout.goals.len() {
            links::exits(&self.layout, &primitives, (state, &self.layout.goals[goal]), &mut links);
            self.enqueue(problem, index, &mut links, Kind::Exit(goal as u32));
        }
        self.links = links;
    }

    fn enqueue(&mut self, problem: &Problem, parent: u32, links: &mut Vec<Link>, kind: Kind) {
        for link in links.drain(..) {
            let is_exit = matches!(kind, Kind::Exit(_));
            if !is_exit && !self.is_of_use(&link.0) {
                continue;
            }
            let child = self.child(problem, parent, link, kind);
            if let Some(priority) =
                if is_exit { Some(child.cost + self.lead) } else { self.priority(problem, &child) }
            {
                self.open.push(Reverse((priority.to_bits(), self.nodes.len() as u32, ITSELF)));
                self.nodes.push(child);
            }
        }
    }

    #[inline]
    fn follow(&self, from: &State, Primitive { ticks, change, shift, .. }: Primitive) -> State {
        let (scale, level) = (&self.layout.scale, self.level(from) as i32 + i32::from(change));
        let (duration, speed) = (f64::from(ticks) * scale.tick, f64::from(level) * scale.speed);
        State {
            time: from.time + duration,
            station: from.station + 0.5 * (from.speed + speed) * duration,
            speed,
            offset: f64::from(self.row(from) + i32::from(shift)) * scale.cell,
            slope: 0.0,
        }
    }

    #[inline]
    fn child(&self, problem: &Problem, parent: u32, (state, effort): Link, kind: Kind) -> Node {
        let from = &self.nodes[parent as usize];
        let plain = cost::plain(problem, &self.layout, &Motion { from: from.state, to: state });
        Node { state, cost: from.cost + effort + plain, parent, kind, is_priced: false }
    }

    /// `None` for a vertex from which no goal can be reached.
    #[inline]
    fn priority(&self, problem: &Problem, node: &Node) -> Option<f64> {
        let (layout, state) = (&self.layout, &node.state);
        let [estimate, ticks] = layout.estimate(state)?;
        // Getting back to the line takes a few ticks.
        let aside = OFF_LINE * state.offset.abs() / problem.body.width * (ticks / 2.0).min(2.0);
        Some(node.cost + estimate + aside + self.lead)
    }

    #[inline]
    fn is_of_use(&self, state: &State) -> bool {
        let frame = &self.layout.frame;
        frame.room(frame.index(state.station), state.offset, state.slope).is_some()
            && self.is_open(state)
    }

    /// The tick and the band of speeds. Each has its own share of the beam, or cars that are too
    /// fast to stop would crowd out those that are not.
    #[inline]
    fn layer(&self, state: &State) -> usize {
        let band = self.level(state) * BANDS / (usize::from(self.layout.scale.top_level) + 1);
        self.tick(state) as usize * BANDS + band.min(BANDS - 1)
    }

    #[inline]
    fn is_open(&self, state: &State) -> bool {
        let (layer, depth) =
            (self.layer(state), usize::from(self.layout.scale.top_level / 2) + MANOEUVRE);
        (self.layout.attempt.is_thorough || layer + depth * BANDS >= self.expanded.len())
            && self.expanded.get(layer).is_none_or(|&count| count < self.layout.attempt.beam)
            && !self.closed.contains(&self.key(state))
    }

    /// States with one key count as one vertex. Stations are told apart less finely at speed.
    #[inline]
    fn key(&self, state: &State) -> [i32; 4] {
        let scale = &self.layout.scale;
        let span = scale.tick * (0.74 * scale.speed + 0.25 * state.speed);
        let tick = if state.time <= self.horizon { self.tick(state) } else { -1 };
        [(state.station / span) as i32, self.row(state), self.level(state) as i32, tick]
    }

    #[inline]
    fn level(&self, state: &State) -> usize {
        (state.speed / self.layout.scale.speed + 0.5) as u32 as usize
    }

    #[inline]
    fn row(&self, state: &State) -> i32 {
        (state.offset / self.layout.scale.cell + 1024.5) as i32 - 1024
    }

    #[inline]
    fn tick(&self, state: &State) -> i32 {
        (state.time / self.layout.scale.tick + 0.5) as i32
    }

    fn way_to(&self, mut index: u32, goal: usize) -> Way {
        let (mut motions, mut on_lattice) = (Vec::new(), 0.0);
        let total = self.nodes[index as usize].state.station;
        while index != 0 {
            let node = self.nodes[index as usize];
            let motion = Motion { from: self.nodes[node.parent as usize].state, to: node.state };
            on_lattice += if node.kind == Kind::Primitive { motion.length() } else { 0.0 };
            motions.push(motion);
            index = node.parent;
        }
        motions.reverse();
        Way { motions, goal, lattice_share: if total > 0.0 { on_lattice / total } else { 0.0 } }
    }
}

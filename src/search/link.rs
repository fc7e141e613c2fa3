//! Joining the trees: the front-to-front estimate picks nodes of the other tree, and a direct
//! motion is tried to each.

use arrayvec::ArrayVec;

use super::context::Context;
use super::landmarks::Landmark;
use super::tree::{Node, NodeId, Tree, Via};
use crate::curve::{Gear, Motion};
use crate::geometry::{Vector, length, wrap};
use crate::scene::End;
use crate::steer::Waypoint;

/// Direct motions from each node.
const TRIES: usize = 3;
/// Nodes finer than this are too hemmed in to be linked.
const FINEST_LEVEL: u8 = 2;
/// A short link is likelier to be clear, so its length counts this much more.
const LENGTH_RELUCTANCE: f64 = 0.6;

/// A way from the start's tree to the goal's.
#[derive(Debug, Clone)]
pub(super) struct Link {
    /// In the start's tree and in the goal's.
    pub nodes: [NodeId; 2],
    /// None when the two are the same pose.
    pub motions: Vec<Motion>,
    /// Of the whole path.
    pub cost: f64,
}

/// A direct motion that looks possible.
#[derive(Debug, Clone, Copy)]
struct Prospect {
    score: f64,
    other: NodeId,
    gear: Gear,
}

impl Tree {
    /// Offers a new node to the other tree, and returns the cheapest link found from it.
    pub fn link(
        &mut self,
        context: Context,
        id: NodeId,
        other: &Tree,
        may_shuffle: bool,
    ) -> Option<Link> {
        let node = self.node(id);
        if node.via == Via::Stop {
            return None;
        }
        let mut best = self.meeting(context, id, other);
        if node.level > FINEST_LEVEL || !context.settings.leaves_lattice {
            return best;
        }
        let own = Landmark::of(context, id, node);
        for prospect in self.prospects(context, &own, other) {
            let bound = best.as_ref().map_or(context.bound, |link| link.cost);
            best = self.steer_link(context, id, other, prospect, bound).or(best);
        }
        if may_shuffle && best.is_none() && context.problem.driver.gears().len() > 1 {
            best = self.shuffle_link(context, id, other);
        }
        self.landmarks.insert(own);
        best
    }

    /// The other tree's cheapest node on the same pose.
    fn meeting(&self, context: Context, id: NodeId, other: &Tree) -> Option<Link> {
        let node = self.node(id);
        let same_vertex = node.vertex.into_iter().flat_map(|vertex| {
            let mut any_wheel = vertex;
            any_wheel.state.curvature = u16::MAX;
            let labels = [(vertex, node.gear), (vertex, None), (any_wheel, None)];
            labels.into_iter().filter_map(|label| other.visited.get(&label).copied())
        });
        let is_here = |root: &Node| {
            let turn = wrap(root.at.pose.heading - node.at.pose.heading).abs();
            root.at.pose.distance(node.at.pose) < 1e-6
                && turn < 1e-7
                && root.at.speed == node.at.speed
        };
        let roots = other.nodes.iter().take_while(|node| node.via == Via::Root).zip(0..);
        let same_root = roots.filter(|(root, _)| is_here(root)).map(|(_, id)| id);
        let links = same_vertex.chain(same_root).map(|met| {
            let wheels = node.at.curvature.zip(other.node(met).at.curvature);
            let stop = if wheels.is_some_and(|(a, b)| a != b) {
                context.problem.driver.penalties().stop
            } else {
                0.0
            };
            Link {
                nodes: self.ordered(id, met),
                motions: Vec::new(),
                cost: node.cost
                    + other.node(met).cost
                    + stop
                    + context.aversion(node.reversed + other.node(met).reversed),
            }
        });
        links.filter(|link| link.cost < context.bound).min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    /// The start's first.
    pub fn ordered<T>(&self, own: T, other: T) -> [T; 2] {
        if self.root == End::Start { [own, other] } else { [other, own] }
    }

    /// The paper's front-to-front minimum, over the other tree's nodes within reach: those with
    /// the least cost so far plus estimated cost of the direct motion.
    fn prospects(
        &self,
        context: Context,
        own: &Landmark,
        other: &Tree,
    ) -> ArrayVec<Prospect, TRIES> {
        let driver = &context.problem.driver;
        let (penalties, radius, reach) =
            (driver.penalties(), context.problem.turning_radius(), self.landmarks.reach);

        let mut best = ArrayVec::<Prospect, TRIES>::new();
        for landmark in other.landmarks.around(own.position).flatten() {
            let [from, to] = self.ordered(own, landmark);
            let chord = to.position - from.position;
            let (leaving, arriving, square) =
                (chord.dot(&from.nose), chord.dot(&to.nose), chord.norm_squared());
            if square > reach * reach || leaving * arriving <= 0.05 * square {
                continue;
            }
            let gear = if leaving > 0.0 { Gear::Forward } else { Gear::Reverse };
            let stops = [from, to].map(|end| end.gear.is_some_and(|own| own != gear));
            // A short way exists only if each end's left circle is clear of the other's right one.
            let circles_overlap = [0, 1].into_iter().any(|side| {
                let lag = |end: &Landmark, stop: bool, side: usize| {
                    if stop { 0.0 } else { gear.sign() * f64::from(end.lag[side]) }
                };
                let sideways = Vector::new(-from.nose.y - to.nose.y, from.nose.x + to.nose.x)
                    * (if side == 0 { radius } else { -radius });
                let between = chord
                    - from.nose * lag(from, stops[0], side)
                    - to.nose * lag(to, stops[1], 1 - side)
                    - sideways;
                between.norm_squared() < 3.99 * radius * radius
            });
            if circles_overlap || !driver.gears().contains(&gear) {
                continue;
            }
            let straight = length(chord);
            // A fit to the length of two turns, from the angles that the chord makes with the ends.
            let driving =
                (1.36 * straight - 0.18 * (leaving + arriving).abs()) * penalties.per_metre(gear);
            let standing: f64 =
                stops.into_iter().map(|stop| if stop { penalties.stop } else { 0.0 }).sum();
            let cost = landmark.cost + standing + driving;
            let prospect =
                Prospect { score: cost + LENGTH_RELUCTANCE * driving, other: landmark.node, gear };
            let place = best.partition_point(|known| known.score < prospect.score);
            if place < TRIES && own.cost + cost < context.bound {
                best.truncate(TRIES - 1);
                best.insert(place, prospect);
            }
        }
        best
    }

    fn steer_link(
        &self,
        context: Context,
        id: NodeId,
        other: &Tree,
        prospect: Prospect,
        bound: f64,
    ) -> Option<Link> {
        let (problem, gear) = (context.problem, prospect.gear);
        let penalties = problem.driver.penalties();
        let [(from, before), (to, after)] =
            self.ordered(self.node(id), other.node(prospect.other)).map(|node| {
                if node.gear.is_some_and(|own| own != gear) {
                    (Waypoint { curvature: None, ..node.at }, node.cost + penalties.stop)
                } else {
                    (node.at, node.cost)
                }
            });
        let affordable = (bound - before - after) / penalties.per_metre(gear);
        let (motion, cost) = problem.driver.connect(
            &from,
            &to,
            gear,
            affordable.min(1.5 * from.pose.distance(to.pose)),
        )?;
        let reversed = self.node(id).reversed + other.node(prospect.other).reversed;
        let reversed = reversed + if gear == Gear::Reverse { motion.length() } else { 0.0 };
        let cost = before + cost + after + context.aversion(reversed);
        if cost >= bound || problem.is_surely_blocked(&motion) {
            return None;
        }
        let cost = cost + context.crowding(&motion)?;
        (cost < bound).then(|| Link {
            nodes: self.ordered(id, prospect.other),
            motions: vec![motion],
            cost,
        })
    }
}

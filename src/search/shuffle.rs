//! Joining poses that are too close for a G3 motion: by arcs, with a stop between each two.

use arrayvec::ArrayVec;

use super::context::Context;
use super::link::Link;
use super::tree::{Node, NodeId, Tree};
use crate::End;
use crate::geometry::Pose;
use crate::motion::{Gear, Motion, Shape};
use crate::steer::reeds_shepp::{Segment, Word, for_each_word};

/// The most distance and the most cost for which a shuffle is tried.
const FARTHEST: f64 = 1.2;
const DEAREST: f64 = 4.5;
/// A short shuffle is likelier to be clear, so it counts for more than a cheap node.
const WEIGHT_OF_COST: f64 = 0.55;
const TRIES: usize = 2;

impl Tree {
    /// The cheapest clear shuffle to the nearest node of the other tree.
    pub fn shuffle_link(&self, context: Context, id: NodeId, other: &Tree) -> Option<Link> {
        let near = self.nearest(context, id, other)?;
        let (problem, penalties) = (context.problem, context.problem.driver.penalties());
        let [from, to] = self.ordered(self.node(id), other.node(near));
        let limits = problem.driver.limits();
        let gear_of =
            |segment: &Segment| if segment.length > 0.0 { Gear::Forward } else { Gear::Reverse };
        let joint = |node: &Node, segment: &Segment| {
            let rolls_on = node.gear.is_none_or(|gear| gear == gear_of(segment))
                && node
                    .at
                    .curvature
                    .is_none_or(|curvature| curvature == segment.side * limits.curvature);
            if rolls_on { 0.0 } else { penalties.stop }
        };
        let fixed = from.cost + to.cost + context.aversion(from.reversed + to.reversed);
        let mut cheapest = ArrayVec::<(f64, Word), TRIES>::new();
        for_each_word(to.at.pose.relative_to(from.at.pose), limits.turning_radius(), |word| {
            let Some((first, last)) = word.first().zip(word.last()) else { return };
            let driving: f64 = word
                .iter()
                .map(|segment| segment.length.abs() * penalties.per_metre(gear_of(segment)))
                .sum();
            let cost = fixed
                + driving
                + joint(from, first)
                + joint(to, last)
                + (word.len() - 1) as f64 * penalties.stop;
            let place = cheapest.partition_point(|known| known.0 < cost);
            let is_known = cheapest.iter().any(|known| known.0 == cost);
            if cost < context.bound && place < TRIES && !is_known {
                cheapest.truncate(TRIES - 1);
                cheapest.insert(place, (cost, word.clone()));
            }
        });
        cheapest.into_iter().find_map(|(cost, word)| {
            let mut pose = from.at.pose;
            let motions = word.iter().map(|segment| {
                let shape =
                    Shape::arc(limits, segment.side * limits.curvature, segment.length.abs());
                let motion = Motion::new(pose, gear_of(segment), shape);
                pose = motion.end();
                problem.world.is_clear(&motion).then_some(motion)
            });
            Some(Link {
                nodes: self.ordered(id, near),
                motions: motions.collect::<Option<_>>()?,
                cost,
            })
        })
    }

    /// The other tree's node that is the least shuffling away, if one is close.
    fn nearest(&self, context: Context, id: NodeId, other: &Tree) -> Option<NodeId> {
        let (own, table) = (self.node(id), self.guide.table()?);
        let (position, near) = (own.at.pose.position(), FARTHEST * context.problem.unit());
        let close = other.landmarks.around(position).flatten().filter_map(|landmark| {
            let chord = landmark.position - position;
            if chord.norm_squared() > near * near {
                return None;
            }
            let seen = Pose::new(
                chord.dot(&own.nose),
                own.nose.perp(&chord),
                landmark.heading - own.at.pose.heading,
            );
            let shuffling = if self.root == End::Start {
                table.outbound(seen, None)
            } else {
                table.inbound(seen, None)
            };
            let is_worthwhile = shuffling < DEAREST * context.problem.unit()
                && own.cost + shuffling + landmark.cost < context.bound;
            is_worthwhile.then_some((shuffling + WEIGHT_OF_COST * landmark.cost, landmark.node))
        });
        close.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node)| node)
    }
}

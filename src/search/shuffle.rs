//! Joining the trees by a shuffle, where they are too close for a direct motion.

use super::context::Context;
use super::link::Link;
use super::tree::{NodeId, Tree};
use crate::geometry::Pose;
use crate::scene::End;

/// The most distance and the most cost for which a shuffle is tried.
const FARTHEST: f64 = 0.85;
const DEAREST: f64 = 4.5;
/// A short shuffle is likelier to be clear, so it counts for more than a cheap node.
const WEIGHT_OF_COST: f64 = 0.55;

impl Tree {
    /// The cheapest clear shuffle to the nearest node of the other tree.
    pub fn shuffle_link(&self, context: Context, id: NodeId, other: &Tree) -> Option<Link> {
        let near = self.nearest(context, id, other)?;
        let Context { problem, bound, .. } = context;
        let ends @ [from, to] = self.ordered(self.node(id), other.node(near));
        let fixed = from.cost + to.cost + context.aversion(from.reversed + to.reversed);
        let shuffles =
            problem.driver.shuffles(ends.map(|node| (node.at, node.gear)), bound - fixed);
        shuffles.into_iter().find_map(|(cost, word)| {
            let (mut cost, mut motions) = (fixed + cost, Vec::new());
            for arc in problem.driver.arcs(from.at.pose, word) {
                cost += context.crowding(&arc)?;
                motions.push(arc);
            }
            (cost < bound).then(|| Link { nodes: self.ordered(id, near), motions, cost })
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

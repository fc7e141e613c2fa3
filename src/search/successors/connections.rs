//! Joining the trees: the front-to-front estimate picks nodes of the other tree, and a direct
//! motion is tried to each.

use arrayvec::ArrayVec;

use crate::curve::{Gear, Motion};
use crate::geometry::{Pose, Vector, length, wrap};
use crate::scene::End;
use crate::search::core::NodeId;
use crate::search::frontier::{Context, NodeSummary, PracNode, SearchTree};
use crate::search::problem::Problem;
use crate::steer::reeds_shepp::{Segment, Word, for_each_word, placed};

/// A way from the start's tree to the goal's.
#[derive(Debug, Clone)]
pub(crate) struct Connection {
    /// The nodes that it joins, in the start's tree and in the goal's.
    pub nodes: [NodeId; 2],
    /// The motions between them, of which there are none if they have the same pose.
    pub motions: ArrayVec<Motion, 5>,
    /// The score and the stops of the whole route.
    pub score: f64,
    pub stops: u8,
}

/// The other tree's best candidate for a direct motion, and that motion's gear. This is the paper's
/// front-to-front minimum of score plus estimated cost, over the nodes within reach.
pub(crate) fn candidate(
    context: &Context,
    tree: &SearchTree,
    own: &NodeSummary,
    other: &SearchTree,
) -> Option<(NodeId, Gear)> {
    let (problem, reach) = (context.problem, tree.nearby.reach);
    let (penalties, radius) = (problem.penalties(), problem.limits.turning_radius());
    let (mut best, mut least) = (None, f64::INFINITY);
    for summary in other.nearby.around(own.position, reach).flatten() {
        let ends @ [from, to] = tree.ordered(own, summary);
        let chord = to.position - from.position;
        let (leaving, arriving) = (chord.dot(&from.facing), chord.dot(&to.facing));
        let square = chord.norm_squared();
        // One gear joins them only if both face along the chord, or both against it.
        if (square > reach * reach) || (leaving * arriving <= 0.05 * square) {
            continue;
        }
        let gear = if leaving > 0.0 { Gear::Forward } else { Gear::Reverse };
        let stops = ends.map(|end| end.gear.is_some_and(|own| own != gear));
        // A fit to the length of two turns, from the angles that the chord makes with the ends.
        let length = 1.36 * square.sqrt() - 0.18 * (leaving + arriving).abs();
        let driving = length * penalties.per_metre(gear);
        let standing: f64 = stops.iter().filter(|&&stop| stop).map(|_| penalties.stop).sum();
        let score = summary.score + standing + driving;
        let rank = score + problem.tuning.connection_length_weight * driving;
        if own.score + score < context.bound
            && rank < least
            && has_short_way(ends, stops, gear, radius)
        {
            (best, least) = (Some((summary.node, gear)), rank);
        }
    }
    best
}

/// Whether each end's left turning circle is clear of the other's right one, as a short way needs.
#[inline]
fn has_short_way(ends: [&NodeSummary; 2], stops: [bool; 2], gear: Gear, radius: f64) -> bool {
    let [from, to] = ends;
    let lag = |end: usize, side: usize| {
        ends[end].facing
            * if stops[end] { 0.0 } else { gear.sign() * f64::from(ends[end].lag[side]) }
    };
    let left = Vector::new(-from.facing.y - to.facing.y, from.facing.x + to.facing.x);
    [(0, radius), (1, -radius)].into_iter().all(|(side, aside)| {
        let between = to.position - from.position - lag(0, side) - lag(1, 1 - side) - left * aside;
        between.norm_squared() >= 3.99 * radius * radius
    })
}

/// The other tree's best candidate for a Reeds-Shepp expansion, if any node is close.
pub(crate) fn reeds_shepp_candidate(
    context: &Context,
    tree: &SearchTree,
    id: NodeId,
    other: &SearchTree,
) -> Option<NodeId> {
    let (own, table, problem) = (&tree.nodes[id], context.heuristic.table()?, context.problem);
    let (position, reach) =
        (own.at.pose.position(), problem.tuning.reeds_shepp_reach * problem.unit);
    let close = other.nearby.around(position, reach).flatten().filter_map(|summary| {
        let chord = summary.position - position;
        if length(chord) > reach || own.score + summary.score >= context.bound {
            return None;
        }
        let turn = other.nodes[summary.node].at.pose.heading - own.at.pose.heading;
        let seen = Pose::new(chord.dot(&own.facing), own.facing.perp(&chord), turn);
        let is_outbound = tree.end() == End::Start;
        let cost = if is_outbound { table.outbound(seen, None) } else { table.inbound(seen, None) };
        let rank = summary.score + (1.0 + 1.6 * problem.tuning.connection_length_weight) * cost;
        (own.score + cost + summary.score < context.bound).then_some((rank, summary.node))
    });
    close.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node)| node)
}

/// A node of each tree, the start's first, and the ways to connect them.
#[derive(Clone, Copy)]
pub(crate) struct Pair<'a> {
    pub trees: &'a [SearchTree; 2],
    pub nodes: [NodeId; 2],
}

impl<'a> Pair<'a> {
    fn ends(self) -> [&'a PracNode; 2] {
        [0, 1].map(|side| &self.trees[side].nodes[self.nodes[side]])
    }

    /// The connection with no motion, if the two have the same pose.
    pub fn coincident(self, context: &Context) -> Option<Connection> {
        let [from, to] = self.ends().map(|node| node.at);
        let is_same = from.pose.distance(to.pose) < 1e-6
            && wrap(from.pose.heading - to.pose.heading).abs() < 1e-7
            && from.speed == to.speed;
        let must_stop = from.curvature.zip(to.curvature).is_some_and(|(a, b)| a != b);
        Some(self.with_stops(context, must_stop.into()))
            .filter(|it| is_same && it.score < context.bound)
    }

    /// The direct motion in one gear, if it is at most `detour` times the straight line.
    pub fn direct(self, context: &Context, gear: Gear, detour: f64) -> Option<Connection> {
        let must_stop = |node: &PracNode| node.gear.is_some_and(|own| own != gear);
        let [from, to] = self.ends().map(|it| if must_stop(it) { it.at.standing() } else { it.at });
        let mut connection =
            self.with_stops(context, self.ends().map(must_stop).map(u8::from).iter().sum());
        let affordable =
            (context.bound - connection.score) / context.problem.penalties().per_metre(gear);
        let longest = affordable.min(detour * from.pose.distance(to.pose));
        connection.motions.push(context.problem.connect([&from, &to], gear, longest)?);
        self.tested(context, connection)
    }

    /// The cheapest clear one of a few Reeds-Shepp words, for poses too close for a direct motion.
    pub fn reeds_shepp_expansion(self, context: &Context) -> Option<Connection> {
        let (problem, ends @ [from, to]) = (context.problem, self.ends());
        let (limits, most) = (problem.limits, problem.tuning.reeds_shepp_words);
        let mut cheapest = ArrayVec::<(f64, (f64, u8), Word), 2>::new();
        let mut affordable = context.bound - from.score - to.score;
        let cost = |it: &Segment| it.length.abs() * problem.penalties().per_metre(it.gear());
        for_each_word(to.at.pose.relative_to(from.at.pose), limits.turning_radius(), |word| {
            let driving: f64 = word.iter().map(cost).sum();
            if word.is_empty() || driving >= affordable {
                return;
            }
            let joints = joints(problem, ends, word);
            let score = driving + joints.0;
            if score < affordable && !cheapest.iter().any(|known| known.0 == score) {
                cheapest.truncate(most - 1);
                let place = cheapest.partition_point(|known| known.0 < score);
                cheapest.insert(place, (score, joints, word.clone()));
                affordable = cheapest.get(most - 1).map_or(affordable, |last| last.0);
            }
        });
        cheapest.into_iter().find_map(|(_, (joints, stops), word)| {
            let motions = placed(from.at.pose, &word, limits).collect();
            let score = from.score + to.score + joints;
            self.tested(context, Connection { motions, score, ..self.with_stops(context, stops) })
        })
    }

    /// A connection with so many stops of its own, and no motions yet.
    fn with_stops(self, context: &Context, stops: u8) -> Connection {
        let ([from, to], stop) = (self.ends(), context.problem.penalties().stop);
        let score = from.score + to.score + if stops > 0 { f64::from(stops) * stop } else { 0.0 };
        let stops = stops.saturating_add(from.stops).saturating_add(to.stops);
        Connection { nodes: self.nodes, motions: ArrayVec::new(), score, stops }
    }

    /// The connection with its motions added to its score, if they are clear and it is under the bound.
    fn tested(self, context: &Context, mut connection: Connection) -> Option<Connection> {
        let Connection { motions, score, .. } = &mut connection;
        *score += motions.iter().map(|it| context.problem.motion_score(it, it.gear)).sum::<f64>();
        let [mut first, last] =
            [0, 1].map(|side| self.trees[side].exemption(context.section, self.ends()[side]));
        let mut left: f64 = motions.iter().map(Motion::length).sum();
        for motion in motions.iter() {
            left -= motion.length();
            (*score < context.bound).then_some(())?;
            *score += context.test(motion, [first, last.after(left)])?;
            first = first.after(motion.length());
        }
        (*score < context.bound).then_some(connection)
    }
}

/// The score of a word's joints, its two ends included, and the number of them that remain stops.
fn joints(problem: &Problem, ends: [&PracNode; 2], word: &Word) -> (f64, u8) {
    let curvature = |segment: &Segment| segment.side * problem.limits.curvature;
    let joint = |(gear, own, held): (Option<Gear>, Option<f64>, f64), segment: &Segment| {
        let change = own.map_or(0.0, |own| curvature(segment) - own);
        if gear.is_some_and(|gear| gear != segment.gear()) {
            (problem.penalties().stop, 1)
        } else if change == 0.0 {
            (0.0, 0)
        } else {
            let score = problem.jump_score(change, [held, segment.length.abs()]);
            (score, u8::from(!problem.allows_curvature_jumps))
        }
    };
    let [mut previous, after] =
        ends.map(|node| (node.gear, node.at.curvature, f64::from(node.held)));
    word.iter().fold(joint(after, &word[word.len() - 1]), |(score, stops), segment| {
        let (more, is_stop) = joint(previous, segment);
        previous = (Some(segment.gear()), Some(curvature(segment)), segment.length.abs());
        (score + more, stops + is_stop)
    })
}

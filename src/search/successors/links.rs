//! Joining the trees: the front-to-front estimate picks nodes of the other tree, and a direct
//! motion is tried to each.

use arrayvec::ArrayVec;

use crate::curve::{Gear, Motion};
use crate::geometry::{Pose, Vector, length, wrap};
use crate::search::core::NodeId;
use crate::search::frontier::{Context, Frontier, Landmark, Node};
use crate::steer::reeds_shepp::{Segment, Word, for_each_word, placed};

/// A way from the start's tree to the goal's.
#[derive(Debug, Clone)]
pub(crate) struct Link {
    /// In the start's tree and in the goal's.
    pub nodes: [NodeId; 2],
    /// None when the two are the same pose.
    pub motions: ArrayVec<Motion, 5>,
    /// Of the whole route.
    pub score: f64,
    pub stops: u8,
}

/// The paper's front-to-front minimum, over the other tree's nodes within reach: the one with the
/// least score so far plus estimated cost of the direct motion, and that motion's gear.
pub(crate) fn prospect(
    context: &Context,
    tree: &Frontier,
    own: &Landmark,
    other: &Frontier,
) -> Option<(NodeId, Gear)> {
    let problem = context.problem;
    let (penalties, radius, reach) =
        (problem.penalties(), problem.limits.turning_radius(), tree.nearby.reach);
    let (mut best, mut least) = (None, f64::INFINITY);
    for landmark in other.nearby.around(own.position, reach).flatten() {
        let [from, to] = tree.ordered(own, landmark);
        let chord = to.position - from.position;
        let (leaving, arriving, square) =
            (chord.dot(&from.nose), chord.dot(&to.nose), chord.norm_squared());
        if (square > reach * reach) || (leaving * arriving <= 0.05 * square) {
            continue;
        }
        let gear = if leaving > 0.0 { Gear::Forward } else { Gear::Reverse };
        let stops = [from, to].map(|end| end.gear.is_some_and(|own| own != gear));
        // A fit to the length of two turns, from the angles that the chord makes with the ends.
        let driving =
            (1.36 * square.sqrt() - 0.18 * (leaving + arriving).abs()) * penalties.per_metre(gear);
        let standing: f64 =
            stops.into_iter().map(|stop| if stop { penalties.stop } else { 0.0 }).sum();
        let score = landmark.score + standing + driving;
        // A short link is likelier to be clear.
        let rank = score + problem.tuning.connection_length_weight * driving;
        if own.score + score >= context.bound || least <= rank {
            continue;
        }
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
        if !circles_overlap {
            (best, least) = (Some((landmark.node, gear)), rank);
        }
    }
    best
}

/// The direct motion in one gear, if it is at most `detour` times the straight line.
pub(crate) fn steered(
    context: &Context,
    trees: [&Frontier; 2],
    nodes: [NodeId; 2],
    gear: Gear,
    detour: f64,
) -> Option<Link> {
    let (problem, ends) = (context.problem, [0, 1].map(|side| &trees[side].tree[nodes[side]]));
    let must_stop = ends.map(|node| node.gear.is_some_and(|own| own != gear));
    let [from, to] =
        [0, 1].map(|side| if must_stop[side] { ends[side].at.standing() } else { ends[side].at });
    let link = joining(context, nodes, ends, must_stop.into_iter().map(u8::from).sum());
    let affordable = (context.bound - link.score) / problem.penalties().per_metre(gear);
    let motion = problem.connect(
        [&from, &to],
        gear,
        affordable.min(detour * from.pose.distance(to.pose)),
    )?;
    through(context, trees, Link { motions: [motion].into_iter().collect(), ..link })
}

/// Two nodes on one pose need no motion.
pub(crate) fn coincident(
    context: &Context,
    trees: [&Frontier; 2],
    nodes: [NodeId; 2],
) -> Option<Link> {
    let ends @ [from, to] = [0, 1].map(|side| &trees[side].tree[nodes[side]]);
    let is_same = from.at.pose.distance(to.at.pose) < 1e-6
        && wrap(from.at.pose.heading - to.at.pose.heading).abs() < 1e-7
        && from.at.speed == to.at.speed;
    let must_stop = from.at.curvature.zip(to.at.curvature).is_some_and(|(a, b)| a != b);
    Some(joining(context, nodes, ends, must_stop.into()))
        .filter(|link| is_same && link.score < context.bound)
}

/// The other tree's node that is the least shuffling away, if one is close.
pub(crate) fn nearest(
    context: &Context,
    tree: &Frontier,
    id: NodeId,
    other: &Frontier,
) -> Option<NodeId> {
    let (own, table, problem) = (&tree.tree[id], context.heuristic.table()?, context.problem);
    let (position, near) =
        (own.at.pose.position(), problem.tuning.reeds_shepp_reach * problem.unit);
    let close = other.nearby.around(position, near).flatten().filter_map(|landmark| {
        let chord = landmark.position - position;
        if length(chord) > near || own.score + landmark.score >= context.bound {
            return None;
        }
        let turn = other.tree[landmark.node].at.pose.heading - own.at.pose.heading;
        let seen = Pose::new(chord.dot(&own.nose), own.nose.perp(&chord), turn);
        let [shuffling, _] = tree
            .ordered(true, false)
            .map(|out| if out { table.outbound(seen, None) } else { table.inbound(seen, None) });
        // A short shuffle is likelier to be clear.
        let rank =
            landmark.score + (1.0 + 1.6 * problem.tuning.connection_length_weight) * shuffling;
        (own.score + shuffling + landmark.score < context.bound).then_some((rank, landmark.node))
    });
    close.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node)| node)
}

/// For poses too close for a direct motion: Reeds-Shepp arcs, with a stop between each two.
pub(crate) fn shuffled(
    context: &Context,
    trees: [&Frontier; 2],
    nodes: [NodeId; 2],
) -> Option<Link> {
    let (problem, ends @ [from, to]) =
        (context.problem, [0, 1].map(|side| &trees[side].tree[nodes[side]]));
    let (limits, penalties) = (problem.limits, problem.penalties());
    // Each joint's score, and whether it is a stop that will stay.
    let joint = |(gear, curvature, held): (Option<Gear>, Option<f64>, f64), segment: &Segment| {
        let change = curvature.map_or(0.0, |own| segment.side * limits.curvature - own);
        if gear.is_some_and(|gear| gear != segment.gear()) {
            (penalties.stop, 1)
        } else if change == 0.0 {
            (0.0, 0)
        } else {
            (
                problem.jump_score(change, [held, segment.length.abs()]),
                u8::from(!problem.allows_curvature_jumps),
            )
        }
    };
    let [before, after] = ends.map(|node| (node.gear, node.at.curvature, f64::from(node.held)));
    let mut cheapest = ArrayVec::<(f64, f64, u8, Word), 2>::new();
    let (mut affordable, most) =
        (context.bound - from.score - to.score, problem.tuning.reeds_shepp_words);
    for_each_word(to.at.pose.relative_to(from.at.pose), limits.turning_radius(), |word| {
        let driving: f64 = word
            .iter()
            .map(|segment| segment.length.abs() * penalties.per_metre(segment.gear()))
            .sum();
        let Some(last) = word.last().filter(|_| driving < affordable) else { return };
        let (mut previous, (mut joints, mut stops)) = (before, joint(after, last));
        for segment in word {
            let (score, is_stop) = joint(previous, segment);
            (joints, stops) = (joints + score, stops + is_stop);
            previous =
                (Some(segment.gear()), Some(segment.side * limits.curvature), segment.length.abs());
        }
        let score = driving + joints;
        if score < affordable && !cheapest.iter().any(|known| known.0 == score) {
            cheapest.truncate(most - 1);
            cheapest.insert(
                cheapest.partition_point(|known| known.0 < score),
                (score, joints, stops, word.clone()),
            );
            affordable = cheapest.get(most - 1).map_or(affordable, |last| last.0);
        }
    });
    cheapest.into_iter().find_map(|(_, joints, stops, word)| {
        let motions = placed(from.at.pose, &word, limits).collect();
        through(
            context,
            trees,
            Link {
                motions,
                score: from.score + to.score + joints,
                ..joining(context, nodes, ends, stops)
            },
        )
    })
}

/// A link with its stops, but no motions yet.
fn joining(context: &Context, nodes: [NodeId; 2], [from, to]: [&Node; 2], stops: u8) -> Link {
    let standing =
        if stops > 0 { f64::from(stops) * context.problem.penalties().stop } else { 0.0 };
    let (score, stops) = (
        from.score + to.score + standing,
        stops.saturating_add(from.stops).saturating_add(to.stops),
    );
    Link { nodes, motions: ArrayVec::new(), score, stops }
}

/// Adds the motions to a link's score, if they are clear and it stays under the bound.
fn through(context: &Context, trees: [&Frontier; 2], mut link: Link) -> Option<Link> {
    link.score += link
        .motions
        .iter()
        .map(|motion| context.problem.motion_score(motion, motion.gear))
        .sum::<f64>();
    let [mut first, last] = [0, 1]
        .map(|side| trees[side].exemption(context.section, &trees[side].tree[link.nodes[side]]));
    let mut left: f64 = link.motions.iter().map(Motion::length).sum();
    for motion in &link.motions {
        left -= motion.length();
        let swept = (link.score < context.bound)
            .then(|| context.sweep(motion, [first, last.after(left)], None))?;
        link.score +=
            swept.contact.is_none().then(|| context.clearance_penalty(swept.clearance))?;
        first = first.after(motion.length());
    }
    (link.score < context.bound).then_some(link)
}

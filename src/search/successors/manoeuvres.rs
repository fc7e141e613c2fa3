//! Manoeuvres, for places that are tighter than the lattice: short arcs and ramps from the exact
//! pose, cut short where they meet something.

use crate::curve::ramp_reach;
use crate::search::core::NodeId;
use crate::search::frontier::{
    Action, Context, LEVELS, Manoeuvre, ManoeuvreEnd, ParentEdge, PracNode, SearchTree,
};
use crate::search::problem::Problem;
use crate::steer::VehicleState;
use crate::world::{Exemption, Query};

/// The number of resolutions where the vehicle may not reverse. The finer ones only serve to go back
/// and forth.
const FORWARD_LEVELS: u8 = 4;

/// The queue for a node's manoeuvres at a level. Away from the ends, the lattice goes first.
fn queue_of(Problem { tuning, unit, .. }: &Problem, node: &PracNode, level: u8) -> usize {
    let is_near = node.driven < (tuning.manoeuvre_range * unit) as f32
        || f64::from(node.estimate) < tuning.lattice_distance * unit;
    usize::from(level) + usize::from(level > 0 || !is_near)
}

/// Queues a node's manoeuvres at a level if they go first, or else the task of queuing them.
pub(crate) fn offer(tree: &mut SearchTree, context: &Context, id: NodeId, level: u8) {
    let (problem, node) = (context.problem, &tree.nodes[id]);
    let may_reverse =
        problem.penalties().reverse.is_finite() && tree.can_have_stopped(problem, node.driven);
    let (later, scores) = (queue_of(problem, node, level), [node.score, node.estimate.into()]);
    if later == 0 {
        queue(tree, context, id, level);
    } else if level < if may_reverse { LEVELS } else { FORWARD_LEVELS } {
        tree.push(context, later, id, Action::QueueManoeuvres(level), scores);
    }
}

/// Queues a node's manoeuvres at a level, and offers those of the next.
pub(crate) fn queue(tree: &mut SearchTree, context: &Context, id: NodeId, level: u8) {
    let (problem, node) = (context.problem, tree.nodes[id]);
    let (lock, fine) = (problem.limits.curvature, 1.0 / f64::from(1_u32 << level));
    let (queue, jumps) = (queue_of(problem, &node, level), tree.may_jump(problem, &node));
    let strides = &[1.0, fine][..if level > 0 { 2 } else { 1 }];
    // After a stop, the arc that led to it would only be continued or retraced.
    let parent =
        tree.nodes.parent(id).filter(|_| node.edge == ParentEdge::Stop).map(|it| &tree.nodes[it]);
    let came_by = parent.filter(|it| matches!(it.edge, ParentEdge::Manoeuvre { .. }));
    let repeated = node.at.curvature.or(came_by.and_then(|it| it.at.curvature));
    for gear in problem.penalties().gears_from(node.gear) {
        let mut add = |curvature: f64, strides: &[f64]| {
            // A vehicle that turns nearly on the spot must not spin round within one stride.
            let stride = tree.cells.stride.min(0.5 / curvature.abs());
            for hold in strides.iter().map(|share| (share * stride) as f32) {
                push(tree, context, queue, id, Manoeuvre { gear, curvature, hold, level, jumps });
            }
        };
        // To the locks and the centre: at once if that is allowed, or else by a ramp alone.
        for wanted in [lock, 0.0, -lock].into_iter().filter(|&it| Some(it) != repeated) {
            match node.at.curvature.filter(|_| !jumps) {
                None => add(wanted, strides),
                Some(own) if level == node.level => {
                    let (most, _) =
                        ramp_reach(problem.limits, problem.tuning.longest_ramp * problem.unit);
                    add(wanted.clamp(own - most, own + most), &[0.0]);
                }
                Some(_) => {}
            }
        }
        // On with the present curvature, or at a fine level with one close to it.
        if let Some(own) = node.at.curvature {
            add(own, strides);
            nudges(lock, own, fine).filter(|_| level > 0 && !jumps).for_each(|it| add(it, &[fine]));
        }
    }
    offer(tree, context, id, level + 1);
}

/// The curvatures that differ from `own` by a share of full lock.
fn nudges(lock: f64, own: f64, share: f64) -> impl Iterator<Item = f64> {
    [own + share * lock, own - share * lock].into_iter().filter(move |nudged| nudged.abs() <= lock)
}

#[inline]
fn push(tree: &mut SearchTree, context: &Context, queue: usize, id: NodeId, manoeuvre: Manoeuvre) {
    let (problem, node, outward) = (context.problem, &tree.nodes[id], tree.flipped(manoeuvre.gear));
    let (pose, facing, length, score) = context.ramps.follow(problem, node, outward, &manoeuvre);
    // The manoeuvre may be cut short, so an end that is out of the way says little about it.
    let most = f64::from(node.estimate) + length;
    let estimate = context.estimate(pose, facing, Some(manoeuvre.gear));
    let estimate = estimate.map_or(most, |it| it.min(most + problem.unit));
    tree.push(context, queue, id, Action::Manoeuvre(manoeuvre), [score, estimate]);
}

/// Drives a manoeuvre, to just short of contact if it is blocked, and returns its end if that is new.
pub(crate) fn drive(
    tree: &mut SearchTree,
    context: &Context,
    id: NodeId,
    mut manoeuvre: Manoeuvre,
) -> Option<PracNode> {
    let (problem, from) = (context.problem, &tree.nodes[id]);
    let Manoeuvre { gear, curvature, level: finest, jumps, .. } = manoeuvre;
    let outward = tree.flipped(gear);
    // The finer the cells, the more of them a saving would open again.
    let saving = problem.tuning.least_saving * problem.unit * f64::from(1 + finest * finest / 3);
    // Gives the node at the end, unless its cell is closed.
    let arrive = |manoeuvre: &Manoeuvre, is_at_contact: bool| {
        let (pose, facing, length, score) = context.ramps.follow(problem, from, outward, manoeuvre);
        let (driven, hold) = (from.driven + length as f32, manoeuvre.hold);
        let can_have_stopped = tree.can_have_stopped(problem, driven);
        let end = ManoeuvreEnd { pose, gear, curvature, is_at_contact, can_have_stopped };
        let node = PracNode {
            level: tree.cells.level_of(end, score + saving, finest)?,
            at: VehicleState { pose, curvature: Some(curvature), speed: 0.0 },
            facing,
            gear: Some(gear),
            vertex: None,
            edge: ParentEdge::Manoeuvre { hold, jumps },
            held: hold + if from.at.curvature == Some(curvature) { from.held } else { 0.0 },
            score,
            driven,
            is_at_contact,
            ..*from
        };
        Some((node, end, length, manoeuvre.motion(&from.at, outward, problem.limits)))
    };
    let (mut node, mut end, length, mut motion) = arrive(&manoeuvre, false)?;
    if !tree.may_drive(problem, from, &motion) {
        return None;
    }
    let fineness = f64::from(1_u32 << ManoeuvreEnd::halvings(finest, true));
    let standoff = 2.0 * problem.tuning.standoff * tree.cells.stride / fineness;
    let exemptions = [tree.exemption(context.section, from), Exemption::default()];
    let swept = context.sweep(&motion, exemptions, (manoeuvre.hold > 0.0).then_some(standoff));
    if let Some(free) = swept.contact {
        manoeuvre.hold -= (length - free + standoff / 2.0) as f32;
        if manoeuvre.hold < 0.0 || free < 2.0 * standoff {
            return None;
        }
        (node, end, _, motion) = arrive(&manoeuvre, true)?;
    }
    node.score += context.clearance_penalty(swept.clearance)
        + problem.zones.surcharge(&motion) * problem.penalties().per_metre(gear);
    tree.cells.record(end, node.score, node.level);
    Some(node)
}

/// Finds the arc that goes farthest from a node, queues manoeuvres along it, and returns the work. In
/// a narrow passage that arc follows the passage, where the locks would have to go back and forth.
pub(crate) fn follow_passage(tree: &mut SearchTree, context: &Context, id: NodeId) -> u32 {
    let (problem, node) = (context.problem, tree.nodes[id]);
    let (lock, stride, mut work) = (problem.limits.curvature, tree.cells.stride, 0);
    let (jumps, longest) = (tree.may_jump(problem, &node), (4.0 * stride).min(2.0 / lock));
    let exemptions = [tree.exemption(context.section, &node), Exemption::default()];
    let query = Query { precision: Some(stride / 16.0), max_clearance: 0.0, exemptions };
    for gear in problem.penalties().gears_from(node.gear) {
        let arc = |curvature, hold: f64| Manoeuvre {
            gear,
            curvature,
            hold: hold as f32,
            level: 2,
            jumps,
        };
        let mut free_hold = |curvature: f64| {
            let motion =
                arc(curvature, longest).motion(&node.at, tree.flipped(gear), problem.limits);
            work += 2;
            let contact = problem.world.sweep(&motion, &query).contact;
            contact.map_or(f64::INFINITY, |free| free + longest - motion.length())
        };
        // A pattern search, which ends early at an arc that is clear all the way.
        let (mut best, mut farthest) = (0.0, free_hold(0.0));
        for share in [1.0, 0.5, 0.25, 0.125, 0.0625, 0.03125] {
            for curvature in nudges(lock, best, share) {
                let free = if farthest.is_finite() { free_hold(curvature) } else { break };
                if free > farthest {
                    (best, farthest) = (curvature, free);
                }
            }
        }
        let holds = (1..=8).map(|halves| f64::from(halves) * stride / 2.0);
        for hold in holds.take_while(|&hold| hold <= longest && hold < farthest + stride / 2.0) {
            push(tree, context, 0, id, arc(best, hold));
        }
    }
    work
}

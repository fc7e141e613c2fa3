//! Manoeuvres, for places that are tighter than the lattice: short arcs and ramps from the exact
//! pose, cut short where they meet something.

use crate::curve::{Gear, Motion, Piece, Shape, ramp_reach};
use crate::geometry::{Pose, Rotation, Vector, rotation};
use crate::search::core::NodeId;
use crate::search::frontier::{Action, Arrival, Context, Frontier, LEVELS, Manoeuvre, Node, Place};
use crate::search::problem::Problem;
use crate::steer::VehicleState;
use crate::vehicle::Limits;
use crate::world::{Exemption, Query};

/// Without reversing there is no shuffling, which is all that the finer levels are for.
const FORWARD_LEVELS: u8 = 4;

/// Where a shape leads when it is driven forward from the origin.
#[derive(Debug, Clone, Copy)]
struct Reach {
    offset: Vector,
    turn: f64,
    rotation: Rotation,
    length: f64,
    steering: f64,
}

/// The ramps between the two locks and the centre, which most manoeuvres use.
#[derive(Debug)]
pub(crate) struct Ramps([Reach; 9]);

impl Ramps {
    pub fn new(problem: &Problem) -> Self {
        let curvature = |index: usize| (index as f64 - 1.0) * problem.limits.curvature;
        Self(std::array::from_fn(|index| {
            ramp(problem, [curvature(index / 3), curvature(index % 3)])
        }))
    }

    /// The pose and the nose at a manoeuvre's end, its length and its score.
    #[inline]
    fn follow(
        &self,
        problem: &Problem,
        from: &Node,
        outward: Gear,
        manoeuvre: &Manoeuvre,
    ) -> (Pose, Vector, f64, f64) {
        let (lock, to, hold) =
            (problem.limits.curvature, manoeuvre.curvature, f64::from(manoeuvre.hold));
        let arc = Piece::arc(to, hold);
        let (mut offset, mut turn, mut length, mut steering) =
            (arc.offset(hold), to * hold, hold, 0.0);
        let mut turned = rotation(turn);
        let turning_from = from.at.curvature.filter(|&own| own != to);
        if let Some(own) = turning_from.filter(|_| manoeuvre.jumps) {
            steering = problem.jump_score(to - own, [from.held.into(), hold]);
        } else if let Some(own) = turning_from {
            let index = |curvature: f64| [-lock, 0.0, lock].iter().position(|&it| it == curvature);
            let known = index(own).zip(index(to)).map(|(own, to)| self.0[3 * own + to]);
            let ramp = known.unwrap_or_else(|| ramp(problem, [own, to]));
            (offset, turn, turned) =
                (ramp.offset + ramp.rotation * offset, turn + ramp.turn, ramp.rotation * turned);
            (length, steering) = (length + ramp.length, ramp.steering);
        }
        let (sign, nose, left) =
            (outward.sign(), from.nose, Vector::new(-from.nose.y, from.nose.x));
        let position = from.at.pose.position() + nose * (sign * offset.x) + left * offset.y;
        let score = from.score + length * problem.penalties().per_metre(manoeuvre.gear) + steering;
        (
            Pose::at(position, from.at.pose.heading + sign * turn),
            nose * turned.re + left * (sign * turned.im),
            length,
            score,
        )
    }
}

fn ramp(problem: &Problem, [from, to]: [f64; 2]) -> Reach {
    let shape = Shape::arc(problem.limits, from, 0.0).then(to, 0.0);
    let (length, steering) = (shape.length(), problem.objective.steering(&shape));
    let end = Motion::new(Pose::default(), Gear::Forward, shape).end();
    Reach {
        offset: end.position().coords,
        turn: end.heading,
        rotation: rotation(end.heading),
        length,
        steering,
    }
}

/// The queue for a node's manoeuvres at a level. Away from the ends, the lattice goes first.
fn queue_of(problem: &Problem, node: &Node, level: u8) -> usize {
    let near = (problem.tuning.manoeuvre_range * problem.unit) as f32;
    let is_near = node.driven < near
        || f64::from(node.estimate) < problem.tuning.lattice_distance * problem.unit;
    usize::from(level) + usize::from(level > 0 || !is_near)
}

/// Queues a node's manoeuvres at a level: at once if they are to go first, or else when their turn comes.
pub(crate) fn offer(tree: &mut Frontier, context: &Context, ramps: &Ramps, id: NodeId, level: u8) {
    let (problem, node) = (context.problem, &tree.tree[id]);
    let levels = if problem.penalties().reverse.is_finite() && tree.may_stop(problem, node.driven) {
        LEVELS
    } else {
        FORWARD_LEVELS
    };
    let scores = [node.score, node.estimate.into()];
    match queue_of(problem, node, level) {
        0 => queue(tree, context, ramps, id, level),
        later if level < levels => {
            tree.push(context, later, id, Action::QueueManoeuvres(level), scores);
        }
        _ => {}
    }
}

pub(crate) fn queue(tree: &mut Frontier, context: &Context, ramps: &Ramps, id: NodeId, level: u8) {
    let (problem, node) = (context.problem, tree.tree[id]);
    let (limits, halving) = (problem.limits, 1.0 / f64::from(1_u32 << level));
    let queue = queue_of(problem, &node, level);
    // After a stop, the arc that led to it would only be continued or retraced.
    let came_by =
        tree.tree.parent(id).filter(|_| node.arrival == Arrival::Stop).map(|it| &tree.tree[it]);
    let repeated = came_by
        .filter(|it| matches!(it.arrival, Arrival::Manoeuvre { .. }))
        .and_then(|it| it.at.curvature);
    let (stride, jumps) = (tree.cells.stride, tree.may_jump(problem, &node));
    for &gear in
        problem.penalties().gears().iter().filter(|&&gear| node.gear.is_none_or(|own| own == gear))
    {
        let mut push = |curvature: f64, strides: f64| {
            // A vehicle that turns nearly on the spot must not spin round within one stride.
            let hold = (strides * stride.min(0.5 / curvature.abs())) as f32;
            push(
                tree,
                context,
                ramps,
                queue,
                (id, &node),
                Manoeuvre { gear, curvature, hold, level, jumps },
            );
        };
        for wanted in [limits.curvature, 0.0, -limits.curvature] {
            let Some(own) = node.at.curvature else {
                if repeated != Some(wanted) {
                    push(wanted, 1.0);
                    (level > 0).then(|| push(wanted, halving));
                }
                continue;
            };
            let (most, _) = ramp_reach(limits, problem.tuning.longest_ramp * problem.unit);
            if own != wanted && jumps {
                push(wanted, 1.0);
                (level > 0).then(|| push(wanted, halving));
            } else if own != wanted && level == node.level {
                push(wanted.clamp(own - most, own + most), 0.0);
            }
        }
        if let Some(own) = node.at.curvature {
            push(own, 1.0);
            if level > 0 {
                push(own, halving);
                for nudged in nudges(limits, own, halving).filter(|_| !jumps) {
                    push(nudged, halving);
                }
            }
        }
    }
    offer(tree, context, ramps, id, level + 1);
}

/// Slight changes of curvature, which the locks are too coarse for.
fn nudges(limits: Limits, own: f64, share: f64) -> impl Iterator<Item = f64> {
    let lock = limits.curvature;
    [own + share * lock, own - share * lock].into_iter().filter(move |nudged| nudged.abs() <= lock)
}

#[inline]
fn push(
    tree: &mut Frontier,
    context: &Context,
    ramps: &Ramps,
    queue: usize,
    (id, node): (NodeId, &Node),
    manoeuvre: Manoeuvre,
) {
    let (pose, nose, length, score) =
        ramps.follow(context.problem, node, tree.flipped(manoeuvre.gear), &manoeuvre);
    // It may be cut short, so an end that is out of the way says little about it.
    let most = f64::from(node.estimate) + length;
    let estimate = context
        .estimate(pose, nose, Some(manoeuvre.gear))
        .map_or(most, |it| it.min(most + context.problem.unit));
    tree.push(context, queue, id, Action::Manoeuvre(manoeuvre), [score, estimate]);
}

/// Drives a manoeuvre, to just short of contact if it is blocked, and returns its end if that is new.
pub(crate) fn drive(
    tree: &mut Frontier,
    context: &Context,
    ramps: &Ramps,
    id: NodeId,
    mut manoeuvre: Manoeuvre,
) -> Option<Node> {
    let (problem, from) = (context.problem, &tree.tree[id]);
    let (outward, finest) = (tree.flipped(manoeuvre.gear), manoeuvre.level);
    // The finer the cells, the more of them a saving would open again.
    let saving = problem.tuning.least_saving * problem.unit * f64::from(1 + finest * finest / 3);
    let (pose, mut nose, mut length, mut score) = ramps.follow(problem, from, outward, &manoeuvre);
    let may_stop = |length: f64| tree.may_stop(problem, from.driven + length as f32);
    let Manoeuvre { gear, curvature, .. } = manoeuvre;
    let mut place =
        Place { pose, gear, curvature, is_at_contact: false, may_stop: may_stop(length) };
    let mut level = tree.cells.level_of(place, score + saving, finest)?;
    let mut motion = manoeuvre.motion(&from.at, outward, problem.limits);
    if !tree.may_drive(problem, from, &motion) {
        return None;
    }
    let standoff = 2.0 * problem.tuning.standoff * tree.cells.stride
        / f64::from(1_u32 << Place::halvings(finest, true));
    let exemptions = [tree.exemption(context.section, from), Exemption::default()];
    let swept = context.sweep(&motion, exemptions, (manoeuvre.hold > 0.0).then_some(standoff));
    if let Some(free) = swept.contact {
        manoeuvre.hold -= (length - free + standoff / 2.0) as f32;
        if manoeuvre.hold < 0.0 || free < 2.0 * standoff {
            return None;
        }
        (place.pose, nose, length, score) = ramps.follow(problem, from, outward, &manoeuvre);
        (place.is_at_contact, place.may_stop) = (true, may_stop(length));
        level = tree.cells.level_of(place, score + saving, finest)?;
        motion = manoeuvre.motion(&from.at, outward, problem.limits);
    }
    score += context.clearance_penalty(swept.clearance)
        + problem.zones.surcharge(&motion) * problem.penalties().per_metre(manoeuvre.gear);
    tree.cells.record(place, score, level);
    Some(Node {
        at: VehicleState { pose: place.pose, curvature: Some(manoeuvre.curvature), speed: 0.0 },
        nose,
        gear: Some(manoeuvre.gear),
        vertex: None,
        arrival: Arrival::Manoeuvre { hold: manoeuvre.hold, jumps: manoeuvre.jumps },
        held: manoeuvre.hold
            + if from.at.curvature == Some(manoeuvre.curvature) { from.held } else { 0.0 },
        score,
        driven: from.driven + length as f32,
        level,
        is_at_contact: place.is_at_contact,
        ..*from
    })
}

/// Finds the curvature that goes farthest from a node, and queues halts along that arc. In a narrow
/// passage that is the passage's own, which the locks and the centre would have to shuffle along.
pub(crate) fn follow_passage(
    tree: &mut Frontier,
    context: &Context,
    ramps: &Ramps,
    id: NodeId,
) -> u32 {
    let (problem, node) = (context.problem, tree.tree[id]);
    let (lock, stride, mut work) = (problem.limits.curvature, tree.cells.stride, 0);
    let jumps = tree.may_jump(problem, &node);
    let longest = (4.0 * stride).min(2.0 / lock);
    let exemptions = [tree.exemption(context.section, &node), Exemption::default()];
    for &gear in
        problem.penalties().gears().iter().filter(|&&gear| node.gear.is_none_or(|own| own == gear))
    {
        let arc =
            |curvature: f64| Manoeuvre { gear, curvature, hold: longest as f32, level: 2, jumps };
        let mut free_hold = |curvature: f64| {
            let motion = arc(curvature).motion(&node.at, tree.flipped(gear), problem.limits);
            let query = Query { precision: Some(stride / 16.0), max_clearance: 0.0, exemptions };
            work += 2;
            (
                curvature,
                problem
                    .world
                    .sweep(&motion, &query)
                    .contact
                    .map_or(f64::INFINITY, |free| free + longest - motion.length()),
            )
        };
        let mut best = free_hold(0.0);
        for share in [1.0, 0.5, 0.25, 0.125, 0.0625, 0.03125] {
            for curvature in nudges(problem.limits, best.0, share) {
                if best.1.is_finite() {
                    best =
                        Some(free_hold(curvature)).filter(|trial| trial.1 > best.1).unwrap_or(best);
                }
            }
        }
        let holds = (1..=8).map(|halves| f64::from(halves) * stride / 2.0);
        for hold in holds.take_while(|&hold| hold <= longest && hold < best.1 + stride / 2.0) {
            push(
                tree,
                context,
                ramps,
                0,
                (id, &node),
                Manoeuvre { hold: hold as f32, ..arc(best.0) },
            );
        }
    }
    work
}

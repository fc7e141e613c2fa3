//! Growing a tree by the control set: along the lattice, and on to it from a pose that is off it.

use arrayvec::ArrayVec;

use crate::curve::Gear;
use crate::search::core::NodeId;
use crate::search::frontier::{Action, Arrival, Context, Frontier, Node};
use crate::search::graph::{Pace, Step, Vertex};
use crate::search::paper::off_lattice;
use crate::world::{Exemption, Verdict};

const MOST_ENTRIES: usize = 8;

/// Queues every primitive that the masks do not rule out. From a pose off the lattice, it is the
/// ways to where the best few of the nearest vertex's end.
pub(crate) fn queue(tree: &mut Frontier, context: &mut Context, id: NodeId, pace: Pace) -> u32 {
    let Context { problem, graph, .. } = *context;
    let node = tree.tree[id];
    let nearest = node.vertex.unwrap_or_else(|| graph.nearest(&node.at));
    // Without manoeuvres to fall back on, an end tries every way, and longer ones too.
    let tries_all = !problem.model.may_stop() && node.arrival == Arrival::Root;
    let (mut entries, mut count) = (ArrayVec::<(f64, Action, [f64; 2]), MOST_ENTRIES>::new(), 0);
    let most = problem.tuning.max_entries;
    for &gear in
        problem.penalties().gears().iter().filter(|&&gear| node.gear.is_none_or(|own| own == gear))
    {
        let vertices = graph.steered(nearest, node.at.curvature.is_none() && node.vertex.is_some());
        let outward = tree.flipped(gear);
        for index in vertices.flat_map(|from| graph.fan(from.state, outward, pace)) {
            let step = graph.step(index);
            count += 1;
            // A minimal set has only the shortest straight, and a greedy search would weave sooner than take it.
            let run = if step.is_straight() {
                (problem.tuning.straight_run * problem.unit / f64::from(step.length)) as u8
            } else {
                0
            };
            let longer =
                Some(if tries_all { run.max(2) } else { run }).filter(|&repeats| repeats > 1);
            for repeats in [1].into_iter().chain(longer) {
                let to = repeated(nearest, step, repeats);
                let score = node.score + f64::from(repeats) * step_score(context, step, gear);
                let Some(estimate) =
                    context.estimate(graph.waypoint(to).pose, graph.nose(to.state), Some(gear))
                else {
                    continue;
                };
                let key = score + context.weight * estimate;
                if node.vertex.is_some() && (repeats == 1 || step.is_straight()) {
                    tree.push(context, 0, id, Action::Primitive(index, repeats), [score, estimate]);
                } else if tries_all {
                    tree.push(context, 0, id, Action::Enter(index, repeats), [score, estimate]);
                } else if entries.get(most - 1).is_none_or(|last| key < last.0)
                    && graph.test(&mut context.fields.passages.grid, &problem.world, nearest, step)
                        != Verdict::Blocked
                {
                    entries.truncate(most - 1);
                    entries.insert(
                        entries.partition_point(|known| known.0 < key),
                        (key, Action::Enter(index, repeats), [score, estimate]),
                    );
                }
            }
        }
    }
    for (_, entry, scores) in entries {
        tree.push(context, 0, id, entry, scores);
    }
    1 + count / 16
}

/// Repeats a primitive for as long as it is clear. The masks settle most, and only the undecided go
/// to the exact test.
pub(crate) fn take(
    tree: &Frontier,
    context: &mut Context,
    id: NodeId,
    index: u32,
    most: u8,
) -> Option<Node> {
    let Context { problem, graph, .. } = *context;
    let (from, step) = (&tree.tree[id], graph.step(index));
    let (first, gear) = (from.vertex?, tree.flipped(step.gear));
    let (each, mut lack, mut vertex, mut repeats) =
        (step_score(context, step, gear), 0.0_f64, first, 0);
    if is_closed(
        tree,
        context,
        repeated(first, step, most),
        gear,
        from.score + f64::from(most) * each,
    ) {
        return None;
    }
    while repeats < most {
        match graph.test(&mut context.fields.passages.grid, &problem.world, vertex, step) {
            Verdict::Blocked => break,
            Verdict::Clear => {}
            Verdict::Undecided => {
                let exemption = tree
                    .exemption(context.section, from)
                    .after(f64::from(repeats) * f64::from(step.length));
                let swept = context.sweep(
                    &graph.motion(vertex, step),
                    [exemption, Exemption::default()],
                    None,
                );
                if swept.contact.is_some() {
                    break;
                }
                lack = lack.max(context.clearance_penalty(swept.clearance));
            }
        }
        (vertex, repeats) = (vertex.after(step), repeats + 1);
    }
    let (mut score, motion) = (from.score + f64::from(repeats) * each + lack, || {
        graph.repeated_motion(first, step, repeats)
    });
    if repeats == 0 || repeats < most && is_closed(tree, context, vertex, gear, score) {
        return None;
    } else if problem.zones.has_costs() {
        score += problem.zones.surcharge(&motion()) * problem.penalties().per_metre(gear);
    }
    let node = on_vertex(context, from, vertex, gear, score, f32::from(repeats) * step.length);
    (tree.may_stop(problem, from.driven) || tree.may_drive(problem, from, &motion()))
        .then_some(Node { arrival: Arrival::Primitive(index, repeats), ..node })
}

/// The paper's Algorithm 1, on demand and from the exact pose.
pub(crate) fn enter(
    tree: &mut Frontier,
    context: &Context,
    id: NodeId,
    index: u32,
    repeats: u8,
) -> Option<Node> {
    let Context { problem, graph, .. } = *context;
    let (from, step) = (&tree.tree[id], graph.step(index));
    let (end, gear) = (repeated(graph.nearest(&from.at), step, repeats), tree.flipped(step.gear));
    if is_closed(tree, context, end, gear, from.score + step_score(context, step, gear)) {
        return None;
    }
    let (to, motion) = off_lattice::connect(problem, graph, (tree.end(), &from.at), end, gear)?;
    let score = from.score + problem.motion_score(&motion, gear);
    if is_closed(tree, context, to, gear, score) || !tree.may_drive(problem, from, &motion) {
        return None;
    }
    let swept =
        context.sweep(&motion, [tree.exemption(context.section, from), Exemption::default()], None);
    let score =
        score + swept.contact.is_none().then(|| context.clearance_penalty(swept.clearance))?;
    let node = on_vertex(context, from, to, gear, score, motion.length() as f32);
    tree.shapes.push(motion.shape);
    Some(Node { arrival: Arrival::Steered(tree.shapes.len() as u32 - 1), ..node })
}

#[inline]
fn step_score(context: &Context, step: &Step, gear: Gear) -> f64 {
    let (objective, [travel, squared_rate]) =
        (&context.problem.objective, step.steering.map(f64::from));
    step.cost * objective.penalties.per_metre(gear)
        + objective.curvature_change_weight * travel
        + objective.squared_rate_weight * squared_rate
}

#[inline]
fn is_closed(tree: &Frontier, context: &Context, vertex: Vertex, gear: Gear, score: f64) -> bool {
    let saving = context.problem.tuning.least_saving * context.problem.unit;
    tree.vertices
        .get(&(vertex, Some(gear)))
        .is_some_and(|&least| f64::from(least) <= score + saving)
}

fn on_vertex(
    context: &Context,
    from: &Node,
    vertex: Vertex,
    gear: Gear,
    score: f64,
    length: f32,
) -> Node {
    Node {
        at: context.graph.waypoint(vertex),
        nose: context.graph.nose(vertex.state),
        gear: Some(gear),
        vertex: Some(vertex),
        score,
        driven: from.driven + length,
        held: length / 2.0,
        level: 0,
        is_at_contact: false,
        ..*from
    }
}

#[inline]
fn repeated(from: Vertex, step: &Step, repeats: u8) -> Vertex {
    (0..repeats).fold(from, |vertex, _| vertex.after(step))
}

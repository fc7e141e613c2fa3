//! Growing a tree by the control set: along the lattice, and on to it from a pose that is off it.

use arrayvec::ArrayVec;

use crate::curve::Gear;
use crate::search::core::NodeId;
use crate::search::frontier::{Action, Context, ParentEdge, PracNode, SearchTree};
use crate::search::graph::{LatticeEdge, SpeedClass, Vertex};
use crate::search::paper::off_lattice;
use crate::search::problem::Problem;
use crate::world::{Exemption, Verdict};

/// The most that `Tuning::max_entries` may be.
const MOST_ENTRIES: usize = 8;

/// Queues a vertex's primitives, and returns the work. For a node off the lattice, it queues motions
/// to the ends of the nearest vertex's best few primitives that the masks do not rule out.
pub(crate) fn queue(
    tree: &mut SearchTree,
    context: &mut Context,
    id: NodeId,
    class: SpeedClass,
) -> u32 {
    let Context { problem, graph, .. } = *context;
    let node = tree.nodes[id];
    let nearest = node.vertex.unwrap_or_else(|| graph.nearest(&node.at));
    // Without manoeuvres to fall back on, a root tries every way, and longer ones too.
    let tries_all = !problem.model.may_stop() && node.edge == ParentEdge::Root;
    let (mut entries, mut count) = (ArrayVec::<(f64, Action, [f64; 2]), MOST_ENTRIES>::new(), 0);
    let most = problem.tuning.max_entries;
    for gear in problem.penalties().gears_from(node.gear) {
        let vertices = graph.steered(nearest, node.at.curvature.is_none() && node.vertex.is_some());
        let outward = tree.flipped(gear);
        for index in vertices.flat_map(|from| graph.fan(from.state, outward, class)) {
            let edge = graph.edge(index);
            count += 1;
            let run = longest_run(problem, edge).max(if tries_all { 2 } else { 1 });
            for repeats in [1].into_iter().chain((run > 1).then_some(run)) {
                let to = repeated(nearest, edge, repeats);
                let score = node.score + f64::from(repeats) * edge_score(context, edge, gear);
                let (pose, facing) = (graph.state_at(to).pose, graph.facing(to.state));
                let Some(estimate) = context.estimate(pose, facing, Some(gear)) else { continue };
                let (key, scores) = (score + context.weight * estimate, [score, estimate]);
                let (entry, grid) =
                    (Action::Enter(index, repeats), &mut context.fields.passages.grid);
                if node.vertex.is_some() && (repeats == 1 || edge.is_straight()) {
                    tree.push(context, 0, id, Action::Primitive(index, repeats), scores);
                } else if tries_all {
                    tree.push(context, 0, id, entry, scores);
                } else if entries.get(most - 1).is_none_or(|last| key < last.0)
                    && graph.test(grid, &problem.world, nearest, edge) != Verdict::Blocked
                {
                    entries.truncate(most - 1);
                    entries.insert(entries.partition_point(|it| it.0 < key), (key, entry, scores));
                }
            }
        }
    }
    for (_, entry, scores) in entries {
        tree.push(context, 0, id, entry, scores);
    }
    1 + count / 16
}

/// The most times that a primitive is repeated in one edge of the tree. A minimal set has only the
/// shortest straight, and a greedy search would weave sooner than take that again and again.
fn longest_run(problem: &Problem, edge: &LatticeEdge) -> u8 {
    let run = problem.tuning.straight_run * problem.unit;
    if edge.is_straight() { (run / f64::from(edge.length)) as u8 } else { 1 }
}

/// Drives a primitive up to `most` times, for as long as it is clear, and returns its end if that is
/// new. Only what the masks leave undecided goes to the exact test.
pub(crate) fn drive(
    tree: &SearchTree,
    context: &mut Context,
    id: NodeId,
    index: u32,
    most: u8,
) -> Option<PracNode> {
    let Context { problem, graph, .. } = *context;
    let (from, edge) = (&tree.nodes[id], graph.edge(index));
    let (first, gear) = (from.vertex?, tree.flipped(edge.gear));
    let each = edge_score(context, edge, gear);
    let score_after = |repeats: u8| from.score + f64::from(repeats) * each;
    if is_closed(tree, context, repeated(first, edge, most), gear, score_after(most)) {
        return None;
    }
    let (mut penalty, mut vertex, mut repeats) = (0.0_f64, first, 0);
    while repeats < most {
        match graph.test(&mut context.fields.passages.grid, &problem.world, vertex, edge) {
            Verdict::Blocked => break,
            Verdict::Clear => {}
            Verdict::Undecided => {
                let driven = f64::from(repeats) * f64::from(edge.length);
                let exemptions =
                    [tree.exemption(context.section, from).after(driven), Exemption::default()];
                let Some(own) = context.test(&graph.motion(vertex, edge), exemptions) else {
                    break;
                };
                penalty = penalty.max(own);
            }
        }
        (vertex, repeats) = (vertex.after(edge), repeats + 1);
    }
    let mut score = score_after(repeats) + penalty;
    let motion = || graph.repeated_motion(first, edge, repeats);
    if repeats == 0 || repeats < most && is_closed(tree, context, vertex, gear, score) {
        return None;
    } else if problem.zones.has_costs() {
        score += problem.zones.surcharge(&motion()) * problem.penalties().per_metre(gear);
    }
    let node = on_vertex(context, from, vertex, gear, score, f32::from(repeats) * edge.length);
    (tree.can_have_stopped(problem, from.driven) || tree.may_drive(problem, from, &motion()))
        .then_some(PracNode { edge: ParentEdge::Primitive(index, repeats), ..node })
}

/// Steers on to the lattice by the paper's Algorithm 1, and returns the vertex reached if it is new.
pub(crate) fn enter(
    tree: &mut SearchTree,
    context: &Context,
    id: NodeId,
    index: u32,
    repeats: u8,
) -> Option<PracNode> {
    let Context { problem, graph, .. } = *context;
    let (from, edge) = (&tree.nodes[id], graph.edge(index));
    let (end, gear) = (repeated(graph.nearest(&from.at), edge, repeats), tree.flipped(edge.gear));
    if is_closed(tree, context, end, gear, from.score + edge_score(context, edge, gear)) {
        return None;
    }
    let (to, motion) = off_lattice::connect(problem, graph, (tree.end(), &from.at), end, gear)?;
    let score = from.score + problem.motion_score(&motion, gear);
    if is_closed(tree, context, to, gear, score) || !tree.may_drive(problem, from, &motion) {
        return None;
    }
    let exemptions = [tree.exemption(context.section, from), Exemption::default()];
    let score = score + context.test(&motion, exemptions)?;
    let node = on_vertex(context, from, to, gear, score, motion.length() as f32);
    tree.shapes.push(motion.shape);
    Some(PracNode { edge: ParentEdge::Steered(tree.shapes.len() as u32 - 1), ..node })
}

#[inline]
fn edge_score(context: &Context, edge: &LatticeEdge, gear: Gear) -> f64 {
    let (objective, [travel, squared_rate]) =
        (&context.problem.objective, edge.steering.map(f64::from));
    edge.cost * objective.penalties.per_metre(gear)
        + objective.curvature_change_weight * travel
        + objective.squared_rate_weight * squared_rate
}

#[inline]
fn is_closed(tree: &SearchTree, context: &Context, vertex: Vertex, gear: Gear, score: f64) -> bool {
    let saving = context.problem.tuning.least_saving * context.problem.unit;
    tree.vertices
        .get(&(vertex, Some(gear)))
        .is_some_and(|&least| f64::from(least) <= score + saving)
}

fn on_vertex(
    context: &Context,
    from: &PracNode,
    vertex: Vertex,
    gear: Gear,
    score: f64,
    length: f32,
) -> PracNode {
    PracNode {
        at: context.graph.state_at(vertex),
        facing: context.graph.facing(vertex.state),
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
fn repeated(from: Vertex, edge: &LatticeEdge, repeats: u8) -> Vertex {
    (0..repeats).fold(from, |vertex, _| vertex.after(edge))
}

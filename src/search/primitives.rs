//! Growing a tree by the control set: along the lattice, and on to it from a pose that is off it.

use super::context::Context;
use super::graph::{Pace, Step, Vertex};
use super::manoeuvre::level_reluctance;
use super::queue::Action;
use super::tree::{Node, NodeId, Tree, Via};
use crate::curve::Gear;
use crate::scene::End;

/// With less room than this ahead, a node waits so long to try the lattice.
const CRAMPED: f64 = 0.9;
const CRAMPED_RELUCTANCE: f64 = 1.8;
/// The share of that wait which each of its ways on to the lattice has too.
const INHERITED_RELUCTANCE: f64 = 0.33;
/// A way on to the lattice that is longer than this many times the straight line has a loop.
const LONGEST_ENTRY: f64 = 1.25;

impl Tree {
    pub fn queue_expansion(&mut self, context: Context, id: NodeId) {
        let node = self.node(id);
        let (reluctance, [cost, left]) =
            (self.entry_reluctance(context, node), [node.cost, node.left]);
        self.push(context, id, Action::Expand(Pace::Steady), [cost, left, reluctance]);
        if context.problem.driver.is_road() {
            let reluctance = context.settings.pace_reluctance * context.problem.unit();
            self.push(context, id, Action::Expand(Pace::Changing), [cost, left, reluctance]);
        }
    }

    /// Where a manoeuvre soon meets something, the lattice is unlikely to fit.
    fn entry_reluctance(&self, context: Context, node: &Node) -> f64 {
        if node.vertex.is_some() {
            return 0.0;
        }
        let unit = context.problem.unit();
        let is_cramped = node.via == Via::Stop || self.room_ahead(node) < CRAMPED * unit;
        level_reluctance(context, node.level)
            + if is_cramped { CRAMPED_RELUCTANCE * unit } else { 0.0 }
    }

    /// Queues every primitive from the node's vertex, or from the nearest one, that may be clear.
    pub fn expand(&mut self, context: Context, id: NodeId, pace: Pace) {
        let Context { problem, graph, .. } = context;
        let node = self.node(id).clone();
        let vertex = node.vertex.unwrap_or_else(|| graph.nearest(&node.at));
        let cell = problem.grid.cell_at(graph.waypoint(vertex).pose.position());
        // A road has no manoeuvres to fall back on, so its ends try every way, and longer ones too.
        let is_road_end = problem.driver.is_road() && node.via == Via::Root;
        let can_probe = graph.has_probes && problem.grid.spacing() == graph.grid_spacing();
        let reluctance = self.entry_reluctance(context, &node) * INHERITED_RELUCTANCE;
        let wheel_is_free = node.at.curvature.is_none() && node.vertex.is_some();
        for gear in self.gears_from(id, context) {
            let (per_metre, outward) =
                (problem.driver.penalties().per_metre(gear), self.flipped(gear));
            let states =
                graph.steered(vertex.state).filter(|&state| wheel_is_free || state == vertex.state);
            for index in states.flat_map(|state| graph.fan(state, outward, pace)) {
                let step = graph.step(index);
                if can_probe && graph.is_surely_blocked(&problem.grid, cell, step) {
                    continue;
                }
                for stretch in 1..=if is_road_end { 2 } else { 1 } {
                    let (to, cost) = (
                        stretched(vertex, step, stretch),
                        node.cost + f64::from(stretch) * step.cost * per_metre,
                    );
                    let (pose, nose) = (graph.waypoint(to).pose, graph.nose(to.state));
                    if !graph.has_probes
                        && node.vertex.is_some()
                        && problem.is_nose_blocked(pose, nose)
                    {
                        continue;
                    }
                    let left = self.guide.estimate(&problem.grid, pose, nose, Some(gear));
                    let is_primitive = node.vertex.is_some() && stretch == 1;
                    let action = if is_primitive {
                        Action::Step(index)
                    } else {
                        Action::Enter { step: index, stretch }
                    };
                    if (left.is_some() || !problem.driver.is_road())
                        && !self.has_visited(context, (to, Some(gear)), cost)
                    {
                        // Off the guide's map, the worst is that all of the step was a detour.
                        self.push(
                            context,
                            id,
                            action,
                            [cost, left.unwrap_or(node.left + step.cost), reluctance],
                        );
                    }
                }
            }
        }
    }

    pub fn take_step(&mut self, context: Context, parent: NodeId, index: u32) -> Option<NodeId> {
        let (from, step) = (self.node(parent), context.graph.step(index));
        let (vertex, gear) = (from.vertex?, self.flipped(step.gear));
        let cost = from.cost + step.cost * context.problem.driver.penalties().per_metre(gear);
        let to = vertex.after(step);
        if self.has_visited(context, (to, Some(gear)), cost) {
            return None;
        }
        let motion = context.graph.motion(vertex, step);
        if !context.graph.has_probes && context.problem.is_surely_blocked(&motion) {
            return None;
        }
        let cost = cost + context.crowding(&motion)?;
        self.add_vertex(context, to, gear, cost, parent, Via::Step(index))
    }

    /// The paper's Algorithm 1, on demand and from the exact pose: steers to where a primitive of
    /// the nearest vertex ends, or to a neighbour farther out if that would take a loop.
    pub fn enter(
        &mut self,
        context: Context,
        parent: NodeId,
        index: u32,
        stretch: u8,
    ) -> Option<NodeId> {
        let Context { problem, graph, .. } = context;
        let (from, step) = (self.node(parent), graph.step(index));
        let (end, gear) =
            (stretched(graph.nearest(&from.at), step, stretch), self.flipped(step.gear));
        if self.has_visited(context, (end, Some(gear)), from.cost + step.cost) {
            return None;
        }
        let [dx, dy] = step.cells.map(|cells| i32::from(cells.signum()));
        let shifts = [[0, 0], [dx, 0], [0, dy], [dx, dy]];
        let distinct =
            shifts.iter().enumerate().filter(|&(place, shift)| !shifts[..place].contains(shift));
        let (to, motion, cost) = distinct.into_iter().find_map(|(_, [x, y])| {
            let to = Vertex { cells: [end.cells[0] + x, end.cells[1] + y], ..end };
            let target = graph.waypoint(to);
            let (first, second) =
                if self.root == End::Start { (&from.at, &target) } else { (&target, &from.at) };
            let (motion, cost) = problem.driver.connect(
                first,
                second,
                gear,
                LONGEST_ENTRY * target.pose.distance(from.at.pose),
            )?;
            let outward =
                if self.root == End::Start { motion } else { motion.reversed(from.at.pose) };
            Some((to, outward, from.cost + cost))
        })?;
        if self.has_visited(context, (to, Some(gear)), cost) {
            return None;
        }
        let cost = cost + context.crowding(&motion)?;
        self.entries.push(motion.shape);
        self.add_vertex(context, to, gear, cost, parent, Via::Entry(self.entries.len() as u32 - 1))
    }

    fn add_vertex(
        &mut self,
        context: Context,
        vertex: Vertex,
        gear: Gear,
        cost: f64,
        parent: NodeId,
        via: Via,
    ) -> Option<NodeId> {
        let (at, nose) = (context.graph.waypoint(vertex), context.graph.nose(vertex.state));
        let node = Node::new(at, nose, Some(gear), cost, parent, via);
        self.add(context, Node { vertex: Some(vertex), ..node })
    }
}

#[inline]
pub(super) fn stretched(from: Vertex, step: &Step, stretch: u8) -> Vertex {
    (0..stretch).fold(from, |vertex, _| vertex.after(step))
}

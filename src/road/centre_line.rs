//! A rough line through the free space from start to goal, for a road with no route.
//!
//! It is a coarse, greedy search over arcs that drives forward only and keeps away from edges. The
//! line only has to be on the right side of each obstacle: the path optimiser makes it drivable.

use std::f64::consts::{PI, TAU};

use super::problem::RoadProblem;
use super::spline::PIECE_SIZES;
use crate::curve::{Gear, Piece};
use crate::geometry::{Compare, Pose, bearing, length, rotation, wrap};
use crate::scene::{Endpoint, Tolerance};
use crate::search::core::{BestFirst, Exploration, NodeId, Visit};

/// The curvatures tried, as shares of the highest. Full lock is left for the optimiser.
const TURNS: [f64; 5] = [0.0, 0.25, -0.25, 0.85, -0.85];
/// The least share of full lock that is used at speed. Less would take steps too long for a lane.
const LEAST_LOCK: f64 = 0.125;
/// The least turn of a step at the highest curvature, in radians: one cell of heading.
const STEP_TURN: f64 = 0.2;
/// The cells of heading, and a cell's side in body sizes. A step is two cells long.
const HEADINGS: f64 = 32.0;
const CELL: f64 = 0.3;
/// The extra cost of a metre with no clearance, which draws the line to the middle of a lane.
const CROWDING_COST: f64 = 0.6;
/// The weight on ∫κ² ds, in squared body sizes, which keeps the line from weaving.
const BENDING_COST: f64 = 2.0;
/// The weight of the estimate. It is above the cost of a metre beside a kerb, so that the search
/// runs down a lane and does not fill it.
const GREED: f64 = 1.8;
/// The overlap that a finer search allows, in widths, as its steps may miss the one line that fits.
const GRAZE: f64 = 0.1;
/// The number of steps within which a cubic to the next checkpoint is tried.
const JOIN_STEPS: f64 = 5.0;
/// The widest angle between that cubic and its chord, in radians, for which slopes stand for angles.
const JOIN_ANGLE: f64 = 0.8;
/// The places on that cubic that are tested for each step of its length.
const JOIN_SAMPLES: f64 = 1.5;
/// The shares of a checkpoint's tolerance that are used. The rest is left for the optimiser.
const USED_TOLERANCE: Tolerance = Tolerance { position: 0.7, heading: 0.8 };
/// The most nodes, which take about 200 MB.
const MAX_NODES: usize = 2_000_000;

#[derive(Debug, Clone, Copy)]
pub(super) struct LineNode {
    pose: Pose,
    cost: f64,
    driven: f64,
    /// The number of checkpoints that it has passed.
    passed: u32,
}

/// A via point or the goal.
#[derive(Debug, Clone, Copy)]
struct Checkpoint {
    pose: Pose,
    tolerance: Tolerance,
    /// The straight distance from it through the later checkpoints.
    beyond: f64,
}

#[derive(Debug)]
pub(super) struct CentreLineSearch {
    pub goal: Endpoint,
    checkpoints: Vec<Checkpoint>,
    fineness: f64,
    explored: Exploration<LineNode>,
}

impl BestFirst<&RoadProblem> for CentreLineSearch {
    type Node = LineNode;
    type Task = NodeId;
    type Found = Vec<Pose>;

    fn exploration(&mut self) -> &mut Exploration<LineNode> {
        &mut self.explored
    }

    fn visit(&mut self, road: &mut &RoadProblem, _: f64, id: NodeId) -> Visit<Vec<Pose>> {
        let node = self.explored.tree[id];
        let Some(&next) = self.checkpoints.get(node.passed as usize) else {
            return Visit::Break(self.explored.tree.path_to(id).iter().map(|it| it.pose).collect());
        };
        if self.explored.closed.insert(self.cell(road, &node)) {
            self.expand(road, id, next);
        }
        Visit::Continue(2)
    }
}

impl CentreLineSearch {
    /// `fineness` divides the steps and the cells.
    pub fn new(road: &RoadProblem, goal: &Endpoint, fineness: f64) -> Self {
        let via = road.problem.via.iter().map(|via| {
            // The share of a free heading that is used has to be every heading still.
            let heading = if via.tolerance.heading < PI { via.tolerance.heading } else { TAU };
            (via.at.pose, Tolerance { heading, ..via.tolerance })
        });
        let places = via.chain([(goal.pose, goal.tolerance)]);
        let mut checkpoints: Vec<_> =
            places.map(|(pose, tolerance)| Checkpoint { pose, tolerance, beyond: 0.0 }).collect();
        for index in (1..checkpoints.len()).rev() {
            let (next, before) = (checkpoints[index], &mut checkpoints[index - 1]);
            before.beyond = next.beyond + next.pose.distance(before.pose);
        }
        let mut explored = Exploration::new(MAX_NODES);
        let start = LineNode { pose: road.start_pose(), cost: 0.0, driven: 0.0, passed: 0 };
        let root = explored.tree.add(None, start);
        explored.push(0.0, root);
        Self { goal: *goal, checkpoints, fineness, explored }
    }

    fn expand(&mut self, road: &RoadProblem, id: NodeId, next: Checkpoint) {
        let node = self.explored.tree[id];
        let away = node.pose.distance(next.pose);
        let curvature = self.sharpest(road, node.driven, away + next.beyond);
        let step = (PIECE_SIZES * road.body().size).max(STEP_TURN / curvature) / self.fineness;
        if away <= JOIN_STEPS * self.fineness * step
            && let Some(mut nodes) = self.join(road, id, next, curvature, step)
            && let Some(last) = nodes.pop()
        {
            let tree = &mut self.explored.tree;
            let parent = nodes.into_iter().fold(id, |parent, node| tree.add(Some(parent), node));
            self.queue(parent, LineNode { passed: last.passed + 1, ..last }, curvature);
        }
        for turn in TURNS {
            let pose = Piece::arc(turn * curvature, step).advance(node.pose, Gear::Forward, step);
            if let Some(child) = self.child(road, &node, pose)
                && !self.explored.closed.contains(&self.cell(road, &child))
            {
                self.queue(id, child, curvature);
            }
        }
    }

    /// The highest curvature at the lowest speed that the two ends allow.
    fn sharpest(&self, road: &RoadProblem, from_start: f64, to_goal: f64) -> f64 {
        let (dynamics, most) = (&road.dynamics, 1.0 / road.problem.limits.turning_room());
        let speeds = [road.start_speed(), self.goal.speed.unwrap_or(0.0)];
        let [curvature, _] =
            dynamics.bending_at(dynamics.least_speed(speeds, [from_start, to_goal]));
        curvature.clamp(LEAST_LOCK * most, most)
    }

    fn cell(&self, road: &RoadProblem, node: &LineNode) -> [i32; 4] {
        let side = CELL * road.body().size / self.fineness;
        let heading = wrap(node.pose.heading) / TAU * HEADINGS * self.fineness;
        let [x, y, heading] = [node.pose.x / side, node.pose.y / side, heading].map(f64::round);
        [x as i32, y as i32, heading as i32, node.passed as i32]
    }

    /// The node at `pose` after `from`, unless the body is blocked there.
    fn child(&self, road: &RoadProblem, from: &LineNode, pose: Pose) -> Option<LineNode> {
        let (body, step) = (road.body(), pose.distance(from.pose));
        let ([tail, nose], mut clearance) = (body.span(), body.width());
        road.edges_beside(&pose.frame(), [tail.min(nose - step), nose], clearance, |edge| {
            clearance = clearance.lesser(body.clearance_beside(edge));
        });
        if clearance < -GRAZE * body.width() * (self.fineness - 1.0) {
            return None;
        }
        let (crowding, turn) =
            (1.0 - clearance / body.width(), wrap(pose.heading - from.pose.heading));
        let per_metre =
            road.problem.zones.cost_at(pose.position()) + CROWDING_COST * crowding * crowding;
        let bending = BENDING_COST * body.size * body.size * turn * turn / step;
        let cost = from.cost + step * per_metre + bending;
        Some(LineNode { pose, cost, driven: from.driven + step, passed: from.passed })
    }

    /// Adds a node to the tree and the queue. Its estimate turns at `curvature`.
    fn queue(&mut self, parent: NodeId, node: LineNode, curvature: f64) {
        let estimate = self.checkpoints.get(node.passed as usize).map_or(0.0, |next| {
            let run = next.pose.position() - node.pose.position();
            let (away, towards) = (length(run), bearing(run));
            let arrival = wrap(next.pose.heading - towards).abs() - next.tolerance.heading;
            // An arc through an angle adds this much to the straight distance.
            let detour = |angle: f64| (angle - rotation(angle).im) / curvature;
            let turns = detour(wrap(towards - node.pose.heading).abs()) + detour(arrival.max(0.0));
            away + next.beyond + turns
        });
        let id = self.explored.tree.add(Some(parent), node);
        self.explored.push(node.cost + GREED * estimate, id);
    }

    /// The nodes of a clear cubic to a checkpoint, or the node itself if it is well within the
    /// checkpoint's tolerance.
    fn join(
        &self,
        road: &RoadProblem,
        id: NodeId,
        next: Checkpoint,
        curvature: f64,
        step: f64,
    ) -> Option<Vec<LineNode>> {
        let (mut node, spread) =
            (self.explored.tree[id], USED_TOLERANCE.heading * next.tolerance.heading);
        let run = next.pose.position() - node.pose.position();
        let (away, towards) = (length(run), bearing(run));
        let is_there = away <= USED_TOLERANCE.position * next.tolerance.position
            && wrap(node.pose.heading - next.pose.heading).abs() <= spread + 1e-9;
        // A line has to have some length, so the start cannot be its end.
        if is_there && (self.explored.tree.parent(id).is_some() || next.beyond > 0.0) {
            return Some(vec![node]);
        }
        let leaving = wrap(node.pose.heading - towards);
        // Left to itself, the cubic would end with no curvature.
        let free = wrap(towards - leaving / 2.0 - next.pose.heading);
        let arriving = wrap(next.pose.heading + free.clamp(-spread, spread) - towards);
        let bend = (2.0 * leaving + arriving).abs().max((leaving + 2.0 * arriving).abs()) * 2.0;
        if away == 0.0 || leaving.abs().max(arriving.abs()) > JOIN_ANGLE || bend > curvature * away
        {
            return None;
        }
        let (count, chord) =
            ((JOIN_SAMPLES * away / step).ceil(), Pose::at(node.pose.position(), towards));
        let nodes = (1..=count as u32).map(|index| {
            let share = f64::from(index) / count;
            let rest = 1.0 - share;
            let aside = share * rest * (leaving * rest - arriving * share);
            let angle =
                leaving * rest * (1.0 - 3.0 * share) - arriving * share * (2.0 - 3.0 * share);
            node = self.child(
                road,
                &node,
                chord.compose(Pose::new(away * share, away * aside, angle)),
            )?;
            Some(node)
        });
        nodes.collect()
    }
}

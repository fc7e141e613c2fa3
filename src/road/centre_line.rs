//! A rough line through the free space from start to goal, for a road with no route.
//!
//! It is a coarse, greedy Hybrid A* that drives forward only and keeps away from edges. The line
//! has to be no more than on the right side of each obstacle: the optimiser makes it drivable.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::TAU;

use rustc_hash::FxHashSet;

use super::problem::Problem;
use crate::curve::{Gear, Piece};
use crate::geometry::{Compare, Point, Pose, bearing, length, rotation, wrap};
use crate::scene::{Endpoint, Tolerance};

/// The curvatures tried, as shares of the highest. Full lock is left for the optimiser.
const TURNS: [f64; 5] = [0.0, 0.25, -0.25, 0.85, -0.85];
const HEADINGS: f64 = 32.0;
/// The weight of the estimate. It is above the cost of a metre beside a kerb, so that the search
/// runs down a lane and does not fill it.
const GREED: f64 = 1.8;
/// The goal and each via point are joined by a cubic from this many steps away.
const JOIN_STEPS: f64 = 5.0;
/// About 200 MB.
const MAX_NODES: usize = 2_000_000;

#[derive(Debug, Clone, Copy)]
struct Node {
    pose: Pose,
    cost: f64,
    driven: f64,
    parent: u32,
    /// How many of the targets it has passed.
    passed: u32,
}

/// A via point or the goal.
#[derive(Debug, Clone, Copy)]
struct Target {
    pose: Pose,
    tolerance: Tolerance,
    /// The straight distance from it through the later targets.
    beyond: f64,
}

#[derive(Debug)]
pub(super) struct CentreLine {
    targets: Vec<Target>,
    goal_speed: f64,
    fineness: f64,
    nodes: Vec<Node>,
    open: BinaryHeap<Reverse<(u64, u32)>>,
    closed: FxHashSet<[i32; 4]>,
}

pub(super) enum Expansion {
    Working,
    /// The line, and the heading at its end.
    Found(Vec<Point>, f64),
    Exhausted,
}

impl CentreLine {
    /// `fineness` divides the steps.
    pub fn new(problem: &Problem, goal: &Endpoint, fineness: f64) -> Self {
        let via = problem.via.iter().map(|via| {
            let heading = if via.heading.is_some() { via.tolerance.heading } else { TAU };
            let pose = Pose::new(via.x, via.y, via.heading.unwrap_or(0.0));
            Target { pose, tolerance: Tolerance { heading, ..via.tolerance }, beyond: 0.0 }
        });
        let last = Target { pose: goal.pose, tolerance: goal.tolerance, beyond: 0.0 };
        let mut targets: Vec<_> = via.chain([last]).collect();
        for index in (1..targets.len()).rev() {
            let next = targets[index];
            targets[index - 1].beyond = next.beyond + next.pose.distance(targets[index - 1].pose);
        }
        let goal_speed = goal.speed.unwrap_or(0.0);
        let start = Node { pose: problem.start.pose, cost: 0.0, driven: 0.0, parent: 0, passed: 0 };
        Self {
            targets,
            goal_speed,
            fineness,
            nodes: vec![start],
            open: [Reverse((0, 0))].into(),
            closed: FxHashSet::default(),
        }
    }

    pub fn expand(&mut self, problem: &Problem) -> Expansion {
        let next = self.open.pop().filter(|_| self.nodes.len() < MAX_NODES);
        let Some(Reverse((_, index))) = next else { return Expansion::Exhausted };
        let node = self.nodes[index as usize];
        let Some(&target) = self.targets.get(node.passed as usize) else {
            let back = |&at: &u32| (at != 0).then(|| self.nodes[at as usize].parent);
            let chain = std::iter::successors(Some(index), back);
            let mut line: Vec<_> =
                chain.map(|at| self.nodes[at as usize].pose.position()).collect();
            line.reverse();
            return Expansion::Found(line, node.pose.heading);
        };
        let (body, away) = (&problem.body, node.pose.distance(target.pose));
        let curvature = self.sharpest(problem, node.driven, away + target.beyond);
        let step = (0.6 * body.size).max(0.2 / curvature) / self.fineness;
        if !self.closed.insert(self.cell(problem, &node)) {
            return Expansion::Working;
        }
        if away <= JOIN_STEPS * self.fineness * step {
            self.join(problem, index, target, curvature, step);
        }
        for turn in TURNS {
            let pose = Piece::arc(turn * curvature, step).advance(node.pose, Gear::Forward, step);
            if let Some(child) = self.child(problem, index, pose)
                && !self.closed.contains(&self.cell(problem, &child))
            {
                self.nodes.push(child);
                self.enqueue(curvature);
            }
        }
        Expansion::Working
    }

    /// The highest curvature at the lowest speed that the two ends allow.
    fn sharpest(&self, problem: &Problem, from_start: f64, to_goal: f64) -> f64 {
        let (dynamics, most) = (&problem.dynamics, 1.0 / problem.limits.turning_room());
        let speed = dynamics.braked(problem.start_speed(), from_start);
        let [curvature, _] =
            dynamics.bending_at(speed.max(dynamics.braked(self.goal_speed, to_goal)));
        // Gentler turns would take steps too long for a lane.
        curvature.clamp(most / 8.0, most)
    }

    fn cell(&self, problem: &Problem, node: &Node) -> [i32; 4] {
        let side = 0.3 * problem.body.size / self.fineness;
        let heading = wrap(node.pose.heading) / TAU * HEADINGS * self.fineness;
        let [x, y, heading] = [node.pose.x / side, node.pose.y / side, heading].map(f64::round);
        [x as i32, y as i32, heading as i32, node.passed as i32]
    }

    /// The node at `pose` after `parent`, unless the body is blocked there.
    fn child(&self, problem: &Problem, parent: u32, pose: Pose) -> Option<Node> {
        let (body, from) = (&problem.body, self.nodes[parent as usize]);
        let (step, frame, position) = (pose.distance(from.pose), pose.frame(), pose.position());
        let [tail, nose] = body.span();
        let span = [tail.min(nose - step), nose];
        let mut room = body.width;
        problem.edges_beside(&frame, span, room, |edge| room = room.lesser(body.room_beside(edge)));
        // The finer search lets the body graze, since its steps may miss the one line that fits.
        let least = -0.1 * body.width * (self.fineness - 1.0);
        if room < least {
            return None;
        }
        let crowding = 1.0 - room / body.width;
        let turn = wrap(pose.heading - from.pose.heading);
        let per_metre = problem.zones.cost_at(position) + 0.6 * crowding * crowding;
        let cost = from.cost + step * per_metre + 2.0 * body.size * body.size * turn * turn / step;
        Some(Node { pose, cost, driven: from.driven + step, parent, passed: from.passed })
    }

    /// Queues the last node.
    fn enqueue(&mut self, curvature: f64) {
        let node = self.nodes[self.nodes.len() - 1];
        let estimate = self.targets.get(node.passed as usize).map_or(0.0, |target| {
            let run = target.pose.position() - node.pose.position();
            let (away, towards) = (length(run), bearing(run));
            let arrival = wrap(target.pose.heading - towards).abs() - target.tolerance.heading;
            // What an arc through each angle adds to the straight distance.
            let detour = |angle: f64| (angle - rotation(angle).im) / curvature;
            let turns = detour(wrap(towards - node.pose.heading).abs()) + detour(arrival.max(0.0));
            away + target.beyond + turns
        });
        let priority = node.cost + GREED * estimate;
        self.open.push(Reverse((priority.to_bits(), self.nodes.len() as u32 - 1)));
    }

    /// Tries a cubic to the target, or takes the node itself if it is well within the tolerance.
    fn join(&mut self, problem: &Problem, from: u32, target: Target, curvature: f64, step: f64) {
        let (node, Tolerance { position, heading }) = (self.nodes[from as usize], target.tolerance);
        let run = target.pose.position() - node.pose.position();
        let (away, towards) = (length(run), bearing(run));
        let is_aligned =
            wrap(node.pose.heading - target.pose.heading).abs() <= 0.8 * heading + 1e-9;
        if away <= 0.7 * position && is_aligned && (from != 0 || target.beyond > 0.0) {
            self.nodes.push(Node { passed: node.passed + 1, ..node });
            return self.enqueue(curvature);
        }
        let leaving = wrap(node.pose.heading - towards);
        // Left to itself, the cubic would end with no curvature.
        let free = wrap(towards - leaving / 2.0 - target.pose.heading);
        let arriving =
            wrap(target.pose.heading + free.clamp(-0.8 * heading, 0.8 * heading) - towards);
        let bend = (2.0 * leaving + arriving).abs().max((leaving + 2.0 * arriving).abs()) * 2.0;
        if away == 0.0 || leaving.abs().max(arriving.abs()) > 0.8 || bend > curvature * away {
            return;
        }
        let (count, first, mut last) = ((1.5 * away / step).ceil(), self.nodes.len(), from);
        let chord = Pose::at(node.pose.position(), towards);
        for share in (1..=count as u32).map(|index| f64::from(index) / count) {
            let rest = 1.0 - share;
            let aside = share * rest * (leaving * rest - arriving * share);
            let angle =
                leaving * rest * (1.0 - 3.0 * share) - arriving * share * (2.0 - 3.0 * share);
            let pose = chord.compose(Pose::new(away * share, away * aside, angle));
            let Some(child) = self.child(problem, last, pose) else {
                return self.nodes.truncate(first);
            };
            last = self.nodes.len() as u32;
            self.nodes.push(child);
        }
        self.nodes[last as usize].passed += 1;
        self.enqueue(curvature);
    }
}

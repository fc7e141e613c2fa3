//! The path optimiser: the smoothest spline near a guess that keeps the limits and stays clear.
//!
//! It is sequential quadratic programming with multiple shooting. A node may move sideways and
//! change its heading, κ and σ; its piece may change its ρ, and runs until it is abreast of the
//! next node. The geometry is exact and in the plane, so no frame distorts a limit. Offsets are
//! measured in half widths of the body, here called the *unit*.

use super::clearance::{self, FIRM, PieceToClear};
use super::dynamics::Dynamics;
use super::problem::RoadProblem;
use super::qp::{ANY, EXACT, Linear, QpSolver, STATES};
use super::reference_point::{PathQuantity, PoseBounds, ReferencePoint, VARIABLES, along, offset};
use super::spline::{CurvatureSpline, LEAST_COSINE, SplineNode};
use crate::geometry::{Pose, Vector, length, rotation, wrap};

/// The most iterations. A spline that has not settled by then goes to the check as it is.
const MAX_ITERATIONS: u32 = 30;
/// The clearance that a path keeps at first, in widths. It covers the sweep between samples.
const FIRST_CLEARANCE: f64 = 0.02;
/// The move, in units, below which the spline has converged.
const CONVERGED_MOVE: f64 = 0.002;
/// The move and the gap between pieces, in units, and the excess over a firm bound, below which it
/// is feasible and good enough.
const GOOD_ENOUGH: [f64; 3] = [1.5, 0.01, 0.008];
/// The gap between pieces, in units, above which a guess is no curve yet and a rough step will do.
const ROUGH_GAP: f64 = 0.2;
/// The trust region: the share of the lateral range that a node may move, and the radians that it may turn.
const TRUSTED_STEP: [f64; 2] = [0.7, 0.5];
/// The share of a piece's length at which a change of κ, σ or ρ mostly acts on its end.
const BEND_SHARE: f64 = 0.72;
/// The share of the smoothing length over which a change of σ costs as much as σ itself.
const ACCEL_LENGTH: f64 = 0.15;
/// The factor on the cost of a route line's curvature, which is to follow bends and not cut them.
const ROUTE_CUTTING: f64 = 0.01;
/// The widths within which a route's line stays in its lane however fast it is, and that bound's weight.
const LANE_OFFSET: f64 = 0.2;
const LANE_WEIGHT: f64 = 300.0;
/// The shares used of the vehicle's limits, and of those that follow from a speed. The rest is for
/// the last correction, and for the speed optimiser.
const LIMIT_SHARE: f64 = 0.99;
const SPEED_LIMIT_SHARE: f64 = 0.9;
/// The weights of the vehicle's limits, of those at the lowest possible speed, and of those at the
/// speed that is meant. Only the first outweigh clearance, since the car can slow down.
const LIMIT_WEIGHTS: [f64; 3] = [100.0 * FIRM, FIRM / 10.0, 10.0];
/// The share of a limit below which it is left out of a step, as it would only slow the solver.
const NEAR_LIMIT: f64 = 0.4;
/// The most passes that join the pieces, and the miss in units at which they stop.
const JOINING_PASSES: u32 = 5;
const JOINED: f64 = 1e-7;
/// The share of a pass's largest correction that counts as the miss where the end is free.
const FREE_END_MISS: f64 = 1e-4;

/// The purpose of a spline.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum SplineRole {
    /// A route's own line, which takes no notice of obstacles or of the start.
    Route,
    /// A curve that leaves from the start and keeps clear.
    Path,
}

#[derive(Debug)]
pub(super) struct PathOptimiser {
    pub spline: CurvatureSpline,
    points: Vec<ReferencePoint>,
    role: SplineRole,
    /// The clearance that a path has to keep.
    min_clearance: f64,
    iterations: u32,
    /// The farthest that a node moved in the last iteration.
    moved: f64,
    qp: QpSolver<VARIABLES>,
}

impl PathOptimiser {
    /// Takes a first guess, and one reference point for each of its poses.
    pub fn new(
        road: &RoadProblem,
        poses: &[Pose],
        points: Vec<ReferencePoint>,
        role: SplineRole,
    ) -> Self {
        let mut spline = CurvatureSpline::through(poses);
        if role == SplineRole::Path {
            let (start, first) = (road.start_pose(), &mut spline.0[0]);
            let heading = first.pose.heading + wrap(start.heading - first.pose.heading);
            first.pose = Pose { heading, ..start };
            first.piece.curvature = road.start.curvature.unwrap_or(first.piece.curvature);
            first.piece.rate = road.start.curvature_rate.unwrap_or(0.0);
        }
        let (min_clearance, qp) = (FIRST_CLEARANCE * road.body().width(), QpSolver::default());
        Self { spline, points, role, min_clearance, iterations: 0, moved: f64::INFINITY, qp }
    }

    /// The units of work in the last iteration.
    pub fn work(&self) -> u32 {
        2 * self.qp.size() as u32
    }

    /// Goes on after a result that was not clear, with twice the clearance.
    pub fn widen(&mut self) {
        self.min_clearance *= 2.0;
        self.moved = f64::INFINITY;
    }

    /// Does one iteration, and gives whether the spline is finished, or `None` if it has fallen apart.
    pub fn iterate(&mut self, road: &RoadProblem, dynamics: &Dynamics) -> Option<bool> {
        let (unit, gap) = (road.body().width() / 2.0, self.linearise(road, dynamics)?);
        let [most_move, most_gap, most_excess] = GOOD_ENOUGH;
        let is_settled = self.moved < CONVERGED_MOVE * unit
            || self.moved < most_move * unit
                && gap < most_gap * unit
                && self.qp.excess(FIRM) < most_excess;
        if is_settled || self.iterations >= MAX_ITERATIONS {
            self.join_pieces(road)?;
            return Some(true);
        }
        self.take_step(road, self.iterations == 0 && gap > ROUGH_GAP * unit);
        self.iterations += 1;
        Some(false)
    }

    /// Solves the QP, and moves the nodes as far along its solution as the trust region allows.
    fn take_step(&mut self, road: &RoadProblem, is_rough: bool) {
        let (steps, [of_range, turn]) = (self.qp.solve(is_rough), TRUSTED_STEP);
        let overreach = steps.iter().zip(&self.points).fold(1.0, |most: f64, (step, point)| {
            let range = clearance::lateral_range(road.body(), point);
            most.max(step[0].abs() / (of_range * range)).max(step[1].abs() / turn)
        });
        self.moved = if is_rough || overreach > 1.0 { f64::INFINITY } else { 0.0 };
        for (node, step) in self.spline.0.iter_mut().zip(steps) {
            self.moved = self.moved.max(step[0].abs());
            let [aside, turn, curvature, rate, accel] = step.map(|change| change / overreach);
            node.pose = node.pose.compose(Pose::new(0.0, aside, turn));
            node.piece.curvature += curvature;
            node.piece.rate += rate;
            node.piece.accel += accel;
        }
    }

    /// Sets up the QP for a step, and gives the widest gap between a piece and the next node.
    fn linearise(&mut self, road: &RoadProblem, dynamics: &Dynamics) -> Option<f64> {
        self.qp.clear(match (self.role, road.start.curvature, road.start.curvature_rate) {
            (SplineRole::Route, ..) => STATES,
            // The start's κ and σ are free.
            (SplineRole::Path, None, None) => 2,
            _ => 0,
        });
        let (body, mut widest, total) = (road.body(), 0.0_f64, self.spline.length());
        for index in 0..self.points.len() {
            widest = widest.max(self.add_stage(index)?);
            let (node, point, unit) =
                (self.spline.0[index], self.points[index], body.width() / 2.0);
            let before = self.spline.0[index.saturating_sub(1)].piece.length;
            self.add_costs(&node, &point, unit, node.piece.length.max(before) / body.size);
            self.add_limits(&node, &point, road, dynamics);
            if let Some(bounds) = point.bounds {
                self.add_pose_bounds(&node, bounds, unit, body.size);
            }
            if self.role == SplineRole::Route {
                let most = LANE_OFFSET * body.width();
                self.qp.bound(offset(&node, point.point), [-most, most], body.width(), LANE_WEIGHT);
            } else {
                let points = [&point, self.points.get(index + 1).unwrap_or(&point)];
                let piece =
                    PieceToClear { node: &node, points, total, min_clearance: self.min_clearance };
                piece.keep_clear(road, &mut self.qp);
            }
        }
        Some(widest)
    }

    /// Adds the stage that leads from a node to the next, and gives how far it misses that one.
    fn add_stage(&mut self, index: usize) -> Option<f64> {
        let Some(&next) = self.spline.0.get(index + 1) else {
            self.spline.0[index].piece.length = 0.0;
            self.qp.stage([PathQuantity::variable(STATES, 0.0); STATES]);
            return Some(0.0);
        };
        let node = &mut self.spline.0[index];
        let end = node.reach(next.pose)?;
        let (run, to_next) = (node.piece.length, rotation(next.pose.heading).inverse());
        let left = |heading: f64| rotation(heading - next.pose.heading) * Vector::y();
        let chord = to_next * (end.pose.position() - node.pose.position());
        let bent =
            left(node.pose.heading + node.piece.turn_at(BEND_SHARE * run)) * (run * run / 2.0);
        // Each variable moves the piece's end by one of these, in the next node's frame.
        let moves = [
            left(node.pose.heading),
            Vector::new(-chord.y, chord.x),
            bent,
            bent * (run / 3.0),
            bent * (run * run / 12.0),
        ];
        // The piece grows or shrinks so that it still ends abreast of the next node.
        let ahead = rotation(end.pose.heading - next.pose.heading);
        let longer =
            Linear { value: 0.0, slope: moves.map(|by| -by.x / ahead.re.max(LEAST_COSINE)) };
        let [_, heading, curvature, rate] = along(node, run);
        let miss = to_next * (end.pose.position() - next.pose.position());
        let aside = Linear { value: miss.y, slope: moves.map(|by| by.y) };
        let turned = end.pose.heading - next.pose.heading;
        let bending = end.piece.curvature - next.piece.curvature;
        self.qp.stage([
            aside.plus(ahead.im, longer),
            heading.valued(turned).plus(end.piece.curvature, longer),
            curvature.valued(bending).plus(end.piece.rate, longer),
            rate.valued(end.piece.rate - next.piece.rate).plus(end.piece.accel, longer),
        ]);
        self.spline.0[index + 1].distance = end.distance;
        Some(length(miss) + run * (turned.abs() + run * bending.abs()))
    }

    /// Adds the costs of a node's offset, κ, σ and ρ. `weight` is for the length that it stands for.
    fn add_costs(&mut self, node: &SplineNode, point: &ReferencePoint, unit: f64, weight: f64) {
        let ([_, _, curvature, rate], scale) = (along(node, 0.0), point.smoothing);
        let [bend, steer] = [unit / (scale * scale), unit / (scale * scale * scale)];
        self.qp.square(offset(node, point.point), 0.0, unit, weight);
        let cutting = if self.role == SplineRole::Route { ROUTE_CUTTING } else { 1.0 };
        self.qp.square(curvature, point.bending[0], bend, cutting * weight);
        self.qp.square(rate, point.bending[1], steer, weight);
        let accel = PathQuantity::variable(STATES, node.piece.accel);
        self.qp.square(accel, 0.0, steer / (ACCEL_LENGTH * scale), weight);
    }

    fn add_limits(
        &mut self,
        node: &SplineNode,
        point: &ReferencePoint,
        road: &RoadProblem,
        dynamics: &Dynamics,
    ) {
        let ([_, _, curvature, rate], limits) = (along(node, 0.0), road.problem.limits);
        // Within a piece, κ lies between its values at the ends and this control point.
        let control = curvature.plus(node.piece.length / 2.0, rate);
        let [needed, meant] = point.speeds.map(|speed| dynamics.bending_at(speed));
        let ([own_weight, needed_weight, meant_weight], is_path) =
            (LIMIT_WEIGHTS, self.role == SplineRole::Path);
        let mut keep = |quantity: PathQuantity, most: f64, weight: f64| {
            // A bound that is left out, and that this step breaks, is there for the next.
            if quantity.value.abs() > NEAR_LIMIT * most {
                let used = LIMIT_SHARE * most;
                self.qp.bound(quantity, [-used, used], most, weight);
            }
        };
        keep(PathQuantity::variable(STATES, node.piece.accel), limits.accel, own_weight);
        if node.distance == 0.0 && is_path && road.start.curvature.is_none() {
            keep(curvature, limits.curvature.min(SPEED_LIMIT_SHARE * needed[0]), FIRM);
        }
        for (index, quantity, most) in [(0, control, limits.curvature), (1, rate, limits.rate)] {
            keep(quantity, most, own_weight);
            if needed[index] < most && is_path {
                keep(quantity, SPEED_LIMIT_SHARE * needed[index], needed_weight);
            }
            if meant[index] < most.min(needed[index]) {
                keep(quantity, SPEED_LIMIT_SHARE * meant[index], meant_weight);
            }
        }
    }

    fn add_pose_bounds(&mut self, node: &SplineNode, bounds: PoseBounds, unit: f64, size: f64) {
        let [_, heading, curvature, _] = along(node, 0.0);
        self.qp.bound(offset(node, bounds.pose.position()), bounds.offsets, unit, FIRM);
        let turned = heading.valued(wrap(node.pose.heading - bounds.pose.heading));
        self.qp.bound(turned, bounds.headings, unit / size, FIRM);
        if let Some(wanted) = bounds.curvature {
            self.qp.square(curvature, wanted, unit / (size * size), EXACT);
        }
    }

    /// Joins the pieces exactly. Each is driven from the end of the last, with the feedback that
    /// keeps the least distance from the nodes: driven blind, rounding would grow as length³.
    fn join_pieces(&mut self, road: &RoadProblem) -> Option<()> {
        let (unit, last) = (road.body().width() / 2.0, self.points.len() - 1);
        let bounds = self.points[last].bounds;
        let end = bounds.filter(|it| it.offsets == [0.0; 2]).map(|it| it.pose);
        for _ in 0..JOINING_PASSES {
            self.find_feedback(unit, road.body().size)?;
            let corrected = self.drive_with_feedback(end)?;
            let miss =
                end.map_or(corrected * FREE_END_MISS, |end| end.distance(self.spline.end().pose));
            if miss < JOINED * unit {
                break;
            }
        }
        if let Some(wanted) = bounds.and_then(|it| it.curvature) {
            // What the solver's tolerance leaves of the miss is too small to move the end.
            let (miss, node) =
                (wanted - self.spline.end().piece.curvature, &mut self.spline.0[last - 1]);
            node.piece.accel += 2.0 * miss / (node.piece.length * node.piece.length);
            self.spline.0[last] = node.advanced(node.piece.length);
        }
        Some(())
    }

    /// Solves for the least change that joins the pieces and meets the exact bounds on poses.
    fn find_feedback(&mut self, unit: f64, size: f64) -> Option<()> {
        let last = self.points.len() - 1;
        self.qp.clear(0);
        for index in 0..=last {
            self.add_stage(index)?;
            let node = self.spline.0[index];
            let run = self.spline.0[index.min(last - 1)].piece.length.max(size / 4.0);
            self.qp.square(PathQuantity::variable(0, 0.0), 0.0, unit, 1.0);
            let harsh = unit / (run * run * run * run);
            self.qp.square(PathQuantity::variable(STATES, 0.0), 0.0, harsh, 1.0);
            if let Some(bounds) = self.points[index].bounds {
                let exact = |range: [f64; 2]| if range[0] == range[1] { range } else { ANY };
                let (offsets, headings) = (exact(bounds.offsets), exact(bounds.headings));
                self.add_pose_bounds(&node, PoseBounds { offsets, headings, ..bounds }, unit, run);
            }
        }
        self.qp.solve(false);
        Some(())
    }

    /// Moves each node to the end of the piece before it, and gives the farthest sideways move. The
    /// last piece ends abreast of `end`, if there is one.
    fn drive_with_feedback(&mut self, end: Option<Pose>) -> Option<f64> {
        let (last, mut states, mut corrected) = (self.points.len() - 1, [0.0; STATES], 0.0_f64);
        for index in 0..last {
            let next = self.spline.0[index + 1];
            let abreast = end.filter(|_| index + 1 == last).unwrap_or(next.pose);
            let node = &mut self.spline.0[index];
            node.piece.accel += self.qp.control(index, states);
            let mut reached = node.reach(Pose { heading: next.pose.heading, ..abreast })?;
            states = [
                offset(&reached, next.pose.position()).value,
                reached.pose.heading - next.pose.heading,
                reached.piece.curvature - next.piece.curvature,
                reached.piece.rate - next.piece.rate,
            ];
            corrected = corrected.max(states[0].abs());
            (reached.piece.accel, reached.piece.length) = (next.piece.accel, 0.0);
            self.spline.0[index + 1] = reached;
        }
        Some(corrected)
    }
}

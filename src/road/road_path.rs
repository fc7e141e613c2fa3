//! The road planner's result.

use super::jerk_step::JerkStep;
use super::problem::RoadProblem;
use super::spline::CurvatureSpline;
use crate::curve::{Gear, Motion, Shape};
use crate::steer::Comfort;
use crate::trajectory::{Path, Profile};

/// The shares of an interval at which Gauss's two-point rule samples it.
const GAUSS_POINTS: [f64; 2] = [0.211_324_865_4, 0.788_675_134_6];

/// A timed path along a road.
#[derive(Debug, Clone)]
pub(crate) struct RoadPath {
    pub path: Path,
    /// The cost in metres: the length, weighted by zones, plus the integrals of comfort.
    pub cost: f64,
    /// The goal reached: 0 for the scene's `goal` or a goal region, 1 for the first of `other_goals`.
    pub goal_index: usize,
    /// The part of the length, before smoothing, that is primitives.
    pub lattice_share: f64,
}

impl RoadPath {
    pub(super) fn new(
        road: &RoadProblem,
        path: &CurvatureSpline,
        steps: &[JerkStep],
        goal_index: usize,
        lattice_share: f64,
    ) -> Self {
        let mut profile = Profile::starting(steps[0].speed, steps[0].accel);
        for step in &steps[..steps.len() - 1] {
            profile.push(step.duration, if step.is_wait { 0.0 } else { step.jerk });
        }
        let motions = path.motions(road.problem.limits).collect();
        let cost = cost(road, path, steps);
        let path = Path::with_profile(road.problem.origin, motions, &road.vehicle, &profile);
        Self { path, cost, goal_index, lattice_share }
    }

    /// The path of no length, for a start that is in its goal already.
    pub(super) fn standing(road: &RoadProblem, goal_index: usize) -> Self {
        let shape = Shape::arc(road.problem.limits, road.start.curvature.unwrap_or(0.0), 0.0);
        let motions = vec![Motion::new(road.start_pose(), Gear::Forward, shape)];
        let profile = Profile::starting(road.start_speed(), road.start.accel);
        let path = Path::with_profile(road.problem.origin, motions, &road.vehicle, &profile);
        Self { path, cost: 0.0, goal_index, lattice_share: 0.0 }
    }
}

/// The cost of a timed path, at the default weights of comfort.
fn cost(road: &RoadProblem, path: &CurvatureSpline, steps: &[JerkStep]) -> f64 {
    let weights = Comfort::default();
    let of_half = |step: &JerkStep, share: f64| {
        let [distance, speed, accel] = step.at(share * step.duration);
        let node = path.at(distance);
        let (curvature, square) = (node.piece.curvature, speed * speed);
        let squares = |along: f64, across: f64| along * along + across * across;
        let per_metre = road.problem.zones.cost_at(node.pose.position())
            + weights.curvature_weight * curvature * curvature;
        let rate = speed * per_metre
            + weights.accel_weight * squares(accel, square * curvature)
            + weights.jerk_weight * squares(step.jerk, square * speed * node.piece.rate);
        rate * step.duration / 2.0
    };
    steps.iter().map(|step| of_half(step, GAUSS_POINTS[0]) + of_half(step, GAUSS_POINTS[1])).sum()
}

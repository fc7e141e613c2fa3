//! What the road planner gives back.

use super::problem::Problem;
use super::spline::Spline;
use super::steps::Step;
use crate::curve::{Gear, Motion, Shape};
use crate::steer::Comfort;
use crate::trajectory::{Path, Profile};

/// A timed path along a road.
#[derive(Debug, Clone)]
pub(crate) struct Drive {
    pub path: Path,
    /// In metres: the length, weighted by zones, plus the integrals of comfort.
    pub cost: f64,
    /// 0 for the scene's `goal` or a goal region, 1 for the first of `other_goals`.
    pub goal_index: usize,
    pub lattice_share: f64,
}

impl Drive {
    pub(super) fn new(
        problem: &Problem,
        path: &Spline,
        steps: &[Step],
        goal_index: usize,
        lattice_share: f64,
    ) -> Self {
        let mut profile = Profile::starting(steps[0].speed, steps[0].accel);
        for step in &steps[..steps.len() - 1] {
            profile.push(step.duration, if step.is_wait { 0.0 } else { step.jerk });
        }
        let motions = path.motions(problem.limits).collect();
        let cost = cost(problem, path, steps);
        let path = Path::with_profile(problem.origin, motions, &problem.vehicle, &profile);
        Self { path, cost, goal_index, lattice_share }
    }

    /// For a start that is in its goal already.
    pub(super) fn standing(problem: &Problem, goal_index: usize) -> Self {
        let shape = Shape::arc(problem.limits, problem.start.curvature.unwrap_or(0.0), 0.0);
        let motions = vec![Motion::new(problem.start.pose, Gear::Forward, shape)];
        let profile = Profile::starting(problem.start_speed(), problem.start.accel.unwrap_or(0.0));
        let path = Path::with_profile(problem.origin, motions, &problem.vehicle, &profile);
        Self { path, cost: 0.0, goal_index, lattice_share: 0.0 }
    }
}

/// At the default weights.
fn cost(problem: &Problem, path: &Spline, steps: &[Step]) -> f64 {
    let weights = Comfort::default();
    let of_half = |step: &Step, share: f64| {
        let [distance, speed, accel] = step.at(share * step.duration);
        let node = path.at(distance);
        let (curvature, square) = (node.piece.curvature, speed * speed);
        let squares = |along: f64, across: f64| along * along + across * across;
        let per_metre = problem.zones.cost_at(node.pose.position())
            + weights.curvature_weight * curvature * curvature;
        let rate = speed * per_metre
            + weights.accel_weight * squares(accel, square * curvature)
            + weights.jerk_weight * squares(step.jerk, square * speed * node.piece.rate);
        rate * step.duration / 2.0
    };
    // The two points of Gauss's rule.
    steps.iter().map(|step| of_half(step, 0.211_324_865_4) + of_half(step, 0.788_675_134_6)).sum()
}

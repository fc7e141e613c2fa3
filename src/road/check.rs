//! The exact checks by which the road planner accepts an attempt, or goes on to the next.

use super::jerk_step::JerkStep;
use super::problem::{Goal, RoadProblem};
use super::sampled_path::SampledPath;
use super::spline::{CurvatureSpline, SplineNode};
use crate::geometry::{Pose, wrap};
use crate::scene::Tolerance;
use crate::world::tracks::DriveSpan;

/// The rounding error that is forgiven at an exact end, in metres and radians.
pub(super) const MISS: f64 = 1e-5;
/// The error that is forgiven at a via point, whose nearest place on the path is only estimated.
const VIA_MISS: f64 = 50.0 * MISS;

/// Whether a path keeps the vehicle's limits, and its margin from still obstacles.
pub(super) fn is_clear(road: &RoadProblem, path: &CurvatureSpline) -> bool {
    path.keeps(road.problem.limits)
        && path.motions(road.problem.limits).all(|motion| road.problem.world.is_clear(&motion))
}

/// Whether a path passes the via points, in order.
pub(super) fn passes_via(road: &RoadProblem, path: &CurvatureSpline) -> bool {
    let (mut nodes, size) = (path.0.iter().peekable(), road.body().size);
    road.problem.via.iter().all(|via| {
        let misses = |node: &&SplineNode| {
            let along = via.at.pose.relative_to(node.pose).x;
            let nearest = path.at(node.distance + along.clamp(-size, size));
            !is_within(nearest.pose, via.at.pose, via.tolerance, VIA_MISS)
        };
        while nodes.next_if(misses).is_some() {}
        nodes.peek().is_some()
    })
}

fn is_within(pose: Pose, wanted: Pose, tolerance: Tolerance, miss: f64) -> bool {
    pose.distance(wanted) <= tolerance.position + miss
        && wrap(pose.heading - wanted.heading).abs() <= tolerance.heading + miss
}

/// Whether a path that ends at this pose, curvature, speed and time has reached the goal.
pub(super) fn arrives(goal: &Goal, pose: Pose, [curvature, speed, time]: [f64; 3]) -> bool {
    match goal {
        Goal::Pose(_, end) => {
            let is_near = |value: f64, wanted: Option<f64>| {
                wanted.is_none_or(|it| (value - it).abs() <= MISS)
            };
            is_within(pose, end.pose, end.tolerance, MISS)
                && is_near(curvature, end.curvature)
                && is_near(speed, end.speed)
        }
        Goal::Regions(regions) => regions.iter().any(|region| region.holds(pose, speed, time)),
    }
}

/// Whether the timed path keeps its margin from every moving obstacle at every instant.
pub(super) fn avoids_traffic(
    road: &RoadProblem,
    path: &CurvatureSpline,
    sampled: &SampledPath,
    steps: &[JerkStep],
) -> bool {
    steps.iter().all(|step| {
        let stretch = DriveSpan {
            times: [step.time, step.time + step.duration],
            speed: step.speeds([0.0, step.duration])[1].max(0.0),
            curvature: sampled.curvature([step.distance, step.at(step.duration)[0]]),
        };
        let pose_at = |time: f64| path.at(step.at(time - step.time)[0]).pose;
        road.traffic.first_contact(stretch, pose_at).is_none()
    })
}

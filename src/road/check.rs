//! The exact checks by which the road planner accepts an attempt, or goes on to the next.

use super::jerk_step::JerkStep;
use super::problem::{Goal, RoadProblem};
use super::sampled_path::SampledPath;
use super::spline::CurvatureSpline;
use crate::check::passes;
use crate::geometry::{Pose, wrap};
use crate::scene::Via;
use crate::trajectory::Path;
use crate::world::tracks::DriveSpan;

/// The rounding error that is forgiven at an exact end, in metres and radians.
pub(super) const MISS: f64 = 1e-5;
/// The error that is forgiven at a via point, which is half of what the final check forgives.
const VIA_MISS: f64 = 5e-4;

/// Whether a path keeps the vehicle's limits, and its margin from still obstacles.
pub(super) fn is_clear(road: &RoadProblem, path: &CurvatureSpline) -> bool {
    path.keeps(road.problem.limits)
        && path.motions(road.problem.limits).all(|motion| road.problem.world.is_clear(&motion))
}

/// Whether a path passes the via points, in order.
pub(super) fn passes_via(road: &RoadProblem, path: &Path) -> bool {
    let via =
        road.problem.via.iter().map(|via| Via { tolerance: via.tolerance, ..via.at.pose.into() });
    let (via, legs) = (via.collect::<Vec<_>>(), path.legs().iter().map(|timed| &timed.leg));
    via.is_empty() || passes(legs, Pose::default(), &via, VIA_MISS).len() == via.len()
}

/// Whether a path that ends at this pose, curvature, speed and time has reached the goal.
pub(super) fn arrives(goal: &Goal, pose: Pose, [curvature, speed, time]: [f64; 3]) -> bool {
    match goal {
        Goal::Pose(_, end) => {
            let is_near = |value: f64, wanted: Option<f64>| {
                wanted.is_none_or(|it| (value - it).abs() <= MISS)
            };
            pose.distance(end.pose) <= end.tolerance.position + MISS
                && wrap(pose.heading - end.pose.heading).abs() <= end.tolerance.heading + MISS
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

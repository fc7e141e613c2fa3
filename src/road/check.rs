//! The exact checks that a drive passes before it is returned.

use super::course::Course;
use super::problem::{Goal, Problem};
use super::spline::{Node, Spline};
use super::steps::Step;
use crate::geometry::{Pose, rotation, wrap};
use crate::scene::Tolerance;
use crate::world::tracks::DriveSpan;

/// How far an exact end or via point may be missed, in metres and radians.
const MISS: f64 = 1e-5;

/// Whether a path keeps the vehicle's limits, and its margin from still obstacles.
pub(super) fn is_clear(problem: &Problem, path: &Spline) -> bool {
    path.keeps(problem.limits)
        && path.motions(problem.limits).all(|motion| problem.world.is_clear(&motion))
}

pub(super) fn passes_via(problem: &Problem, path: &Spline) -> bool {
    let mut nodes = path.0.iter().peekable();
    problem.via.iter().all(|via| {
        let heading = if via.heading.is_some() { via.tolerance.heading } else { f64::INFINITY };
        let wanted = Pose::new(via.x, via.y, via.heading.unwrap_or(0.0));
        let misses = |node: &&Node| {
            let towards = wanted.position() - node.pose.position();
            let along = rotation(node.pose.heading).inverse_transform_vector(&towards).x;
            let nearest =
                path.at(node.distance + along.clamp(-problem.body.size, problem.body.size));
            !is_within(nearest.pose, wanted, Tolerance { heading, ..via.tolerance }, 50.0 * MISS)
        };
        while nodes.next_if(misses).is_some() {}
        nodes.peek().is_some()
    })
}

fn is_within(pose: Pose, wanted: Pose, tolerance: Tolerance, miss: f64) -> bool {
    pose.distance(wanted) <= tolerance.position + miss
        && wrap(pose.heading - wanted.heading).abs() <= tolerance.heading + miss
}

/// Whether a drive that ends at this pose, curvature, speed and time has reached the goal.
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

/// Whether the drive keeps its margin from every moving obstacle at every instant.
pub(super) fn avoids_traffic(
    problem: &Problem,
    path: &Spline,
    course: &Course,
    steps: &[Step],
) -> bool {
    steps.iter().all(|step| {
        let stretch = DriveSpan {
            times: [step.time, step.time + step.duration],
            speed: step.speeds([0.0, step.duration])[1].max(0.0),
            curvature: course.curvature([step.distance, step.at(step.duration)[0]]),
        };
        let pose_at = |time: f64| path.at(step.at(time - step.time)[0]).pose;
        problem.traffic.first_contact(stretch, pose_at).is_none()
    })
}

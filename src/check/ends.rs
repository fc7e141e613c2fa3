//! Whether a path begins in the start's state, and ends in a goal's.

use super::rows::Subject;
use super::violation::{Rule, Violations, exceeds};
use crate::geometry::{Pose, wrap};
use crate::scene::{Endpoint, Scene};
use crate::trajectory::{Pace, attainable};

/// How far an end or a via point may be missed, in its own units: metres, radians and so on.
pub(super) const MISS: f64 = 1e-3;

/// A key of an end that the path does not meet, and what it does instead.
type Miss = (&'static str, String);

pub(super) fn check(scene: &Scene, path: &Subject, found: &mut Violations) {
    if let Some((key, message)) = start_miss(scene, path) {
        found.add(Rule::Start, &format!("start{key}"), 0.0, message);
    }
    if !scene.goal_regions.is_empty() {
        if !is_in_a_region(scene, path) {
            found.add(Rule::Goal, "goal_regions", path.length(), "the path ends in none of them");
        }
    } else if goals_reached(scene, path).next().is_none() {
        let distance = |goal: &Endpoint| goal.pose.distance(end_pose(path));
        let goals = scene.goals().enumerate();
        let nearest = goals.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)));
        let (index, goal) = nearest.unwrap_or((0, &scene.goal));
        let name = index.checked_sub(1).map_or("goal".into(), |it| format!("other_goals[{it}]"));
        let (key, message) = goal_miss(scene, goal, path).unwrap_or_default();
        found.add(Rule::Goal, &format!("{name}{key}"), path.length(), message);
    }
}

pub(super) fn goals_reached<'a>(
    scene: &'a Scene,
    path: &'a Subject,
) -> impl Iterator<Item = &'a Endpoint> {
    scene.goals().filter(|goal| goal_miss(scene, goal, path).is_none())
}

fn end_pose(path: &Subject) -> Pose {
    path.origin.compose(path.last().leg.end().pose)
}

fn start_miss(scene: &Scene, path: &Subject) -> Option<Miss> {
    let (start, vehicle, first) = (&scene.start, &scene.vehicle, &path.legs[0]);
    let (state, pace) = (first.leg.at(0.0), first.profile.start());
    let off = pose_miss(start, path.origin.compose(state.pose));
    if off.is_some() || !path.is_timed {
        return off;
    }
    if start.direction.is_some_and(|gear| gear != first.leg.gear) {
        return Some((".direction", "the path begins in the other gear".into()));
    }
    // An interpolated derivative may be off by as much as it can change between two rows.
    let first_piece = first.leg.pieces().next().filter(|_| path.is_curve_sampled);
    let rate_doubt = first_piece.map_or(0.0, |(_, it)| it.length * vehicle.limits().accel);
    let first_phase = first.profile.phases().first().filter(|_| path.is_timing_sampled);
    let accel_doubt = first_phase.map_or(0.0, |it| it.duration * vehicle.max_jerk);
    // A measured acceleration may be more than any path could go on from.
    let speed = start.speed.unwrap_or(0.0);
    let accel = start.accel.filter(|_| start.is_rolling() && first.leg.length > 0.0).map(|it| {
        let least = attainable(Pace::new(speed, it), first.leg.gear, vehicle).accel;
        if scene.is_road() { it } else { pace.accel.clamp(it.min(least), it.max(least)) }
    });
    let rate = start.curvature_rate.filter(|_| first.leg.length > 0.0);
    value_miss(".curvature", state.curvature, start.curvature, 0.0)
        .or_else(|| value_miss(".speed", pace.speed, Some(speed), 0.0))
        .or_else(|| value_miss(".curvature_rate", state.rate, rate, rate_doubt))
        .or_else(|| value_miss(".accel", pace.accel, accel, accel_doubt))
}

fn goal_miss(scene: &Scene, goal: &Endpoint, path: &Subject) -> Option<Miss> {
    let (last, off) = (path.last(), pose_miss(goal, end_pose(path)));
    if off.is_some() || !path.is_timed {
        return off;
    }
    let speed = goal.speed.or((!scene.is_road()).then_some(0.0));
    value_miss(".curvature", last.leg.end().curvature, goal.curvature, 0.0)
        .or_else(|| value_miss(".speed", last.profile.end().speed, speed, 0.0))
}

fn pose_miss(end: &Endpoint, pose: Pose) -> Option<Miss> {
    let (distance, turn) = (pose.distance(end.pose), wrap(pose.heading - end.pose.heading).abs());
    (exceeds(distance, end.tolerance.position + MISS)
        || exceeds(turn, end.tolerance.heading + MISS))
    .then(|| ("", format!("it is missed by {distance:.3} m and {turn:.3} rad")))
}

fn value_miss(key: &'static str, value: f64, wanted: Option<f64>, doubt: f64) -> Option<Miss> {
    let wanted = wanted.filter(|wanted| exceeds(value - wanted, MISS + doubt))?;
    Some((key, format!("it is {value:.4} and not {wanted:.4}")))
}

fn is_in_a_region(scene: &Scene, path: &Subject) -> bool {
    let (time, speed) = (path.last().arrival(), path.last().profile.end().speed);
    let is_on_a_step = |step: f64| !exceeds(time - step * (time / step).round(), MISS * step);
    path.is_timed
        && scene.goal_regions.iter().any(|region| {
            region.holds(end_pose(path), speed, time) && region.time_step.is_none_or(is_on_a_step)
        })
}

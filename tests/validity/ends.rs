//! The start, the goals, and the points to pass on the way.

use super::plane::{distance, turn_between};
use super::report::Report;
use super::request::{End, Request};
use super::rows::{Row, pose_at_distance};

pub fn check(request: &Request, rows: &[Row], report: &mut Report) {
    let (start, first, last) = (&request.start, &rows[0], &rows[rows.len() - 1]);
    report.require(first.s == 0.0 && is_at(start, first, Some(0.0)), first.s, "misses the start");
    report.require(goal_reached(request, rows).is_some(), last.s, "misses the goal");
    if let [first, second, ..] = rows
        && first.is_timed()
    {
        // Over the first step, each rate strays from its first value by half a step's change.
        let (ds, dt) = (second.s - first.s, second.t - first.t);
        if let Some(wanted) = start.curvature_rate.filter(|_| ds > 0.0) {
            let jump = ((second.curvature - first.curvature) / ds - wanted).abs();
            let allowed = 0.51 * request.vehicle.limits()[2] * ds + 1e-3;
            report.require(jump <= allowed, 0.0, "the curvature rate jumps at the start");
        }
        if let Some(wanted) = start.accel.filter(|_| dt > 0.0) {
            let jump = ((second.speed - first.speed) / dt - wanted).abs();
            let allowed = 0.51 * request.vehicle.max_jerk * dt + 1e-3;
            report.require(jump <= allowed, 0.0, "the acceleration jumps at the start");
        }
    }
    check_via(request, rows, report);
}

pub fn goal_reached<'a>(request: &'a Request, rows: &[Row]) -> Option<&'a End> {
    let usual_speed = (!request.is_road()).then_some(0.0);
    request.goals().find(|goal| is_at(goal, &rows[rows.len() - 1], usual_speed))
}

fn is_at(end: &End, row: &Row, usual_speed: Option<f64>) -> bool {
    let has = |wanted: Option<f64>, found: f64| wanted.is_none_or(|it| (it - found).abs() < 1e-9);
    let has_state = has(end.curvature, row.curvature)
        && has(end.speed.or(usual_speed), row.speed)
        && (row.speed == 0.0 || has(end.direction, row.direction));
    distance(end.pose.position(), row.pose.position()) < end.tolerance.position + 1e-5
        && turn_between(end.pose.heading, row.pose.heading).abs() < end.tolerance.heading + 1e-6
        && (has_state || !row.is_timed())
}

fn check_via(request: &Request, rows: &[Row], report: &mut Report) {
    const STEP: f64 = 1e-3;
    let (length, mut s) = (rows[rows.len() - 1].s, 0.0);
    for via in &request.via {
        loop {
            let pose = pose_at_distance(rows, s);
            let away = distance([via.x, via.y], pose.position()) - via.tolerance.position;
            let turn = via.heading.map_or(0.0, |it| turn_between(it, pose.heading).abs());
            let turn_slack = via.tolerance.heading + STEP * request.vehicle.max_curvature;
            if away <= STEP && turn <= turn_slack {
                break;
            }
            if s >= length {
                return report.require(false, length, "misses a via point");
            }
            s = length.min(s + away.max(STEP));
        }
    }
}

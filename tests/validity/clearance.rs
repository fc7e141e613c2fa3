//! That the whole body stays inside the bounds, and clear of still and moving obstacles.

use super::ends::goal_reached;
use super::plane::{Point, Pose, Shape, distance, turn_between};
use super::report::Report;
use super::request::Request;
use super::rows::{Row, distance_at_time, pose_at_distance};

/// Between two poses that are tested near an obstacle, in metres and in seconds.
const STEP: f64 = 0.005;
const TICK: f64 = 0.01;
/// What a pose between two rows may be off by.
const SLACK: f64 = 1e-4;

pub fn check(request: &Request, rows: &[Row], report: &mut Report) {
    let (outline, [left, bottom, right, top]) = (request.vehicle.outline(), request.bounds);
    let slack = 1e-6 + request.rounding();
    let within = |value, low, high| (low - slack..=high + slack).contains(&value);
    for row in rows {
        let is_inside = |[x, y]: Point| within(x, left, right) && within(y, bottom, top);
        let inside = row.pose.place(&outline).into_iter().all(is_inside);
        report.require(inside, row.s, "leaves the bounds");
    }
    check_still(request, rows, report);
    for obstacle in &request.obstacles {
        if let (Some(polygon), Some(track)) = (&obstacle.polygon, &obstacle.track) {
            check_moving(request, rows, polygon, track, report);
        }
    }
}

fn is_clear(gap: f64, margin: f64) -> bool {
    gap > 0.0 && gap >= margin - SLACK
}

fn check_still(request: &Request, rows: &[Row], report: &mut Report) {
    let (vehicle, length) = (&request.vehicle, rows[rows.len() - 1].s);
    let still = request.obstacles.iter().filter(|obstacle| obstacle.track.is_none());
    let still = still.map(|it| {
        Shape::new(it.polygon.clone().or(it.polyline.clone()).unwrap(), it.polygon.is_some())
    });
    let (still, outline) = (still.collect::<Vec<_>>(), vehicle.outline());
    let gap_at = |s: f64| {
        let body = Shape::new(pose_at_distance(rows, s).place(&outline), true);
        still.iter().fold(f64::INFINITY, |least, obstacle| body.gap(obstacle, least))
    };

    let ends = [(Some(&request.start), 0.0), (goal_reached(request, rows), length)];
    let allowed = ends.into_iter().filter(|(end, _)| end.is_some_and(|it| it.allow_inside_margin));
    let inside_margin = allowed.map(|(_, s)| (s, gap_at(s))).filter(|end| end.1 < vehicle.margin);
    let (inside_margin, [tail, nose]) = (inside_margin.collect::<Vec<_>>(), vehicle.extent());
    let margin_at = |s: f64| {
        let near = inside_margin.iter().filter(|(at, _)| (s - at).abs() <= 3.0 * (nose - tail));
        near.map(|(_, gap)| gap / 2.0).fold(vehicle.margin, f64::min)
    };

    // No point of the body moves further than this for each metre that is driven.
    let reach = outline.iter().map(|&corner| distance([0.0; 2], corner)).fold(0.0, f64::max);
    let pace = 1.0 + vehicle.max_curvature * reach;
    let (mut s, mut least) = (0.0, f64::INFINITY);
    loop {
        let gap = gap_at(s);
        report.require(is_clear(gap, margin_at(s)), s, "too near an obstacle");
        least = least.min(gap);
        if s >= length || still.is_empty() {
            break;
        }
        s = length.min(s + STEP.max((gap - least.max(vehicle.margin)) / pace));
    }
    report.figures.insert("clearance", least);
}

fn check_moving(
    request: &Request,
    rows: &[Row],
    polygon: &[Point],
    track: &[[f64; 4]],
    report: &mut Report,
) {
    report.require(rows[0].is_timed(), 0.0, "has no times, among moving obstacles");
    let (outline, margin) = (request.vehicle.outline(), request.vehicle.margin);
    let (first, last) =
        (track[0][0].max(0.0), track[track.len() - 1][0].min(rows[rows.len() - 1].t));
    let ticks = (0..).map(|tick| first + f64::from(tick) * TICK).take_while(|&t| t <= last);
    for t in ticks.filter(|_| rows[0].is_timed()) {
        let s = distance_at_time(rows, t);
        let body = Shape::new(pose_at_distance(rows, s).place(&outline), true);
        let gap = body.gap(&Shape::new(pose_on(track, t).place(polygon), true), margin + 1.0);
        report.require(is_clear(gap, margin), s, "too near a moving obstacle");
    }
}

fn pose_on(track: &[[f64; 4]], t: f64) -> Pose {
    let index = track.partition_point(|row| row[0] <= t);
    let (from, to) = (track[index - 1], track[index.min(track.len() - 1)]);
    let share = if to[0] > from[0] { (t - from[0]) / (to[0] - from[0]) } else { 0.0 };
    let [x, y] = [1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis]));
    Pose { x, y, heading: from[3] + share * turn_between(from[3], to[3]) }
}

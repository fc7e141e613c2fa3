//! The reference line that the lattice is laid along: fitted to the route, or to a centre line.

use super::attempt::{Line, RoadAttempt};
use super::frame::band;
use super::path_optimiser::{PathOptimiser, SplineRole};
use super::polyline::{both_ways, evened, needed_part, rounded, total_length};
use super::problem::{Goal, RoadProblem};
use super::reference_point::{PoseBounds, ReferencePoint};
use super::spline::{headed, piece_count};
use crate::geometry::{Point, Pose, length, wrap};
use crate::scene::{Endpoint, Tolerance};

/// The share of the frame's reach within which the ends have to lie, so that they can be steered to.
const END_BAND: f64 = 0.8;
/// The body sizes of route that are kept beyond a stop, so that a bend just past the end is seen.
const LOOK_BEYOND: f64 = 3.0;
/// The least smoothing length of a route, in body sizes, and the most, in seconds at top speed.
const ROUTE_SMOOTHING: [f64; 2] = [0.3, 0.5];
/// The widths by which a route may leave a chord and still count as straight but noisy.
const ROUTE_NOISE: f64 = 0.8;
/// The steepest growth of the smoothing length along a route. The middle of an S lies on its chord
/// too, and would otherwise pass for a straight.
const SMOOTHING_GROWTH: f64 = 0.3;
/// The smoothing length of a racing line in body sizes, which is long enough to cut corners.
const RACING_SMOOTHING: f64 = 2.0;
/// The pieces over which the first guess at a racing line leads from the start to the route.
const RACING_LEAD: f64 = 6.0;
/// The least smoothing length of a centre line, in body sizes and in seconds at the faster end.
/// With no lane to keep, the line matters far less than smoothness.
const CENTRE_SMOOTHING: [f64; 2] = [2.5, 0.8];
/// The shares of a goal's tolerance that a centre line may use. The rest is for the last correction.
const USED_TOLERANCE: Tolerance = Tolerance { position: 0.7, heading: 0.95 };

/// The fit to the part of the route that leads to the goal, or `None` if no part does.
pub(super) fn along_route(
    road: &RoadProblem,
    goal: &Goal,
    attempt: &RoadAttempt,
) -> Option<PathOptimiser> {
    let (body, dynamics, speed) = (road.body(), &attempt.dynamics, road.start_speed());
    let (end, most) = match goal {
        Goal::Pose(_, end) => (Some(end.pose.position()), f64::INFINITY),
        Goal::Regions(regions) => {
            let time = regions.iter().map(|region| region.time[1]).fold(0.0, f64::max);
            let farthest = (speed + dynamics.accel * time / 2.0).min(dynamics.speed) * time;
            (None, farthest + speed * speed / dynamics.accel + LOOK_BEYOND * body.size)
        }
    };
    let via = road.problem.via.iter().map(|via| via.at.pose.position());
    let line = needed_part(&road.route, road.start_pose(), via, end, END_BAND * band(body), most)?;
    let total = total_length(&line);
    let points = evened(&line, piece_count(body, attempt.fineness, total));
    if attempt.line == Line::Racing {
        return Some(racing_line(road, &points, attempt.fineness));
    }
    let top_speed = dynamics.speed.min((speed * speed + 2.0 * dynamics.accel * total).sqrt());
    let range = [ROUTE_SMOOTHING[0] * body.size, ROUTE_SMOOTHING[1] * top_speed];
    let lengths = smoothing_lengths(&points, range, ROUTE_NOISE * body.width());
    let wanted = points.iter().zip(lengths).map(|(&at, length)| ReferencePoint::near(at, length));
    Some(PathOptimiser::new(
        road,
        &headed(&rounded(points.clone())),
        wanted.collect(),
        SplineRole::Route,
    ))
}

/// The fit that leaves from the start, and follows a route's points loosely.
fn racing_line(road: &RoadProblem, points: &[Point], fineness: f64) -> PathOptimiser {
    let wanted =
        points.iter().map(|&at| ReferencePoint::near(at, RACING_SMOOTHING * road.body().size));
    let aside = road.start_pose().position() - points[0];
    let fade = |index: usize| (1.0 - index as f64 / (RACING_LEAD * fineness)).max(0.0);
    let guess = points.iter().enumerate().map(|(index, point)| point + aside * fade(index));
    PathOptimiser::new(road, &headed(&rounded(guess.collect())), wanted.collect(), SplineRole::Path)
}

/// For each of evenly spaced points, a quarter of the longest chord that passes within `sagitta`
/// of it. So a motorway is smoothed over a long way and a hairpin is not, however noisy they are.
fn smoothing_lengths(points: &[Point], [least, most]: [f64; 2], sagitta: f64) -> Vec<f64> {
    let (last, step) = (points.len() - 1, total_length(points) / (points.len() - 1) as f64);
    let at_point = |index: usize| {
        let is_straight = |&half: &usize| {
            let at = index.clamp(half, last - half);
            length(points[at - half].lerp(&points[at + half], 0.5) - points[at]) < sagitta
        };
        let halves = (1..=last / 2).take_while(|&half| half as f64 * step <= 2.0 * most + step);
        (halves.take_while(is_straight).count() as f64 * step / 2.0).min(most).max(least)
    };
    let mut lengths: Vec<_> = (0..=last).map(at_point).collect();
    for (index, from) in both_ways(last) {
        lengths[index] = lengths[index].min(lengths[from] + SMOOTHING_GROWTH * step);
    }
    lengths
}

/// The fit to a centre line, which is a whole path that is clear of still obstacles.
pub(super) fn along_centre_line(
    road: &RoadProblem,
    line: &[Pose],
    goal: &Endpoint,
    attempt: &RoadAttempt,
) -> PathOptimiser {
    let corners: Vec<_> = line.iter().map(|pose| pose.position()).collect();
    let (total, body) = (total_length(&corners), road.body());
    let points = evened(&corners, piece_count(body, attempt.fineness, total));
    let (last, mut poses) = (points.len() - 1, headed(&points));
    poses[last].heading = line[line.len() - 1].heading;
    let (speeds, [sizes, seconds]) =
        ([road.start_speed(), goal.speed.unwrap_or(0.0)], CENTRE_SMOOTHING);
    let smoothing = (sizes * body.size).max(seconds * speeds[0].max(speeds[1]));
    let wanted = points.iter().enumerate().map(|(index, &point)| {
        let driven = total * index as f64 / last as f64;
        let least = attempt.dynamics.least_speed(speeds, [driven, total - driven]);
        let bounds = (index == last).then(|| goal_bounds(goal, poses[last]));
        ReferencePoint { speeds: [least; 2], bounds, ..ReferencePoint::near(point, smoothing) }
    });
    PathOptimiser::new(road, &poses, wanted.collect(), SplineRole::Path)
}

/// The part of a goal's tolerance that is left for a node near `pose`, which lies within it.
fn goal_bounds(goal: &Endpoint, pose: Pose) -> PoseBounds {
    let aside =
        USED_TOLERANCE.position * (goal.tolerance.position - pose.distance(goal.pose)).max(0.0);
    let heading = pose.heading + wrap(goal.pose.heading - pose.heading);
    let turn = USED_TOLERANCE.heading * goal.tolerance.heading;
    let place = if goal.tolerance.position > 0.0 { pose } else { goal.pose };
    PoseBounds {
        pose: Pose { heading, ..place },
        offsets: [-aside, aside],
        headings: [-turn, turn],
        curvature: goal.curvature,
    }
}

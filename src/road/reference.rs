//! The smooth line that the lattice is laid along: fitted to the route, or to a centre line.

use super::aim::{Aim, Pin};
use super::attempt::{Attempt, Line};
use super::frame::band;
use super::polyline::{evened, rounded, stretch, total_length};
use super::problem::{Goal, Problem};
use super::shaping::Shaping;
use super::spline::headed;
use crate::geometry::{Point, Pose, length, wrap};
use crate::scene::Endpoint;

/// Fewer pieces could not meet the conditions at both ends and still bend between them.
const LEAST_PIECES: f64 = 8.0;

/// How many pieces a spline of this length has.
pub(super) fn piece_count(problem: &Problem, attempt: &Attempt, length: f64) -> usize {
    (length * attempt.fineness / (0.6 * problem.body.size)).ceil().max(LEAST_PIECES) as usize
}

/// The room beyond the margin that the optimiser keeps at first. It covers the body's sweep
/// between the places at which it looks.
pub(super) fn spare(problem: &Problem) -> f64 {
    0.02 * problem.body.width
}

/// The fit to the part of the route that leads to the goal. `None` if no part does.
pub(super) fn along_route(problem: &Problem, goal: &Goal, attempt: &Attempt) -> Option<Shaping> {
    let (body, dynamics, speed) = (&problem.body, &attempt.dynamics, problem.start_speed());
    let (end, most) = match goal {
        Goal::Pose(_, end) => (Some(end.pose.position()), f64::INFINITY),
        Goal::Regions(regions) => {
            let time = regions.iter().map(|region| region.time[1]).fold(0.0, f64::max);
            let farthest = (speed + dynamics.accel * time / 2.0).min(dynamics.speed) * time;
            // A bend just beyond the end has to be seen, so that the drive can go on.
            (None, farthest + speed * speed / dynamics.accel + 3.0 * body.size)
        }
    };
    let via = problem.via.iter().map(|via| Point::new(via.x, via.y));
    let line = stretch(&problem.route, problem.start.pose, via, end, 0.8 * band(body), most)?;
    let total = total_length(&line);
    let points = evened(&line, piece_count(problem, attempt, total));
    if attempt.line == Line::Racing {
        let aims = points.iter().map(|&point| Aim::near(point, 2.0 * body.size)).collect();
        let aside = problem.start.pose.position() - points[0];
        let fade = |index: usize| (1.0 - index as f64 / (6.0 * attempt.fineness)).max(0.0);
        let guess = points.iter().enumerate().map(|(index, point)| point + aside * fade(index));
        return Some(Shaping::new(
            problem,
            &headed(&rounded(guess.collect())),
            aims,
            Some(spare(problem)),
        ));
    }
    let top_speed = dynamics.speed.min((speed * speed + 2.0 * dynamics.accel * total).sqrt());
    let scales = smoothing(&points, [0.3 * body.size, 0.5 * top_speed], 0.8 * body.width);
    let aims = points.iter().zip(scales).map(|(&point, smoothing)| Aim::near(point, smoothing));
    Some(Shaping::new(problem, &headed(&rounded(points.clone())), aims.collect(), None))
}

/// For each of evenly spaced points, a quarter of the longest chord that passes within `sagitta`
/// of it. So a motorway is smoothed over a long way and a hairpin is not, however noisy they are.
fn smoothing(points: &[Point], [least, most]: [f64; 2], sagitta: f64) -> Vec<f64> {
    let (last, step) = (points.len() - 1, total_length(points) / (points.len() - 1) as f64);
    let scale = |index: usize| {
        let is_straight = |&half: &usize| {
            let at = index.clamp(half, last - half);
            length(points[at - half].lerp(&points[at + half], 0.5) - points[at]) < sagitta
        };
        let halves = (1..=last / 2).take_while(|&half| half as f64 * step <= 2.0 * most + step);
        (halves.take_while(is_straight).count() as f64 * step / 2.0).min(most).max(least)
    };
    let mut scales: Vec<_> = (0..=last).map(scale).collect();
    // The middle of an S lies on its chord too.
    let onward = (1..=last).map(|index| (index, index - 1));
    for (index, from) in onward.chain((0..last).rev().map(|index| (index, index + 1))) {
        scales[index] = scales[index].min(scales[from] + 0.3 * step);
    }
    scales
}

/// The fit to a centre line that ends with `heading`. It is a whole path, clear of still obstacles.
pub(super) fn along_centre_line(
    problem: &Problem,
    (line, heading): (&[Point], f64),
    goal: &Endpoint,
    attempt: &Attempt,
) -> Shaping {
    let (total, body) = (total_length(line), &problem.body);
    let points = evened(line, piece_count(problem, attempt, total));
    let (last, mut poses) = (points.len() - 1, headed(&points));
    poses[last].heading = heading;
    let end_speeds = [problem.start_speed(), goal.speed.unwrap_or(0.0)];
    // With no lane to keep, the line matters far less than smoothness.
    let smoothing = (2.5 * body.size).max(0.8 * end_speeds[0].max(end_speeds[1]));
    let aims = points.iter().enumerate().map(|(index, &point)| {
        let driven = total * index as f64 / last as f64;
        let least = least_speed(attempt, end_speeds, [driven, total - driven]);
        Aim { speeds: [least; 2], ..Aim::near(point, smoothing) }
    });
    let mut aims: Vec<_> = aims.collect();
    aims[last].pin = Some(goal_pin(goal, poses[last]));
    Shaping::new(problem, &poses, aims, Some(spare(problem)))
}

/// The lowest speed that is possible at these distances from the start and from the goal.
pub(super) fn least_speed(attempt: &Attempt, speeds: [f64; 2], distances: [f64; 2]) -> f64 {
    let [start, goal] = [0, 1].map(|end| attempt.dynamics.braked(speeds[end], distances[end]));
    start.max(goal)
}

/// What is left of a goal's tolerance for a node that lies near `pose`, within it.
fn goal_pin(goal: &Endpoint, pose: Pose) -> Pin {
    let room = 0.7 * (goal.tolerance.position - pose.distance(goal.pose)).max(0.0);
    let heading = pose.heading + wrap(goal.pose.heading - pose.heading);
    let turn = 0.95 * goal.tolerance.heading;
    let place = if goal.tolerance.position > 0.0 { pose } else { goal.pose };
    Pin {
        pose: Pose { heading, ..place },
        offsets: [-room, room],
        headings: [-turn, turn],
        curvature: goal.curvature,
    }
}

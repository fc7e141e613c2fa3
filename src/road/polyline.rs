//! Lines of points: cutting the part of a route that a path needs, and evening it out.

use crate::geometry::{Point, Pose, Vector, length, rotation};
use crate::polygon::to_edge;

/// The share of the band within which two points count as one.
const SAME_POINT: f64 = 1e-3;
/// The share of the band within which two passes of a line are equally near, and the first counts.
const EQUALLY_NEAR: f64 = 0.1;

/// The part of `route` from abreast of `start` on to abreast of `goal`, or to `most` metres on if
/// there is no goal. It is `None` if an end is more than `band` to the side, or the goal does not
/// lie ahead.
pub(super) fn needed_part(
    route: &[Point],
    start: Pose,
    via: impl Iterator<Item = Point>,
    goal: Option<Point>,
    band: f64,
    most: f64,
) -> Option<Vec<Point>> {
    let mut line = extended(route, start.position(), goal, band)?;
    let nose = rotation(start.heading) * Vector::x();
    let (index, from) = abreast(&line, start.position(), Some(nose), band)?;
    line.splice(..=index, [from]);
    let mut passed = 0;
    for point in via {
        passed += abreast(&line[passed..], point, None, band)?.0;
    }
    if let Some(goal) = goal {
        // A goal on the start is a whole lap away.
        let skip = if length(goal - start.position()) < SAME_POINT * band { 2 } else { 0 };
        let passed = passed.max(skip).min(line.len() - 1);
        let (index, to) = abreast(&line[passed..], goal, None, band)?;
        line.splice(passed + index + 1.., [to]);
    } else {
        let mut driven = 0.0;
        let within = line.windows(2).take_while(|pair| {
            let is_needed = driven < most;
            driven += length(pair[1] - pair[0]);
            is_needed
        });
        line.truncate(within.count() + 1);
    }
    line.dedup();
    (total_length(&line) > SAME_POINT * band).then_some(line)
}

/// The route twice over if it is a lap, and otherwise joined to the ends that lie beyond it. It is
/// `None` if the route has no length.
fn extended(route: &[Point], start: Point, goal: Option<Point>, band: f64) -> Option<Vec<Point>> {
    let mut line = route.to_vec();
    line.dedup();
    let (&[first, second, ..], &[.., before_last, last]) = (&line[..], &line[..]) else {
        return None;
    };
    let closes = length(last - first) < band && (last - before_last).dot(&(second - first)) >= 0.0;
    if closes && line.len() > 3 {
        line.extend_from_within(..);
        line.dedup();
        return Some(line);
    }
    let beyond = |end: Point, inner: Point, point: Point| {
        let outward = (end - inner) / length(end - inner);
        let (past, aside) = (outward.dot(&(point - end)), outward.perp(&(point - end)));
        (past > 0.0).then(|| if aside.abs() < band { end + outward * past } else { point })
    };
    let is_off = |&point: &Point| {
        let away = |pair: &[Point]| length(to_edge(point, pair[0], pair[1]));
        let to_ends = length(point - first).min(length(point - last));
        line.windows(2).all(|pair| away(pair) >= to_ends * (1.0 - 1e-9))
    };
    let (before, after) = (Some(start).filter(is_off), goal.filter(is_off));
    line.extend(after.and_then(|goal| beyond(last, before_last, goal)));
    line.splice(0..0, before.and_then(|start| beyond(first, second, start)));
    Some(line)
}

/// The edge, and the point on it, at which a line first passes about as near to `point` as it ever
/// does. Edges that run against `direction` are passed over.
pub(super) fn abreast(
    line: &[Point],
    point: Point,
    direction: Option<Vector>,
    band: f64,
) -> Option<(usize, Point)> {
    let distance = |pair: &[Point]| {
        let is_against = direction.is_some_and(|nose| nose.dot(&(pair[1] - pair[0])) <= 0.0);
        if is_against { f64::INFINITY } else { length(to_edge(point, pair[0], pair[1])) }
    };
    let least = line.windows(2).map(distance).fold(f64::INFINITY, f64::min);
    let is_near = |&(_, pair): &(usize, &[Point])| distance(pair) <= least + EQUALLY_NEAR * band;
    let pass = line.windows(2).enumerate().skip_while(|edge| !is_near(edge)).take_while(is_near);
    let (index, pair) = pass.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)))?;
    (least <= band).then(|| (index, point + to_edge(point, pair[0], pair[1])))
}

pub(super) fn total_length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| length(pair[1] - pair[0])).sum()
}

/// The `count` + 1 points that lie evenly along a line of some length.
pub(super) fn evened(line: &[Point], count: usize) -> Vec<Point> {
    let step = total_length(line) / count as f64;
    let (mut points, mut passed) = (Vec::with_capacity(count + 1), 0.0);
    for pair in line.windows(2) {
        let run = length(pair[1] - pair[0]);
        while points.len() < count && points.len() as f64 * step < passed + run {
            let share = (points.len() as f64 * step - passed) / run;
            points.push(pair[0] + (pair[1] - pair[0]) * share);
        }
        passed += run;
    }
    points.extend(line.last());
    points
}

/// The line with its corners rounded over a few points. Its ends stay.
pub(super) fn rounded(mut points: Vec<Point>) -> Vec<Point> {
    for _ in 0..2 {
        let mut before = points[0];
        for index in 1..points.len() - 1 {
            let pull = (before - points[index]) + (points[index + 1] - points[index]);
            before = points[index];
            points[index] += pull / 4.0;
        }
    }
    points
}

/// Each index up to `last` with the one before it, and then each back to 0 with the one after it.
pub(super) fn both_ways(last: usize) -> impl Iterator<Item = (usize, usize)> {
    (1..=last)
        .map(|index| (index, index - 1))
        .chain((0..last).rev().map(|index| (index, index + 1)))
}

/// The part of an edge whose x lies in `span`, with x rising.
#[inline]
pub(super) fn clip([a, b]: [Point; 2], [from, to]: [f64; 2]) -> Option<[Point; 2]> {
    let [a, b] = if a.x <= b.x { [a, b] } else { [b, a] };
    if b.x < from || a.x > to {
        return None;
    }
    let at = |x: f64| Point::new(x, a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x));
    Some([if a.x < from { at(from) } else { a }, if b.x > to { at(to) } else { b }])
}

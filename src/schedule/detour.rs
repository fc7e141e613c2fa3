//! Going round a mover: the ground that it covers becomes still obstacles.

use super::timing::LEAST_ROOM;
use crate::geometry::{Point, Pose, Vector, wrap};
use crate::order::sort_by_number;
use crate::scene::{MovingObstacle, Obstacle, Scene};
use crate::world::tracks::Traffic;

/// A mover that stands for this many seconds is parked.
const PARKED: f64 = 20.0;
/// The most polygons that stand for one mover.
const MAX_PARTS: usize = 400;

/// The times for which the mover is parked, if that begins before `horizon`.
pub(super) fn parked_times(moving: &MovingObstacle, horizon: f64) -> Option<[f64; 2]> {
    let reach = reach(moving);
    let mut first = moving.track[0];
    let mut longest: Option<[f64; 2]> = None;
    for &row in &moving.track {
        // A measured track of a parked car trembles.
        if moved(first.pose, row.pose, reach) > 0.1 * reach {
            first = row;
        }
        let times = [first.t.max(0.0), row.t];
        let length = longest.map_or(PARKED, |[from, to]| to - from);
        if times[0] < horizon && times[1] - times[0] >= length {
            longest = Some(times);
        }
    }
    longest
}

/// Polygons around all that the mover covers between two times, but for when it is at a place
/// where the vehicle has to be. `traffic` is that mover alone, with its frame at the start.
pub(super) fn covered_ground(
    scene: &Scene,
    moving: &MovingObstacle,
    traffic: &Traffic,
    times: [f64; 2],
) -> Vec<Obstacle> {
    let via = scene.via.iter().map(|it| Pose::new(it.x, it.y, it.heading.unwrap_or(0.0)));
    let only_goal = scene.other_goals.is_empty().then_some(scene.goal.pose);
    let needed = via.chain([scene.start.pose]).chain(only_goal);
    let spared: Vec<_> = needed
        .flat_map(|pose| {
            traffic.blocked_times(pose.relative_to(scene.start.pose), 4.0 * LEAST_ROOM)
        })
        .collect();
    let (reach, origin) = (reach(moving), scene.start.pose.position().coords);
    let moments = moments(moving, times, reach);
    let (mut parts, mut first) = (Vec::new(), 0);
    for (index, &(time, pose)) in moments.iter().enumerate().skip(1) {
        if index + 1 < moments.len() && moved(moments[first].1, pose, reach) < reach / 2.0 {
            continue;
        }
        if !spared.iter().any(|&[from, to]| from <= time && moments[first].0 <= to) {
            let corners = moments[first..=index].iter().flat_map(|(_, pose)| {
                let frame = Pose::at(pose.position() - origin, pose.heading).frame();
                moving.polygon.iter().map(move |&corner| frame * Point::from(corner))
            });
            let grown = grown(&convex_hull(corners.collect()), 2.0 * LEAST_ROOM);
            parts.push(Obstacle::Polygon(grown.iter().map(|it| (it + origin).into()).collect()));
        }
        first = index;
    }
    parts
}

/// Times and poses at both ends, at the rows between, and wherever else those lie far apart.
fn moments(moving: &MovingObstacle, [from, to]: [f64; 2], reach: f64) -> Vec<(f64, Pose)> {
    let mut moments = Vec::new();
    for pair in moving.track.windows(2).filter(|pair| pair[0].t < to && from < pair[1].t) {
        let [begins, ends] = [pair[0].t.max(from), pair[1].t.min(to)];
        let share = (ends - begins) / (pair[1].t - pair[0].t);
        let count = (share * moved(pair[0].pose, pair[1].pose, reach) / (reach / 2.0)).ceil();
        let count = count.clamp(1.0, MAX_PARTS as f64);
        let times = (0..=count as u32)
            .map(|step| (begins + (ends - begins) * f64::from(step) / count).min(ends));
        moments.extend(times.filter_map(|time| Some((time, moving.pose_at(time)?))));
        if moments.len() > 50 * MAX_PARTS {
            break;
        }
    }
    moments
}

fn reach(moving: &MovingObstacle) -> f64 {
    moving.polygon.iter().map(|&[x, y]| libm::hypot(x, y)).fold(1e-3, f64::max)
}

/// The most that any point of the mover is displaced.
fn moved(from: Pose, to: Pose, reach: f64) -> f64 {
    from.distance(to) + wrap(to.heading - from.heading).abs() * reach
}

fn grown(hull: &[Point], by: f64) -> Vec<Point> {
    let offsets = [[-by, -by], [by, -by], [by, by], [-by, by]].map(Vector::from);
    convex_hull(hull.iter().flat_map(|corner| offsets.map(|offset| corner + offset)).collect())
}

/// Andrew's monotone chain.
fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    sort_by_number(&mut points, |point| point.y);
    sort_by_number(&mut points, |point| point.x);
    let mut hull: Vec<Point> = Vec::new();
    for _ in 0..2 {
        let kept = hull.len();
        for &point in &points {
            while let [.., a, b] = hull[kept..]
                && (b - a).perp(&(point - b)) <= 0.0
            {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}

//! Tracks from the places that a user gives: their headings and their times.

use super::tidy::{tidy, tidy_point};
use crate::geometry::{Point, Pose, Vector, bearing, length, wrap};
use crate::scene::TimedPose;

/// Times must rise, also between two rows in one place.
const LEAST_SECONDS: f64 = 1e-3;
/// A car takes a corner that is sharper than this, in radians, as a curve of several rows.
const SHARP: f64 = 0.3;

/// Through the corners at a steady speed, heading along the way.
pub(super) fn laid(corners: &[Point], departure: f64, speed: f64) -> Vec<TimedPose> {
    let mut t = departure;
    let rows = corners.iter().enumerate().map(|(index, &corner)| {
        if index > 0 {
            t += (length(corner - corners[index - 1]) / speed).max(LEAST_SECONDS);
        }
        row(t, corner, bearing(tangent(corners, index)))
    });
    rows.collect()
}

/// Cuts each sharp corner by a parabola that begins up to `reach` before it.
pub(super) fn rounded(corners: &[Point], reach: f64) -> Vec<Point> {
    let mut way = vec![corners[0]];
    for three in corners.windows(3) {
        let (corner, back, on) = (three[1], three[0] - three[1], three[2] - three[1]);
        let cut = reach.min(0.45 * length(back).min(length(on)));
        if wrap(bearing(on) - bearing(-back)).abs() < SHARP || cut == 0.0 {
            way.push(corner);
            continue;
        }
        let [back, on] = [back, on].map(|side| side * (cut / length(side)));
        way.extend(
            [0.0, 0.1, 0.5, 0.9, 1.0].map(|u| corner + back * (1.0 - u) * (1.0 - u) + on * u * u),
        );
    }
    way.push(corners[corners.len() - 1]);
    way
}

/// With its rows in other places. Each stretch keeps its speed, or a wait its time, and each row
/// its angle to the way, so that a car that reverses still does.
pub(super) fn retraced(track: &[TimedPose], places: &[[f64; 2]]) -> Vec<TimedPose> {
    let old: Vec<_> = track.iter().map(|row| row.pose.position()).collect();
    let new: Vec<_> = places.iter().map(|&place| Point::from(place)).collect();
    let mut t = track[0].t;
    let rows = track.iter().enumerate().map(|(index, was)| {
        if index > 0 {
            let [before, now] = [&old, &new].map(|way| length(way[index] - way[index - 1]));
            let stretch = if before > 1e-3 { now / before } else { 1.0 };
            t += ((was.t - track[index - 1].t) * stretch).max(LEAST_SECONDS);
        }
        let turn = bearing(tangent(&new, index)) - bearing(tangent(&old, index));
        row(t, new[index], was.pose.heading + turn)
    });
    rows.collect()
}

/// Over its whole time.
pub(super) fn mean_speed(track: &[TimedPose]) -> f64 {
    let metres: f64 = track.windows(2).map(|pair| pair[0].pose.distance(pair[1].pose)).sum();
    metres / (track[track.len() - 1].t - track[0].t)
}

/// The longer of a corner's two sides counts for more, so that a car is straight on a straight.
fn tangent(way: &[Point], index: usize) -> Vector {
    way[(index + 1).min(way.len() - 1)] - way[index.saturating_sub(1)]
}

fn row(t: f64, place: Point, heading: f64) -> TimedPose {
    TimedPose { t: tidy(t), pose: Pose::at(tidy_point(place).into(), tidy(wrap(heading))) }
}

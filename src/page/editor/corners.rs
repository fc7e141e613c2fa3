//! Edits to one item's corners, or to the rows of its track.

use super::Item;
use super::tidy::{tidy, tidy_point};
use super::track::mean_speed;
use crate::error::{Error, require_within};
use crate::geometry::{Point, Pose};
use crate::scene::{MovingObstacle, Scene, TimedPose};

/// Writes into `scene` the item of `base`, with one corner moved.
pub(super) fn move_corner(item: Item, base: &Scene, index: usize, to: [f64; 2], scene: &mut Scene) {
    let mut corners = item.corners(base).into_owned();
    if let Some(corner) = corners.get_mut(index) {
        *corner = to;
        item.reshape(base, corners, scene);
    }
}

/// Halfway to the next corner; after a line's last, halfway to the one before.
pub(super) fn add_corner(item: Item, after: usize, scene: &mut Scene) {
    let (corners, is_solid) = (item.corners(scene).into_owned(), item.is_solid(scene));
    let Some(last) = corners.len().checked_sub(if is_solid { 1 } else { 2 }) else { return };
    let after = after.min(last);
    if let Some(moving) = item.moving_mut(scene) {
        let t = tidy(moving.track[after].t.midpoint(moving.track[after + 1].t));
        if let Some(pose) = moving.pose_at(t) {
            let pose = Pose::at(tidy_point(pose.position()).into(), tidy(pose.heading));
            moving.track.insert(after + 1, TimedPose { t, pose });
        }
    } else if let Some(points) = item.corners_mut(scene) {
        let [from, to] = [after, (after + 1) % points.len()].map(|at| Point::from(points[at]));
        points.insert(after + 1, tidy_point(from + (to - from) / 2.0));
    }
}

pub(super) fn remove_corner(item: Item, index: usize, scene: &mut Scene) {
    if index >= item.corners(scene).len() {
        return;
    }
    if let Some(moving) = item.moving_mut(scene) {
        moving.track.remove(index);
    } else if let Some(points) = item.corners_mut(scene) {
        points.remove(index);
    }
}

/// Gives a row this time, and moves the later ones by as much.
pub(super) fn retime(moving: &mut MovingObstacle, index: usize, time: f64) {
    let Some(delay) = moving.track.get(index).map(|row| time - row.t) else { return };
    moving.track[index..].iter_mut().for_each(|row| row.t = tidy(row.t + delay));
}

/// Stretches all its times from the first, to this mean speed.
pub(super) fn set_speed(moving: &mut MovingObstacle, speed: f64) -> Result<(), Error> {
    require_within("speed", speed, 1e-3..=200.0)?;
    let (first, stretch) = (moving.track[0].t, mean_speed(&moving.track) / speed);
    moving.track.iter_mut().for_each(|row| row.t = tidy(first + (row.t - first) * stretch));
    Ok(())
}

/// The length and the width of its polygon, in its own frame.
pub(super) fn body_size(moving: &MovingObstacle) -> [f64; 2] {
    [0, 1].map(|axis| {
        let values = moving.polygon.iter().map(|corner| corner[axis]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    })
}

pub(super) fn size_body(moving: &mut MovingObstacle, size: [f64; 2]) -> Result<(), Error> {
    require_within("length", size[0], 1e-3..=1e3)?;
    require_within("width", size[1], 1e-3..=1e3)?;
    let old = body_size(moving);
    for corner in &mut moving.polygon {
        *corner = [0, 1].map(|axis| tidy(corner[axis] * size[axis] / old[axis].max(1e-9)));
    }
    Ok(())
}

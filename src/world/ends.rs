//! Checks that the body is clear at the start and at the goal.

use super::Body;
use super::edges::{Edge, outline};
use crate::error::Error;
use crate::geometry::{Point, Pose, Vector};
use crate::scene::{End, Obstacle, Scene};

/// Nearer than this is touching: far from zero, coordinates carry rounding errors of this size.
pub(super) const TOUCHING: f64 = 2e-6;

pub(super) fn check(scene: &Scene, body: &Body) -> Result<(), Error> {
    for (end, pose) in [(End::Start, scene.start.pose), (End::Goal, scene.goal.pose)] {
        if !is_in_bounds(scene, body, pose) {
            return Err(Error::EndOutOfBounds { end });
        }
        if let Some((obstacle, _)) =
            scene.still_obstacles().find(|(_, obstacle)| touches(obstacle, body, pose))
        {
            return Err(Error::EndBlocked { end, obstacle });
        }
    }
    Ok(())
}

fn is_in_bounds(scene: &Scene, body: &Body, pose: Pose) -> bool {
    let [min, max] =
        [scene.bounds.min, scene.bounds.max].map(|corner| Point::from(corner) - pose.position());
    let rotation = pose.frame().rotation;
    body.corners().into_iter().all(|corner| {
        let offset = rotation * corner.coords;
        (offset - min).min().min((max - offset).min()) >= -TOUCHING
    })
}

fn touches(obstacle: &Obstacle, body: &Body, pose: Pose) -> bool {
    let reach = body.reach + body.margin + TOUCHING;
    let offsets = obstacle.points().iter().map(|&point| Point::from(point) - pose.position());
    let (low, high) = offsets
        .fold((Vector::repeat(f64::MAX), Vector::repeat(f64::MIN)), |(low, high), offset| {
            (low.inf(&offset), high.sup(&offset))
        });
    if low.max() > reach || high.min() < -reach {
        return false;
    }
    let to_body = pose.frame().rotation.inverse();
    let mut crossings = 0_u32;
    for ends in outline(obstacle) {
        let edge = Edge::new(ends.map(|point| Point::from(to_body * (point - pose.position()))));
        let gap = body.distance(edge.ends, edge.normal);
        // An end exactly at its margin is not inside it.
        if gap <= TOUCHING || gap < body.margin - TOUCHING {
            return true;
        }
        let [a, b] = edge.ends;
        crossings +=
            u32::from((a.y > 0.0) != (b.y > 0.0) && a.x - a.y * (b.x - a.x) / (b.y - a.y) > 0.0);
    }
    matches!(obstacle, Obstacle::Polygon(_)) && crossings % 2 == 1
}

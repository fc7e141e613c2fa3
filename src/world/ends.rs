//! Checks that the body is clear at the start and at a goal.

use super::body::Body;
use super::edge::{AlignedBox, Edge, TOUCHING, encloses, outline};
use crate::error::Error;
use crate::geometry::{Point, Pose};
use crate::scene::{End, Endpoint, Obstacle, Scene, Tolerance};

/// Refuses a scene whose start is blocked, or whose goals all are. A goal with a tolerance may be
/// clear nearby, and so passes.
pub(super) fn check(scene: &Scene, body: &Body) -> Result<(), Error> {
    check_end(scene, body, End::Start, &scene.start)?;
    let may_be_clear = |goal: &Endpoint| {
        goal.tolerance != Tolerance::default() || check_end(scene, body, End::Goal, goal).is_ok()
    };
    if scene.goals().any(may_be_clear) {
        return Ok(());
    }
    check_end(scene, body, End::Goal, &scene.goal)
}

/// Refuses an end that is out of bounds, on an obstacle, or inside the margin without permission.
pub(crate) fn check_end(scene: &Scene, body: &Body, end: End, at: &Endpoint) -> Result<(), Error> {
    if !is_in_bounds(scene, at.pose) {
        return Err(Error::EndOutOfBounds { end });
    }
    let margin = if at.allow_inside_margin { 0.0 } else { body.margin };
    let mut gaps = scene.still_obstacles().map(|(index, it)| (index, gap_to(it, body, at.pose)));
    // An end exactly at its margin is not inside it.
    match gaps.find(|&(_, gap)| gap <= TOUCHING || gap < margin - TOUCHING) {
        Some((obstacle, gap)) => Err(Error::EndBlocked { end, obstacle, gap: gap.max(0.0) }),
        None => Ok(()),
    }
}

fn is_in_bounds(scene: &Scene, pose: Pose) -> bool {
    let [min, max] = [scene.bounds.min, scene.bounds.max]
        .map(|corner| Point::from(corner) - pose.position().coords);
    let (bounds, rotation) = (AlignedBox { min, max }.grown(TOUCHING), pose.frame().rotation);
    let corners = scene.vehicle.outline();
    corners.points().iter().all(|&corner| bounds.contains(rotation * Point::from(corner)))
}

/// The distance from the body to an obstacle, or infinity if that is far outside the margin.
fn gap_to(obstacle: &Obstacle, body: &Body, pose: Pose) -> f64 {
    let around = AlignedBox::around(obstacle.points().iter().map(|&point| point.into()));
    if !around.grown(body.reach + body.margin + TOUCHING).contains(pose.position()) {
        return f64::INFINITY;
    }
    let to_body = pose.frame().rotation.inverse();
    let local = |point: Point| Point::from(to_body * (point - pose.position()));
    let edges = || outline(obstacle).map(|ends| ends.map(local));
    if matches!(obstacle, Obstacle::Polygon(_)) && encloses(edges(), body.disc_centre) {
        return 0.0;
    }
    edges().map(|ends| body.contact(&Edge::new(ends)).gap).fold(f64::INFINITY, f64::min)
}

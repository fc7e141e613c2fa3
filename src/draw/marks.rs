//! What a scene asks for, marked on the ground: zones, a route, via points and goals.

use std::f64::consts::PI;

use super::ink::{Ink, Pen};
use super::painter::Painter;
use super::surface::Outline;
use crate::geometry::{Point, Pose, Vector, length};
use crate::scene::{Scene, Tolerance, Zone};

/// More zones than this come from a map, where labels and edges would hide the ground.
const MAX_LABELLED_ZONES: usize = 40;
/// The length of the mark for a heading, in pixels.
const POINTER: f64 = 30.0;

/// Dearer ground is darker.
pub(super) fn paint_zones(painter: &mut Painter, zones: &[Zone]) {
    let (camera, is_labelled) = (painter.camera, zones.len() <= MAX_LABELLED_ZONES);
    for zone in zones {
        let mut outline = Outline::default();
        outline.polygon(zone.polygon.iter().map(|&corner| camera.pixel(corner)));
        let ink = if zone.max_speed.is_some() { Ink::SLOW_ZONE } else { Ink::DEAR_ZONE };
        painter.fill(&outline, ink.faded(0.12 + 0.25 * (1.0 - 1.0 / zone.cost)));
        if is_labelled {
            painter.stroke(&outline, Pen::dashed(ink, 1.25, [6.0, 4.0]));
            let cost = (zone.cost > 1.0).then(|| format!("×{}", rounded(zone.cost)));
            let speed = zone.max_speed.map(|speed| format!("{} m/s", rounded(speed)));
            let label = cost.into_iter().chain(speed).collect::<Vec<_>>().join(", ");
            let corners = zone.polygon.iter().map(|&corner| camera.pixel(corner).coords);
            let middle = corners.sum::<Vector>() / zone.polygon.len() as f64;
            // Above the middle, through which a path is likely to run.
            painter.text(&label, (middle - Vector::new(0.0, 16.0)).into(), 12.0, Ink::TEXT);
        }
    }
}

fn rounded(value: f64) -> f64 {
    (value * 1e3).round() / 1e3
}

pub(super) fn paint_route(painter: &mut Painter, scene: &Scene) {
    painter.curves([&scene.route], Pen::dashed(Ink::GOAL.faded(0.6), 1.5, [1.0, 5.0]));
}

pub(super) fn paint_goal_regions(painter: &mut Painter, scene: &Scene) {
    let (camera, mut outline) = (painter.camera, Outline::default());
    for region in scene.goal_regions.iter().filter(|region| !region.polygon.is_empty()) {
        outline.polygon(region.polygon.iter().map(|&corner| camera.pixel(corner)));
    }
    let edge = Pen::dashed(Ink::GOAL, 1.25, [6.0, 4.0]);
    painter.fill_and_stroke(&outline, Ink::GOAL.faded(0.12), edge);
}

/// Each goal with its tolerance, and the via points, numbered from 1.
pub(crate) fn paint_goals(painter: &mut Painter, scene: &Scene) {
    for (index, goal) in scene.goals().enumerate() {
        let ink = if index == 0 { Ink::GOAL } else { Ink::GOAL.faded(0.6) };
        painter.ghost(&scene.vehicle, goal.pose, ink);
        paint_tolerance(painter, goal.pose, goal.tolerance);
    }
    for (index, via) in scene.via.iter().enumerate() {
        let pose = Pose::new(via.x, via.y, via.heading.unwrap_or(0.0));
        let centre = painter.camera.pixel(pose.position());
        let heading = via.heading.map_or(0.0, |_| via.tolerance.heading);
        paint_tolerance(painter, pose, Tolerance { heading, ..via.tolerance });
        if let Some(heading) = via.heading {
            let pointer = [centre, pointer_tip(centre, heading)];
            painter.stroke(Outline::default().polyline(pointer), Pen::solid(Ink::GOAL, 2.5));
        }
        let ring = Pen::solid(Ink::GOAL, 2.0);
        painter.fill_and_stroke(Outline::default().circle(centre, 9.0), Ink::PAPER, ring);
        painter.text(&(index + 1).to_string(), centre, 11.0, Ink::GOAL);
    }
}

/// A disc for the position, and a fan for the heading.
fn paint_tolerance(painter: &mut Painter, pose: Pose, tolerance: Tolerance) {
    let (centre, mut outline) = (painter.camera.pixel(pose.position()), Outline::default());
    let (radius, size) = (tolerance.position * painter.camera.scale, painter.camera.size);
    // A disc that covers the whole picture would only tint it.
    if radius > 0.0 && radius < length(centre.coords - size / 2.0) + length(size) / 2.0 {
        outline.circle(centre, radius);
    }
    if tolerance.heading > 0.0 {
        let half = tolerance.heading.min(PI);
        let rim =
            (-16..=16).map(|it| pointer_tip(centre, pose.heading - half * f64::from(it) / 16.0));
        outline.polygon(rim.chain((half < PI).then_some(centre)));
    }
    painter.fill_and_stroke(
        &outline,
        Ink::GOAL.faded(0.12),
        Pen::dashed(Ink::GOAL, 1.25, [3.0, 3.0]),
    );
}

fn pointer_tip(centre: Point, heading: f64) -> Point {
    centre + POINTER * Vector::new(libm::cos(heading), -libm::sin(heading))
}

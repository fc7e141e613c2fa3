//! Moving obstacles, and the vehicle, at the same few moments.

use super::ink::{Ink, Pen};
use super::painter::Painter;
use super::surface::Outline;
use crate::geometry::{Point, Vector, wrap};
use crate::scene::Scene;
use crate::trajectory::Sample;

/// With no path, the moments span no more than this many seconds.
const LONGEST_WITHOUT_PATH: f64 = 30.0;

pub(super) fn paint_tracks(painter: &mut Painter, scene: &Scene) {
    let (camera, mut tracks) = (painter.camera, Outline::default());
    for (_, moving) in scene.moving_obstacles() {
        tracks.polyline(moving.track.iter().map(|row| camera.pixel(row.pose.position())));
    }
    painter.stroke(&tracks, Pen::dashed(Ink::TRAFFIC.faded(0.6), 1.0, [2.0, 4.0]));
}

/// The moving obstacles that exist at `time`.
fn paint_traffic(painter: &mut Painter, scene: &Scene, time: f64, ink: Ink) {
    let camera = painter.camera;
    for (_, moving) in scene.moving_obstacles() {
        if let Some(pose) = moving.pose_at(time) {
            let corners = camera.placed(&moving.polygon, pose);
            let pen = Pen::solid(ink, 1.25);
            painter.fill_and_stroke(Outline::default().polygon(corners), ink.faded(0.45), pen);
        }
    }
}

/// Each moment has a colour. The vehicle is an outline that bears the time, and traffic is solid.
pub(super) fn paint_moments(painter: &mut Painter, scene: &Scene, samples: &[Sample]) {
    let ends = scene.moving_obstacles().filter_map(|(_, moving)| moving.track.last());
    let Some(last) = ends.map(|row| row.t).reduce(f64::max) else { return };
    let span =
        samples.last().map_or(last.min(LONGEST_WITHOUT_PATH), |end| end.t.min(last)).max(0.0);
    let count = if span > 0.0 { Ink::MOMENTS.len() } else { 1 };
    let mut key =
        Point::new(painter.camera.size.x - 52.0 * count as f64, painter.camera.size.y - 20.0);
    for (index, ink) in Ink::MOMENTS.into_iter().take(count).enumerate() {
        let time = span * index as f64 / Ink::MOMENTS.len() as f64;
        let label = format!("{time:.1} s");
        paint_traffic(painter, scene, time, ink);
        if let Some(pose) = state_at(samples, time).map(|row| row.pose()).filter(|_| index > 0) {
            painter.ghost(&scene.vehicle, pose, ink);
            let middle = painter.camera.pixel(pose.position()) - Vector::new(0.0, 14.0);
            painter.text(&label, middle, 12.0, Ink::TEXT);
        }
        painter.text(&label, key, 12.0, ink);
        key.x += 52.0;
    }
}

/// The state at `time`, between the samples around it. At a stop, only the wheel moves.
pub(crate) fn state_at(samples: &[Sample], time: f64) -> Option<Sample> {
    let next = samples.partition_point(|sample| sample.t <= time);
    let (Some(a), Some(b)) = (samples.get(next.saturating_sub(1)), samples.get(next)) else {
        return samples.last().copied();
    };
    let part = if b.t > a.t { (time - a.t) / (b.t - a.t) } else { 0.0 };
    let mix = |from: f64, to: f64| from + (to - from) * part;
    Some(Sample {
        s: mix(a.s, b.s),
        x: mix(a.x, b.x),
        y: mix(a.y, b.y),
        heading: mix(a.heading, a.heading + wrap(b.heading - a.heading)),
        curvature: mix(a.curvature, b.curvature),
        curvature_rate: mix(a.curvature_rate, b.curvature_rate),
        speed: mix(a.speed, b.speed),
        accel: mix(a.accel, b.accel),
        t: time,
        ..*a
    })
}

//! Traffic at one moment of a playback.

use std::f64::consts::PI;

use super::{Ink, Outline, Painter, Pen, Rectangle};
use crate::geometry::Pose;
use crate::scene::Scene;

/// Cars are drawn as cars. What has yet to set off is an outline where it will.
pub(crate) fn paint_movers(painter: &mut Painter, scene: &Scene, time: f64) {
    let (camera, mut cars) = (painter.camera, Vec::new());
    let (mut solid, mut waiting) = (Outline::default(), Outline::default());
    for (_, moving) in scene.moving_obstacles() {
        let car = Rectangle::of_corners(&moving.polygon).filter(Rectangle::is_car);
        match (moving.pose_at(time), car) {
            (Some(pose), Some(car)) => {
                // Its nose is at the end that its frame heads to, whichever corner comes first.
                let heading = libm::remainder(car.centre.heading, PI);
                cars.push(Rectangle {
                    centre: pose.compose(Pose { heading, ..car.centre }),
                    ..car
                });
            }
            (Some(pose), None) => _ = solid.polygon(camera.placed(&moving.polygon, pose)),
            (None, _) => {
                if let Some(first) = moving.track.first().filter(|first| time < first.t) {
                    waiting.polygon(camera.placed(&moving.polygon, first.pose));
                }
            }
        }
    }
    painter.stroke(&waiting, Pen::dashed(Ink::TRAFFIC.faded(0.6), 1.0, [3.0, 3.0]));
    painter.fill_and_stroke(&solid, Ink::TRAFFIC, Pen::solid(Ink::TRAFFIC, 1.5));
    painter.cars(&cars, Ink::TRAFFIC);
}

//! A scene as a picture on its own.

use rustc_hash::FxHashSet;

use super::marks::paint_goals;
use super::traffic::paint_moments;
use super::{Bay, Camera, Ink, Painter, Svg, Theme, drawing_samples, find_bays};
use crate::error::Error;
use crate::geometry::{Point, Vector};
use crate::scene::{Bounds, Scene};
use crate::trajectory::{Path, Sample};

/// The most that a picture measures, and the room left around what it shows, in pixels.
const LARGEST: Vector = Vector::new(1400.0, 1400.0);
const MARGIN: Vector = Vector::new(24.0, 44.0);
/// Room for the caption and the scale bar.
const LEAST_WIDTH: f64 = 480.0;

/// An SVG picture of a scene, with a path and the ground that its body sweeps if one is given.
/// Moving obstacles are shown at five moments, with the vehicle at the same moments.
///
/// # Errors
///
/// If the scene holds a number or a shape that planning would refuse.
pub fn scene_svg(scene: &Scene, path: Option<&Path>) -> Result<String, Error> {
    scene.validate()?;
    let samples = path.map(|path| drawing_samples(path, &scene.vehicle)).transpose()?;
    let samples = samples.unwrap_or_default();
    Ok(scene_picture(scene, &find_bays(scene), &samples, Theme::default()))
}

pub(crate) fn scene_picture(
    scene: &Scene,
    bays: &[Bay],
    samples: &[Sample],
    theme: Theme,
) -> String {
    picture(scene.bounds, &scene.name, theme, |painter| {
        let Scene { vehicle, start, .. } = scene;
        painter.lot(scene, bays, &FxHashSet::default());
        painter.swept_body(vehicle, samples);
        paint_moments(painter, scene, samples);
        let curvature = samples.first().map(|first| first.curvature).or(start.curvature);
        painter.route(samples);
        paint_goals(painter, scene);
        painter.vehicle(vehicle, start.pose, curvature.unwrap_or(0.0), Ink::FORWARD);
    })
}

/// What `paint` draws within `bounds`, with a caption and a scale bar.
pub(super) fn picture(
    bounds: Bounds,
    caption: &str,
    theme: Theme,
    paint: impl FnOnce(&mut Painter),
) -> String {
    let mut camera = Camera::fitting(bounds, LARGEST, MARGIN);
    let size = (Point::from(bounds.max) - Point::from(bounds.min)) * camera.scale + 2.0 * MARGIN;
    camera.size = Vector::new(size.x.max(LEAST_WIDTH).round(), size.y.round());
    let mut svg = Svg::new(camera.size, caption);
    let mut painter = Painter::new(&mut svg, camera, theme);
    paint(&mut painter);
    painter.text(caption, Point::new(camera.size.x / 2.0, MARGIN.y / 2.0), 15.0, Ink::TEXT);
    painter.scale_bar();
    svg.finish()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Pose;
    use crate::scene::Obstacle;
    use crate::vehicle::Vehicle;

    fn scene_at(x: f64) -> Scene {
        let bounds = Bounds { min: [x - 8.0, -8.0], max: [x + 24.0, 8.0] };
        let (start, goal) = (Pose::new(x, 0.0, 0.0), Pose::new(x + 16.0, 0.0, 0.0));
        let mut scene = Scene::new(Vehicle::default(), bounds, start, goal);
        scene.obstacles.push(Obstacle::Polyline(vec![[x, 4.0], [x + 8.0, 4.0]]));
        scene
    }

    #[test]
    fn a_name_stays_text() {
        let mut scene = scene_at(0.0);
        scene.name = "<img src=x onerror=alert(1)> & \u{0}".into();
        let svg = scene_svg(&scene, None).unwrap();
        assert!(svg.contains(">&lt;img src=x onerror=alert(1)&gt; &amp;  </text>"));
        assert!(!svg.contains("<img") && !svg.contains('\u{0}'));
    }

    #[test]
    fn all_that_version_2_adds_is_drawn() {
        let whole = Scene::from_json(include_bytes!("../../tests/fixtures/scene-v2.json")).unwrap();
        let removals: [fn(&mut Scene); 7] = [
            |scene| scene.vehicle.footprint = None,
            |scene| scene.goal.tolerance.position = 0.0,
            |scene| scene.goal.tolerance.heading = 0.0,
            |scene| scene.other_goals.clear(),
            |scene| scene.via.clear(),
            |scene| scene.zones.clear(),
            |scene| scene.obstacles.retain(|obstacle| obstacle.as_moving().is_none()),
        ];
        let svg = scene_svg(&whole, None).unwrap();
        for remove in removals {
            let mut scene = whole.clone();
            remove(&mut scene);
            assert_ne!(scene_svg(&scene, None).unwrap(), svg);
        }
        assert!([">×5<", ">1 m/s<", ">0.0 s<", ">16.0 s<"].iter().all(|it| svg.contains(it)));
    }

    #[test]
    fn a_scene_far_from_the_origin_is_drawn_in_its_frame() {
        // The wall runs from a quarter of the way across the 1352 pixels of ground to the middle.
        for x in [0.0, 4e9] {
            let svg = scene_svg(&scene_at(x), None).unwrap();
            assert!(svg.contains("M362.00 213.00L700.00 213.00"));
        }
    }
}

//! The ground and all that stands still on it.

use rustc_hash::FxHashSet;

use super::cone::{Cone, paint_cones};
use super::marks::{paint_goal_regions, paint_route, paint_zones};
use super::traffic::paint_tracks;
use super::{Bay, Ink, Outline, Painter, Pen, Rectangle};
use crate::geometry::{Point, length};
use crate::scene::{Bounds, Obstacle, Scene};

impl Painter<'_> {
    /// Leaves out the obstacles whose indexes are `lifted`.
    pub fn lot(&mut self, scene: &Scene, bays: &[Bay], lifted: &FxHashSet<usize>) {
        self.background(Ink::SURROUND);
        let Bounds { min, max } = scene.bounds;
        let corners = [min, [max[0], min[1]], max, [min[0], max[1]]];
        let mut ground = Outline::default();
        ground.polygon(corners.map(|corner| self.camera.pixel(corner)));
        let kerbs = kerbs(scene);
        let ink = if kerbs.is_some() { Ink::VERGE } else { Ink::ASPHALT };
        self.fill_and_stroke(&ground, ink, Pen::solid(Ink::EDGE, 1.0));
        if let Some(kerbs) = kerbs {
            self.carriageway(&kerbs);
        }
        paint_zones(self, &scene.zones);
        paint_goal_regions(self, scene);
        self.bay_lines(bays);
        paint_route(self, scene);
        paint_tracks(self, scene);
        self.obstacles(scene, (0..scene.obstacles.len()).filter(|index| !lifted.contains(index)));
    }

    fn marking_width(&self) -> f64 {
        (0.1 * self.camera.scale).max(0.5)
    }

    fn bay_lines(&mut self, bays: &[Bay]) {
        let mut lines = Outline::default();
        for Bay { area, kerbside } in bays {
            // Far out, the lines would only blur the cars.
            let distinct = area.width * self.camera.scale > 7.0;
            if distinct && self.camera.sees(area.centre.position(), area.length) {
                let [a, b, c, d] = area.corners().map(|corner| self.camera.pixel(corner));
                if *kerbside {
                    lines.polygon([a, b, c, d]);
                } else {
                    lines.polyline([a, b]).polyline([c, d]);
                }
            }
        }
        self.stroke(&lines, Pen::solid(Ink::MARKING, self.marking_width()));
    }

    fn carriageway(&mut self, kerbs: &[[Point; 2]]) {
        let camera = self.camera;
        let (left, right) = (kerbs.iter().map(|it| it[0]), kerbs.iter().map(|it| it[1]));
        let edge = left.chain(right.rev()).map(|point| camera.pixel(point));
        self.fill(Outline::default().polygon(edge), Ink::ASPHALT);
        let middle = kerbs.iter().map(|&[a, b]| (a + (b - a) / 2.0).into()).collect();
        let dash = [2.0 * camera.scale; 2];
        self.curves([&middle], Pen::dashed(Ink::MARKING, 1.5 * self.marking_width(), dash));
    }

    pub fn obstacles(&mut self, scene: &Scene, indexes: impl IntoIterator<Item = usize>) {
        let camera = self.camera;
        let (mut solids, mut walls, mut cars) = (Outline::default(), Outline::default(), vec![]);
        let mut cones = Vec::new();
        for index in indexes {
            let obstacle = &scene.obstacles[index];
            if let Some(car) = Rectangle::parked_car(obstacle, &scene.vehicle) {
                cars.push((index, car));
                continue;
            } else if let Some(cone) = Cone::of(obstacle) {
                cones.push(cone);
                continue;
            }
            let pixels = obstacle.points().iter().map(|&point| camera.pixel(point));
            match obstacle {
                Obstacle::Polyline(_) => walls.polyline(pixels),
                // Overlapping polygons of opposite windings would leave a hole.
                Obstacle::Polygon(points) if is_clockwise(points) => solids.polygon(pixels.rev()),
                Obstacle::Polygon(_) => solids.polygon(pixels),
                Obstacle::Moving(_) => continue,
            };
        }
        // Filled last, so that no seam shows where polygons meet, as those of a map do.
        self.stroke(&solids, Pen::solid(Ink::WALL, 1.5));
        self.fill(&solids, Ink::SOLID);
        let thickness = (0.06 * scene.vehicle.width * camera.scale).clamp(1.25, 3.0);
        self.stroke(&walls, Pen::solid(Ink::WALL, thickness));
        self.parked_cars(&cars);
        paint_cones(self, &cones);
    }
}

/// Opposite points of a road's two kerbs, if it has two whose points pair up.
fn kerbs(scene: &Scene) -> Option<Vec<[Point; 2]>> {
    let walls = scene.obstacles.iter().filter(|it| matches!(it, Obstacle::Polyline(_)));
    let [left, right] = walls.map(Obstacle::points).collect::<Vec<_>>()[..] else { return None };
    let pairs: Vec<_> = left.iter().zip(right).map(|(&a, &b)| [a, b].map(Point::from)).collect();
    let lanes = 3.0 * scene.vehicle.width..10.0 * scene.vehicle.width;
    let abreast = pairs.iter().all(|&[a, b]| lanes.contains(&length(b - a)));
    (scene.is_road() && left.len() == right.len() && abreast).then_some(pairs)
}

fn is_clockwise(points: &[[f64; 2]]) -> bool {
    let from_first = |point: [f64; 2]| Point::from(point) - Point::from(points[0]);
    points.windows(2).map(|side| from_first(side[0]).perp(&from_first(side[1]))).sum::<f64>() < 0.0
}

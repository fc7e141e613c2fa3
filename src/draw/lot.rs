//! The ground and all that stands still on it.

use super::{Bay, Ink, Outline, Painter, Pen, Rectangle};
use crate::geometry::{Point, length};
use crate::{Bounds, Obstacle, Scene};

impl Painter<'_> {
    pub fn lot(&mut self, scene: &Scene, bays: &[Bay]) {
        self.background(Ink::SURROUND);
        let Bounds { min, max } = scene.bounds;
        let corners = [min, [max[0], min[1]], max, [min[0], max[1]]];
        let mut ground = Outline::default();
        ground.polygon(corners.map(|corner| self.camera.pixel(corner)));
        self.fill_and_stroke(&ground, Ink::ASPHALT, Pen::solid(Ink::EDGE, 1.0));
        self.bay_lines(bays);
        if scene.is_road() {
            self.centre_line(scene);
        }
        self.obstacles(scene);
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

    /// Midway between a road's two kerbs, if their points pair up.
    fn centre_line(&mut self, scene: &Scene) {
        let kerbs = scene.obstacles.iter().filter(|it| matches!(it, Obstacle::Polyline(_)));
        let [left, right] = kerbs.map(Obstacle::points).collect::<Vec<_>>()[..] else { return };
        let pairs = || left.iter().zip(right).map(|(&a, &b)| (Point::from(a), Point::from(b)));
        let lanes = 3.0 * scene.vehicle.width..10.0 * scene.vehicle.width;
        if left.len() == right.len() && pairs().all(|(a, b)| lanes.contains(&length(b - a))) {
            let middle = pairs().map(|(a, b)| (a + (b - a) / 2.0).into()).collect();
            let dash = [2.0 * self.camera.scale; 2];
            self.curves([&middle], Pen::dashed(Ink::MARKING, 1.5 * self.marking_width(), dash));
        }
    }

    fn obstacles(&mut self, scene: &Scene) {
        let camera = self.camera;
        let (mut solids, mut walls, mut cars) = (Outline::default(), Outline::default(), vec![]);
        for (index, obstacle) in scene.obstacles.iter().enumerate() {
            if let Some(car) = Rectangle::parked_car(obstacle, &scene.vehicle) {
                cars.push((index, car));
                continue;
            }
            let pixels = obstacle.points().iter().map(|&point| camera.pixel(point));
            match obstacle {
                Obstacle::Polyline(_) => walls.polyline(pixels),
                // Overlapping polygons of opposite windings would leave a hole.
                Obstacle::Polygon(points) if is_clockwise(points) => solids.polygon(pixels.rev()),
                Obstacle::Polygon(_) => solids.polygon(pixels),
            };
        }
        self.fill_and_stroke(&solids, Ink::SOLID, Pen::solid(Ink::WALL, 1.0));
        let thickness = (0.06 * scene.vehicle.width * camera.scale).clamp(1.25, 3.0);
        self.stroke(&walls, Pen::solid(Ink::WALL, thickness));
        self.parked_cars(&cars);
    }
}

fn is_clockwise(points: &[[f64; 2]]) -> bool {
    let from_first = |point: [f64; 2]| Point::from(point) - Point::from(points[0]);
    points.windows(2).map(|side| from_first(side[0]).perp(&from_first(side[1]))).sum::<f64>() < 0.0
}

//! A scene's zones, in the planner's frame.

use crate::geometry::{Point, Vector};
use crate::polygon::{contains, edges, to_edge};
use crate::scene::Scene;

#[derive(Debug, Clone)]
struct Zone {
    polygon: Vec<Point>,
    extent: [Point; 2],
    ground: Ground,
}

/// What holds at one place.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ground {
    /// The factor on each metre's cost.
    pub cost: f64,
    /// Infinite where there is no limit.
    pub speed: f64,
}

#[derive(Debug, Clone)]
pub(super) struct Zones(Vec<Zone>);

impl Zones {
    pub fn new(scene: &Scene, origin: Vector) -> Self {
        let zones = scene.zones.iter().map(|zone| {
            let polygon: Vec<_> = zone.polygon.iter().map(|&at| Point::from(at) - origin).collect();
            let grow = |[min, max]: [Point; 2], at: &Point| [min.inf(at), max.sup(at)];
            let speed = zone.max_speed.unwrap_or(f64::INFINITY);
            let extent = polygon.iter().fold([polygon[0]; 2], grow);
            Zone { polygon, extent, ground: Ground { cost: zone.cost, speed } }
        });
        Self(zones.collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The worst of the zones within `radius` of a point.
    pub fn near(&self, point: Point, radius: f64) -> Ground {
        let by = Vector::repeat(radius);
        let met = self.0.iter().filter(|Zone { polygon, extent, .. }| {
            let is_near =
                |[a, b]: [Point; 2]| to_edge(point, a, b).norm_squared() <= radius * radius;
            point + by >= extent[0]
                && point - by <= extent[1]
                && (contains(polygon, point) || radius > 0.0 && edges(polygon).any(is_near))
        });
        met.fold(Ground { cost: 1.0, speed: f64::INFINITY }, |worst, Zone { ground, .. }| Ground {
            cost: worst.cost.max(ground.cost),
            speed: worst.speed.min(ground.speed),
        })
    }
}

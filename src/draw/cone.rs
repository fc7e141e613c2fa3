//! Traffic cones, which in a scene are small regular octagons.

use super::{Ink, Outline, Painter, Pen};
use crate::geometry::{Point, length};
use crate::scene::Obstacle;

/// A larger octagon is a pillar. In metres.
const MAX_RADIUS: f64 = 0.5;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Cone {
    centre: Point,
    radius: f64,
}

impl Cone {
    pub fn of(obstacle: &Obstacle) -> Option<Self> {
        let Obstacle::Polygon(points) = obstacle else { return None };
        let corners = <[[f64; 2]; 8]>::try_from(&points[..]).ok()?.map(Point::from);
        let centre = corners[0] + (corners[4] - corners[0]) / 2.0;
        let radius = length(corners[0] - centre);
        let is_round =
            corners.iter().all(|it| (length(it - centre) - radius).abs() < 0.02 * radius);
        (is_round && radius <= MAX_RADIUS).then_some(Self { centre, radius })
    }
}

pub(super) fn paint_cones(painter: &mut Painter, cones: &[Cone]) {
    let (camera, mut bases, mut bands) = (painter.camera, Outline::default(), Outline::default());
    for cone in cones {
        let (centre, radius) = (camera.pixel(cone.centre), (cone.radius * camera.scale).max(2.5));
        bases.circle(centre, radius);
        bands.circle(centre, 0.5 * radius);
    }
    painter.fill(&bases, Ink::CONE);
    painter.stroke(&bands, Pen::solid(Ink::HEADLAMP, 1.25));
}

//! The body's rectangle in its own frame, and its distance to an edge.

use crate::geometry::{Compare, Point, Vector, length};
use crate::vehicle::Vehicle;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Body {
    /// The nose's x.
    pub front: f64,
    /// The tail's x: zero or negative.
    pub rear: f64,
    pub half_width: f64,
    pub margin: f64,
    /// From the rear axle to the farthest corner.
    pub reach: f64,
}

impl Body {
    pub fn of(vehicle: &Vehicle) -> Self {
        let (front, rear, half_width) =
            (vehicle.front(), -vehicle.rear_overhang, vehicle.width / 2.0);
        let reach = length(Vector::new(front.max(-rear), half_width));
        Self { front, rear, half_width, margin: vehicle.margin, reach }
    }

    pub fn length(&self) -> f64 {
        self.front - self.rear
    }

    /// The radius of the largest disc that the body covers.
    pub fn core_radius(&self) -> f64 {
        self.half_width.min(self.length() / 2.0)
    }

    /// The x of that disc's centre, as near to the rear axle as it fits.
    pub fn core_offset(&self) -> f64 {
        (self.rear + self.core_radius()).max(0.0).min(self.front - self.core_radius())
    }

    #[inline]
    pub fn corners(&self) -> [Point; 4] {
        let side = self.half_width;
        [[self.rear, -side], [self.front, -side], [self.front, side], [self.rear, side]]
            .map(Point::from)
    }

    /// How far inside the body a point lies; negative outside.
    pub fn depth(&self, point: Point) -> f64 {
        (self.front - point.x).min(point.x - self.rear).min(self.half_width - point.y.abs())
    }

    /// From the body's nearest point to `point`.
    #[inline]
    pub fn outward(&self, point: Point) -> Vector {
        let x = point.x.greater(self.rear).lesser(self.front);
        Vector::new(
            point.x - x,
            point.y - point.y.greater(-self.half_width).lesser(self.half_width),
        )
    }

    /// The widest gap to the edge along the body's axes and the edge's normal: at most their
    /// distance, and positive exactly when they are apart.
    #[inline]
    pub fn separation(&self, [a, b]: [Point; 2], normal: Vector) -> f64 {
        let ahead = (a.x.lesser(b.x) - self.front).greater(self.rear - a.x.greater(b.x));
        let beside = a.y.lesser(b.y).greater(-a.y.greater(b.y)) - self.half_width;
        let middle = Point::new(f64::midpoint(self.front, self.rear), 0.0);
        let extent = normal.x.abs() * self.length() / 2.0 + normal.y.abs() * self.half_width;
        ahead.greater(beside).greater(normal.dot(&(a - middle)).abs() - extent)
    }

    /// The distance to the edge; zero or less if they touch.
    #[inline]
    pub fn distance(&self, ends: [Point; 2], normal: Vector) -> f64 {
        let separation = self.separation(ends, normal);
        if separation <= 0.0 {
            return separation;
        }
        // The only other way to be nearest is from a corner to one of the edge's ends.
        ends.into_iter().fold(separation, |gap, end| {
            let outward = self.outward(end);
            let nearest = end - outward;
            let along = outward.dot(&(ends[0] - nearest)).lesser(outward.dot(&(ends[1] - nearest)));
            gap.greater(along / length(outward))
        })
    }
}

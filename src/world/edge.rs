//! Straight edges, and the boxes around them.

use crate::geometry::{Compare, Frame, Point, Vector, length};
use crate::scene::Obstacle;

/// The distance below which two things touch. Far from zero, coordinates have rounding errors this
/// large.
pub(crate) const TOUCHING: f64 = 2e-6;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Edge {
    pub ends: [Point; 2],
    /// The unit vector to its left.
    pub normal: Vector,
    /// Whether it is a side of the bounds. Those are moved out by the margin, which does not apply
    /// to them.
    pub is_bound: bool,
}

impl Edge {
    pub fn new(ends: [Point; 2]) -> Self {
        let along = ends[1] - ends[0];
        let size = length(along);
        let normal = if size > 0.0 { Vector::new(-along.y, along.x) / size } else { Vector::x() };
        Self { ends, normal, is_bound: false }
    }

    #[inline]
    pub fn seen_from(&self, frame: &Frame) -> Self {
        Self {
            ends: self.ends.map(|end| frame.inverse_transform_point(&end)),
            normal: frame.inverse_transform_vector(&self.normal),
            is_bound: self.is_bound,
        }
    }

    /// The signed distance of a point from the edge's line, positive to its left.
    #[inline]
    pub fn offset_of(&self, point: Point) -> f64 {
        self.normal.dot(&(point - self.ends[0]))
    }

    #[inline]
    pub fn nearest_to(&self, point: Point) -> Point {
        let ([from, to], along) = (self.ends, Vector::new(self.normal.y, -self.normal.x));
        from + along * along.dot(&(point - from)).greater(0.0).lesser(along.dot(&(to - from)))
    }

    pub fn crosses(&self, other: &Self) -> bool {
        let parts = |a: &Self, b: &Self| a.offset_of(b.ends[0]) * a.offset_of(b.ends[1]) < 0.0;
        parts(self, other) && parts(other, self)
    }

    /// The nearest points of this edge and of another that does not cross it.
    #[inline]
    pub fn nearest_points(&self, other: &Self) -> [Point; 2] {
        let own = self.ends.map(|end| [end, other.nearest_to(end)]);
        let theirs = other.ends.map(|end| [self.nearest_to(end), end]);
        let square = |[a, b]: [Point; 2]| (a - b).norm_squared();
        let nearer = |a, b| if square(b) < square(a) { b } else { a };
        nearer(nearer(own[0], own[1]), nearer(theirs[0], theirs[1]))
    }
}

/// Whether a point lies inside a closed outline, by the even-odd rule.
pub(crate) fn encloses(outline: impl Iterator<Item = [Point; 2]>, point: Point) -> bool {
    outline.fold(false, |inside, ends| {
        let [a, b] = ends.map(|end| end - point);
        inside ^ ((a.y > 0.0) != (b.y > 0.0) && a.x - a.y * (b.x - a.x) / (b.y - a.y) > 0.0)
    })
}

/// The edges between consecutive points, and back to the first if `closes`.
pub(super) fn sides(points: &[[f64; 2]], closes: bool) -> impl Iterator<Item = [Point; 2]> + '_ {
    let closing = points.last().zip(points.first()).filter(|_| closes).map(|(&a, &b)| [a, b]);
    let pairs = points.windows(2).map(|pair| [pair[0], pair[1]]);
    pairs.chain(closing).map(|ends| ends.map(Point::from))
}

/// An obstacle's edges, in the scene's frame.
pub(crate) fn outline(obstacle: &Obstacle) -> impl Iterator<Item = [Point; 2]> + '_ {
    let points = obstacle.points();
    sides(points, matches!(obstacle, Obstacle::Polygon(_)) || points.len() == 1)
}

/// An axis-aligned box.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct AlignedBox {
    pub min: Point,
    pub max: Point,
}

impl AlignedBox {
    #[inline]
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let nothing =
            Self { min: Point::new(f64::MAX, f64::MAX), max: Point::new(f64::MIN, f64::MIN) };
        points.into_iter().fold(nothing, |Self { min, max }, point| Self {
            min: Point::new(min.x.lesser(point.x), min.y.lesser(point.y)),
            max: Point::new(max.x.greater(point.x), max.y.greater(point.y)),
        })
    }

    #[inline]
    pub fn grown(self, by: f64) -> Self {
        Self { min: self.min - Vector::repeat(by), max: self.max + Vector::repeat(by) }
    }

    pub fn size(self) -> Vector {
        self.max - self.min
    }

    #[inline]
    pub fn contains(self, Point { coords: at }: Point) -> bool {
        (at.x >= self.min.x) && (at.x <= self.max.x) && (at.y >= self.min.y) && (at.y <= self.max.y)
    }

    #[inline]
    pub fn corners(self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    /// The part of an edge that lies inside.
    #[inline]
    pub fn clip(self, [a, b]: [Point; 2]) -> Option<[Point; 2]> {
        if self.contains(a) && self.contains(b) {
            return Some([a, b]);
        }
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for axis in 0..2 {
            let run = b[axis] - a[axis];
            if a[axis].greater(b[axis]) < self.min[axis] || a[axis].lesser(b[axis]) > self.max[axis]
            {
                return None;
            } else if run != 0.0 {
                let [low, high] = [self.min, self.max].map(|corner| (corner[axis] - a[axis]) / run);
                (enter, leave) = (enter.greater(low.lesser(high)), leave.lesser(low.greater(high)));
            }
        }
        (enter <= leave).then(|| [a.lerp(&b, enter), a.lerp(&b, leave)])
    }
}

/// A box at an angle.
#[derive(Debug, Clone, Copy)]
pub(crate) struct OrientedBox {
    pub centre: Point,
    /// The unit vector along its first side.
    pub axis: Vector,
    pub half_size: Vector,
}

impl OrientedBox {
    #[inline]
    pub fn area(&self) -> AlignedBox {
        let (axis, half) = (self.axis.abs(), self.half_size);
        let extent = Vector::new(axis.dot(&half), axis.y * half.x + axis.x * half.y);
        AlignedBox { min: self.centre - extent, max: self.centre + extent }
    }

    /// Whether the edge may enter the box: false only if it surely stays outside.
    #[inline]
    pub fn may_meet(&self, edge: &Edge) -> bool {
        let (middle, span) = (
            edge.ends[0].coords + edge.ends[1].coords - 2.0 * self.centre.coords,
            edge.ends[1] - edge.ends[0],
        );
        (self.axis.dot(&middle).abs() - self.axis.dot(&span).abs() <= 2.0 * self.half_size.x)
            & (self.axis.perp(&middle).abs() - self.axis.perp(&span).abs()
                <= 2.0 * self.half_size.y)
    }
}

/// Edges that can be looked up by place.
pub(crate) trait Edges {
    /// Visits every edge that enters `region`, and some that pass close to it.
    fn for_each_in<'a>(&'a self, region: &OrientedBox, visit: impl FnMut(&'a Edge));
}

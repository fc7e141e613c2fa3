//! The distance between two solid polygons, convex or not.

use crate::geometry::{Compare, Point, Vector, length};
use crate::polygon::{contains, edges, to_edge};

/// From the nearest point of `from` to the nearest point of `to`; zero if they share a point.
pub(crate) fn shortest_link(from: &[Point], to: &[Point]) -> Vector {
    let (mut link, mut least) = (Vector::zeros(), f64::INFINITY);
    for [a, b] in edges(from) {
        for [c, d] in edges(to) {
            let side = |from: Point, to: Point, point: Point| (to - from).perp(&(point - from));
            if side(a, b, c) * side(a, b, d) < 0.0 && side(c, d, a) * side(c, d, b) < 0.0 {
                return Vector::zeros();
            }
            for candidate in [-to_edge(c, a, b), to_edge(a, c, d)] {
                if candidate.norm_squared() < least {
                    (link, least) = (candidate, candidate.norm_squared());
                }
            }
        }
    }
    if contains(from, to[0]) || contains(to, from[0]) { Vector::zeros() } else { link }
}

/// How far all of `to` lies beyond all of `from`, along a direction of unit length.
pub(super) fn separation(from: &[Point], to: &[Point], direction: Vector) -> f64 {
    let along = |point: &Point| point.coords.dot(&direction);
    to.iter().map(along).fold(f64::MAX, f64::lesser)
        - from.iter().map(along).fold(f64::MIN, f64::greater)
}

/// The distance from the origin to the farthest corner.
pub(crate) fn reach(polygon: &[Point]) -> f64 {
    polygon.iter().map(|corner| length(corner.coords)).fold(0.0, f64::max)
}

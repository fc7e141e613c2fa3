//! Solid polygons, convex or not, as lists of corners.

use crate::geometry::{Compare, Point, Vector};

pub(crate) fn edges(polygon: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    polygon.iter().zip(polygon.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

/// By the even-odd rule.
pub(crate) fn contains(polygon: &[Point], point: Point) -> bool {
    let crossed = edges(polygon).filter(|[a, b]| {
        (a.y > point.y) != (b.y > point.y)
            && a.x + (point.y - a.y) * (b.x - a.x) / (b.y - a.y) > point.x
    });
    crossed.count() % 2 == 1
}

/// From `point` to the nearest point of the edge from `a` to `b`.
pub(crate) fn to_edge(point: Point, a: Point, b: Point) -> Vector {
    let run = b - a;
    let share = (point - a).dot(&run) / run.norm_squared().greater(f64::MIN_POSITIVE);
    a + run * share.clamp(0.0, 1.0) - point
}

/// Corners that are given in the frame of `pose`.
#[cfg(any(test, all(target_arch = "wasm32", feature = "page")))]
pub(crate) fn placed(corners: &[[f64; 2]], pose: crate::geometry::Pose) -> Vec<Point> {
    let frame = pose.frame();
    corners.iter().map(|&corner| frame * Point::from(corner)).collect()
}

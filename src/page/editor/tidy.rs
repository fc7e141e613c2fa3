//! Five decimals keep saved files short, and are far below what a pointer can express.

use crate::geometry::Point;

pub(super) fn tidy(value: f64) -> f64 {
    (value * 1e5).round() / 1e5 + 0.0
}

pub(super) fn tidy_point(point: Point) -> [f64; 2] {
    [tidy(point.x), tidy(point.y)]
}

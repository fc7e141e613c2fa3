//! The road's edge: the outline of all lanelets together.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;

use super::lanelets::Lanelet;
use crate::geometry::{Point, Vector, length};
use crate::polygon::edges;

/// The width, in metres, below which an island is a matter of rounding.
const HAIRLINE: f64 = 1e-4;
/// How far a lanelet's end is carried into the next, so that no crack runs across the road.
const OVERLAP: f64 = 0.01;

/// The road's edges as closed lines. Slivers between neighbouring or successive lanelets are road.
pub(super) fn walls(lanelets: &[Lanelet]) -> Vec<Vec<[f64; 2]>> {
    let mut ground: Vec<Vec<Point>> = Vec::new();
    for (index, lanelet) in lanelets.iter().enumerate() {
        ground.push(lanelet.outline());
        for (side, neighbour) in lanelet.neighbours.iter().enumerate() {
            let Some(neighbour) = neighbour.filter(|neighbour| neighbour.index != index) else {
                continue;
            };
            // This strip runs from the lanelet's far bound to the middle of its neighbour.
            let mut middle = lanelets[neighbour.index].centre.clone();
            if neighbour.is_same_way {
                middle.reverse();
            }
            ground.push(lanelet.bounds[1 - side].iter().copied().chain(middle).collect());
        }
        ground.extend(lanelet.successors.iter().map(|&next| joint(lanelet, &lanelets[next])));
    }
    // Each outline is simplified alone first, or one that loops back would cut a hole in others.
    let solid = ground.iter().flat_map(|outline| {
        let corners: Vec<[f64; 2]> = outline.iter().map(|&corner| corner.into()).collect();
        corners.simplify_shape(FillRule::NonZero).into_iter().flatten()
    });
    let union = solid.collect::<Vec<_>>().simplify_shape(FillRule::NonZero);
    let closed = union.into_iter().flatten().filter(|line| !is_hairline(line)).map(|mut line| {
        line.push(line[0]);
        line
    });
    closed.collect()
}

fn joint(lanelet: &Lanelet, next: &Lanelet) -> Vec<Point> {
    let [right, left] = lanelet.bounds.each_ref().map(|bound| bound[bound.len() - 1]);
    let across = left - right;
    let ahead = Vector::new(across.y, -across.x) * (OVERLAP / length(across).max(OVERLAP));
    vec![right - ahead, next.bounds[0][0] + ahead, next.bounds[1][0] + ahead, left - ahead]
}

fn is_hairline(line: &[[f64; 2]]) -> bool {
    let corners: Vec<_> = line.iter().map(|&corner| Point::from(corner)).collect();
    let twice_area: f64 =
        edges(&corners).map(|[a, b]| (a - corners[0]).perp(&(b - corners[0]))).sum();
    twice_area.abs() <= HAIRLINE * edges(&corners).map(|[a, b]| length(b - a)).sum::<f64>()
}

//! A finished path in short cells, with the speed limit of each and the parts that traffic leaves free.

use super::dynamics::Dynamics;
use super::occupancy::MovingBox;
use super::polyline::both_ways;
use super::problem::RoadProblem;
use super::spline::CurvatureSpline;
use crate::geometry::{Compare, Point, Vector, rotation};
use crate::world::Body;

/// The cells in a piece of the path, which makes each about half a metre long for a car.
const CELLS_IN_PIECE: usize = 6;
/// The radius, in cell lengths, of a disc that covers a cell even where it bends.
const CELL_RADIUS: f64 = 0.55;
/// The least stride in the search for an obstacle, in body lengths, which steps over none.
const LEAST_STRIDE: f64 = 0.2;
/// The share of the gap that a stride may take. In a bend, the nose moves faster than the axle.
const GAP_STRIDE: f64 = 0.7;
/// The halvings of a stride that find where the body touches, to a few centimetres for a car.
const HALVINGS: u32 = 5;

#[derive(Debug, Clone, Copy)]
struct PathCell {
    position: Point,
    direction: Vector,
    /// The highest |κ| and the lowest speed limit anywhere within it.
    curvature: f64,
    limit: f64,
    /// The speed limit with the ramps of the hardest braking before each drop and pulling after it.
    ramped: f64,
}

#[derive(Debug, Clone)]
pub(super) struct SampledPath {
    cells: Vec<PathCell>,
    pub spacing: f64,
    length: f64,
}

impl SampledPath {
    pub fn new(road: &RoadProblem, dynamics: &Dynamics, path: &CurvatureSpline) -> Self {
        let count = CELLS_IN_PIECE * (path.0.len() - 1);
        let spacing = path.length() / count as f64;
        let cells = (0..=count).map(|index| {
            let node = path.at(index as f64 * spacing);
            let [curvature, rate] = path.peak_bending(node, spacing);
            let direction = rotation(node.pose.heading) * Vector::x();
            let middle = node.pose.position() + direction * (spacing / 2.0);
            let zone = road.problem.zones.speed_limit_near(middle, CELL_RADIUS * spacing);
            let limit = dynamics.speed_for(curvature, rate).min(zone);
            PathCell { position: node.pose.position(), direction, curvature, limit, ramped: limit }
        });
        let mut cells: Vec<_> = cells.collect();
        for (index, from) in both_ways(count) {
            let square = cells[from].ramped * cells[from].ramped + 2.0 * dynamics.accel * spacing;
            cells[index].ramped = cells[index].ramped.lesser(square.sqrt());
        }
        Self { cells, spacing, length: path.length() }
    }

    fn index(&self, distance: f64) -> usize {
        ((distance / self.spacing) as u32 as usize).min(self.cells.len() - 1)
    }

    fn between(&self, [from, to]: [f64; 2]) -> impl Iterator<Item = &PathCell> {
        self.cells[self.index(from.lesser(to))..=self.index(from.greater(to))].iter()
    }

    /// The lowest speed limit between two distances.
    pub fn limit(&self, distances: [f64; 2]) -> f64 {
        self.between(distances).fold(f64::INFINITY, |least, cell| least.lesser(cell.limit))
    }

    /// The lowest ramped limit within `around` of a distance, and its slope by distance. Unlike a
    /// sudden drop, a ramp tells an optimiser what it loses by moving closer.
    pub fn ramp(&self, distance: f64, around: f64) -> [f64; 2] {
        let least = |at: f64| {
            let cells = self.between([at - around, at + around]);
            cells.fold(f64::INFINITY, |least, cell| least.lesser(cell.ramped))
        };
        let [before, here, after] = [-1.0, 0.0, 1.0].map(|by| least(distance + by * self.spacing));
        // At the foot of a ramp the flat side holds.
        let slopes = [here - before, after - here];
        let gentler = if slopes[0].abs() < slopes[1].abs() { slopes[0] } else { slopes[1] };
        [here, if slopes[0] * slopes[1] > 0.0 { gentler / self.spacing } else { 0.0 }]
    }

    /// The highest |κ| between two distances.
    pub fn curvature(&self, distances: [f64; 2]) -> f64 {
        self.between(distances).fold(0.0, |most, cell| most.greater(cell.curvature))
    }

    /// The body's box at a distance along the path.
    #[inline]
    pub fn body_at(&self, body: &Body, distance: f64, speed: f64) -> MovingBox {
        let index = self.index(distance).min(self.cells.len() - 2);
        let (share, from, to) =
            (distance / self.spacing - index as f64, self.cells[index], self.cells[index + 1]);
        let direction = from.direction + (to.direction - from.direction) * share;
        MovingBox::body(
            body,
            from.position + (to.position - from.position) * share,
            direction,
            speed,
        )
    }

    /// The distances around `distance`, and at most `range` from it, between which the body is
    /// clear of one mover. If it is not clear there, they are those of the nearer way out.
    pub fn free_of(
        &self,
        body: &Body,
        gap_at: impl Fn(f64) -> f64,
        distance: f64,
        range: f64,
    ) -> [f64; 2] {
        let (distance, stride) = (distance.clamp(0.0, self.length), LEAST_STRIDE * body.length());
        let is_clear = gap_at(distance) > 0.0;
        // The nearest place in one direction at which that changes, on its clear side.
        let change = |sign: f64| {
            let end = (distance + sign * range).clamp(0.0, self.length);
            let (mut same, mut gap) = (distance, gap_at(distance));
            let mut other = loop {
                if same == end {
                    return None;
                }
                let next = same + sign * (GAP_STRIDE * gap).greater(stride);
                let next = if sign * (next - end) > 0.0 { end } else { next };
                gap = gap_at(next);
                if (gap > 0.0) != is_clear {
                    break next;
                }
                same = next;
            };
            for _ in 0..HALVINGS {
                let middle = same.midpoint(other);
                *(if (gap_at(middle) > 0.0) == is_clear { &mut same } else { &mut other }) = middle;
            }
            Some(if is_clear { same } else { other })
        };
        let [behind, ahead] = [-1.0, 1.0].map(|sign| change(sign).unwrap_or(sign * f64::INFINITY));
        if is_clear {
            [behind, ahead]
        } else if distance - behind <= ahead - distance {
            [f64::NEG_INFINITY, behind]
        } else {
            [ahead, f64::INFINITY]
        }
    }
}

//! The path optimiser's bounds that keep one piece of a path clear of what lies beside it.

use super::occupancy::MovingBox;
use super::polyline::clip;
use super::problem::RoadProblem;
use super::qp::QpSolver;
use super::reference_point::{ReferencePoint, VARIABLES, along};
use super::spline::SplineNode;
use crate::geometry::{Point, Vector};
use crate::world::Body;

/// The weight of a bound that has to hold.
pub(super) const FIRM: f64 = 1e5;
/// The weight of a bound beside traffic. Timing can still avoid what moves, so that gives way first.
const PASSING: f64 = FIRM / 100.0;
/// The weight of the preferred clearance, which gives way to the firm bounds.
const PREFERRED: f64 = 20.0;
/// The most, in body sizes, that the smoothing length counts for in that weight.
const MOST_STIFFNESS: f64 = 3.0;
/// The share of the smoothing length that is added to the lateral range, since a smoother path moves farther.
const RANGE_BY_SMOOTHING: f64 = 0.2;
/// The most body lengths between two places that are kept clear, so that the bodies overlap well.
const STRIDE: f64 = 0.35;
/// The slope that ranks equally near points, since the one nearer an end of the body binds first.
const END_BIAS: f64 = 0.01;
/// The widths by which a mover may reach into the body's way and still be passed on one side.
const SIDE_OVERLAP: f64 = 0.25;

/// The distance beside the body within which obstacles are looked for.
pub(super) fn lateral_range(body: &Body, point: &ReferencePoint) -> f64 {
    body.width() + RANGE_BY_SMOOTHING * point.smoothing
}

/// A piece of a path that is to be kept clear.
pub(super) struct PieceToClear<'a> {
    pub node: &'a SplineNode,
    /// The reference points at its two ends.
    pub points: [&'a ReferencePoint; 2],
    /// The length of the whole path.
    pub total: f64,
    /// The clearance that it has to keep.
    pub min_clearance: f64,
}

/// The clearance of the nearest obstacle and its x, by side and then by half of the body.
struct NearestPoints([[(f64, f64); 2]; 2]);

impl PieceToClear<'_> {
    pub fn keep_clear(&self, road: &RoadProblem, qp: &mut QpSolver<VARIABLES>) {
        let (body, node, run) = (road.body(), self.node, self.node.piece.length);
        let (range, count) =
            (lateral_range(body, self.points[0]), (run / (STRIDE * body.length())).ceil());
        // The smoother a path is asked to be, the harder it pulls against its clearance.
        let stiffness = (self.points[0].smoothing / body.size).clamp(1.0, MOST_STIFFNESS);
        let (unit, wish) = (body.width() / 2.0, PREFERRED * stiffness * stiffness * stiffness);
        for share in (1..=count as u32).map(|index| f64::from(index) / count) {
            let at = node.advanced(share * run);
            let left = (self.total - at.distance).max(0.0);
            // The body's sweep up to the next sample counts too.
            let [tail, nose] = body.span();
            let span = [tail, nose + left.min(run / count)];
            let mut still = NearestPoints::beyond(range);
            road.edges_beside(&at.pose.frame(), span, range, |edge| {
                still.add(body, edge, edge[0].y + edge[1].y > 0.0, at.piece.curvature);
            });
            let [min_clearance, preferred] = self.wanted_clearances(road, at.distance, left);
            let [aside, turn, ..] = along(node, share * run);
            for (nearest, weight) in [(still, FIRM), (self.moving(road, &at, share, span), PASSING)]
            {
                for (sign, halves) in [-1.0, 1.0].into_iter().zip(nearest.0) {
                    for (clearance, x) in halves.into_iter().filter(|point| point.0 < range) {
                        let clearance = aside.plus(x, turn).times(-sign).valued(clearance);
                        qp.bound(clearance, [min_clearance, f64::INFINITY], unit, weight);
                        if clearance.value < 2.0 * preferred && preferred > min_clearance {
                            qp.bound(clearance, [preferred, f64::INFINITY], unit, wish);
                        }
                    }
                }
            }
        }
    }

    /// The needed and the preferred clearance at these distances from the path's ends. Both fade
    /// towards an end, which is where it is however little clearance it has.
    fn wanted_clearances(&self, road: &RoadProblem, driven: f64, left: f64) -> [f64; 2] {
        let is_held = self.points[1].bounds.is_some() || left > 0.0;
        let from_ends = driven.min(if is_held { left } else { f64::MAX }) / road.body().length();
        let min_clearance = self.min_clearance * (from_ends * from_ends).min(1.0);
        [min_clearance, road.preferred_clearance * (from_ends / 2.0).min(1.0)]
    }

    /// The moving obstacles that are beside the body when it is meant to be at a share of the piece.
    fn moving(
        &self,
        road: &RoadProblem,
        at: &SplineNode,
        share: f64,
        span: [f64; 2],
    ) -> NearestPoints {
        let (body, range) = (road.body(), lateral_range(road.body(), self.points[0]));
        let mut nearest = NearestPoints::beyond(range);
        let [Some(from), Some(to)] = self.points.map(|point| point.time) else { return nearest };
        let frame = at.pose.frame();
        let own = MovingBox::body(body, at.pose.position(), frame * Vector::x(), 0.0);
        let movers = road.traffic.movers().iter();
        let all = movers.filter_map(|it| MovingBox::of(it, from + share * (to - from), 0.0));
        for other in all.filter(|other| !own.is_beyond(other, range)) {
            let local = |edge: [Point; 2]| edge.map(|end| frame.inverse_transform_point(&end));
            nearest.add_box(
                body,
                &other.edges().map(|it| clip(local(it), span)),
                at.piece.curvature,
            );
        }
        nearest
    }
}

impl NearestPoints {
    fn beyond(range: f64) -> Self {
        Self([[(range, 0.0); 2]; 2])
    }

    #[inline]
    fn add(&mut self, body: &Body, [a, b]: [Point; 2], is_left: bool, curvature: f64) {
        let (nose, middle) = (body.span()[1], body.centre().x);
        let crosses_nose = (a.x < nose && nose < b.x).then(|| clip([a, b], [a.x, nose])).flatten();
        for point in [a, b].into_iter().chain(crosses_nose.map(|part| part[1])) {
            // A point ahead of the nose drifts sideways as the body turns towards it.
            let ahead = (point.x - nose).max(0.0);
            let (x, y) = (point.x - ahead, point.y - curvature * ahead * (nose + ahead / 2.0));
            let gap = if is_left { y - body.extent.max.y } else { body.extent.min.y - y };
            let rank = |(clearance, x): (f64, f64)| clearance - END_BIAS * (x - middle).abs();
            let best = &mut self.0[usize::from(is_left)][usize::from(x > middle)];
            if rank((gap - body.margin, x)) < rank(*best) {
                *best = (gap - body.margin, x);
            }
        }
    }

    /// Adds a mover's edges if it lies to one side. One that is in the way is a matter of timing.
    fn add_box(&mut self, body: &Body, edges: &[Option<[Point; 2]>; 4], curvature: f64) {
        let (ends, overlap) = (|| edges.iter().flatten().flatten(), SIDE_OVERLAP * body.width());
        let is_left = ends().all(|end| end.y > body.extent.max.y - overlap);
        if is_left || ends().all(|end| end.y < body.extent.min.y + overlap) {
            for &edge in edges.iter().flatten() {
                self.add(body, edge, is_left, curvature);
            }
        }
    }
}

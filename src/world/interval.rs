//! Bounds on where the body goes during part of a motion.
//!
//! Around the middle of an interval, each point moves along a known line, give or take an error that
//! shrinks with the square of the interval. An edge is out of the way once some axis separates it
//! from all of that movement.

use arrayvec::ArrayVec;

use super::body::Body;
use super::edge::{Edge, OrientedBox};
use crate::curve::{Gear, MAX_PIECES, Motion, Piece};
use crate::geometry::{Compare, Frame, Point, Vector, length};

/// A motion's pieces, placed in the plane so that any interval of it is quick to look up.
pub(super) struct PlacedMotion {
    gear: Gear,
    /// The pieces, each with the distance and the pose at which it begins.
    pieces: ArrayVec<(f64, Frame, Piece), MAX_PIECES>,
    pub length: f64,
}

impl PlacedMotion {
    pub fn new() -> Self {
        Self { gear: Gear::Forward, pieces: ArrayVec::new(), length: 0.0 }
    }

    /// Places a motion's pieces. It works in place, as moving them would take as long as placing
    /// them.
    #[inline]
    pub fn lay_out(&mut self, motion: &Motion) {
        let (mut frame, mut last) = (motion.start.frame(), None::<Piece>);
        self.gear = motion.gear;
        motion.shape.pieces().for_each(|piece| {
            frame = last.map_or(frame, |last| last.advance_frame(&frame, motion.gear, last.length));
            self.pieces.push((self.length, frame, piece));
            (self.length, last) = (self.length + piece.length, Some(piece));
        });
        if last.is_none() {
            self.pieces.push((0.0, frame, Piece::arc(0.0, 0.0)));
        }
    }

    /// The interval between two distances along the motion.
    #[inline]
    pub fn between(&self, from: f64, to: f64) -> Interval {
        let middle = 0.5 * (from + to);
        let (mut least, mut most, mut current) = (f64::MAX, f64::MIN, &self.pieces[0]);
        for placed @ (start, _, piece) in &self.pieces {
            if *start > to {
                break;
            }
            if *start <= middle {
                current = placed;
            }
            if start + piece.length >= from {
                // Curvature is monotonic within a piece.
                for at in [(from - start).greater(0.0), (to - start).lesser(piece.length)] {
                    let curvature = piece.curvature_at(at);
                    (least, most) = (least.lesser(curvature), most.greater(curvature));
                }
            }
        }
        let (start, frame, piece) = current;
        let (half, peak) = ((to - from) / 2.0, most.greater(-least));
        let bend = peak * half * half / 2.0;
        Interval {
            frame: piece.advance_frame(frame, self.gear, middle - start),
            middle,
            half,
            curvature: 0.5 * (least + most),
            error: bend * (1.0 + peak * half),
            error_per_metre: half * (most - least) / 2.0 + bend * peak,
        }
    }
}

/// A part of a motion, seen from the body's frame at its middle.
pub(super) struct Interval {
    /// The body's pose at the middle, the distance there, and half of the interval's length.
    pub frame: Frame,
    pub middle: f64,
    pub half: f64,
    /// The middle of the interval's range of curvature.
    curvature: f64,
    /// The most that a point at the axle may stray from its line.
    error: f64,
    /// The further amount that a point may stray for each metre that it lies from the axle.
    error_per_metre: f64,
}

impl Interval {
    /// A box around all that comes within `spare` of the body.
    #[inline]
    pub fn oriented_box(&self, body: &Body, spare: f64) -> OrientedBox {
        let far = body.extent.min.coords.abs().sup(&body.extent.max.coords.abs());
        let (turn, spare) = (self.half * self.curvature.abs(), spare + self.body_error(body));
        let growth = Vector::new(self.half + turn * far.y + spare, turn * far.x + spare);
        body.oriented_box(&self.frame, growth)
    }

    /// Whether an edge, in the interval's frame, is proved to stay more than `margin` from the body.
    #[inline]
    pub fn keeps_away(&self, body: &Body, edge: &Edge, margin: f64) -> bool {
        self.box_keeps_away(body, edge, margin)
            || !body.sides.is_empty()
                && body.sides.iter().all(|side| self.side_keeps_away(body, side, edge, margin))
    }

    #[inline]
    fn box_keeps_away(&self, body: &Body, edge: &Edge, margin: f64) -> bool {
        // Along the body's own axes, it is the edge's ends that move.
        let (min, max) = (body.extent.min, body.extent.max);
        let [a, b] = edge.ends.map(|end| {
            let spread = self.travel(end).abs().add_scalar(self.error_at(end) + margin);
            let (low, high) = (end - spread, end + spread);
            u8::from(low.x > max.x)
                | u8::from(high.x < min.x) << 1
                | u8::from(low.y > max.y) << 2
                | u8::from(high.y < min.y) << 3
        });
        let separates = |axis| self.falls_short(body, body.extent.corners(), edge, axis, margin);
        a & b != 0
            || separates(edge.normal * 1.0_f64.copysign(-edge.offset_of(min.lerp(&max, 0.5))))
            || margin > 0.0
                && edge.ends.into_iter().map(|end| body.outward(end)).any(|outward| {
                    outward.x != 0.0 && outward.y != 0.0 && separates(outward / length(outward))
                })
    }

    fn side_keeps_away(&self, body: &Body, side: &Edge, edge: &Edge, margin: f64) -> bool {
        let [own, other] = side.nearest_points(edge);
        let axis = (other - own) / length(other - own);
        let front = axis.dot(&side.ends[0].coords).greater(axis.dot(&side.ends[1].coords)) + margin;
        let stays_beyond = |end: Point| {
            axis.dot(&end.coords) - axis.dot(&self.travel(end)).abs() - self.error_at(end) > front
        };
        own != other
            && (edge.ends.into_iter().all(stays_beyond)
                || self.falls_short(body, side.ends, edge, axis, margin))
    }

    /// Whether these points of the body, as they move, stay short of the edge along `axis`.
    #[inline]
    fn falls_short<const N: usize>(
        &self,
        body: &Body,
        points: [Point; N],
        edge: &Edge,
        axis: Vector,
        margin: f64,
    ) -> bool {
        let [a, b] = edge.ends.map(|end| axis.dot(&end.coords));
        let near = a.lesser(b) - self.body_error(body) - margin;
        points.into_iter().fold(true, |all, point| {
            all & (axis.dot(&point.coords) + axis.dot(&self.travel(point)).abs() < near)
        })
    }

    /// Half of the line along which a point moves.
    #[inline]
    fn travel(&self, point: Point) -> Vector {
        Vector::new(1.0 - self.curvature * point.y, self.curvature * point.x) * self.half
    }

    #[inline]
    fn error_at(&self, point: Point) -> f64 {
        self.error + self.error_per_metre * (point.x.abs() + point.y.abs())
    }

    #[inline]
    fn body_error(&self, body: &Body) -> f64 {
        self.error + self.error_per_metre * body.reach
    }
}

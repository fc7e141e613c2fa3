//! The exact test of a moving body against edges.
//!
//! Around the middle of a stretch, each point moves along a known line, give or take an error that
//! shrinks with the square of the stretch. An edge is done with once some axis separates it from
//! all of that movement. The others go on to the stretch's two halves.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::edges::{Area, Edge};
use super::ends::TOUCHING;
use super::{Body, World};
use crate::curve::{Gear, MAX_PIECES, Motion, Piece};
use crate::geometry::{Compare, Frame, Point, Vector, length};

/// As a share of the body's length.
const LONGEST_STRETCH: f64 = 0.33;
/// A stretch this short that is still undecided counts as contact.
const SHORTEST_STRETCH: f64 = 1e-5;
/// The share of a measured gap that is then proved for the rest of the motion.
const PROVED_SHARE: f64 = 0.75;

pub(super) struct Sweep<'a> {
    world: &'a World,
    gear: Gear,
    /// Each piece with the distance and the pose at which it begins.
    pieces: ArrayVec<(f64, Frame, Piece), MAX_PIECES>,
    length: f64,
    /// The edges still in question, one range for each level of halving.
    pending: &'a mut Vec<Edge>,
    /// The distance that counts as contact.
    margin: f64,
    /// The distance to be proved.
    wanted: f64,
    /// When set, the first contact is located this precisely; otherwise any contact ends the test.
    precision: Option<f64>,
}

impl<'a> Sweep<'a> {
    #[inline]
    pub fn new(world: &'a World, motion: &Motion, pending: &'a mut Vec<Edge>) -> Self {
        let mut sweep = Self {
            world,
            gear: motion.gear,
            pieces: ArrayVec::new(),
            length: 0.0,
            pending,
            margin: 0.0,
            wanted: 0.0,
            precision: None,
        };
        let (mut frame, mut last) = (motion.start.frame(), None::<Piece>);
        for piece in motion.shape.pieces() {
            frame = last.map_or(frame, |last| last.advance_frame(&frame, motion.gear, last.length));
            sweep.pieces.push((sweep.length, frame, piece));
            (sweep.length, last) = (sweep.length + piece.length, Some(piece));
        }
        if last.is_none() {
            sweep.pieces.push((0.0, frame, Piece::arc(0.0, 0.0)));
        }
        // So that an end exactly at its margin can be left.
        sweep.margin = (world.body.margin - 2.0 * TOUCHING).max(0.0);
        sweep.wanted = sweep.margin;
        sweep
    }

    pub fn room(&mut self, needed: f64, wanted: f64) -> Option<f64> {
        let margin = self.margin;
        (self.margin, self.wanted) = (margin + needed, margin + wanted);
        self.contact().is_none().then_some(self.wanted - margin)
    }

    pub fn free_length(&mut self, precision: f64) -> f64 {
        self.precision = Some(precision);
        self.contact().unwrap_or(self.length)
    }

    fn contact(&mut self) -> Option<f64> {
        let body = &self.world.body;
        let count = (self.length / (LONGEST_STRETCH * body.length())) as u32 + 1;
        let width = self.length / f64::from(count);
        (0..count).find_map(|index| {
            let from = f64::from(index) * width;
            let stretch = self.stretch(from, from + width);
            self.gather(&stretch);
            self.judge(&stretch, 0..self.pending.len())
        })
    }

    /// Makes `pending` the edges that enter a box around everything the body covers.
    fn gather(&mut self, stretch: &Stretch) {
        let body = &self.world.body;
        let (turn, spare) =
            (stretch.half * stretch.curvature.abs(), stretch.body_error + self.wanted);
        let half_size = Vector::new(
            body.length() / 2.0 + stretch.half + turn * body.half_width + spare,
            body.half_width + turn * body.front.greater(-body.rear) + spare,
        );
        let centre = stretch.frame * Point::new(f64::midpoint(body.front, body.rear), 0.0);
        let (cos, sin) = (stretch.frame.rotation.re, stretch.frame.rotation.im);
        let extent = Vector::new(
            cos.abs() * half_size.x + sin.abs() * half_size.y,
            sin.abs() * half_size.x + cos.abs() * half_size.y,
        );
        self.pending.clear();
        for edges in self.world.index.near(Area { min: centre - extent, max: centre + extent }) {
            for edge in edges {
                let [a, b] = edge.ends.map(|end| end - centre);
                let (along, across) = (
                    [a, b].map(|end| cos * end.x + sin * end.y),
                    [a, b].map(|end| cos * end.y - sin * end.x),
                );
                // Twice the distance from zero to the nearer end, when both are on one side.
                let clear = |[a, b]: [f64; 2]| (a + b).abs() - (a - b).abs();
                if (clear(along) <= 2.0 * half_size.x) & (clear(across) <= 2.0 * half_size.y) {
                    self.pending.push(*edge);
                }
            }
        }
    }

    fn judge(&mut self, stretch: &Stretch, edges: Range<usize>) -> Option<f64> {
        let (body, kept) = (&self.world.body, self.pending.len());
        let (from, middle, to) =
            (stretch.middle - stretch.half, stretch.middle, stretch.middle + stretch.half);
        for index in edges {
            let edge = self.pending[index];
            let ends = edge.ends.map(|end| stretch.frame.inverse_transform_point(&end));
            let normal = stretch.frame.inverse_transform_vector(&edge.normal);
            if stretch.keeps_away(body, ends, normal, self.wanted) {
                continue;
            }
            if self.precision.is_none() {
                let gap = if self.wanted > 0.0 {
                    body.distance(ends, normal)
                } else {
                    body.separation(ends, normal)
                };
                if gap <= self.margin {
                    return Some(from);
                }
                self.wanted = self.wanted.lesser(self.margin + PROVED_SHARE * (gap - self.margin));
            }
            self.pending.push(edge);
        }
        let undecided = kept..self.pending.len();
        if undecided.is_empty() {
            return None;
        }
        if to - from < self.precision.unwrap_or(SHORTEST_STRETCH) {
            return Some(from);
        }
        let contact = [[from, middle], [middle, to]].into_iter().find_map(|[from, to]| {
            let half = self.stretch(from, to);
            self.judge(&half, undecided.clone())
        });
        self.pending.truncate(kept);
        contact
    }

    fn stretch(&self, from: f64, to: f64) -> Stretch {
        let middle = f64::midpoint(from, to);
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
                    (least, most) = (
                        least.lesser(piece.curvature_at(at)),
                        most.greater(piece.curvature_at(at)),
                    );
                }
            }
        }
        let (start, frame, piece) = current;
        let (half, peak) = ((to - from) / 2.0, most.greater(-least));
        let bend = peak * half * half / 2.0;
        let (error, error_per_metre) =
            (bend * (1.0 + peak * half), half * (most - least) / 2.0 + bend * peak);
        Stretch {
            frame: piece.advance_frame(frame, self.gear, middle - start),
            middle,
            half,
            curvature: f64::midpoint(least, most),
            error,
            error_per_metre,
            body_error: error + error_per_metre * self.world.body.reach,
        }
    }
}

/// Part of a motion, seen from the body's frame at its middle.
struct Stretch {
    frame: Frame,
    middle: f64,
    half: f64,
    curvature: f64,
    /// How far a point at the axle may stray from its line.
    error: f64,
    /// How much more for each metre from the axle.
    error_per_metre: f64,
    /// The most for any point of the body.
    body_error: f64,
}

impl Stretch {
    /// Half of the line along which a point moves.
    #[inline]
    fn travel(&self, point: Point) -> Vector {
        Vector::new(1.0 - self.curvature * point.y, self.curvature * point.x) * self.half
    }

    /// Whether the edge is proved to stay more than `wanted` from the body.
    #[inline]
    fn keeps_away(&self, body: &Body, ends: [Point; 2], normal: Vector, wanted: f64) -> bool {
        // Along the body's own axes, it is the edge's ends that move.
        let [a, b] = ends.map(|end| {
            let spare = self.error + self.error_per_metre * (end.x.abs() + end.y.abs()) + wanted;
            let spread = self.travel(end).abs().add_scalar(spare);
            (end - spread, end + spread)
        });
        let beyond = |(low, high): (Point, Point)| {
            u8::from(low.x > body.front)
                | u8::from(high.x < body.rear) << 1
                | u8::from(low.y > body.half_width) << 2
                | u8::from(high.y < -body.half_width) << 3
        };
        if beyond(a) & beyond(b) != 0 {
            return true;
        }
        let separates = |axis: Vector| {
            let near = axis.dot(&ends[0].coords).lesser(axis.dot(&ends[1].coords))
                - self.body_error
                - wanted;
            let reaches = |corner: Point| {
                axis.dot(&corner.coords) + axis.dot(&self.travel(corner)).abs() >= near
            };
            !body.corners().into_iter().fold(false, |any, corner| any | reaches(corner))
        };
        let towards_edge = normal * 1.0_f64.copysign(normal.dot(&ends[0].coords));
        separates(towards_edge)
            || wanted > 0.0
                && ends.into_iter().map(|end| body.outward(end)).any(|outward| {
                    outward.x != 0.0 && outward.y != 0.0 && separates(outward / length(outward))
                })
    }
}

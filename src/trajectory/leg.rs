//! The curve from one stop to the next.

use std::ops::Range;

use crate::curve::{Gear, Motion, Piece, SPAN_TURN, is_stop};
use crate::geometry::{Point, Pose, rotation};
use crate::vehicle::Vehicle;

/// A leg shorter than this would round to a stop in a file, so it is taken as standing still.
const LEAST_LENGTH: f64 = 1e-7;

#[derive(Debug, Clone, Copy, PartialEq)]
struct PlacedPiece {
    /// How far along the leg it begins.
    from: f64,
    start: Pose,
    piece: Piece,
}

/// Motions in one gear, laid out for look-up by distance.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Leg {
    pub gear: Gear,
    pub length: f64,
    /// At least one.
    pieces: Vec<PlacedPiece>,
}

/// The curve at one point.
#[derive(Debug, Clone, Copy)]
pub(crate) struct CurveState {
    pub pose: Pose,
    pub curvature: f64,
    pub rate: f64,
}

impl Leg {
    /// The motions, split at their stops.
    pub fn split(motions: &[Motion]) -> Vec<Self> {
        motions.chunk_by(|before, after| !is_stop(before, after)).map(Self::new).collect()
    }

    /// Takes at least one motion.
    pub fn new(motions: &[Motion]) -> Self {
        let first = &motions[0];
        let state =
            CurveState { pose: first.start, curvature: first.shape.start_curvature(), rate: 0.0 };
        Self::of_pieces(first.gear, state, motions.iter().flat_map(Motion::placed_pieces))
    }

    /// A leg of no length.
    pub fn standing(gear: Gear, CurveState { pose, curvature, rate }: CurveState) -> Self {
        let piece = Piece { rate, ..Piece::arc(curvature, 0.0) };
        Self { gear, length: 0.0, pieces: vec![PlacedPiece { from: 0.0, start: pose, piece }] }
    }

    /// Lays pieces end to end. If they have no length, the leg stands in the state `start`.
    pub fn of_pieces(
        gear: Gear,
        start: CurveState,
        all: impl Iterator<Item = (Pose, Piece)>,
    ) -> Self {
        let (mut length, mut pieces) = (0.0, Vec::new());
        for (start, piece) in all {
            pieces.push(PlacedPiece { from: length, start, piece });
            length += piece.length;
        }
        if length < LEAST_LENGTH {
            Self::standing(gear, start)
        } else {
            Self { gear, length, pieces }
        }
    }

    /// The part between two distances.
    #[must_use]
    pub fn part(&self, span: Range<f64>) -> Self {
        let pieces = self.pieces.iter().filter_map(|&PlacedPiece { from, start, piece }| {
            let (skipped, kept) =
                ((span.start - from).max(0.0), (span.end - from).min(piece.length));
            let (curvature, rate) = (piece.curvature_at(skipped), piece.rate_at(skipped));
            let rest = Piece { length: kept - skipped, curvature, rate, ..piece };
            (kept > skipped).then(|| (piece.advance(start, self.gear, skipped), rest))
        });
        Self::of_pieces(self.gear, self.at(span.start), pieces)
    }

    /// The same curve, in a frame in which its own lies at `origin`.
    #[cfg(any(test, all(target_arch = "wasm32", feature = "page")))]
    #[must_use]
    pub fn placed(&self, origin: Pose) -> Self {
        let place = |it: &PlacedPiece| PlacedPiece { start: origin.compose(it.start), ..*it };
        Self { pieces: self.pieces.iter().map(place).collect(), ..*self }
    }

    /// Followed by a leg that begins where this one ends.
    #[cfg(any(test, all(target_arch = "wasm32", feature = "page")))]
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        let pieces = self.pieces.iter().chain(&next.pieces).map(|it| (it.start, it.piece));
        Self::of_pieces(self.gear, self.at(0.0), pieces)
    }

    pub fn at(&self, distance: f64) -> CurveState {
        let begun = self.pieces.partition_point(|placed| placed.from <= distance);
        let PlacedPiece { from, start, piece } = self.pieces[begun.saturating_sub(1)];
        let s = (distance - from).clamp(0.0, piece.length);
        CurveState {
            pose: piece.advance(start, self.gear, s),
            curvature: piece.curvature_at(s),
            rate: piece.rate_at(s),
        }
    }

    pub fn end(&self) -> CurveState {
        self.at(self.length)
    }

    /// The least |κ|, the greatest |κ| and the greatest |σ| between two distances.
    pub fn curvature_bounds(&self, span: Range<f64>) -> [f64; 3] {
        let begun = self.pieces.partition_point(|placed| placed.from <= span.start).max(1);
        let within = self.pieces[begun..].iter().take_while(|placed| placed.from < span.end);
        let (mut least, mut most, mut rate) = (f64::INFINITY, f64::NEG_INFINITY, 0.0_f64);
        for PlacedPiece { from, piece, .. } in [&self.pieces[begun - 1]].into_iter().chain(within) {
            // Curvature and its rate are monotonic within a piece.
            for s in [span.start, span.end].map(|s| (s - from).clamp(0.0, piece.length)) {
                (least, most) = (least.min(piece.curvature_at(s)), most.max(piece.curvature_at(s)));
                rate = rate.max(piece.rate_at(s).abs());
            }
        }
        [0.0_f64.clamp(least, most).abs(), most.max(-least).abs(), rate]
    }

    /// Each piece with the distance and the pose at which it begins.
    pub fn placed_pieces(&self) -> impl Iterator<Item = (f64, Pose, Piece)> + '_ {
        self.pieces.iter().map(|placed| (placed.from, placed.start, placed.piece))
    }

    /// Each piece with the distance at which it begins.
    pub fn pieces(&self) -> impl Iterator<Item = (f64, Piece)> + '_ {
        self.pieces.iter().map(|placed| (placed.from, placed.piece))
    }

    /// The distance of least `miss` among those where the curve passes abreast of `point`, or
    /// ends; and that miss, which is never less than the distance to the point.
    pub fn nearest(&self, point: Point, miss: impl Fn(Pose) -> f64) -> (f64, f64) {
        let mut best = (0.0, miss(self.pieces[0].start));
        for &PlacedPiece { from, start, piece } in &self.pieces {
            if start.distance(Pose::at(point, 0.0)) - piece.length > best.1 {
                continue;
            }
            let ahead = |s: f64| {
                let pose = piece.advance(start, self.gear, s);
                (rotation(-pose.heading) * (point - pose.position())).x * self.gear.sign()
            };
            let peak = piece.curvature.abs().max(piece.curvature_at(piece.length).abs());
            let spans = (piece.length * peak / SPAN_TURN).ceil().max(1.0);
            for span in 0..spans as u32 {
                let ends = [span, span + 1].map(|it| piece.length * f64::from(it) / spans);
                let is_last = from + ends[1] >= self.length * (1.0 - 1e-12);
                let Some(s) = foot(ends, ahead).or(is_last.then_some(ends[1])) else { continue };
                let found = miss(piece.advance(start, self.gear, s));
                if found < best.1 {
                    best = (from + s, found);
                }
            }
        }
        best
    }

    /// How long the wheel takes to turn at the stop between this leg and the next.
    pub fn steering_time(&self, next: &Self, vehicle: &Vehicle) -> f64 {
        let [from, to] = [self.end(), next.at(0.0)].map(|state| state.curvature);
        let angle = |curvature: f64| libm::atan(vehicle.wheelbase * curvature);
        let by_rate = vehicle.max_steering_rate.map(|rate| (angle(to) - angle(from)).abs() / rate);
        (vehicle.steering_time * (to - from).abs() / vehicle.max_curvature)
            .max(by_rate.unwrap_or(0.0))
    }
}

/// Where `ahead` falls through zero, by false position: on so short a span it is nearly linear.
fn foot([mut low, mut high]: [f64; 2], ahead: impl Fn(f64) -> f64) -> Option<f64> {
    let (mut before, mut after) = (ahead(low), ahead(high));
    // The slack finds a foot on the join of two spans, which rounding may put in neither.
    if before < -1e-9 || after > 1e-9 {
        return None;
    }
    for _ in 0..30 {
        if before < 1e-13 || after > -1e-13 {
            break;
        }
        let s = low + (high - low) * before / (before - after);
        match ahead(s) {
            left if left > 0.0 => (low, before) = (s, left),
            left => (high, after) = (s, left),
        }
    }
    Some(if before.abs() <= after.abs() { low } else { high })
}

//! A curvature profile: curvatures that are held, joined by the quickest ramps.

use arrayvec::ArrayVec;
use serde::{Deserialize, Serialize};

use super::piece::Piece;
use crate::vehicle::Limits;

/// Enough for three turns: the two ends, three peaks, and zero between the peaks.
const MAX_KNOTS: usize = 7;
pub(crate) const MAX_PIECES: usize = 4 * MAX_KNOTS - 3;

/// A curvature at which σ is zero, and the distance for which it is held.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Knot {
    pub curvature: f64,
    pub hold: f64,
}

/// A place within a knot's hold.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Spot {
    pub knot: usize,
    pub held: f64,
}

/// The constants of a G3 curve. It has at least one knot.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Shape {
    limits: Limits,
    knots: ArrayVec<Knot, MAX_KNOTS>,
    /// In place of the knots, which then hold only the curvatures at its ends.
    piece: Option<Piece>,
}

impl Shape {
    /// A circular arc or a straight.
    pub fn arc(limits: Limits, curvature: f64, length: f64) -> Self {
        let mut knots = ArrayVec::new();
        knots.push(Knot { curvature, hold: length });
        Self { limits, knots, piece: None }
    }

    /// One piece on which curvature is monotonic. Unlike a ramp, it may have a σ at its ends.
    /// It has no holds, so it cannot be extended by `then` or cut by `between`.
    #[allow(dead_code, reason = "no planner asks yet")]
    pub fn piece(limits: Limits, piece: Piece) -> Self {
        let ends = [piece.curvature, piece.curvature_at(piece.length)];
        let knots = ends.into_iter().map(|curvature| Knot { curvature, hold: 0.0 }).collect();
        Self { limits, knots, piece: Some(piece) }
    }

    /// A shape from stored constants, unless there are none or too many.
    pub fn from_knots(limits: Limits, knots: &[Knot]) -> Option<Self> {
        let knots = ArrayVec::try_from(knots).ok()?;
        (!knots.is_empty()).then_some(Self { limits, knots, piece: None })
    }

    /// Ramps on to `curvature` and holds it.
    #[must_use]
    pub fn then(mut self, curvature: f64, hold: f64) -> Self {
        match self.knots.last_mut() {
            Some(last) if last.curvature == curvature => last.hold += hold,
            _ => self.knots.push(Knot { curvature, hold }),
        }
        self
    }

    /// The limits that its ramps use to the full.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn knots(&self) -> &[Knot] {
        &self.knots
    }

    pub fn start_curvature(&self) -> f64 {
        self.knots[0].curvature
    }

    pub fn end_curvature(&self) -> f64 {
        self.knots[self.knots.len() - 1].curvature
    }

    pub fn peak_curvature(&self) -> f64 {
        self.knots.iter().fold(0.0, |peak, knot| knot.curvature.abs().max(peak))
    }

    pub fn length(&self) -> f64 {
        if let Some(piece) = self.piece {
            return piece.length;
        }
        let ramps = self.knots.windows(2).map(|pair| {
            ramp_length(self.limits, pair[1].curvature - pair[0].curvature) + pair[1].hold
        });
        self.knots[0].hold + ramps.sum::<f64>()
    }

    /// Its pieces in order, none of them empty.
    #[inline]
    pub fn pieces(&self) -> impl Iterator<Item = Piece> + use<> {
        let mut pieces = ArrayVec::<Piece, MAX_PIECES>::new();
        let mut previous = self.start_curvature();
        if let Some(piece) = self.piece {
            pieces.extend((piece.length > 0.0).then_some(piece));
            return pieces.into_iter();
        }
        for knot in &self.knots {
            if knot.curvature != previous {
                pieces.extend(
                    ramp_pieces(self.limits, previous, knot.curvature)
                        .into_iter()
                        .filter(|piece| piece.length > 0.0),
                );
            }
            if knot.hold > 0.0 {
                pieces.push(Piece::arc(knot.curvature, knot.hold));
            }
            previous = knot.curvature;
        }
        pieces.into_iter()
    }

    /// The distance at which each knot's hold begins, and its length.
    pub fn holds(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        self.knots.iter().scan((0.0, self.start_curvature()), |(driven, curvature), knot| {
            let begins = *driven + ramp_length(self.limits, knot.curvature - *curvature);
            (*driven, *curvature) = (begins + knot.hold, knot.curvature);
            Some((begins, knot.hold))
        })
    }

    /// The part between two spots. `None` stands for the start and for the end.
    #[must_use]
    pub fn between(&self, from: Option<Spot>, until: Option<Spot>) -> Self {
        let mut knots = self.knots.clone();
        if let Some(Spot { knot, held }) = until {
            knots.truncate(knot + 1);
            knots[knot].hold = held;
        }
        if let Some(Spot { knot, held }) = from {
            knots.drain(..knot);
            knots[0].hold -= held;
        }
        Self { limits: self.limits, knots, piece: None }
    }

    #[must_use]
    pub fn reversed(&self) -> Self {
        let piece = self.piece.map(|piece| Piece {
            curvature: piece.curvature_at(piece.length),
            rate: -piece.rate_at(piece.length),
            ..piece
        });
        Self { limits: self.limits, knots: self.knots.iter().rev().copied().collect(), piece }
    }

    /// The same curve with left and right swapped.
    #[must_use]
    pub fn mirrored(&self) -> Self {
        let knots = self.knots.iter().map(|&knot| Knot { curvature: 0.0 - knot.curvature, ..knot });
        let piece = self.piece.map(|Piece { length, curvature, rate, accel }| Piece {
            length,
            curvature: -curvature,
            rate: -rate,
            accel: -accel,
        });
        Self { limits: self.limits, knots: knots.collect(), piece }
    }

    /// The same curve with every length multiplied by `scale`.
    #[must_use]
    pub fn scaled(&self, scale: f64) -> Self {
        let knots = self.knots.iter();
        let knots =
            knots.map(|knot| Knot { curvature: knot.curvature / scale, hold: knot.hold * scale });
        let piece = self.piece.map(|piece| Piece {
            length: piece.length * scale,
            curvature: piece.curvature / scale,
            rate: piece.rate / (scale * scale),
            accel: piece.accel / (scale * scale * scale),
        });
        Self { limits: self.limits.scaled(scale), knots: knots.collect(), piece }
    }
}

/// The length of the quickest ramp that changes curvature by `change`, from σ = 0 to σ = 0.
#[inline]
pub(crate) fn ramp_length(limits: Limits, change: f64) -> f64 {
    let change = change.abs();
    if change * limits.accel < limits.rate * limits.rate {
        2.0 * (change / limits.accel).sqrt()
    } else {
        change / limits.rate + limits.rate / limits.accel
    }
}

/// That ramp's pieces: σ rises, stays and falls. Some may have no length.
#[inline]
pub(crate) fn ramp_pieces(limits: Limits, from: f64, to: f64) -> [Piece; 3] {
    let change = (to - from).abs();
    let accel = limits.accel.copysign(to - from);
    let (rising, steady) = if change * limits.accel < limits.rate * limits.rate {
        ((change / limits.accel).sqrt(), 0.0)
    } else {
        let rising = limits.rate / limits.accel;
        (rising, (change / limits.rate - rising).max(0.0))
    };
    let rate = accel * rising;
    let gain = rate * rising / 2.0;
    [
        Piece { length: rising, curvature: from, rate: 0.0, accel },
        Piece { length: steady, curvature: from + gain, rate, accel: 0.0 },
        Piece { length: rising, curvature: to - gain, rate, accel: -accel },
    ]
}

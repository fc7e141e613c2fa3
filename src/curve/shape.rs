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
    /// It has no holds, so it cannot be extended by `then`.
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

    /// One ramp that takes `length`, or the quickest if that is longer; and then a hold.
    pub fn ramp(limits: Limits, [from, to]: [f64; 2], length: f64, hold: f64) -> Self {
        if from == to {
            return Self::arc(limits, to, length + hold);
        }
        Self::arc(stretched_limits(limits, to - from, length), from, 0.0).then(to, hold)
    }

    /// The limits that its ramps use to the full.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn is_piece(&self) -> bool {
        self.piece.is_some()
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
    pub fn pieces(&self) -> impl Iterator<Item = Piece> {
        let (mut place, mut ramp) = (3, [Piece::arc(0.0, 0.0); 3]);
        // Four places for each knot: the pieces of the ramp to it, and its hold.
        let all = std::iter::from_fn(move || {
            let (index, part) = (place / 4, place % 4);
            let knot = self.knots.get(index)?;
            place += 1;
            if let Some(piece) = self.piece {
                return (index == 0).then_some(piece);
            } else if part == 0 {
                ramp = ramp_pieces(self.limits, self.knots[index - 1].curvature, knot.curvature);
            }
            Some(if part == 3 { Piece::arc(knot.curvature, knot.hold) } else { ramp[part] })
        });
        all.filter(|piece| piece.length > 0.0)
    }

    /// ∫|σ| ds.
    #[inline]
    pub fn curvature_travel(&self) -> f64 {
        self.knots.windows(2).map(|pair| (pair[1].curvature - pair[0].curvature).abs()).sum()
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

/// The limits whose quickest ramp by `change` takes `length`, unless that is too short for `limits`.
#[inline]
pub(crate) fn stretched_limits(limits: Limits, change: f64, length: f64) -> Limits {
    let share = (ramp_length(limits, change) / length).min(1.0);
    Limits { rate: limits.rate * share, accel: limits.accel * share * share, ..limits }
}

/// The most that curvature can change within `length`, and how much more for each further metre.
#[inline]
pub(crate) fn ramp_reach(limits: Limits, length: f64) -> (f64, f64) {
    let rising = limits.rate / limits.accel;
    if length < 2.0 * rising {
        (limits.accel * length * length / 4.0, limits.accel * length / 2.0)
    } else {
        (limits.rate * (length - rising), limits.rate)
    }
}

/// The quickest ramp's pieces: σ rises, stays and falls. Some may have no length.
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

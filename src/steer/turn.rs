//! One G3 turn between a straight and an outer curvature, which its deflection alone fixes.
//!
//! A turn is described from the straight outwards: zero, its peak, then the outer curvature. A
//! turn that leads on to a straight is the same one backwards.

use crate::curve::{SPAN_TURN, ramp_length, ramp_pieces};
use crate::geometry::{Vector, rotation};
use crate::vehicle::Limits;

/// The deflection below which a turn is rounding noise, and not worth millimetres of ramp.
const NO_DEFLECTION: f64 = 1e-11;

#[derive(Debug, Clone, Copy)]
pub(super) struct Turn {
    pub peak: f64,
    pub hold: f64,
    pub outer: f64,
    pub length: f64,
    /// The vector from the straight's end to the outer end, in the straight's frame.
    pub offset: Vector,
}

/// What all full-lock turns to one side share: they differ only in the arc.
#[derive(Debug, Clone, Copy)]
pub(super) struct FullLock {
    /// The arc's centre, in the straight's frame.
    pub centre: Vector,
    /// The vector from that centre to the outer end, in the outer end's frame.
    pub spoke: Vector,
    /// The deflection with no arc.
    pub least_deflection: f64,
    /// The length with no arc.
    pub least_length: f64,
}

/// The turns that end in one outer curvature. `None` is a standstill, where any will do.
#[derive(Debug, Clone, Copy)]
pub(super) struct Turns {
    limits: Limits,
    outer: Option<f64>,
    /// The deflection of the plain ramp: any more needs a peak to the left, any less to the right.
    pub neutral: f64,
    left: FullLock,
    right: FullLock,
}

impl Turns {
    pub fn new(limits: Limits, outer: Option<f64>) -> Self {
        let neutral = outer.map_or(0.0, |outer| ramp_deflection(limits, 0.0, outer));
        let [left, right] = [1.0, -1.0].map(|side| {
            let peak = side * limits.curvature;
            let outer = outer.unwrap_or(peak);
            let inward = Vector::new(0.0, 1.0 / peak);
            let (entry, entry_turn) = ramp(limits, 0.0, peak);
            let (exit, exit_turn) = ramp(limits, peak, outer);
            FullLock {
                centre: entry + rotation(entry_turn) * inward,
                spoke: rotation(-exit_turn) * (exit - inward),
                least_deflection: entry_turn + exit_turn,
                least_length: ramp_length(limits, peak) + ramp_length(limits, peak - outer),
            }
        });
        Self { limits, outer, neutral, left, right }
    }

    pub fn full_lock(&self, side: f64) -> &FullLock {
        if side > 0.0 { &self.left } else { &self.right }
    }

    /// The arc of a full-lock turn to `side`; negative when the deflection is too small for one.
    pub fn arc_length(&self, side: f64, deflection: f64) -> f64 {
        side * (deflection - self.full_lock(side).least_deflection) / self.limits.curvature
    }

    pub fn deflecting(&self, deflection: f64) -> Turn {
        let side = 1.0_f64.copysign(deflection - self.neutral);
        let hold = self.arc_length(side, deflection);
        if hold >= 0.0 {
            let (lock, peak) = (self.full_lock(side), side * self.limits.curvature);
            let offset = lock.centre + rotation(deflection) * lock.spoke;
            let outer = self.outer.unwrap_or(peak);
            return Turn { peak, hold, outer, length: lock.least_length + hold, offset };
        }
        let peak = self.partial_peak(side, deflection);
        let outer = self.outer.unwrap_or(peak);
        let (entry, entry_turn) = ramp(self.limits, 0.0, peak);
        let offset = if outer == peak {
            entry
        } else if outer == 0.0 {
            // The way out mirrors the way in.
            let middle = rotation(entry_turn) * Vector::x();
            middle * (2.0 * entry.dot(&middle))
        } else {
            entry + rotation(entry_turn) * ramp(self.limits, peak, outer).0
        };
        let length = ramp_length(self.limits, peak) + ramp_length(self.limits, peak - outer);
        Turn { peak, hold: 0.0, outer, length, offset }
    }

    /// The peak of a turn that does not reach full lock.
    fn partial_peak(&self, side: f64, deflection: f64) -> f64 {
        if (deflection - self.neutral).abs() < NO_DEFLECTION {
            return 0.0;
        }
        side * match self.outer {
            None => peak_of_ramp(self.limits, deflection.abs()),
            Some(0.0) => peak_of_ramp(self.limits, deflection.abs() / 2.0),
            Some(outer) => peak_beyond(self.limits, side * outer, side * deflection),
        }
    }
}

fn ramp_deflection(limits: Limits, from: f64, to: f64) -> f64 {
    f64::midpoint(from, to) * ramp_length(limits, to - from)
}

/// A ramp's offset and deflection.
fn ramp(limits: Limits, from: f64, to: f64) -> (Vector, f64) {
    let (mut offset, mut turn) = (Vector::zeros(), 0.0);
    for piece in ramp_pieces(limits, from, to) {
        if piece.length > 0.0 {
            let is_slight = f64::abs(turn) + piece.length * from.abs().max(to.abs()) <= SPAN_TURN;
            offset += if is_slight {
                piece.span(0.0, piece.length, turn)
            } else {
                rotation(turn) * piece.offset(piece.length)
            };
            turn += piece.turn_at(piece.length);
        }
    }
    (offset, turn)
}

/// The curvature whose ramp from zero deflects by `deflection`.
pub(super) fn peak_of_ramp(limits: Limits, deflection: f64) -> f64 {
    let knee = limits.rate * limits.rate / limits.accel;
    if deflection * limits.accel < knee * limits.rate {
        libm::cbrt(deflection * deflection * limits.accel)
    } else {
        ((knee * knee + 8.0 * deflection * limits.rate).sqrt() - knee) / 2.0
    }
}

/// The peak of a left turn to `outer`, which lies above both that and zero.
fn peak_beyond(limits: Limits, outer: f64, deflection: f64) -> f64 {
    // Short ramps grow with the square root of their change, so Newton works on that root.
    let base = outer.max(0.0);
    let slope_of = |change: f64| (1.0 / (change * limits.accel).sqrt()).max(1.0 / limits.rate);
    let (mut low, mut high) = (0.0, (limits.curvature - base).max(0.0).sqrt());
    let mut root = high;
    for _ in 0..60 {
        let peak = base + root * root;
        let (up, down) = (ramp_length(limits, peak), ramp_length(limits, peak - outer));
        let excess = f64::midpoint(peak * up, (peak + outer) * down) - deflection;
        if excess.abs() < 1e-13 {
            break;
        }
        *(if excess > 0.0 { &mut high } else { &mut low }) = root;
        let slope =
            root * (up + peak * slope_of(peak) + down + (peak + outer) * slope_of(peak - outer));
        let next = root - excess / slope;
        root = if low < next && next < high { next } else { f64::midpoint(low, high) };
    }
    (base + root * root).min(limits.curvature)
}

//! Whether a path's curve joins up, and keeps the limits on curvature and its derivatives.

use super::rows::Subject;
use super::violation::{Rule, Violations, exceeds};
use crate::curve::{Gear, Piece};
use crate::geometry::{Pose, wrap};
use crate::scene::Scene;
use crate::trajectory::TimedLeg;
use crate::vehicle::{Limits, Vehicle};

/// The gap that rounding may leave between two pieces, in metres and radians.
const JOIN: f64 = 2e-5;
/// The share of the distance driven by which such gaps may add up.
const DRIFT: f64 = 2e-3;
/// The share of a limit by which rounding may pass it: for curvature, and for its derivatives.
const ROUNDING: [f64; 2] = [1e-6, 1e-3];

pub(super) fn check(vehicle: &Vehicle, path: &Subject, found: &mut Violations) {
    let limits = vehicle.limits();
    check_joins(limits, path, found);
    for timed in path.legs.iter() {
        for (from, piece) in timed.leg.pieces() {
            let peak = piece.curvature.abs().max(piece.curvature_at(piece.length).abs());
            let curvature = [peak, limits.curvature, ROUNDING[0] * limits.curvature];
            found.limit(Rule::Curve, "vehicle.max_curvature", timed.from + from, curvature);
        }
        if path.is_timed && timed.leg.length > 0.0 {
            check_derivatives(limits, timed, path.is_curve_sampled, found);
        }
    }
}

pub(super) fn check_gears(scene: &Scene, path: &Subject, found: &mut Violations) {
    let is_reversing = |it: &&TimedLeg| it.leg.gear == Gear::Reverse && it.leg.length > 0.0;
    if let Some(reversing) = path.legs.iter().find(is_reversing).filter(|_| scene.is_road()) {
        found.add(Rule::Curve, "direction", reversing.from, "the path reverses on a road");
    }
}

/// Each piece begins where the one before it ends, across stops too. What rounding may leave at
/// each join must not add up, or rows that lie close together could slide sideways.
fn check_joins(limits: Limits, path: &Subject, found: &mut Violations) {
    let (mut before, mut slid, mut twisted) = (None::<(Pose, f64)>, 0.0, 0.0);
    for timed in path.legs.iter() {
        for (from, start, piece) in timed.leg.placed_pieces() {
            if let Some((end, doubt)) = before {
                slid += (end.distance(start) - doubt).max(0.0);
                twisted += (wrap(end.heading - start.heading).abs() - doubt).max(0.0);
                if exceeds(slid, JOIN) || exceeds(twisted, JOIN) {
                    let message =
                        format_args!("the curve jumps by {slid:.5} m and {twisted:.5} rad");
                    found.add(Rule::Curve, "path", timed.from + from, message);
                }
                slid = (slid - DRIFT * piece.length).max(0.0);
                twisted = (twisted - DRIFT * piece.length * limits.curvature).max(0.0);
            }
            // A clothoid between two rows strays from the true curve by no more than this.
            let length = if path.is_curve_sampled { piece.length } else { 0.0 };
            let smooth = limits.accel * length * length * length * (1.0 + length) / 12.0;
            let with_jumps = limits.curvature * length * (1.0 + length);
            let doubt = if path.is_timed { smooth } else { with_jumps };
            before = Some((piece.advance(start, timed.leg.gear, piece.length), doubt));
        }
    }
}

/// Between two stops, curvature and its rate are continuous and within their limits.
fn check_derivatives(limits: Limits, timed: &TimedLeg, is_sampled: bool, found: &mut Violations) {
    let [rate_slack, accel_slack] = [limits.rate, limits.accel].map(|it| ROUNDING[1] * it);
    let mut before = None::<Piece>;
    for (from, piece) in timed.leg.pieces() {
        let s = timed.from + from;
        let rate = piece.rate.abs().max(piece.rate_at(piece.length).abs());
        found.limit(Rule::Curve, "vehicle.max_curvature_rate", s, [rate, limits.rate, rate_slack]);
        let accel = [piece.accel, limits.accel, accel_slack];
        found.limit(Rule::Curve, "vehicle.max_curvature_accel", s, accel);
        let Some(before) = before.replace(piece) else { continue };
        let jump = piece.curvature - before.curvature_at(before.length);
        if exceeds(jump, ROUNDING[0] * limits.curvature) {
            let message = "the curvature jumps while the vehicle rolls";
            found.add(Rule::Curve, "vehicle.max_curvature_rate", s, message);
        }
        // A sampled rate is a mean, and so belongs to the middle of its piece.
        let apart = if is_sampled { before.length.midpoint(piece.length) } else { 0.0 };
        let most = (limits.accel + accel_slack) * apart + rate_slack;
        if exceeds(piece.rate - before.rate_at(before.length), most) {
            let message = "the curvature's rate jumps while the vehicle rolls";
            found.add(Rule::Curve, "vehicle.max_curvature_accel", s, message);
        }
    }
}

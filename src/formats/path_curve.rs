//! The curve of a path file as motions: exactly from its pieces, or roughly from its rows.

use crate::curve::{Gear, Motion, Piece, Shape};
use crate::geometry::Pose;
use crate::trajectory::FileRow;
use crate::vehicle::Limits;

/// The share of its limit below which a curvature or a rate is zero but for rounding.
const ROUNDING: f64 = 1e-9;

pub(super) struct PlacedPiece {
    pub start: Pose,
    pub gear: Gear,
    pub piece: Piece,
}

/// The motions of a file's pieces. A whole ramp becomes one again, which the optimiser can move.
pub(super) fn from_pieces(pieces: &[PlacedPiece], limits: Limits) -> Vec<Motion> {
    let is_turning = |next: &PlacedPiece| next.piece.rate.abs() > ROUNDING * limits.rate;
    let mut motions = Vec::new();
    for group in pieces.chunk_by(|before, next| before.gear == next.gear && is_turning(next)) {
        if let Some(ramp) = whole_ramp(group, limits) {
            motions.push(Motion::new(group[0].start, group[0].gear, ramp));
            continue;
        }
        motions.extend(group.iter().map(|&PlacedPiece { start, gear, piece }| {
            let is_arc = piece.rate == 0.0 && piece.accel == 0.0;
            let arc = Shape::arc(limits, piece.curvature, piece.length);
            Motion::new(start, gear, if is_arc { arc } else { Shape::piece(limits, piece) })
        }));
    }
    motions
}

fn whole_ramp(group: &[PlacedPiece], limits: Limits) -> Option<Shape> {
    let [PlacedPiece { piece: first, .. }, .., PlacedPiece { piece: last, .. }] = group else {
        return None;
    };
    let own = Limits { rate: last.rate.abs(), accel: first.accel.abs(), ..limits };
    let ramp = Shape::arc(own, first.curvature, 0.0).then(last.curvature_at(last.length), 0.0);
    let length: f64 = group.iter().map(|it| it.piece.length).sum();
    let is_ramp = first.rate == 0.0 && first.accel == -last.accel && own.rate * own.accel > 0.0;
    (is_ramp && (ramp.length() - length).abs() <= ROUNDING * length).then_some(ramp)
}

/// A hold or a ramp between each two rows at which the wheel seems still. Each motion begins on
/// its own row, and ends near the next.
pub(super) fn from_rows(rows: &[FileRow], limits: Limits) -> Vec<Motion> {
    let mut motions = Vec::new();
    for leg in rows.chunk_by(|before, next| before.s < next.s && before.gear == next.gear) {
        let slope = |at: usize| {
            let change = leg[at + 1].curvature - leg[at].curvature;
            if change.abs() > ROUNDING * limits.curvature {
                change / (leg[at + 1].s - leg[at].s)
            } else {
                0.0
            }
        };
        let is_still = |&at: &usize| {
            let (before, after) = (slope(at - 1), slope(at));
            let dips = at > 1 && 1.001 * before.abs() < slope(at - 2).abs().min(after.abs());
            before != after && (before * after <= 0.0 || dips)
        };
        let mut from = &leg[0];
        for to in (1..leg.len() - 1).filter(is_still).chain([leg.len() - 1]).map(|at| &leg[at]) {
            let shape = Shape::ramp(limits, [from.curvature, to.curvature], to.s - from.s, 0.0);
            motions.push(Motion::new(from.pose, from.gear, shape));
            from = to;
        }
    }
    motions
}

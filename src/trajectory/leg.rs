//! The stretch of a path from one stop to the next.

use super::speed::{Profile, SpeedChange};
use crate::curve::{Gear, Motion, Piece};
use crate::geometry::Pose;
use crate::vehicle::Vehicle;

pub(crate) const PARKING_SPEED: f64 = 2.5;
/// A leg shorter than this would round to a stop in a file, so it is taken as standing still.
const LEAST_LENGTH: f64 = 1e-7;

#[derive(Debug, Clone, Copy)]
struct PlacedPiece {
    /// How far along the leg it begins.
    from: f64,
    start: Pose,
    piece: Piece,
}

/// Motions in one gear, laid out for look-up by distance.
#[derive(Debug, Clone)]
pub(super) struct Leg {
    pub gear: Gear,
    pub length: f64,
    pub profile: Profile,
    /// At least one.
    pieces: Vec<PlacedPiece>,
}

/// The curve at one point.
#[derive(Debug, Clone, Copy)]
pub(super) struct CurveState {
    pub pose: Pose,
    pub curvature: f64,
    pub rate: f64,
}

impl Leg {
    /// Takes at least one motion.
    pub fn new(motions: &[Motion], vehicle: &Vehicle) -> Self {
        let first = &motions[0];
        let mut length = 0.0;
        let mut pieces = Vec::new();
        for (start, piece) in motions.iter().flat_map(Motion::placed_pieces) {
            pieces.push(PlacedPiece { from: length, start, piece });
            length += piece.length;
        }
        if length < LEAST_LENGTH {
            length = 0.0;
            let piece = Piece::arc(first.shape.start_curvature(), 0.0);
            pieces = vec![PlacedPiece { from: 0.0, start: first.start, piece }];
        }
        let profile = if first.speeds.is_some() {
            Profile::chain(motions.iter().filter_map(|motion| {
                let length = if length > 0.0 { motion.length() } else { 0.0 };
                Some(SpeedChange::over(length, motion.speeds?))
            }))
        } else if length > 0.0 {
            let max_speed = vehicle.max_speed.unwrap_or(PARKING_SPEED);
            Profile::rest_to_rest(length, max_speed, vehicle.max_accel, vehicle.max_jerk)
        } else {
            Profile::default()
        };
        Self { gear: first.gear, length, profile, pieces }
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

    /// Each piece with the distance at which it begins.
    pub fn pieces(&self) -> impl Iterator<Item = (f64, Piece)> + '_ {
        self.pieces.iter().map(|placed| (placed.from, placed.piece))
    }

    /// How long the wheel takes to turn at the stop between this leg and the next.
    pub fn steering_time(&self, next: &Self, vehicle: &Vehicle) -> f64 {
        let change = next.at(0.0).curvature - self.at(self.length).curvature;
        vehicle.steering_time * change.abs() / vehicle.max_curvature
    }
}

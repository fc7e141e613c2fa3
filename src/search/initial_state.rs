//! What a start that is already rolling demands of the path's first metres.

use crate::curve::{Gear, Motion};
use crate::scene::Scene;
use crate::trajectory::{Leg, Pace, Profile, attainable, quickest, slowing, speed_limits};
use crate::vehicle::Vehicle;

/// A piece is cut into this many intervals, at whose ends its speed is compared with the limits.
const INTERVALS: u32 = 4;

/// How the vehicle moves at the start. The default is at rest, and demands nothing.
#[derive(Debug, Clone, Default)]
pub(crate) struct InitialState {
    pub gear: Option<Gear>,
    /// The curvature's rate at the start.
    pub rate: f64,
    /// The least distance to the first stop.
    pub stopping_distance: f64,
    /// The hardest braking, and the vehicle whose limits it is held against.
    braking: Option<Box<(Profile, Vehicle)>>,
}

impl InitialState {
    pub fn of(Scene { start, vehicle, .. }: &Scene) -> Self {
        let Some(speed) = start.speed.filter(|_| start.is_rolling()) else {
            return Self::default();
        };
        let (gear, most) = (start.direction.unwrap_or(Gear::Forward), vehicle.limits().rate);
        let pace = attainable(Pace::new(speed, start.accel.unwrap_or(0.0)), gear, vehicle);
        let braking = slowing(pace, 0.0, vehicle).unwrap_or_default();
        let (distance, braking) = (braking.length(), Some(Box::new((braking, *vehicle))));
        let rate = start.curvature_rate.unwrap_or(0.0).clamp(-most, most);
        // A start that was sampled from a braking path has just this far to go, but for rounding.
        Self { gear: Some(gear), rate, stopping_distance: (distance - 5e-6).max(1e-7), braking }
    }

    /// The most curvature that the vehicle can be slow enough for, `driven` metres along.
    pub fn sharpest(&self, driven: f64) -> f64 {
        let Some((braking, vehicle)) = self.braking.as_deref() else { return f64::INFINITY };
        let speed = braking.at_distance(driven).speed;
        vehicle.max_lateral_accel / (speed * speed)
    }

    /// Whether the vehicle may be slow enough for a motion that begins `driven` metres along.
    #[inline]
    pub fn allows(&self, motion: &Motion, mut driven: f64) -> bool {
        let braking = self.braking.as_deref().filter(|_| driven < self.stopping_distance);
        let Some((braking, vehicle)) = braking else { return true };
        motion.shape.pieces().all(|piece| {
            let from = driven;
            driven += piece.length;
            (0..=INTERVALS).map(|index| piece.length * f64::from(index) / f64::from(INTERVALS)).all(
                |along| {
                    let (speed, curvature) =
                        (braking.at_distance(from + along).speed, piece.curvature_at(along));
                    let tangent = vehicle.wheelbase * curvature;
                    let steering = speed * vehicle.wheelbase * piece.rate_at(along).abs()
                        / (1.0 + tangent * tangent);
                    speed * speed * curvature.abs() <= 1.001 * vehicle.max_lateral_accel
                        && vehicle.max_steering_rate.is_none_or(|most| steering <= 1.001 * most)
                },
            )
        })
    }

    /// Whether it can follow motions from the start, and brake for their first stop.
    pub fn allows_path(&self, motions: &[Motion]) -> bool {
        let Some((braking, vehicle)) = self.braking.as_deref() else { return true };
        let leg = Leg::split(motions).swap_remove(0);
        Some(leg.gear) == self.gear
            && quickest(&speed_limits(&leg, vehicle), 0.0..leg.length, braking.start(), vehicle)
                .is_some()
    }
}

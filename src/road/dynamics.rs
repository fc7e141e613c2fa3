//! The limits in time that a path keeps, and the speeds that follow from them.

use crate::geometry::Compare;
use crate::vehicle::Vehicle;

/// The acceleration that passengers find comfortable, in m/s² along the path and across it.
pub(super) const COMFORTABLE: f64 = 2.8;
/// The most that is asked of the engine at a cruising speed, in W/kg. A saloon has a little more.
const CRUISING_POWER: f64 = 80.0;
/// The seconds in which a shortfall from the cruising speed is about made up.
pub(super) const CATCH_UP: f64 = 4.0;

/// The highest speed that is comfortable at a curvature.
pub(super) fn comfortable_speed(curvature: f64) -> f64 {
    (COMFORTABLE / curvature.abs()).sqrt()
}

/// The limits on speed and its rates, and those that tie speed to steering.
#[derive(Debug, Clone, Copy)]
pub(super) struct Dynamics {
    pub speed: f64,
    pub accel: f64,
    pub jerk: f64,
    pub lateral_accel: f64,
    /// The limit on the wheel's rate in rad/s, which is infinite if there is none.
    steering_rate: f64,
    wheelbase: f64,
    /// The limit on speed times acceleration.
    power: f64,
}

impl Dynamics {
    pub fn of(vehicle: &Vehicle, default_speed: f64, is_cruising: bool) -> Self {
        Self {
            speed: vehicle.max_speed.unwrap_or(default_speed),
            accel: vehicle.max_accel,
            jerk: vehicle.max_jerk,
            lateral_accel: vehicle.max_lateral_accel,
            steering_rate: vehicle.max_steering_rate.unwrap_or(f64::INFINITY),
            wheelbase: vehicle.wheelbase,
            power: if is_cruising { CRUISING_POWER } else { f64::INFINITY },
        }
    }

    /// These limits, but no harsher than `times` what is comfortable.
    pub fn eased(self, times: f64) -> Self {
        let most = times * COMFORTABLE;
        Self {
            accel: self.accel.min(most),
            jerk: self.jerk.min(2.0 * times * most),
            lateral_accel: self.lateral_accel.min(most),
            ..self
        }
    }

    /// The highest acceleration at a speed. Braking may always use `accel`.
    pub fn pull(&self, speed: f64) -> f64 {
        self.accel.lesser(self.power / speed.abs())
    }

    /// The highest speed at this |κ| and |σ|.
    #[inline]
    pub fn speed_for(&self, curvature: f64, rate: f64) -> f64 {
        let by_wheel = self.steering_rate / (self.wheelbase * rate);
        self.speed.lesser((self.lateral_accel / curvature).sqrt()).lesser(by_wheel)
    }

    /// The highest |κ| and |σ| at this speed, which are infinite at rest.
    pub fn bending_at(&self, speed: f64) -> [f64; 2] {
        [self.lateral_accel / (speed * speed), self.steering_rate / (self.wheelbase * speed)]
    }

    /// The lowest speed that is possible at these distances from two ends with these speeds.
    pub fn least_speed(&self, speeds: [f64; 2], distances: [f64; 2]) -> f64 {
        self.braked(speeds[0], distances[0]).max(self.braked(speeds[1], distances[1]))
    }

    /// An estimate of the lowest speed that braking from `speed` gives within `distance`.
    fn braked(&self, speed: f64, distance: f64) -> f64 {
        let onset = speed * self.accel / (2.0 * self.jerk);
        (speed * speed - 2.0 * self.accel * (distance - onset).max(0.0)).max(0.0).sqrt()
    }
}

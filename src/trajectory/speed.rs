//! Speed profiles: phases of constant jerk.

/// A stretch of constant jerk, with the state in which it begins.
#[derive(Debug, Clone, Copy, Default)]
struct Phase {
    time: f64,
    distance: f64,
    speed: f64,
    accel: f64,
    jerk: f64,
    duration: f64,
}

impl Phase {
    fn distance_at(&self, t: f64) -> f64 {
        self.distance + t * (self.speed + t * (self.accel / 2.0 + t * self.jerk / 6.0))
    }

    fn speed_at(&self, t: f64) -> f64 {
        self.speed + t * (self.accel + t * self.jerk / 2.0)
    }

    /// Newton's method, kept in a bracket because speed may be zero at either end.
    fn time_to(&self, distance: f64) -> f64 {
        let (mut early, mut late) = (0.0, self.duration);
        let mut t = late / 2.0;
        for _ in 0..100 {
            let miss = self.distance_at(t) - distance;
            if miss > 0.0 {
                late = t;
            } else {
                early = t;
            }
            let newton = t - miss / self.speed_at(t);
            if miss == 0.0 || (newton - t).abs() <= 1e-13 * self.duration {
                break;
            }
            t = if early < newton && newton < late { newton } else { early.midpoint(late) };
        }
        t
    }
}

/// A change of speed that begins and ends with no acceleration, and never overshoots.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SpeedChange {
    speeds: [f64; 2],
    /// For how long acceleration rises, and later falls.
    rising: f64,
    /// For how long it is held in between.
    steady: f64,
}

impl SpeedChange {
    /// The change that takes all of `length`, in three equal phases. Its squared acceleration and
    /// jerk are within 5% and 13% of those of the least-jerk profile, at a lower peak jerk.
    #[inline]
    pub fn over(length: f64, speeds: [f64; 2]) -> Self {
        let third = length / (1.5 * (speeds[0] + speeds[1]));
        Self { speeds, rising: third, steady: third }
    }

    fn quickest(speeds: [f64; 2], max_accel: f64, max_jerk: f64) -> Self {
        let change = (speeds[1] - speeds[0]).abs();
        let rising = (change / max_jerk).sqrt().min(max_accel / max_jerk);
        Self { speeds, rising, steady: (change / max_accel - rising).max(0.0) }
    }

    fn duration(self) -> f64 {
        2.0 * self.rising + self.steady
    }

    fn length(self) -> f64 {
        self.duration() * self.speeds[0].midpoint(self.speeds[1])
    }

    /// Negative when slowing down.
    #[inline]
    pub fn peak_accel(self) -> f64 {
        (self.speeds[1] - self.speeds[0]) / (self.rising + self.steady)
    }

    /// The jerk of its first phase.
    #[inline]
    pub fn peak_jerk(self) -> f64 {
        self.peak_accel() / self.rising
    }

    /// ∫a² dt.
    #[inline]
    pub fn squared_accel(self) -> f64 {
        self.peak_accel() * self.peak_accel() * (self.steady + self.rising * (2.0 / 3.0))
    }

    /// ∫j² dt.
    #[inline]
    pub fn squared_jerk(self) -> f64 {
        self.peak_jerk() * self.peak_jerk() * 2.0 * self.rising
    }
}

/// Time and speed along one leg. The default stands still.
#[derive(Debug, Clone, Default)]
pub(super) struct Profile {
    phases: Vec<Phase>,
    duration: f64,
    length: f64,
    speeds: [f64; 2],
}

impl Profile {
    /// The quickest way to cover `length`, which is above zero, from rest to rest.
    pub fn rest_to_rest(length: f64, max_speed: f64, max_accel: f64, max_jerk: f64) -> Self {
        // The speed gained while acceleration rises to its limit and at once falls again.
        let knee = max_accel * max_accel / max_jerk;
        let mut peak = libm::cbrt(length * length * max_jerk / 4.0);
        if peak > knee {
            peak = ((knee * knee + 4.0 * max_accel * length).sqrt() - knee) / 2.0;
        }
        let peak = peak.min(max_speed);
        let speeding_up = SpeedChange::quickest([0.0, peak], max_accel, max_jerk);
        let cruise = (length - 2.0 * speeding_up.length()).max(0.0);
        let slowing_down = SpeedChange { speeds: [peak, 0.0], ..speeding_up };
        Self::chain([speeding_up, SpeedChange::over(cruise, [peak, peak]), slowing_down])
    }

    /// The changes one after another, each beginning at the speed at which the last one ends.
    pub fn chain(changes: impl IntoIterator<Item = SpeedChange>) -> Self {
        let mut profile = Self::default();
        for (index, change) in changes.into_iter().enumerate() {
            if index == 0 {
                profile.speeds[0] = change.speeds[0];
            }
            profile.speeds[1] = change.speeds[1];
            if change.duration() > 0.0 {
                profile.push(change);
            }
        }
        profile
    }

    fn push(&mut self, change: SpeedChange) {
        let (mut speed, accel, jerk) = (change.speeds[0], change.peak_accel(), change.peak_jerk());
        let phases = [
            (change.rising, 0.0, jerk),
            (change.steady, accel, 0.0),
            (change.rising, accel, -jerk),
        ];
        for (duration, accel, jerk) in phases {
            let (time, distance) = (self.duration, self.length);
            let phase = Phase { time, distance, speed, accel, jerk, duration };
            speed = phase.speed_at(duration);
            self.length = phase.distance_at(duration);
            self.duration += duration;
            self.phases.push(phase);
        }
    }

    pub fn duration(&self) -> f64 {
        self.duration
    }

    /// The time at which `distance` is reached, and the speed there.
    pub fn at(&self, distance: f64) -> (f64, f64) {
        // Near rest a rounding error in distance is a large one in time, so the ends are exact.
        if distance >= self.length * (1.0 - 1e-12) {
            return (self.duration, self.speeds[1]);
        }
        let begun = self.phases.partition_point(|phase| phase.distance < distance);
        let Some(phase) = self.phases[..begun].last() else {
            return (0.0, self.speeds[0]);
        };
        let t = phase.time_to(distance);
        (phase.time + t, phase.speed_at(t).max(0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rest_to_rest_takes_the_least_time_in_each_regime() {
        let duration = |length, speed| Profile::rest_to_rest(length, speed, 0.9, 0.9).duration();
        // Only jerk binds: four equal phases.
        assert!((duration(1e-3, 2.5) - libm::cbrt(32.0 * 1e-3 / 0.9)).abs() < 1e-12);
        // Acceleration binds too: 3 s up to 1.8 m/s, and 3 s down.
        assert!((duration(5.4, 2.5) - 6.0).abs() < 1e-12);
        // All three bind.
        assert!((duration(50.0, 2.5) - (50.0 / 2.5 + 2.5 / 0.9 + 1.0)).abs() < 1e-12);
        // Speed binds before acceleration does.
        assert!((duration(10.0, 0.1) - (100.0 + 2.0 / 3.0)).abs() < 1e-12);
    }

    #[test]
    fn a_change_of_speed_fills_its_length_and_never_overshoots() {
        let profile = Profile::chain([SpeedChange::over(20.0, [6.0, 4.0])]);
        assert!((profile.length - 20.0).abs() < 1e-12);
        let speeds: Vec<f64> = (0..=200).map(|i| profile.at(f64::from(i) / 10.0).1).collect();
        assert_eq!((speeds[0], speeds[200]), (6.0, 4.0));
        assert!(speeds.windows(2).all(|pair| pair[1] < pair[0]));
    }
}

//! A change of speed along one motion of a road's lattice.

use super::profile::Profile;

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

    /// Adds it to a profile that ends at its first speed.
    pub(super) fn extend(self, profile: &mut Profile) {
        if self.rising > 0.0 {
            profile.push(self.rising, self.peak_jerk());
            profile.push(self.steady, 0.0);
            profile.push(self.rising, -self.peak_jerk());
        }
        profile.settle(self.speeds[1]);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_of_speed_fills_its_length_and_never_overshoots() {
        let mut profile = Profile::starting(6.0, 0.0);
        SpeedChange::over(20.0, [6.0, 4.0]).extend(&mut profile);
        assert!((profile.length() - 20.0).abs() < 1e-12);
        let speeds: Vec<f64> =
            (0..=200).map(|i| profile.at_distance(f64::from(i) / 10.0).speed).collect();
        assert_eq!((speeds[0], speeds[200]), (6.0, 4.0));
        assert!(speeds.windows(2).all(|pair| pair[1] < pair[0]));
    }
}

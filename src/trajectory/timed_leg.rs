//! A leg with its speeds, and its place in a path.

use super::leg::Leg;
use super::profile::{Pace, Profile};
use super::sample::Sample;
use crate::geometry::{Pose, wrap};

/// A stop that a profile makes this near to a leg's end, in metres, is at that end.
const SAME_STOP: f64 = 1e-5;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct TimedLeg {
    pub leg: Leg,
    /// As long as the leg, but for rounding.
    pub profile: Profile,
    /// When it begins. A path moves this later if the leg before, or the wheel, is not done.
    pub departure: f64,
    /// How far along the path it begins. A path sets this.
    pub from: f64,
}

impl TimedLeg {
    pub fn new(leg: Leg, profile: Profile, departure: f64) -> Self {
        Self { leg, profile, departure, from: 0.0 }
    }

    /// Standing still at a distance along a leg.
    pub fn standing(leg: &Leg, distance: f64, departure: f64) -> Self {
        Self::new(Leg::standing(leg.gear, leg.at(distance)), Profile::default(), departure)
    }

    /// Lays one profile along all the legs, and splits them where it rests.
    pub(super) fn along(legs: &[Leg], profile: &Profile) -> Vec<Self> {
        let (mut movements, mut timed) = (profile.movements().into_iter().peekable(), Vec::new());
        for leg in legs {
            let mut from = 0.0;
            while let Some((departure, movement)) = movements.next_if(|_| from < leg.length) {
                let to = from + movement.length();
                let is_last = to > leg.length - SAME_STOP || movements.peek().is_none();
                let to = if is_last { leg.length } else { to };
                timed.push(Self::new(leg.part(from..to), movement, departure));
                from = to;
            }
            if from == 0.0 {
                let still = Profile::starting(profile.start().speed, profile.start().accel);
                let pace = if timed.is_empty() { still } else { Profile::default() };
                timed.push(Self::new(Leg::standing(leg.gear, leg.at(0.0)), pace, 0.0));
            }
        }
        if let Some(last) = timed.last().filter(|last| last.arrival() < profile.duration() - 1e-9) {
            timed.push(Self::standing(&last.leg, last.leg.length, profile.duration()));
        }
        timed
    }

    pub fn arrival(&self) -> f64 {
        self.departure + self.profile.duration()
    }

    /// The pace at a distance along the leg, with the time counted from the path's start.
    pub fn pace_at(&self, distance: f64) -> Pace {
        let share = if self.leg.length > 0.0 { distance / self.leg.length } else { 0.0 };
        let pace = self.profile.at_distance(share * self.profile.length());
        Pace { time: self.departure + pace.time, distance, ..pace }
    }

    /// The same at a time, or at the nearer end of the leg.
    pub fn pace_when(&self, time: f64) -> Pace {
        let (pace, length) = (self.profile.at_time(time - self.departure), self.profile.length());
        let share = if length > 0.0 { pace.distance / length } else { 0.0 };
        Pace { time: self.departure + pace.time, distance: share * self.leg.length, ..pace }
    }

    /// The row for a pace, in the frame in which the leg's own lies at `origin`.
    pub fn sample(&self, origin: Pose, pace: Pace) -> Sample {
        let state = self.leg.at(pace.distance);
        let pose = origin.compose(state.pose);
        Sample {
            s: self.from + pace.distance,
            x: pose.x,
            y: pose.y,
            heading: wrap(pose.heading),
            curvature: state.curvature,
            curvature_rate: state.rate,
            gear: self.leg.gear,
            t: pace.time,
            speed: pace.speed,
            accel: pace.accel,
        }
    }
}

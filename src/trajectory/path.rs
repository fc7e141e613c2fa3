//! Motions end to end, with their speeds.

use std::sync::Arc;

use super::figures::Figures;
use super::file_rows::FileRows;
use super::leg::Leg;
use super::profile::{Pace, Profile};
use super::quickest::quickest;
use super::rows::rows;
use super::sample::Sample;
use super::speed::SpeedChange;
use super::speed_limit::{SpeedLimit, speed_limits};
use super::timed_leg::TimedLeg;
use crate::curve::{Motion, is_stop};
use crate::error::Error;
use crate::geometry::{Pose, wrap};
use crate::vehicle::Vehicle;

/// A drivable path from a scene's start to its goal.
#[derive(Debug, Clone, PartialEq)]
pub struct Path {
    /// Where the motions' frame lies in the scene. Planning near zero keeps precision far from it.
    origin: Pose,
    /// At least one. A motion of no length stands for the wheel angle demanded at an end.
    motions: Vec<Motion>,
    /// The same curve, split at every stop and wait. At least one, and the first leaves at time 0.
    legs: Vec<TimedLeg>,
    wheelbase: f64,
    is_timed: bool,
    /// The fingerprint of the request that it answers, if that is known.
    fingerprint: Option<u64>,
    file_rows: Option<Arc<FileRows>>,
}

impl Path {
    /// Timed by the motions' own speeds if they have them, and else from rest with no zones.
    pub(crate) fn new(origin: Pose, motions: Vec<Motion>, vehicle: &Vehicle) -> Self {
        let runs = motions.chunk_by(|before, after| !is_stop(before, after));
        let legs = runs.map(|run| timed_alone(run, vehicle)).collect();
        Self::of_legs(origin, motions, vehicle, legs)
    }

    /// A baseline's path, which does not stop where its curvature jumps.
    pub(crate) fn with_wheel_jumps(origin: Pose, motions: Vec<Motion>, vehicle: &Vehicle) -> Self {
        let runs = motions.chunk_by(|before, after| before.gear == after.gear);
        let legs = runs.map(|run| timed_alone(run, vehicle)).collect();
        Self { is_timed: false, ..Self::of_legs(origin, motions, vehicle, legs) }
    }

    /// The curve of a file. It is timed only for playback, and its rows are kept for the check.
    pub(crate) fn of_file(
        origin: Pose,
        motions: Vec<Motion>,
        vehicle: &Vehicle,
        rows: FileRows,
    ) -> Self {
        let alone = |leg: Leg| {
            let top = [SpeedLimit { from: 0.0, to: leg.length, speed: vehicle.top_speed() }];
            let profile = quickest(&top, 0.0..leg.length, Pace::default(), vehicle);
            TimedLeg::new(leg, profile.unwrap_or_default(), 0.0)
        };
        let legs = Leg::split(&motions).into_iter().map(alone).collect();
        Self {
            is_timed: false,
            file_rows: Some(Arc::new(rows)),
            ..Self::of_legs(origin, motions, vehicle, legs)
        }
    }

    /// Timed by one profile of the motions' length, which rests wherever they stop.
    pub(crate) fn with_profile(
        origin: Pose,
        motions: Vec<Motion>,
        vehicle: &Vehicle,
        profile: &Profile,
    ) -> Self {
        let legs = TimedLeg::along(&Leg::split(&motions), profile);
        Self::of_legs(origin, motions, vehicle, legs)
    }

    /// From legs that make up the motions.
    pub(crate) fn of_legs(
        origin: Pose,
        motions: Vec<Motion>,
        vehicle: &Vehicle,
        mut legs: Vec<TimedLeg>,
    ) -> Self {
        if legs[0].departure > 0.0 {
            legs.insert(0, TimedLeg::standing(&legs[0].leg, 0.0, 0.0));
        }
        for index in 1..legs.len() {
            let (before, next) = (&legs[index - 1], &legs[index]);
            let ready = before.arrival() + before.leg.steering_time(&next.leg, vehicle);
            (legs[index].from, legs[index].departure) =
                (before.from + before.leg.length, next.departure.max(ready));
        }
        Self {
            origin,
            motions,
            legs,
            wheelbase: vehicle.wheelbase,
            is_timed: true,
            fingerprint: None,
            file_rows: None,
        }
    }

    #[must_use]
    pub(crate) fn with_fingerprint(self, fingerprint: Option<u64>) -> Self {
        Self { fingerprint, ..self }
    }

    pub(crate) fn fingerprint(&self) -> Option<u64> {
        self.fingerprint
    }

    pub(crate) fn file_rows(&self) -> Option<&FileRows> {
        self.file_rows.as_deref()
    }

    pub(crate) fn origin(&self) -> Pose {
        self.origin
    }

    pub(crate) fn motions(&self) -> &[Motion] {
        &self.motions
    }

    pub(crate) fn legs(&self) -> &[TimedLeg] {
        &self.legs
    }

    /// Whether its times and speeds are a trajectory that the vehicle can follow. A baseline plans
    /// a path alone, on which the wheel jumps, and a file gives only its curve; their times serve
    /// only for playback.
    pub fn is_timed(&self) -> bool {
        self.is_timed
    }

    /// Metres driven, in either gear.
    pub fn length(&self) -> f64 {
        self.motions.iter().map(Motion::length).sum()
    }

    /// Seconds from start to goal, with the time spent at stops.
    pub fn duration(&self) -> f64 {
        self.legs[self.legs.len() - 1].arrival()
    }

    /// How often the gear changes.
    pub fn cusps(&self) -> usize {
        let gears = self.motions.iter().filter(|motion| motion.length() > 0.0).map(|m| m.gear);
        gears.clone().zip(gears.skip(1)).filter(|(before, after)| before != after).count()
    }

    /// How often the vehicle stands still on the way: to change gear, turn the wheel or wait.
    pub fn stops(&self) -> usize {
        self.legs.len() - 1
    }

    /// Measures the path. Nothing is summed across a stop.
    pub fn figures(&self) -> Figures {
        Figures::of(&self.legs, &self.motions)
    }

    /// The path as rows at most `step` metres apart, evenly spaced from one stop to the next.
    ///
    /// A stop is two rows with the same `s`, apart in time by as long as the vehicle stands.
    /// A path on which nothing moves is one row.
    ///
    /// # Errors
    ///
    /// If `step` is under a micrometre or not a number, or would give over two million rows.
    pub fn sample(&self, step: f64) -> Result<Vec<Sample>, Error> {
        rows(self.origin, &self.legs, step)
    }

    /// The state `t` seconds after the start; outside the path, that of the nearer end. During a
    /// stop the wheel turns evenly, and the gear is that of the leg to come.
    pub fn at_time(&self, t: f64) -> Sample {
        let next = self.legs.partition_point(|leg| leg.arrival() < t).min(self.legs.len() - 1);
        let leg = &self.legs[next];
        let mut sample = leg.sample(self.origin, leg.pace_when(t));
        if let Some(before) = self.legs[..next].last().filter(|_| t < leg.departure) {
            let share = (t - before.arrival()) / (leg.departure - before.arrival());
            let [from, to] = [before.leg.at(before.leg.length).curvature, sample.curvature];
            if from != to {
                let [from, to] = [from, to].map(|it| libm::atan(self.wheelbase * it));
                sample.curvature = libm::tan(from + share * (to - from)) / self.wheelbase;
            }
            sample.t = t;
        }
        sample
    }

    /// The state on first reaching `s` metres; outside the path, that of the nearer end.
    pub fn at_distance(&self, s: f64) -> Sample {
        let reaching = self.legs.partition_point(|timed| timed.from + timed.leg.length < s - 1e-9);
        let timed = &self.legs[reaching.min(self.legs.len() - 1)];
        timed.sample(self.origin, timed.pace_at((s - timed.from).max(0.0).min(timed.leg.length)))
    }

    /// The state at the point of the path that is nearest to `pose`. Where the path passes more
    /// than once, the heading decides too: a radian counts as one wheelbase.
    pub fn nearest(&self, pose: Pose) -> Sample {
        let local = pose.relative_to(self.origin);
        let miss = |on: Pose| {
            libm::hypot(on.distance(local), self.wheelbase * wrap(on.heading - local.heading))
        };
        let found =
            self.legs.iter().map(|timed| (timed, timed.leg.nearest(local.position(), miss)));
        let nearest = found.min_by(|a, b| a.1.1.total_cmp(&b.1.1));
        let (timed, (distance, _)) = nearest.unwrap_or((&self.legs[0], (0.0, 0.0)));
        timed.sample(self.origin, timed.pace_at(distance))
    }
}

fn timed_alone(motions: &[Motion], vehicle: &Vehicle) -> TimedLeg {
    let leg = Leg::new(motions);
    let profile = if let Some([speed, _]) = motions[0].speeds {
        let mut profile = Profile::starting(speed, 0.0);
        for motion in motions {
            let length = if leg.length > 0.0 { motion.length() } else { 0.0 };
            SpeedChange::over(length, motion.speeds.unwrap_or([speed; 2])).extend(&mut profile);
        }
        profile
    } else {
        let limits = speed_limits(&leg, vehicle);
        quickest(&limits, 0.0..leg.length, Pace::default(), vehicle).unwrap_or_default()
    };
    TimedLeg::new(leg, profile, 0.0)
}

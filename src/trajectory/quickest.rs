//! The quickest profile that ends at rest, under speed limits and limits on acceleration and jerk.
//!
//! The vehicle makes for the limit in force. At the last moment at which it can still meet a lower
//! limit ahead with no acceleration left, it makes for that one instead. The end is a limit of 0.

use std::ops::Range;

use super::profile::{Pace, Phase, Profile};
use super::speed_limit::{SpeedLimit, envelope, top_speed};
use crate::curve::Gear;
use crate::vehicle::Vehicle;

/// A row taken while braking stops this near to the same place again, in metres. Far from the
/// origin, rounding moves a row by a fifth of it.
const DISTANCE_ROUNDING: f64 = 1e-5;
/// Likewise in metres per second.
const SPEED_ROUNDING: f64 = 5e-7;
/// A start that is too near a limit to meet it gently may meet it still braking, towards these
/// shares of that limit.
const HARDER_BRAKING: [f64; 2] = [0.6, 0.1];

/// The quickest way over `span` of a leg from `start` to rest, unless a rolling start cannot keep
/// the limits. They must cover the span.
pub(crate) fn quickest(
    limits: &[SpeedLimit],
    span: Range<f64>,
    start: Pace,
    vehicle: &Vehicle,
) -> Option<Profile> {
    let length = span.end - span.start;
    let mut cells = envelope(limits, span.start, span.end);
    cells.push(SpeedLimit { from: length, to: length, speed: 0.0 });
    let limits = SpeedEnvelope { cells: &cells, vehicle };
    if start == Pace::default() {
        return Some(limits.profile(start, None));
    }
    let (end, spare) =
        (cells.len() - 1, length - SteadyApproach::to(0.0, start, vehicle).end().distance);
    let keeps_limits = |profile: &Profile| {
        let keeps =
            |it: &SpeedLimit| profile.peak_speed(it.from, it.to) <= it.speed + SPEED_ROUNDING;
        profile.length() <= length + DISTANCE_ROUNDING && cells[..end].iter().all(keeps)
    };
    let first = (spare <= DISTANCE_ROUNDING).then_some(TargetSpeed { speed: 0.0, cell: end });
    let harder = limits.unmet(start, 0, f64::INFINITY).into_iter().flat_map(|target| {
        HARDER_BRAKING.map(|share| Some(TargetSpeed { speed: share * target.speed, ..target }))
    });
    let targets = std::iter::once(first).chain(harder);
    targets.map(|target| limits.profile(start, target)).find(keeps_limits)
}

/// A start in a lot, with no more acceleration than the jerk limit can take away again before the
/// vehicle rolls back or passes its top speed. A measured one may have more.
pub(crate) fn attainable(start: Pace, gear: Gear, vehicle: &Vehicle) -> Pace {
    let top = top_speed(vehicle, gear);
    let speed = start.speed.min(top);
    let within = |change: f64| (2.0 * vehicle.max_jerk * change).sqrt().min(vehicle.max_accel);
    Pace::new(speed, start.accel.clamp(-within(speed), within(top - speed)))
}

/// The least distance in which the vehicle can come to rest in a lot.
pub(crate) fn stopping_distance(start: Pace, gear: Gear, vehicle: &Vehicle) -> f64 {
    SteadyApproach::to(0.0, attainable(start, gear, vehicle), vehicle).end().distance
}

/// The quickest way from `start` down to a steady `speed`; `None` if it need not brake for that.
pub(crate) fn slowing(start: Pace, speed: f64, vehicle: &Vehicle) -> Option<Profile> {
    let (change, mut profile) =
        (SteadyApproach::to(speed, start, vehicle), Profile::starting(start.speed, start.accel));
    change.extend(&mut profile, change.end().time);
    (start.speed.max(coasting_speed(start, vehicle)) > speed).then_some(profile)
}

/// A speed to make for until a cell is reached.
#[derive(Clone, Copy)]
struct TargetSpeed {
    speed: f64,
    cell: usize,
}

struct SpeedEnvelope<'a> {
    /// End to end. The last has no length, and a limit of 0.
    cells: &'a [SpeedLimit],
    vehicle: &'a Vehicle,
}

impl SpeedEnvelope<'_> {
    fn profile(&self, start: Pace, mut target: Option<TargetSpeed>) -> Profile {
        let (mut profile, mut cell) = (Profile::starting(start.speed, start.accel), 0);
        loop {
            target = target.filter(|target| target.cell > cell);
            let speed = self.cells[cell].speed.min(target.map_or(f64::INFINITY, |it| it.speed));
            let change = SteadyApproach::to(speed, profile.end(), self.vehicle);
            if speed == 0.0 {
                change.extend(&mut profile, change.end().time);
                return profile;
            }
            let unmet = |time: f64| self.unmet(change.at_time(time), cell, speed);
            let mut late = change.time_at(self.cells[cell].to);
            let Some(mut next) = unmet(late) else {
                change.extend(&mut profile, late);
                cell += 1;
                continue;
            };
            let mut early = profile.duration();
            while late - early > 1e-14 * (1.0 + late) {
                let middle = early.midpoint(late);
                match unmet(middle) {
                    Some(target) => (late, next) = (middle, target),
                    None => early = middle,
                }
            }
            change.extend(&mut profile, early);
            target = Some(next);
        }
    }

    /// The lowest limit under `below`, beyond `cell`, that it is too late to meet gently.
    fn unmet(&self, pace: Pace, cell: usize, below: f64) -> Option<TargetSpeed> {
        let (peak, jerk) =
            (pace.speed.max(coasting_speed(pace, self.vehicle)), self.vehicle.max_jerk);
        let (accel, braking) = (self.vehicle.max_accel, pace.accel.abs() / jerk);
        let horizon = pace.distance + peak * (braking + peak / accel + accel / jerk);
        let ahead = self.cells.iter().enumerate().skip(cell + 1);
        ahead
            .take_while(|(_, limit)| limit.from <= horizon)
            .filter(|(_, limit)| limit.speed < below.min(peak))
            .filter(|(_, limit)| slowed_at(limit.speed, pace, self.vehicle) > limit.from)
            .map(|(cell, limit)| TargetSpeed { speed: limit.speed, cell })
            .min_by(|a, b| a.speed.total_cmp(&b.speed))
    }
}

/// The speed that is left once acceleration is taken away as fast as may be.
fn coasting_speed(pace: Pace, vehicle: &Vehicle) -> f64 {
    pace.speed + pace.accel * pace.accel.abs() / (2.0 * vehicle.max_jerk)
}

/// The distance at which the quickest change to the lower `speed` has got down to it.
fn slowed_at(speed: f64, pace: Pace, vehicle: &Vehicle) -> f64 {
    let (undershoot, jerk) = (speed - coasting_speed(pace, vehicle), vehicle.max_jerk);
    if undershoot <= 0.0 {
        return SteadyApproach::to(speed, pace, vehicle).end().distance;
    }
    pace.after((-pace.accel - (2.0 * jerk * undershoot).sqrt()) / jerk, jerk).distance
}

/// The quickest change to a steady speed, which is then held.
struct SteadyApproach {
    phases: [Phase; 3],
    speed: f64,
}

impl SteadyApproach {
    fn to(speed: f64, start: Pace, vehicle: &Vehicle) -> Self {
        let sign = if speed >= coasting_speed(start, vehicle) { 1.0 } else { -1.0 };
        let (gain, accel, jerk) =
            (sign * (speed - start.speed), sign * start.accel, vehicle.max_jerk);
        let unbounded = (jerk * gain + accel * accel / 2.0).max(0.0);
        let peak = unbounded.sqrt().min(vehicle.max_accel);
        let held = if peak < vehicle.max_accel { 0.0 } else { (unbounded / peak - peak) / jerk };
        let phase = |start, duration: f64, jerk| Phase { start, duration: duration.max(0.0), jerk };
        let rising = phase(start, (peak - accel) / jerk, sign * jerk);
        let steady = phase(rising.end(), held, 0.0);
        Self { phases: [rising, steady, phase(steady.end(), peak / jerk, -sign * jerk)], speed }
    }

    fn end(&self) -> Pace {
        Pace { speed: self.speed, accel: 0.0, ..self.phases[2].end() }
    }

    fn at_time(&self, time: f64) -> Pace {
        let phase = self.phases.iter().find(|phase| time < phase.start.time + phase.duration);
        let (from, jerk) = phase.map_or_else(|| (self.end(), 0.0), |it| (it.start, it.jerk));
        from.after(time - from.time, jerk)
    }

    fn time_at(&self, distance: f64) -> f64 {
        let end = self.end();
        match self.phases.iter().find(|phase| distance < phase.end().distance) {
            Some(phase) => phase.at_distance(distance).time,
            None => end.time + (distance - end.distance) / self.speed,
        }
    }

    /// Adds the part of it that comes before `time`.
    fn extend(&self, profile: &mut Profile, time: f64) {
        let end = self.end().time;
        for phase in &self.phases {
            let left = if time < end { time - phase.start.time } else { f64::INFINITY };
            profile.push(phase.duration.min(left), phase.jerk);
        }
        if time >= end {
            profile.settle(self.speed);
            profile.push(time - end, 0.0);
        }
    }
}

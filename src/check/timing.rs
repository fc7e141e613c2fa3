//! Whether a path's times, distances and speeds agree, within the limits on acceleration and jerk.

use super::rows::Subject;
use super::violation::{Rule, Violations, exceeds};
use crate::trajectory::{Phase, TimedLeg};
use crate::vehicle::Vehicle;

/// The share of a limit by which rounding may pass it.
const ROUNDING: f64 = 1e-3;
/// What rounding may leave of a difference in metres, seconds or metres per second.
const SAME: f64 = 2e-5;

pub(super) fn check(vehicle: &Vehicle, path: &Subject, found: &mut Violations) {
    if exceeds(path.legs[0].departure, SAME) {
        found.add(Rule::Timing, "t", 0.0, "the time does not begin at 0");
    }
    for timed in path.legs.iter() {
        check_distances(timed, path.is_timing_sampled.then_some(vehicle.max_jerk), found);
        check_derivatives(vehicle, timed, path.is_timing_sampled, found);
    }
    for pair in path.legs.windows(2) {
        check_stop(vehicle, [&pair[0], &pair[1]], found);
    }
}

/// Each phase leads to the distance and the speed at which the next begins, and the last to the
/// end of the leg. `sampled_jerk` bounds the jerk between the rows of a sampled timing.
fn check_distances(timed: &TimedLeg, sampled_jerk: Option<f64>, found: &mut Violations) {
    let (phases, end) = (timed.profile.phases(), timed.profile.end());
    let nexts = phases.iter().skip(1).map(|phase| phase.start).chain([end]);
    for (phase, next) in phases.iter().zip(nexts) {
        let cubed = phase.duration * phase.duration * phase.duration;
        let doubt = sampled_jerk.map_or(0.0, |jerk| ROUNDING * jerk * cubed);
        let reached = phase.end();
        if exceeds(reached.distance - next.distance, SAME + doubt)
            || exceeds(reached.speed - next.speed, SAME)
            || next.speed < -SAME
        {
            let s = timed.from + phase.start.distance;
            found.add(Rule::Timing, "t", s, "the times do not agree with the speeds");
        }
    }
    if exceeds(end.distance - timed.leg.length, 2.0 * SAME) {
        found.add(Rule::Timing, "t", timed.from, "the speeds do not cover the distance");
    }
}

/// Acceleration is continuous, and it and jerk are within their limits.
fn check_derivatives(
    vehicle: &Vehicle,
    timed: &TimedLeg,
    is_sampled: bool,
    found: &mut Violations,
) {
    let with_slack = |value: f64, limit: f64| [value, limit, ROUNDING * limit];
    // A sampled acceleration is known only as a mean, which belongs to the middle of its phase.
    let inset = |phase: &Phase| if is_sampled { phase.duration / 2.0 } else { 0.0 };
    let accels = |phase: &Phase| {
        [inset(phase), phase.duration - inset(phase)].map(|t| phase.start.accel + t * phase.jerk)
    };
    let mut before = None::<&Phase>;
    for phase in timed.profile.phases() {
        let (s, [first, last]) = (timed.from + phase.start.distance, accels(phase));
        let peak = first.abs().max(last.abs());
        found.limit(Rule::Timing, "vehicle.max_accel", s, with_slack(peak, vehicle.max_accel));
        found.limit(Rule::Timing, "vehicle.max_jerk", s, with_slack(phase.jerk, vehicle.max_jerk));
        let Some(before) = before.replace(phase) else { continue };
        let change = (1.0 + ROUNDING) * vehicle.max_jerk * (inset(before) + inset(phase));
        if exceeds(first - accels(before)[1], change + ROUNDING * vehicle.max_accel) {
            found.add(Rule::Timing, "vehicle.max_jerk", s, "the acceleration changes too fast");
        }
    }
}

/// The vehicle is at rest at a stop, for long enough to turn its wheel.
fn check_stop(vehicle: &Vehicle, [before, next]: [&TimedLeg; 2], found: &mut Violations) {
    if exceeds(before.profile.end().speed, SAME) || exceeds(next.profile.start().speed, SAME) {
        found.add(Rule::Timing, "speed", next.from, "the vehicle is not at rest at a stop");
    }
    let standing = next.departure - before.arrival();
    let needed = before.leg.steering_time(&next.leg, vehicle);
    if standing < needed - SAME {
        let message = format_args!("a stop lasts {standing:.2} s, and the wheel needs {needed:.2}");
        found.add(Rule::Timing, "vehicle.steering_time", next.from, message);
    }
}

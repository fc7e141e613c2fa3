//! Whether the speed keeps its limits at every instant: the vehicle's own, those that bends and
//! steering set, and those of zones.
//!
//! Each phase is tested by branch and bound. A span of time passes if its highest speed is within
//! the lowest limit on it, and is halved otherwise.

use std::fmt;

use super::rows::Subject;
use super::violation::{Rule, Violations};
use crate::curve::Gear;
use crate::geometry::Point;
use crate::polygon::contains;
use crate::scene::{Scene, Zone};
use crate::trajectory::{Pace, Phase, Profile, TimedLeg, slowing};
use crate::vehicle::Vehicle;
use crate::world::Zones;

/// How far rounding may put a speed over its limit, in metres per second.
const SPEED_ROUNDING: f64 = 1e-6;
/// The share by which lateral acceleration and the steering rate may pass their limits.
const ROUNDING: f64 = 1e-3;
/// A span this many metres long is judged at its middle.
const RESOLUTION: f64 = 1e-3;
/// A start that is too fast for a limit brakes down to it with this share of what it could.
const BRAKING_SHARE: f64 = 0.9;

/// A span of one phase of a leg, from one pace to another.
type Span = [Pace; 2];

/// A place where the speed is over a limit.
#[derive(Clone, Copy)]
struct Excess {
    s: f64,
    /// The rear axle's position, in the path's frame.
    point: Point,
    speed: f64,
    limit: f64,
}

impl fmt::Display for Excess {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the speed is {:.6} m/s where it allows {:.6}", self.speed, self.limit)
    }
}

pub(super) fn check(scene: &Scene, path: &Subject, found: &mut Violations) {
    let vehicle = &scene.vehicle;
    let mut limit = |field: &str, lowest: &dyn Fn(&TimedLeg, Span) -> f64| {
        if let Some(excess) = first_excess(path, vehicle, lowest) {
            found.add(Rule::Timing, field, excess.s, excess);
        }
    };
    // On a road the vehicle has no top speed unless it states one.
    if let Some(top) = vehicle.max_speed.or((!scene.is_road()).then(|| vehicle.top_speed())) {
        limit("vehicle.max_speed", &|_, _| top);
    }
    if let Some(top) = vehicle.max_reverse_speed {
        let in_gear = |gear| if gear == Gear::Reverse { top } else { f64::INFINITY };
        limit("vehicle.max_reverse_speed", &|timed, _| in_gear(timed.leg.gear));
    }
    let bounds = |timed: &TimedLeg, [from, to]: Span| {
        timed.leg.curvature_bounds(from.distance..to.distance.max(from.distance))
    };
    limit("vehicle.max_lateral_accel", &|timed, span| {
        let [_, sharpest, _] = bounds(timed, span);
        ((1.0 + ROUNDING) * vehicle.max_lateral_accel / sharpest).sqrt()
    });
    if let Some(most) = vehicle.max_steering_rate {
        // An interpolated curve's rate is a mean, which may be more than the true rate at a point.
        let doubt = |timed: &TimedLeg| {
            let longest = timed.leg.pieces().next().filter(|_| path.is_curve_sampled);
            longest.map_or(0.0, |(_, piece)| piece.length * vehicle.limits().accel)
        };
        limit("vehicle.max_steering_rate", &|timed, span| {
            let [straightest, _, rate] = bounds(timed, span);
            let (tangent, rate) = (vehicle.wheelbase * straightest, (rate - doubt(timed)).max(0.0));
            (1.0 + ROUNDING) * most * (1.0 + tangent * tangent) / (vehicle.wheelbase * rate)
        });
    }
    check_zones(scene, path, found);
}

fn check_zones(scene: &Scene, path: &Subject, found: &mut Violations) {
    if scene.zones.iter().all(|zone| zone.max_speed.is_none()) {
        return;
    }
    let zones = Zones::without_costs(scene, path.origin);
    let lowest = |timed: &TimedLeg, [from, to]: Span| {
        let middle = timed.leg.at(from.distance.midpoint(to.distance)).pose.position();
        let limit = zones.speed_limit_near(middle, (to.distance - from.distance) / 2.0);
        let braking = limit.is_finite().then(|| braking_to(limit, scene)).flatten();
        braking.map_or(limit, |it| it.at_time(timed.departure + to.time).speed.max(limit))
    };
    let Some(excess) = first_excess(path, &scene.vehicle, &lowest) else { return };
    let point = path.origin.frame() * excess.point;
    let is_broken = |zone: &Zone| {
        let corners: Vec<_> = zone.polygon.iter().map(|&corner| corner.into()).collect();
        zone.max_speed.is_some_and(|it| it < excess.speed) && contains(&corners, point)
    };
    let index = scene.zones.iter().position(is_broken);
    let field = index.map_or("zones".into(), |index| format!("zones[{index}].max_speed"));
    found.add(Rule::Zone, &field, excess.s, excess);
}

/// The speeds of a start that is too fast for a limit, while it brakes down to it.
fn braking_to(limit: f64, Scene { start, vehicle, .. }: &Scene) -> Option<Profile> {
    let gentler = Vehicle {
        max_accel: BRAKING_SHARE * vehicle.max_accel,
        max_jerk: BRAKING_SHARE * vehicle.max_jerk,
        ..*vehicle
    };
    let pace = Pace::new(start.speed?, start.accel.unwrap_or(0.0).max(0.0));
    slowing(pace, limit, &gentler)
}

/// The first place where the speed is over a limit. `lowest` is a lower bound of the limit on a
/// span, which is exact on a span of no length.
fn first_excess(
    path: &Subject,
    vehicle: &Vehicle,
    lowest: &dyn Fn(&TimedLeg, Span) -> f64,
) -> Option<Excess> {
    let jerk_doubt = if path.is_timing_sampled { vehicle.max_jerk } else { 0.0 };
    path.legs.iter().find_map(|timed| {
        let lowest = |span| lowest(timed, span);
        let mut phases = timed.profile.phases().iter();
        let (Pace { distance, speed, .. }, limit) =
            phases.find_map(|it| excess_in(it, [0.0, it.duration], jerk_doubt, &lowest))?;
        let point = timed.leg.at(distance).pose.position();
        Some(Excess { s: timed.from + distance, point, speed, limit })
    })
}

/// Searches a phase between two times from its beginning. Between two rows the true jerk may differ
/// from the phase's by twice `jerk_doubt`, and the speed by what that can add up to.
fn excess_in(
    phase: &Phase,
    [early, late]: [f64; 2],
    jerk_doubt: f64,
    lowest: &impl Fn(Span) -> f64,
) -> Option<(Pace, f64)> {
    let at = |t: f64| phase.start.after(t, phase.jerk);
    let slack = |t: f64| SPEED_ROUNDING + jerk_doubt * t * (phase.duration - t);
    let (span, middle) = ([at(early), at(late)], early.midpoint(late));
    let peak = Phase { start: span[0], duration: late - early, ..*phase }.peak_speed();
    if peak <= lowest(span) + slack(early).min(slack(late)) {
        return None;
    }
    if peak * (late - early) > RESOLUTION && early < middle && middle < late {
        let halves = [[early, middle], [middle, late]];
        return halves.into_iter().find_map(|half| excess_in(phase, half, jerk_doubt, lowest));
    }
    let (pace, most) = (at(middle), lowest([at(middle); 2]));
    (pace.speed > most + slack(middle)).then_some((pace, most))
}

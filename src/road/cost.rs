//! The cost of a motion where it lies on the road, beyond the effort that the control set charges.
//!
//! Costs are in ticks.

use super::attempt::Line;
use super::frame::LEAST_METRIC;
use super::lattice::RoadLattice;
use super::motion::FrenetMotion;
use super::occupancy::{MovingBox, Occupancy};
use super::problem::RoadProblem;
use crate::geometry::Compare;

/// The cost of a tick for each width off the line. A pass pays if it gains about a second in four.
pub(super) const OFF_LINE: f64 = 0.15;
/// The cost of a tick with no clearance, beside a still obstacle or around a moving one.
const CROWDED: f64 = 0.6;
/// The cost of a tick at twice the speed limit, which keeps an attempt's relaxation a last resort.
const SPEEDING: f64 = 4.0;
/// The seconds to keep behind a car, and the body lengths that are added so that they count at rest.
pub(super) const HEADWAY: f64 = 1.0;
const STANDING_GAP: f64 = 0.5;
/// The least clearance from traffic, in widths, which the optimisers need to stray from the lattice.
const TRAFFIC_CLEARANCE: f64 = 0.12;
/// The share of a cubic's peak curvature that does for the same shift once it is evened out.
const EVENED: f64 = 0.8;
/// The most by which the lattice may exceed full lock or the engine's pull. The optimisers mend that.
const MOST_EXCESS: f64 = 1.2;
/// The cells by which a via point may be missed: over half of one, so that some row passes it.
const VIA_SLACK: f64 = 0.6;
/// The places looked at along a motion, where the spacing of stations allows.
const SAMPLES: f64 = 12.0;
/// The most stations between those places. Bodies this far apart still overlap.
const LONGEST_STRIDE: f64 = 3.0;

/// The part of the cost that needs no look at the road: the time, and the distance from the line.
#[inline]
pub(super) fn plain(road: &RoadProblem, lattice: &RoadLattice, motion: &FrenetMotion) -> f64 {
    let FrenetMotion { from, to } = motion;
    let index = lattice.frame.index(0.5 * (from.station + to.station));
    let aside = 0.5 * (from.offset.abs() + to.offset.abs()) / road.body().width();
    let rate = lattice.cost_of_tick(index, 0.5 * (from.speed + to.speed)) + OFF_LINE * aside;
    rate * motion.duration() / lattice.scale.tick
}

/// The rest of the cost, or `None` if the motion is blocked, breaks a limit or misses a via point.
pub(super) fn surcharge(
    road: &RoadProblem,
    lattice: &RoadLattice,
    occupancy: &mut Occupancy,
    motion: &FrenetMotion,
) -> Option<f64> {
    let most_gain =
        lattice.attempt.dynamics.pull(motion.to.speed) * motion.duration() * MOST_EXCESS;
    if motion.to.speed - motion.from.speed > most_gain || misses_via(lattice, motion) {
        return None;
    }
    let rate = static_cost(road, lattice, motion)? + in_traffic(road, lattice, occupancy, motion)?;
    Some(rate * motion.duration() / lattice.scale.tick)
}

fn misses_via(lattice: &RoadLattice, motion: &FrenetMotion) -> bool {
    lattice.via.iter().any(|via| {
        let (along, slack) =
            (via.stations[0] - motion.from.station, VIA_SLACK * lattice.scale.cell);
        let allowed = via.offsets[0] - slack..=via.offsets[1] + slack;
        along > 0.0 && along <= motion.length() && !allowed.contains(&motion.offsets().at(along)[0])
    })
}

/// The mean cost of a tick, for bends, zones and still obstacles.
fn static_cost(road: &RoadProblem, lattice: &RoadLattice, motion: &FrenetMotion) -> Option<f64> {
    let (FrenetMotion { from, to }, RoadLattice { frame, attempt, scale, .. }) = (motion, lattice);
    let (length, offsets, zones) = (motion.length(), motion.offsets(), &road.problem.zones);
    if length <= 0.0 {
        return (from.offset == to.offset && from.slope == to.slope).then_some(0.0);
    }
    let stride = (length / (SAMPLES * frame.spacing)).clamp(1.0, LONGEST_STRIDE) * frame.spacing;
    let (count, mut total) = (f64::from((length / stride) as u32 + 1), 0.0);
    let sharpest = road.problem.limits.curvature * attempt.relaxation.lesser(MOST_EXCESS);
    // The lowest level stands for every lower speed.
    let over = |speed: f64, limit: f64| (speed / limit.greater(scale.speed)).greater(1.0);
    let is_too_fast = |over: f64| over * over > attempt.relaxation + 1e-9;
    let mut ahead = None;
    for sample in (0..=count as u32).rev() {
        let share = f64::from(sample) / count;
        let [offset, slope, bend] = offsets.at(share * length);
        let index = frame.index(from.station + share * length);
        let station = &frame.stations[index];
        let metric = 1.0 - station.curvature * offset;
        // A graph's curvature is y″ / (1 + y′²)^(3/2), here to first order.
        let curvature =
            (station.curvature / metric + EVENED * bend / (1.0 + 1.5 * slope * slope)).abs();
        if metric < LEAST_METRIC || curvature > sharpest {
            return None;
        }
        let (speed, point) = (motion.speed_at_share(share), || station.point(0.0, offset));
        let mut limit = attempt.dynamics.speed_for(curvature, station.rate.abs());
        if zones.has_speed_limits() {
            limit = limit.lesser(zones.speed_limit_near(point(), 0.0));
            // A narrow zone may lie between two places, and then holds for the slower of them.
            if let Some((next, next_speed)) = ahead.replace((point(), speed))
                && is_too_fast(over(
                    speed.lesser(next_speed),
                    zones.speed_limit_across([point(), next]),
                ))
            {
                return None;
            }
        }
        if zones.has_costs() {
            total += (zones.cost_at(point()) - 1.0) * speed / scale.top_speed();
        }
        // The motion before has answered for the first place, and the start is where it is.
        if sample > 0 || from.time > 0.0 && from.offset != to.offset {
            let over = over(speed, limit);
            if is_too_fast(over) {
                return None;
            }
            let clearance = frame.clearance(index, offset, slope)?;
            // A line that was fitted among the obstacles has all the clearance worth having.
            let counts = attempt.line == Line::Route || offset != 0.0;
            let crowding = if counts { crowding(road, clearance) } else { 0.0 };
            total += CROWDED * crowding * crowding + SPEEDING * (over - 1.0);
        }
    }
    Some(total / count)
}

/// The mean cost of a tick, for the nearness of moving obstacles.
fn in_traffic(
    road: &RoadProblem,
    lattice: &RoadLattice,
    occupancy: &mut Occupancy,
    motion: &FrenetMotion,
) -> Option<f64> {
    if !road.has_traffic() {
        return Some(0.0);
    }
    let (stations, offsets, body) = (motion.stations(), motion.offsets(), road.body());
    let (interval, mut total) = (occupancy.interval, 0.0);
    let least = (TRAFFIC_CLEARANCE + lattice.attempt.min_clearance).greater(0.0) * body.width();
    for instant in occupancy.between(motion.from.time, motion.to.time).rev() {
        let [station, speed, _] = stations.at(instant as f64 * interval - motion.from.time);
        let [offset, slope, _] =
            offsets.at((station - motion.from.station).lesser(motion.length()));
        let (position, axis) = lattice.frame.place(station, offset, slope);
        let own = MovingBox::body(body, position, axis, speed);
        let (headway, mut worst) = (HEADWAY * speed + STANDING_GAP * body.length(), 0.0);
        for other in occupancy.at(&road.traffic, instant) {
            if own.is_beyond(
                other,
                headway + (other.velocity.x.abs() + other.velocity.y.abs()) * interval,
            ) {
                continue;
            }
            let gaps = own.gaps(other, interval / 2.0);
            if gaps.best < least {
                return None;
            }
            let along = (1.0 - gaps.along / headway).clamp(0.0, 1.0);
            worst = worst.greater(along * crowding(road, gaps.across));
        }
        total += CROWDED * worst * worst;
    }
    Some(total * interval / motion.duration())
}

/// The share of the preferred clearance that is missing, from 0 to 1.
#[inline]
fn crowding(road: &RoadProblem, clearance: f64) -> f64 {
    (1.0 - clearance / road.preferred_clearance.greater(1e-9)).clamp(0.0, 1.0)
}

//! The motions that are no primitives: from a start that lies off the lattice, and into a goal.

use super::goal_box::GoalBox;
use super::lattice::RoadLattice;
use super::motion::{FrenetMotion, FrenetState};
use super::primitives::RoadPrimitives;

/// The level below which a car creeps. It has no room to reach the lattice, so it may go straight on.
const CREEPING_LEVEL: f64 = 3.0;
/// The factors by which a link may exceed the primitives' acceleration, and the top speed. A cubic
/// between two states overshoots a little, and the speed optimiser takes that out.
const ACCEL_EXCESS: f64 = 1.1;
const SPEED_EXCESS: f64 = 1.02;

/// The end of a motion, and its effort.
pub(super) type Successor = (FrenetState, f64);

/// Adds a link to each vertex that a primitive could reach from near `from`.
pub(super) fn entries(
    lattice: &RoadLattice,
    primitives: &RoadPrimitives,
    from: FrenetState,
    found: &mut Vec<Successor>,
) {
    let (scale, [most_ticks, most_shift, change]) = (lattice.scale, primitives.most);
    let [level, row] =
        [from.speed / scale.speed, from.offset / scale.cell].map(|it| it.round() as i32);
    let mut offer = |to| found.extend(link(lattice, primitives, FrenetMotion { from, to }));
    for ticks in 1..=most_ticks {
        let levels = (-change..=change)
            .map(|change| (level + change * ticks).clamp(0, scale.top_level.into()));
        let mut last = None;
        for speed in levels.filter(|&level| last.replace(level) != Some(level)) {
            let (speed, duration) = (f64::from(speed) * scale.speed, f64::from(ticks) * scale.tick);
            let station = from.station + duration * from.speed.midpoint(speed);
            if station <= from.station {
                continue;
            }
            let to = FrenetState { time: from.time + duration, station, speed, ..from };
            if ticks == 1 && from.speed < CREEPING_LEVEL * scale.speed {
                offer(FrenetState { offset: from.offset_straight_on(station), ..to });
            }
            // The limit on curvature would refuse the wider shifts of the short ones.
            let most_shift = most_shift.min(ticks * ticks);
            for row in row - most_shift..=row + most_shift {
                offer(FrenetState { offset: f64::from(row) * scale.cell, slope: 0.0, ..to });
            }
        }
    }
}

/// Adds the links into a goal, if that is within the reach of one primitive.
pub(super) fn exits(
    lattice: &RoadLattice,
    primitives: &RoadPrimitives,
    from: FrenetState,
    goal: &GoalBox,
    found: &mut Vec<Successor>,
) {
    let (scale, [most_ticks, _, change]) = (lattice.scale, primitives.most);
    let longest = (f64::from(most_ticks) + 0.5) * scale.tick;
    let distance = goal.stations[0] - from.station;
    let is_far = distance > (from.speed + scale.accel * longest / 2.0) * longest;
    if is_far || goal.times[0] - from.time > longest {
        return;
    }
    let within = |value: f64, [low, high]: [f64; 2]| value.min(high).max(low);
    let steady = 2.0 * distance / (from.speed + within(from.speed, goal.speeds));
    let ticks = (1..=most_ticks).map(|ticks| f64::from(ticks) * scale.tick);
    for duration in ticks.chain((steady > 0.0 && steady < longest).then_some(steady)) {
        let Some(time) = goal.nearest_time(from.time + duration) else { continue };
        let duration = time - from.time;
        for accel in (-change..=change).map(|it| f64::from(it) * scale.accel / f64::from(change)) {
            let mean = (from.speed + accel * duration / 2.0).max(from.speed / 2.0);
            let station = within(from.station + mean * duration, goal.stations);
            let speed = 2.0 * (station - from.station) / duration - from.speed;
            let speed = within(speed.clamp(0.0, scale.top_speed()), goal.speeds);
            // The link ends back on the line, or goes straight on.
            for (offset, slope) in [(0.0, 0.0), (from.offset_straight_on(station), from.slope)] {
                let Some(slope) = goal.slope(&lattice.frame, station, slope) else { continue };
                let offset = within(offset, goal.offsets);
                let to = FrenetState { time, station, speed, offset, slope };
                if duration > 0.0 && found.iter().all(|known| known.0 != to) {
                    found.extend(link(lattice, primitives, FrenetMotion { from, to }));
                }
            }
        }
    }
}

/// Any motion's end and effort, unless it needs too much acceleration or speed, or would roll back.
pub(super) fn link(
    lattice: &RoadLattice,
    primitives: &RoadPrimitives,
    motion: FrenetMotion,
) -> Option<Successor> {
    let RoadLattice { scale, attempt, .. } = lattice;
    let (stations, duration) = (motion.stations(), motion.duration());
    let [first, last] = [0.0, duration].map(|time| stations.at(time)[2]);
    let summit = if first * last < 0.0 { first / (first - last) } else { 0.5 };
    let midway = stations.at(summit * duration)[1];
    let most = (ACCEL_EXCESS * scale.accel).max(attempt.accel_share * attempt.dynamics.accel);
    let is_drivable = first.abs().max(last.abs()) <= most
        && (0.0..=SPEED_EXCESS * attempt.dynamics.speed).contains(&midway)
        && motion.length() >= 0.0;
    let unit = scale.speed / scale.tick;
    let squared_change = (first * first + first * last + last * last) / (3.0 * unit * unit);
    let drift = motion.length() * motion.from.slope.midpoint(motion.to.slope);
    let shift = (motion.to.offset - motion.from.offset - drift) / scale.cell;
    let effort = primitives.effort(duration / scale.tick, squared_change, shift);
    is_drivable.then_some((motion.to, effort))
}

//! The motions that are no primitives: from a start that lies off the lattice, and into a goal.

use super::layout::Layout;
use super::motion::{Motion, State};
use super::primitives::Primitives;
use super::target::Target;

/// A motion's end, and its effort.
pub(super) type Link = (State, f64);

/// To each vertex that a primitive could reach from near `from`.
pub(super) fn entries(
    layout: &Layout,
    primitives: &Primitives,
    from: State,
    found: &mut Vec<Link>,
) {
    let (scale, [most_ticks, most_shift, change]) = (layout.scale, primitives.most);
    let [level, row] =
        [from.speed / scale.speed, from.offset / scale.cell].map(|it| it.round() as i32);
    for ticks in 1..=most_ticks {
        let levels = (-change..=change)
            .map(|change| (level + change * ticks).clamp(0, scale.top_level.into()));
        let mut last = None;
        for speed in levels.filter(|&level| last.replace(level) != Some(level)) {
            let (speed, duration) = (f64::from(speed) * scale.speed, f64::from(ticks) * scale.tick);
            let station = from.station + duration * from.speed.midpoint(speed);
            if ticks == 1 && from.speed < 3.0 * scale.speed && station > from.station {
                // A car that creeps has no room to reach the lattice, so it may go straight on.
                let offset = from.offset + from.slope * (station - from.station);
                let to = State { time: from.time + duration, station, speed, offset, ..from };
                found.extend(link(layout, primitives, Motion { from, to }));
            }
            // The limit on curvature would refuse the wider shifts of the short ones.
            let most_shift = most_shift.min(ticks * ticks);
            for offset in
                (row - most_shift..=row + most_shift).map(|row| f64::from(row) * scale.cell)
            {
                let to = State { time: from.time + duration, station, speed, offset, slope: 0.0 };
                if station > from.station {
                    found.extend(link(layout, primitives, Motion { from, to }));
                }
            }
        }
    }
}

/// Into a goal, if that is within the reach of one primitive.
pub(super) fn exits(
    layout: &Layout,
    primitives: &Primitives,
    (from, goal): (State, &Target),
    found: &mut Vec<Link>,
) {
    let (scale, [most_ticks, _, change]) = (layout.scale, primitives.most);
    let longest = (f64::from(most_ticks) + 0.5) * scale.tick;
    let distance = goal.stations[0] - from.station;
    let is_far = distance > (from.speed + scale.accel * longest / 2.0) * longest;
    if is_far || goal.times[0] - from.time > longest {
        return;
    }
    let within = |value: f64, [low, high]: [f64; 2]| value.min(high).max(low);
    let steady = 2.0 * distance / (from.speed + within(from.speed, goal.speeds));
    let ticks = (1..=most_ticks).map(|ticks| f64::from(ticks) * scale.tick);
    let first = found.len();
    for duration in ticks.chain((steady > 0.0 && steady < longest).then_some(steady)) {
        let Some(time) = goal.nearest_time(from.time + duration) else { continue };
        let duration = time - from.time;
        for accel in (-change..=change).map(|it| f64::from(it) * scale.accel / f64::from(change)) {
            let mean = (from.speed + accel * duration / 2.0).max(from.speed / 2.0);
            let station = within(from.station + mean * duration, goal.stations);
            let top = scale.speed * f64::from(scale.top_level);
            let speed = 2.0 * (station - from.station) / duration - from.speed;
            let speed = within(speed.clamp(0.0, top), goal.speeds);
            // Back on the line, or straight on.
            let drifted = from.offset + from.slope * (station - from.station);
            for (offset, slope) in [(0.0, 0.0), (drifted, from.slope)] {
                let Some(slope) = goal.slope(&layout.frame, station, slope) else { continue };
                let to =
                    State { time, station, speed, offset: within(offset, goal.offsets), slope };
                if duration > 0.0 && found[first..].iter().all(|known| known.0 != to) {
                    found.extend(link(layout, primitives, Motion { from, to }));
                }
            }
        }
    }
}

/// `None` if the motion needs more acceleration than a primitive has, or would roll back.
pub(super) fn link(layout: &Layout, primitives: &Primitives, motion: Motion) -> Option<Link> {
    let (scale, stations, duration) = (layout.scale, motion.stations(), motion.duration());
    let [first, last] = [0.0, duration].map(|time| stations.at(time)[2]);
    let summit = if first * last < 0.0 { first / (first - last) } else { 0.5 };
    let midway = stations.at(summit * duration)[1];
    let most = (1.1 * scale.accel).max(layout.attempt.accel_share * layout.attempt.dynamics.accel);
    let is_drivable = first.abs().max(last.abs()) <= most
        && (0.0..=1.02 * layout.attempt.dynamics.speed).contains(&midway)
        && motion.length() >= 0.0;
    let unit = scale.speed / scale.tick;
    let squared_change = (first * first + first * last + last * last) / (3.0 * unit * unit);
    let drift = motion.length() * motion.from.slope.midpoint(motion.to.slope);
    let shift = (motion.to.offset - motion.from.offset - drift) / scale.cell;
    let effort = primitives.effort(duration / scale.tick, squared_change, shift);
    is_drivable.then_some((motion.to, effort))
}

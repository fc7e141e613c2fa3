//! What a motion costs where it lies, beyond the effort that the control set charges for it.

use super::attempt::Line;
use super::layout::Layout;
use super::motion::Motion;
use super::occupancy::{Occupancy, Occupant};
use super::problem::Problem;
use crate::geometry::Compare;

/// Per tick and per width off the line. A pass then pays if it gains about a second in four.
pub(super) const OFF_LINE: f64 = 0.15;
/// Per tick with no room to spare, beside a still obstacle or around a moving one.
const CROWDED: f64 = 0.6;
/// The seconds to keep behind a car.
pub(super) const HEADWAY: f64 = 1.0;
/// A cubic's curvature peaks at its ends, and this share of that peak does for the same shift.
const EVENED: f64 = 0.8;

/// The part that needs no look at the road: the time, and the distance from the line.
#[inline]
pub(super) fn plain(problem: &Problem, layout: &Layout, motion: &Motion) -> f64 {
    let Motion { from, to } = motion;
    let index = layout.frame.index(0.5 * (from.station + to.station));
    let aside = 0.5 * (from.offset.abs() + to.offset.abs()) / problem.body.width;
    let rate = layout.cost_of_tick(index, 0.5 * (from.speed + to.speed)) + OFF_LINE * aside;
    rate * motion.duration() / layout.scale.tick
}

/// The rest; `None` if the motion is blocked or breaks a limit.
pub(super) fn surcharge(
    problem: &Problem,
    layout: &Layout,
    occupancy: &mut Occupancy,
    motion: &Motion,
) -> Option<f64> {
    let (offsets, speeds) = (motion.offsets(), [motion.from.speed, motion.to.speed]);
    if speeds[1] - speeds[0] > layout.attempt.dynamics.pull(speeds[1]) * motion.duration() * 1.2 {
        return None;
    }
    for via in &layout.via {
        let (along, slack) = (via.stations[0] - motion.from.station, 0.6 * layout.scale.cell);
        let allowed = via.offsets[0] - slack..=via.offsets[1] + slack;
        if along > 0.0 && along <= motion.length() && !allowed.contains(&offsets.at(along)[0]) {
            return None;
        }
    }
    let rate =
        on_the_ground(problem, layout, motion)? + in_traffic(problem, layout, occupancy, motion)?;
    Some(rate * motion.duration() / layout.scale.tick)
}

/// The mean cost of a tick, for bends, zones and still obstacles.
fn on_the_ground(problem: &Problem, layout: &Layout, motion: &Motion) -> Option<f64> {
    let (Motion { from, to }, Layout { frame, attempt, scale, .. }) = (motion, layout);
    let (length, offsets, body) = (motion.length(), motion.offsets(), &problem.body);
    if length <= 0.0 {
        return (from.offset == to.offset && from.slope == to.slope).then_some(0.0);
    }
    // Bodies three stations apart still overlap.
    let stride = (length / (12.0 * frame.spacing)).clamp(1.0, 3.0) * frame.spacing;
    let (count, mut total) = (f64::from((length / stride) as u32 + 1), 0.0);
    // How much faster it is midway than at a constant acceleration.
    let surge = (1.5 * length / motion.duration() - 0.75 * (from.speed + to.speed)).greater(0.0);
    let sharpest = problem.limits.curvature * attempt.overdrive.lesser(1.2);
    for sample in (0..=count as u32).rev() {
        let share = f64::from(sample) / count;
        let [offset, slope, bend] = offsets.at(share * length);
        let index = frame.index(from.station + share * length);
        let station = &frame.stations[index];
        let squeeze = 1.0 - station.curvature * offset;
        let curvature =
            (station.curvature / squeeze + EVENED * bend / (1.0 + 1.5 * slope * slope)).abs();
        if squeeze < 0.3 || curvature > sharpest {
            return None;
        }
        let ends = from.speed * from.speed * (1.0 - share) + to.speed * to.speed * share;
        let speed = ends.sqrt() + 4.0 * share * (1.0 - share) * surge;
        let mut limit = attempt.dynamics.speed_for(curvature, station.rate.abs());
        let point = station.point(0.0, offset);
        limit = limit.lesser(problem.zones.speed_limit_near(point, 0.0));
        if problem.zones.has_costs() {
            let extra = problem.zones.cost_at(point) - 1.0;
            total += extra * speed / (scale.speed * f64::from(scale.top_level));
        }
        // The lowest level stands for every lower speed.
        let over = (speed / limit.greater(scale.speed)).greater(1.0);
        // The motion before has answered for the first place, and the start is where it is.
        if sample > 0 || from.time > 0.0 && from.offset != to.offset {
            if over * over > attempt.overdrive + 1e-9 {
                return None;
            }
            let room = frame.room(index, offset, slope)?;
            let crowding = (1.0 - room / body.clearance.greater(1e-9)).greater(0.0);
            // A centre line has all the room that was worth having.
            let crowding =
                if attempt.line == Line::Route || offset != 0.0 { crowding } else { 0.0 };
            total += CROWDED * crowding * crowding + 4.0 * (over - 1.0);
        }
    }
    Some(total / count)
}

/// The mean cost of a tick, for the nearness of moving obstacles.
fn in_traffic(
    problem: &Problem,
    layout: &Layout,
    occupancy: &mut Occupancy,
    motion: &Motion,
) -> Option<f64> {
    if !problem.has_traffic() {
        return Some(0.0);
    }
    let (stations, offsets, body) = (motion.stations(), motion.offsets(), &problem.body);
    let (interval, mut total) = (occupancy.interval, 0.0);
    let least = (0.12 + layout.attempt.spare).greater(0.0) * body.width;
    for instant in occupancy.between(motion.from.time, motion.to.time).rev() {
        let [station, speed, _] = stations.at(instant as f64 * interval - motion.from.time);
        let [offset, slope, _] =
            offsets.at((station - motion.from.station).lesser(motion.length()));
        let (position, axis) = layout.frame.place(station, offset, slope);
        let own = Occupant::body(body, position, axis, speed);
        let (headway, mut worst) = (HEADWAY * speed + 0.5 * body.length, 0.0);
        for other in occupancy.at(&problem.traffic, instant) {
            if own.is_beyond(other, headway + other.velocity.abs().sum() * interval) {
                continue;
            }
            let gaps = own.gaps(other, interval / 2.0);
            if gaps.best < least {
                return None;
            }
            let along = (1.0 - gaps.along / headway).clamp(0.0, 1.0);
            let across = (1.0 - gaps.across / body.clearance.greater(1e-9)).clamp(0.0, 1.0);
            worst = worst.greater(along * across);
        }
        total += CROWDED * worst * worst;
    }
    Some(total * interval / motion.duration())
}

//! The path as the check sees it. A file's path is judged by its rows, which a controller follows.

use std::borrow::Cow;

use super::violation::{Rule, Violations, exceeds};
use crate::curve::Piece;
use crate::geometry::{Pose, wrap};
use crate::trajectory::{CurveState, FileRow, Leg, Pace, Path, Phase, Profile, TimedLeg};
use crate::vehicle::Vehicle;

/// How far a row may lie from its file's exact curve, in metres, radians and 1/m.
const OFF_CURVE: f64 = 1e-4;
/// Metres trimmed from each end of a leg, so that rounding takes in nothing from beyond a stop.
const TRIM: f64 = 1e-7;
/// The most metres by which the vehicle's place between two rows may be in doubt. With a jerk of at
/// most j, and rows t seconds apart, that doubt is under j·t³/32.
const MOST_DOUBT: f64 = 0.25;
/// The most seconds, or metres per second, that a row may state. It keeps the sums finite.
const LARGEST: f64 = 1e9;

/// The legs that are judged, and how exactly they are known.
pub(super) struct Subject<'a> {
    /// Where the legs' frame lies in the scene.
    pub origin: Pose,
    pub legs: Cow<'a, [TimedLeg]>,
    pub is_timed: bool,
    /// Whether the curve is interpolated between rows.
    pub is_curve_sampled: bool,
    /// Whether the speeds are interpolated between rows.
    pub is_timing_sampled: bool,
}

impl<'a> Subject<'a> {
    /// `None`, with a violation, if a file's rows do not describe a path.
    pub fn of(path: &'a Path, vehicle: &Vehicle, found: &mut Violations) -> Option<Self> {
        let exact = |legs| Self {
            origin: path.origin(),
            legs,
            is_timed: path.is_timed(),
            is_curve_sampled: false,
            is_timing_sampled: false,
        };
        let Some(file) = path.file_rows() else { return Some(exact(path.legs().into())) };
        let rows = &file.rows;
        let is_timed = rows.iter().any(|row| row.timing.is_some());
        if let Some((index, message)) = first_malformed(rows, is_timed, vehicle.max_jerk) {
            let s = rows[..index].last().map_or(0.0, |row| row.s);
            found.add(Rule::Curve, &format!("samples[{index}]"), s, message);
            return None;
        }
        let curve = file.has_exact_curve.then(|| legs_by_gear(path));
        let (mut legs, mut index) = (Vec::new(), 0);
        for run in rows.chunk_by(|before, next| before.s < next.s) {
            let leg = match &curve {
                Some(curve) if run.len() > 1 => part_of(curve, run),
                _ => interpolated_curve(run),
            };
            if let Some(stray) = run.iter().position(|row| !lies_on(&leg, row, run[0].s)) {
                let field = format!("samples[{}]", index + stray);
                found.add(
                    Rule::Curve,
                    &field,
                    run[stray].s,
                    "its pose, curvature or direction is off the curve of `pieces`",
                );
                return None;
            }
            let departure = run[0].timing.map_or(0.0, |[t, _]| t);
            let profile = interpolated_profile(run, vehicle.max_jerk);
            legs.push(TimedLeg { from: run[0].s, ..TimedLeg::new(leg, profile, departure) });
            index += run.len();
        }
        let is_curve_sampled = !file.has_exact_curve;
        Some(Self { is_timed, is_curve_sampled, is_timing_sampled: true, ..exact(legs.into()) })
    }

    /// The path's own curve, to be held to all the limits whether or not it is timed.
    pub fn curve_of(path: &Path) -> Self {
        let standing = |leg| TimedLeg::new(leg, Profile::default(), 0.0);
        Self {
            origin: path.origin(),
            legs: Leg::split(path.motions()).into_iter().map(standing).collect(),
            is_timed: true,
            is_curve_sampled: false,
            is_timing_sampled: false,
        }
    }

    pub fn last(&self) -> &TimedLeg {
        &self.legs[self.legs.len() - 1]
    }

    /// The distance along the path at which it ends.
    pub fn length(&self) -> f64 {
        self.last().from + self.last().leg.length
    }
}

/// The index of the first row that no path could have, and what is wrong with it.
fn first_malformed(
    rows: &[FileRow],
    is_timed: bool,
    max_jerk: f64,
) -> Option<(usize, &'static str)> {
    if rows.is_empty() {
        return Some((0, "the file has no rows"));
    }
    rows.iter().enumerate().find_map(|(index, row)| {
        let before = &rows[index.saturating_sub(1)];
        let ([t, speed], [earlier, _]) =
            (row.timing.unwrap_or_default(), before.timing.unwrap_or_default());
        let seconds = t - earlier;
        let message = if row.timing.is_some() != is_timed {
            "the row lacks the `t` and `speed` that others have"
        } else if [row.s, t, speed].into_iter().any(|it| exceeds(it, LARGEST)) || speed < 0.0 {
            "the row's `s`, `t` or `speed` is missing or out of range"
        } else if row.s < before.s || t < earlier {
            "the row's `s` or `t` falls"
        } else if is_timed && row.s > before.s && t <= earlier {
            "the vehicle gets to the row in no time"
        } else if row.s > before.s && row.gear != before.gear {
            "the gear changes with no stop"
        } else if (row.s - before.s).min(max_jerk * seconds * seconds * seconds / 32.0) > MOST_DOUBT
        {
            "the row is too far from the one before to judge the timing; write rows closer together"
        } else {
            return None;
        };
        Some((index, message))
    })
}

/// The path's curve from one change of gear to the next, each with the distance at which it begins.
fn legs_by_gear(path: &Path) -> Vec<(f64, Leg)> {
    let legs = path.motions().chunk_by(|before, after| before.gear == after.gear).map(Leg::new);
    legs.scan(0.0, |driven, leg| Some((std::mem::replace(driven, *driven + leg.length), leg)))
        .collect()
}

/// The part of an exact curve that rows from one stop to the next cover.
fn part_of(curve: &[(f64, Leg)], run: &[FileRow]) -> Leg {
    let [first, last] = [run[0].s, run[run.len() - 1].s];
    let begun = curve.partition_point(|(from, _)| *from <= first.midpoint(last));
    let (from, leg) = &curve[begun.saturating_sub(1)];
    leg.part(first - from + TRIM..last - from - TRIM)
}

/// A clothoid from each row to the next.
fn interpolated_curve(run: &[FileRow]) -> Leg {
    let pieces = run.windows(2).map(|pair| {
        let length = pair[1].s - pair[0].s;
        let rate = (pair[1].curvature - pair[0].curvature) / length;
        (pair[0].pose, Piece { rate, ..Piece::arc(pair[0].curvature, length) })
    });
    // The last row is a piece of no length, so that the leg ends on it.
    let last = &run[run.len() - 1];
    let rate = pieces.clone().next_back().map_or(0.0, |(_, piece)| piece.rate);
    let end = (last.pose, Piece { rate, ..Piece::arc(last.curvature, 0.0) });
    let start = CurveState { pose: run[0].pose, curvature: run[0].curvature, rate: 0.0 };
    Leg::of_pieces(run[0].gear, start, pieces.chain([end]))
}

fn lies_on(leg: &Leg, row: &FileRow, from: f64) -> bool {
    let pose = leg.at(row.s - from).pose;
    // A baseline's curvature may jump right at a row, so either side will do.
    let [before, after] = [-2.0, 1.0].map(|side| leg.at(row.s - from + side * TRIM).curvature);
    let wheel = row.curvature - row.curvature.max(before.min(after)).min(before.max(after));
    let misses = [pose.distance(row.pose), wrap(pose.heading - row.pose.heading), wheel];
    row.gear == leg.gear && !misses.into_iter().any(|miss| exceeds(miss, OFF_CURVE))
}

/// A phase from each row to the next. It meets both speeds, and the distance too if a jerk within
/// the limit allows that: cubic Hermite interpolation.
fn interpolated_profile(run: &[FileRow], max_jerk: f64) -> Profile {
    let [departure, _] = run[0].timing.unwrap_or_default();
    let pace = |row: &FileRow| {
        let [t, speed] = row.timing.unwrap_or_default();
        Pace { time: t - departure, distance: row.s - run[0].s, speed, accel: 0.0 }
    };
    let phases = run.windows(2).filter(|pair| pair[0].timing.is_some()).map(|pair| {
        let (start, end) = (pace(&pair[0]), pace(&pair[1]));
        let duration = end.time - start.time;
        let excess = duration * start.speed.midpoint(end.speed) - (end.distance - start.distance);
        let jerk = (12.0 * excess / (duration * duration * duration)).clamp(-max_jerk, max_jerk);
        let accel = (end.speed - start.speed) / duration - jerk * duration / 2.0;
        Phase { start: Pace { accel, ..start }, duration, jerk }
    });
    Profile::of_phases(phases.collect(), pace(&run[run.len() - 1]))
}

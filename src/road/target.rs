//! Goals and via points as boxes in the frame.

use std::f64::consts::PI;

use super::frame::{Frame, band};
use super::polyline::abreast;
use super::problem::{Goal, Problem};
use crate::geometry::{Point, Pose, wrap};
use crate::polygon::edges;
use crate::scene::{Endpoint, GoalRegion};

pub(super) const ANY: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
/// Beyond this angle to the line, in radians, a pose has no useful slope.
pub(super) const STEEPEST: f64 = 1.2;

/// A range of each of the lattice's states.
#[derive(Debug, Clone, Copy)]
pub(super) struct Target {
    pub stations: [f64; 2],
    pub offsets: [f64; 2],
    /// The middle heading in the plane, and how far from it the heading may be.
    pub heading: (f64, f64),
    pub speeds: [f64; 2],
    pub times: [f64; 2],
    pub time_step: Option<f64>,
    pub curvature: Option<f64>,
    /// Where exactly, if the stations and offsets are one point.
    pub position: Option<Point>,
}

impl Target {
    /// Of the slopes that the target allows at a station, the nearest to `wanted`.
    pub fn slope(&self, frame: &Frame, station: f64, wanted: f64) -> Option<f64> {
        let (middle, spread) = self.heading;
        let turn = wrap(middle - frame.stations[frame.index(station)].pose.heading);
        let room = if spread >= PI { spread } else { (0.7 * spread).max(spread - 0.1) };
        let own = if wanted == 0.0 { 0.0 } else { libm::atan(wanted) };
        let nearest = own.clamp(turn - room, turn + room);
        (nearest.abs() < STEEPEST).then(|| if nearest == own { wanted } else { libm::tan(nearest) })
    }

    /// The allowed time nearest to `time`, if there is one.
    pub fn nearest_time(&self, time: f64) -> Option<f64> {
        let [first, last] = self.times;
        let Some(step) = self.time_step else { return Some(time.clamp(first, last)) };
        let [first, last] = [(first / step - 1e-9).ceil(), (last / step + 1e-9).floor()];
        (first <= last).then(|| (time / step).round().clamp(first, last) * step)
    }

    fn around(place: Pose, pose: Pose, room: f64, spread: f64) -> Self {
        Self {
            stations: [place.x; 2],
            offsets: [place.y - 0.6 * room, place.y + 0.6 * room],
            heading: (pose.heading, spread.min(PI)),
            speeds: [0.0, f64::INFINITY],
            times: [0.0, f64::INFINITY],
            time_step: None,
            curvature: None,
            position: (room == 0.0).then_some(pose.position()),
        }
    }
}

/// Where the drive may end. A frame that leads to a pose ends abreast of it.
pub(super) fn goals(problem: &Problem, goal: &Goal, frame: &Frame, fineness: f64) -> Vec<Target> {
    match goal {
        Goal::Pose(_, end) => vec![of_pose(end, frame)],
        Goal::Regions(regions) => regions
            .iter()
            .filter_map(|region| of_region(region, problem, frame, fineness))
            .collect(),
    }
}

fn of_pose(end: &Endpoint, frame: &Frame) -> Target {
    let (place, total) = (frame.locate(end.pose, frame.stations.len() - 1), frame.length());
    let room = (end.tolerance.position - (place.x - total).abs()).max(0.0);
    let target = Target::around(place, end.pose, room, end.tolerance.heading);
    Target {
        stations: [(total - 0.6 * room).max(total / 2.0), total],
        speeds: end.speed.map_or(target.speeds, |speed| [speed; 2]),
        curvature: end.curvature,
        ..target
    }
}

/// The via points in order; `None` if the frame does not pass one.
pub(super) fn via(problem: &Problem, frame: &Frame) -> Option<Vec<Target>> {
    let line: Vec<_> = frame.stations.iter().map(|station| station.pose.position()).collect();
    let mut passed = 0;
    let targets = problem.via.iter().map(|via| {
        let pose = Pose::new(via.x, via.y, via.heading.unwrap_or(0.0));
        passed += abreast(&line[passed..], pose.position(), None, band(&problem.body))?.0;
        let spread = if via.heading.is_some() { via.tolerance.heading } else { PI };
        Some(Target::around(frame.locate(pose, passed), pose, via.tolerance.position, spread))
    });
    targets.collect()
}

/// A box of stations and offsets well inside a region, if the frame meets it.
fn of_region(
    region: &GoalRegion,
    problem: &Problem,
    frame: &Frame,
    fineness: f64,
) -> Option<Target> {
    let [slowest, fastest] = region.speed;
    let inset = 0.02 * (fastest - slowest.max(0.0)).min(10.0);
    let [right, left] = region.heading.unwrap_or([-PI, PI]);
    let anywhere = Target {
        stations: [0.0, frame.length()],
        offsets: ANY,
        heading: (right.midpoint(left), (left - right) / 2.0),
        speeds: [if slowest > 0.0 { slowest + inset } else { 0.0 }, fastest - inset],
        times: region.time,
        time_step: region.time_step,
        curvature: None,
        position: None,
    };
    if region.polygon.is_empty() {
        return Some(anywhere);
    }
    let polygon: Vec<_> = region.polygon.iter().map(|&corner| Point::from(corner)).collect();
    let parts = 4.0 * fineness * fineness;
    let (step, reach) = (frame.spacing / parts, band(&problem.body));
    let section = |index: usize| {
        let (point, axis) = frame.place(index as f64 * step, 0.0, 0.0);
        let local = |corner: Point| {
            Point::new(axis.dot(&(corner - point)) - region.ahead, axis.perp(&(corner - point)))
        };
        let crossings =
            edges(&polygon).map(|edge| edge.map(local)).filter(|[a, b]| (a.x > 0.0) != (b.x > 0.0));
        let crossings = crossings.map(|[a, b]| a.y - a.x * (b.y - a.y) / (b.x - a.x));
        let mut crossings: Vec<_> = crossings.collect();
        crossings.sort_by(f64::total_cmp);
        let inside =
            crossings.as_chunks::<2>().0.iter().map(|span| span.map(|y| y.clamp(-reach, reach)));
        inside.filter(|[low, high]| low < high).min_by(|a, b| aside(*a).total_cmp(&aside(*b)))
    };
    let sections: Vec<_> = (0..=parts as usize * (frame.stations.len() - 1)).map(section).collect();
    // The best section is wide, and near the line.
    let merit = |[low, high]: [f64; 2]| (high - low).min(problem.body.width) - aside([low, high]);
    let met = sections.iter().enumerate().filter_map(|(index, span)| Some((index, (*span)?)));
    let (best, [low, high]) = met.max_by(|a, b| merit(a.1).total_cmp(&merit(b.1)))?;
    let half = (0.3 * (high - low)).min(0.4 * problem.body.width);
    let middle = 0.0_f64.clamp(low + 1.5 * half, high - 1.5 * half);
    let holds = |span: &&Option<[f64; 2]>| {
        span.is_some_and(|[low, high]| low < middle - 1.2 * half && middle + 1.2 * half < high)
    };
    let first = best - sections[..best].iter().rev().take_while(holds).count();
    let last = best + sections[best + 1..].iter().take_while(holds).count();
    let [first, last] = [first, last].map(|index| index as f64 * step);
    let inset = (0.1 * (last - first)).min(0.1 * problem.body.length)
        / (fineness * fineness * fineness * fineness);
    let offsets = [middle - half, middle + half];
    let stations = [if first > 0.0 { first + inset } else { 0.0 }, last - inset];
    (last > 0.0).then_some(Target { stations, offsets, ..anywhere })
}

fn aside([low, high]: [f64; 2]) -> f64 {
    0.0_f64.clamp(low, high).abs()
}

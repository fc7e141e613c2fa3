//! Goals and via points as boxes in the frame.

use std::f64::consts::PI;

use super::frame::{FrenetFrame, band};
use super::polyline::abreast;
use super::problem::{Goal, RoadProblem};
use super::qp::ANY;
use crate::geometry::{Point, Pose, Vector, wrap};
use crate::polygon::edges;
use crate::scene::{Endpoint, GoalRegion, Tolerance};
use crate::world::Body;

/// The angle to the line, in radians, beyond which a pose has no useful slope.
pub(super) const STEEPEST: f64 = 1.2;
/// The half side of the box in a tolerance's circle, as a share of the radius. It is under √½.
const INSCRIBED: f64 = 0.6;
/// The share of a heading's tolerance that is used, and the most radians left for the optimiser.
const USED_SPREAD: f64 = 0.7;
const SPARE_SPREAD: f64 = 0.1;
/// The share of a region's speeds, of at most so many m/s, that is left at each end for the optimiser.
const SPEED_INSET: [f64; 2] = [0.02, 10.0];
/// The share of a region's length, of at most a body length, that is left at each end likewise.
const STATION_INSET: f64 = 0.1;
/// The cuts across a region for each station, so that one shorter than the spacing is still met.
const CUTS: f64 = 4.0;
/// The most that a region's box reaches to either side, in the region's widths and the body's.
const HALF_WIDTH: [f64; 2] = [0.3, 0.4];
/// The half widths from the box's middle to the region's side: at its best cut, and at any other.
const SIDE_DISTANCE: [f64; 2] = [1.5, 1.2];

/// A goal or a via point, as a range of each of the lattice's states.
#[derive(Debug, Clone, Copy)]
pub(super) struct GoalBox {
    pub stations: [f64; 2],
    pub offsets: [f64; 2],
    /// The middle heading in the plane, and how far from it the heading may be.
    pub heading: (f64, f64),
    pub speeds: [f64; 2],
    pub times: [f64; 2],
    pub time_step: Option<f64>,
    pub curvature: Option<f64>,
    /// The exact position, if the stations and offsets are one point.
    pub position: Option<Point>,
}

impl GoalBox {
    /// The slope nearest to `wanted` that the box allows at a station.
    pub fn slope(&self, frame: &FrenetFrame, station: f64, wanted: f64) -> Option<f64> {
        let (middle, spread) = self.heading;
        let turn = wrap(middle - frame.stations[frame.index(station)].pose.heading);
        let used =
            if spread >= PI { spread } else { (USED_SPREAD * spread).max(spread - SPARE_SPREAD) };
        let own = if wanted == 0.0 { 0.0 } else { libm::atan(wanted) };
        let nearest = own.clamp(turn - used, turn + used);
        (nearest.abs() < STEEPEST).then(|| if nearest == own { wanted } else { libm::tan(nearest) })
    }

    /// The allowed time nearest to `time`, if there is one.
    pub fn nearest_time(&self, time: f64) -> Option<f64> {
        let [first, last] = self.times;
        let Some(step) = self.time_step else { return Some(time.clamp(first, last)) };
        let [first, last] = [(first / step - 1e-9).ceil(), (last / step + 1e-9).floor()];
        (first <= last).then(|| (time / step).round().clamp(first, last) * step)
    }

    /// The box for a tolerance around a pose, which lies at `place` in the frame.
    fn around(place: Pose, pose: Pose, radius: f64, spread: f64) -> Self {
        Self {
            stations: [place.x; 2],
            offsets: [place.y - INSCRIBED * radius, place.y + INSCRIBED * radius],
            heading: (pose.heading, spread.min(PI)),
            speeds: [0.0, f64::INFINITY],
            times: [0.0, f64::INFINITY],
            time_step: None,
            curvature: None,
            position: (radius == 0.0).then_some(pose.position()),
        }
    }
}

/// The boxes in which the path may end. A frame that leads to a pose ends abreast of it.
pub(super) fn goals(
    road: &RoadProblem,
    goal: &Goal,
    frame: &FrenetFrame,
    fineness: f64,
) -> Vec<GoalBox> {
    match goal {
        Goal::Pose(_, end) => vec![of_pose(end, frame)],
        Goal::Regions(regions) => regions
            .iter()
            .filter_map(|region| of_region(region, road.body(), frame, fineness))
            .collect(),
    }
}

fn of_pose(end: &Endpoint, frame: &FrenetFrame) -> GoalBox {
    let (place, total) = (frame.locate(end.pose, frame.stations.len() - 1), frame.length());
    let radius = (end.tolerance.position - (place.x - total).abs()).max(0.0);
    let around = GoalBox::around(place, end.pose, radius, end.tolerance.heading);
    GoalBox {
        stations: [(total - INSCRIBED * radius).max(total / 2.0), total],
        speeds: end.speed.map_or(around.speeds, |speed| [speed; 2]),
        curvature: end.curvature,
        ..around
    }
}

/// The via points in order, or `None` if the frame does not pass one.
pub(super) fn via(road: &RoadProblem, frame: &FrenetFrame) -> Option<Vec<GoalBox>> {
    let line: Vec<_> = frame.stations.iter().map(|station| station.pose.position()).collect();
    let mut passed = 0;
    let boxes = road.problem.via.iter().map(|via| {
        let (pose, Tolerance { position, heading }) = (via.at.pose, via.tolerance);
        passed += abreast(&line[passed..], pose.position(), None, band(road.body()))?.0;
        Some(GoalBox::around(frame.locate(pose, passed), pose, position, heading))
    });
    boxes.collect()
}

/// A box of stations and offsets well inside a region, if the frame meets it.
fn of_region(
    region: &GoalRegion,
    body: &Body,
    frame: &FrenetFrame,
    fineness: f64,
) -> Option<GoalBox> {
    let [slowest, fastest] = region.speed;
    let inset = SPEED_INSET[0] * (fastest - slowest.max(0.0)).min(SPEED_INSET[1]);
    let [right, left] = region.heading.unwrap_or([-PI, PI]);
    let [stations, offsets] = if region.polygon.is_empty() {
        [[0.0, frame.length()], ANY]
    } else {
        inscribed(region, body, frame, fineness)?
    };
    Some(GoalBox {
        stations,
        offsets,
        heading: (right.midpoint(left), (left - right) / 2.0),
        speeds: [if slowest > 0.0 { slowest + inset } else { 0.0 }, fastest - inset],
        times: region.time,
        time_step: region.time_step,
        curvature: None,
        position: None,
    })
}

/// The stations and offsets of a box in a region's polygon. It grows along the line from the cut
/// across the polygon that is widest and nearest to the line.
fn inscribed(
    region: &GoalRegion,
    body: &Body,
    frame: &FrenetFrame,
    fineness: f64,
) -> Option<[[f64; 2]; 2]> {
    let polygon: Vec<_> = region.polygon.iter().map(|&corner| Point::from(corner)).collect();
    let parts = CUTS * fineness * fineness;
    let step = frame.spacing / parts;
    let cut_at =
        |index| cut(&polygon, frame.place(index as f64 * step, 0.0, 0.0), region.ahead, band(body));
    let cuts: Vec<_> = (0..=parts as usize * (frame.stations.len() - 1)).map(cut_at).collect();
    let merit = |[low, high]: [f64; 2]| (high - low).min(body.width()) - aside([low, high]);
    let met = cuts.iter().enumerate().filter_map(|(index, span)| Some((index, (*span)?)));
    let (best, [low, high]) = met.max_by(|a, b| merit(a.1).total_cmp(&merit(b.1)))?;
    let half = (HALF_WIDTH[0] * (high - low)).min(HALF_WIDTH[1] * body.width());
    let [at_best, at_others] = SIDE_DISTANCE.map(|halves| halves * half);
    let middle = 0.0_f64.clamp(low + at_best, high - at_best);
    let holds = |span: &&Option<[f64; 2]>| {
        span.is_some_and(|[low, high]| low < middle - at_others && middle + at_others < high)
    };
    let first = best - cuts[..best].iter().rev().take_while(holds).count();
    let last = best + cuts[best + 1..].iter().take_while(holds).count();
    let [first, last] = [first, last].map(|index| index as f64 * step);
    let inset = STATION_INSET * (last - first).min(body.length())
        / (fineness * fineness * fineness * fineness);
    let stations = [if first > 0.0 { first + inset } else { 0.0 }, last - inset];
    (last > 0.0).then_some([stations, [middle - half, middle + half]])
}

/// The offsets within `reach` at which a line across the road, `ahead` of a point, is inside a
/// polygon. Of several spans, it is the nearest to the point.
fn cut(
    polygon: &[Point],
    (point, axis): (Point, Vector),
    ahead: f64,
    reach: f64,
) -> Option<[f64; 2]> {
    let local = |at: Point| Point::new(axis.dot(&(at - point)) - ahead, axis.perp(&(at - point)));
    let crossing =
        edges(polygon).map(|edge| edge.map(local)).filter(|[a, b]| (a.x > 0.0) != (b.x > 0.0));
    let mut offsets: Vec<_> =
        crossing.map(|[a, b]| a.y - a.x * (b.y - a.y) / (b.x - a.x)).collect();
    offsets.sort_by(f64::total_cmp);
    let inside = offsets.as_chunks::<2>().0.iter().map(|span| span.map(|y| y.clamp(-reach, reach)));
    inside.filter(|[low, high]| low < high).min_by(|a, b| aside(*a).total_cmp(&aside(*b)))
}

/// The distance from the line to a span of offsets.
fn aside([low, high]: [f64; 2]) -> f64 {
    0.0_f64.clamp(low, high).abs()
}

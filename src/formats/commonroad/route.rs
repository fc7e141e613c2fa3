//! The route through the lanelet graph, from the start to a goal and on along the lane.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::lanelets::Lanelet;
use crate::geometry::{Point, Pose, bearing, length, wrap};
use crate::polygon::{contains, to_edge};

/// The costs, in metres of road, of a change of lane; and of a lanelet that lies a metre to the
/// side of a pose, or a radian off its heading.
const LANE_CHANGE: f64 = 20.0;
const ASIDE: f64 = 10.0;
const ASKEW: f64 = 100.0;
/// The seconds over which the route changes lane, and the least metres.
const CHANGE_TIME: f64 = 4.0;
const CHANGE_LENGTH: f64 = 20.0;

/// A place on a lanelet.
#[derive(Debug, Clone, Copy)]
pub(super) struct Place {
    pub lanelet: usize,
    /// How far along it lies, as a share of the lanelet's length.
    pub share: f64,
    /// How badly it suits what was looked for.
    pub misfit: f64,
}

/// The places on the lanelets under a point that run its way, or else the one that suits it best.
pub(super) fn places(lanelets: &[Lanelet], point: Point, heading: Option<f64>) -> Vec<Place> {
    let place = |(index, lanelet): (usize, &Lanelet)| {
        let links =
            lanelet.centre.windows(2).map(|pair| to_edge(point, pair[0], pair[1])).enumerate();
        let (edge, link) = links.min_by(|a, b| length(a.1).total_cmp(&length(b.1)))?;
        let [from, to] = [edge, edge + 1].map(|at| lanelet.centre[at]);
        let askew = heading.map_or(0.0, |heading| wrap(bearing(to - from) - heading).abs());
        let share =
            (lanelet.distances[edge] + length(point + link - from)) / lanelet.length().max(1e-9);
        let is_under = askew < 0.8 && contains(&lanelet.outline(), point);
        Some((
            is_under,
            Place { lanelet: index, share, misfit: ASIDE * length(link) + ASKEW * askew },
        ))
    };
    let mut all: Vec<_> = lanelets.iter().enumerate().filter_map(place).collect();
    all.sort_by(|a, b| b.0.cmp(&a.0).then(a.1.misfit.total_cmp(&b.1.misfit)));
    let count = all.iter().filter(|place| place.0).count().max(1);
    all.into_iter().take(count).map(|place| place.1).collect()
}

/// The lanelets of the cheapest way from a start to a goal, and those two, if there is a way.
pub(super) fn shortest(
    lanelets: &[Lanelet],
    starts: &[Place],
    goals: &[Place],
) -> Option<(Vec<usize>, [Place; 2])> {
    // Costs are to a lanelet's end, so that they are never negative.
    let rest = |place: &Place| (1.0 - place.share) * lanelets[place.lanelet].length();
    let mut parents = vec![None::<(f64, usize)>; lanelets.len()];
    let entry = |cost: f64, lanelet: usize, parent: usize| {
        Reverse((cost.max(0.0).to_bits(), lanelet, parent))
    };
    let mut open: BinaryHeap<_> =
        starts.iter().map(|it| entry(it.misfit + rest(it), it.lanelet, it.lanelet)).collect();
    while let Some(Reverse((cost, index, parent))) = open.pop() {
        if parents[index].is_some() {
            continue;
        }
        let (cost, lanelet) = (f64::from_bits(cost), &lanelets[index]);
        parents[index] = Some((cost, parent));
        open.extend(
            lanelet
                .successors
                .iter()
                .map(|&next| entry(cost + lanelets[next].length(), next, index)),
        );
        let beside = lanelet.neighbours.iter().flatten().filter(|it| it.is_same_way);
        open.extend(beside.map(|it| entry(cost + LANE_CHANGE, it.index, index)));
    }
    let reached =
        goals.iter().filter_map(|it| Some((parents[it.lanelet]?.0 - rest(it) + it.misfit, *it)));
    let (_, goal) = reached.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let back = |&index: &usize| parents[index].map(|it| it.1).filter(|&parent| parent != index);
    let mut way: Vec<_> = std::iter::successors(Some(goal.lanelet), back).collect();
    way.reverse();
    let start = *starts.iter().find(|start| start.lanelet == way[0])?;
    Some((way, [start, goal]))
}

/// Adds `distance` metres of lane, as straight on as the road allows, and no dead end if possible.
pub(super) fn drive_on(lanelets: &[Lanelet], way: &mut Vec<usize>, mut distance: f64) {
    let awkwardness = |&index: &usize| {
        let (lanelet, last) = (&lanelets[index], lanelets[index].centre.len() - 1);
        let [first, end] =
            [0, last - 1].map(|at| bearing(lanelet.centre[at + 1] - lanelet.centre[at]));
        let ends_soon = lanelet.successors.is_empty() && lanelet.length() < 30.0;
        wrap(end - first).abs() + if ends_soon { 2.0 } else { 0.0 }
    };
    let mut is_used = vec![false; lanelets.len()];
    while distance > 0.0 {
        let last = way[way.len() - 1];
        is_used[last] = true;
        let fresh = lanelets[last].successors.iter().copied().filter(|&next| !is_used[next]);
        let Some(next) = fresh.min_by(|a, b| awkwardness(a).total_cmp(&awkwardness(b))) else {
            return;
        };
        distance -= lanelets[next].length();
        way.push(next);
    }
}

/// The centre lines of a way, blended where it changes lane.
pub(super) fn line(
    lanelets: &[Lanelet],
    way: &[usize],
    [start, goal]: [Place; 2],
    speed: f64,
) -> Vec<[f64; 2]> {
    let mut points: Vec<Point> = Vec::new();
    for abreast in way.chunk_by(|&from, to| !lanelets[from].successors.contains(to)) {
        let [first, last] = [0, abreast.len() - 1].map(|at| abreast[at]);
        let (from, to) = (&lanelets[first], &lanelets[last]);
        if first == last {
            points.extend(&from.centre);
            continue;
        }
        let change = (CHANGE_TIME * speed).max(CHANGE_LENGTH) * (abreast.len() - 1) as f64;
        let begins = if first == start.lanelet { start.share } else { 0.0 };
        let latest = if last == goal.lanelet && goal.share > begins { goal.share } else { 1.0 };
        let span = (change / to.length()).min(latest - begins).max(1e-6);
        let count = to.length().clamp(8.0, 2000.0) as u32;
        points.extend((0..=count).map(|index| {
            let share = f64::from(index) / f64::from(count);
            let done = ((share - begins) / span).clamp(0.0, 1.0);
            from.at(share).lerp(&to.at(share), done * done * (3.0 - 2.0 * done))
        }));
    }
    points.dedup_by(|a, b| length(*a - *b) < 0.01);
    points.into_iter().map(Into::into).collect()
}

/// The pose on a line that lies nearest to a point.
pub(super) fn nearest_pose(line: &[[f64; 2]], point: Point) -> Option<Pose> {
    let poses = line.windows(2).map(|pair| {
        let [a, b] = [pair[0], pair[1]].map(Point::from);
        Pose::at(point + to_edge(point, a, b), bearing(b - a))
    });
    poses.min_by(|a, b| length(a.position() - point).total_cmp(&length(b.position() - point)))
}

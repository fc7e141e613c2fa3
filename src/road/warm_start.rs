//! The first guesses of the two optimisers, made from a way through the lattice.

use std::f64::consts::PI;

use super::attempt::Line;
use super::frame::LEAST_METRIC;
use super::goal_box::GoalBox;
use super::jerk_step::{EndConditions, JerkStep};
use super::lattice::RoadLattice;
use super::motion::FrenetState;
use super::path_optimiser::{PathOptimiser, SplineRole};
use super::problem::RoadProblem;
use super::reference_point::{PoseBounds, ReferencePoint};
use super::search::FrenetPath;
use super::spline::{CurvatureSpline, PIECE_SIZES, piece_count};
use crate::geometry::{Pose, bearing, wrap};

/// The ticks of driving, besides a body length, by which the speed optimiser may move the end.
const END_LEEWAY: f64 = 0.4;
/// The shortest piece, and the shortest last piece, as shares of the usual. Less is ill conditioned.
const SHORTEST_PIECE: f64 = 0.02;
const SHORTEST_LAST_PIECE: f64 = 0.1;
/// The seconds of driving that make a path's smoothing length, so that faster paths are smoother.
const SMOOTHING_TIME: f64 = 0.6;
/// The share of a heading's tolerance that is used, and the most radians left for the last correction.
const USED_SPREAD: f64 = 0.9;
const SPARE_SPREAD: f64 = 0.03;
/// The longest step of constant jerk, in ticks, and the fewest steps, which a start and a stop need.
const STEP_TICKS: f64 = 0.5;
const LEAST_STEPS: f64 = 8.0;
/// The share of a step by which a motion may run over, so that rounding adds no step.
const STEP_OVERRUN: f64 = 0.01;

/// A way through the lattice, and the stations of the nodes of the path that is made from it.
#[derive(Debug)]
pub(super) struct WarmStart {
    pub lattice: RoadLattice,
    pub way: FrenetPath,
    /// The stations between which the path may end.
    ending: [f64; 2],
    stations: Vec<f64>,
}

impl WarmStart {
    pub fn new(road: &RoadProblem, lattice: RoadLattice, way: FrenetPath) -> Self {
        let (end, goal) = (way.motions[way.motions.len() - 1].to, &lattice.goals[way.goal]);
        let leeway = road.body().length() + END_LEEWAY * end.speed * lattice.scale.tick;
        let last_via = lattice.via.last().map_or(0.0, |via| via.stations[0]).min(end.station);
        let soonest = (end.station - leeway).max(end.station / 2.0).max(last_via);
        let (frame, first) = (&lattice.frame, lattice.frame.index(end.station));
        let beyond = first + 1..=frame.index(end.station + leeway);
        let free = beyond.take_while(|&at| frame.clearance(at, end.offset, end.slope).is_some());
        let latest = (free.last().unwrap_or(first).max(1) as f64 * frame.spacing).max(soonest);
        let ending =
            [soonest, latest].map(|station| station.clamp(goal.stations[0], goal.stations[1]));
        Self { lattice, way, ending, stations: Vec::new() }
    }

    fn goal(&self) -> &GoalBox {
        &self.lattice.goals[self.way.goal]
    }

    fn end(&self) -> FrenetState {
        self.way.motions[self.way.motions.len() - 1].to
    }

    /// Takes a centre line as the path, and says so, if the way never leaves it.
    pub fn adopt(&mut self, line: &CurvatureSpline) -> bool {
        let is_on_line = self.way.motions.iter().all(|motion| motion.to.offset.abs() < 1e-6);
        self.stations = line.0.iter().map(|node| node.distance).collect();
        is_on_line && self.lattice.via.is_empty() && self.lattice.attempt.line == Line::Centre
    }

    /// The path optimiser, set to follow the way.
    pub fn path_optimiser(&mut self, road: &RoadProblem) -> PathOptimiser {
        let nodes = self.nodes(road);
        let guesses = nodes.iter().enumerate().map(|(index, &(station, via))| {
            let is_ending = station >= self.ending[0] || index == nodes.len() - 1;
            self.guess(road, station, if is_ending { Some(self.goal()) } else { via })
        });
        let (poses, points): (Vec<_>, _) = guesses.unzip();
        self.stations = nodes.iter().map(|node| node.0).collect();
        PathOptimiser::new(road, &poses, points, SplineRole::Path)
    }

    /// The station of each node of the path, with the via point that it stands for. They are evenly
    /// spaced between the via points and the first and last places to end.
    fn nodes(&self, road: &RoadProblem) -> Vec<(f64, Option<&GoalBox>)> {
        let total = self.ending[1];
        let spacing = total / piece_count(road.body(), self.lattice.attempt.fineness, total) as f64;
        let via = self.lattice.via.iter().map(|via| (via.stations[0].min(total), Some(via)));
        let mut nodes = vec![(0.0, None)];
        for (station, via) in via.chain(self.ending.map(|station| (station, None))) {
            let from = nodes[nodes.len() - 1].0;
            let is_needless =
                via.is_none() && station < total && total - station < SHORTEST_LAST_PIECE * spacing;
            if station - from > SHORTEST_PIECE * spacing && !is_needless {
                let count = ((station - from) / spacing).round().max(1.0);
                let at = |index: u32| from + (station - from) * f64::from(index) / count;
                nodes.extend((1..count as u32).map(|index| (at(index), None)));
                nodes.push((station, via));
            }
        }
        nodes
    }

    /// The first pose and the reference point of the node at a station, which may have to lie in a box.
    fn guess(
        &self,
        road: &RoadProblem,
        station: f64,
        within: Option<&GoalBox>,
    ) -> (Pose, ReferencePoint) {
        let (RoadLattice { frame, attempt, .. }, state) = (&self.lattice, self.state_at(station));
        let (point, direction) = frame.place(station, state.offset, state.slope);
        let (line, heading) = (&frame.stations[frame.index(station)], bearing(direction));
        let metric = (1.0 - line.curvature * state.offset).max(LEAST_METRIC);
        let end_speeds = [road.start_speed(), self.goal().speeds[0]];
        let least = attempt.dynamics.least_speed(end_speeds, [station, self.ending[1] - station]);
        let reference = ReferencePoint {
            point,
            bending: [line.curvature / metric, line.rate],
            smoothing: (PIECE_SIZES * road.body().size).max(SMOOTHING_TIME * state.speed),
            speeds: [least, state.speed],
            time: road.has_traffic().then_some(state.time),
            bounds: within.map(|within| self.pose_bounds(within, state.station, heading)),
        };
        (Pose::at(within.and_then(|it| it.position).unwrap_or(point), heading), reference)
    }

    fn pose_bounds(&self, within: &GoalBox, station: f64, heading: f64) -> PoseBounds {
        let ((middle, spread), (on_line, _)) =
            (within.heading, self.lattice.frame.place(station, 0.0, 0.0));
        let spread = if spread >= PI {
            f64::INFINITY
        } else {
            (USED_SPREAD * spread).max(spread - SPARE_SPREAD)
        };
        PoseBounds {
            pose: Pose::at(within.position.unwrap_or(on_line), heading + wrap(middle - heading)),
            offsets: if within.position.is_some() { [0.0; 2] } else { within.offsets },
            headings: [-spread, spread],
            curvature: within.curvature,
        }
    }

    /// The way's state at a station. Beyond its end, it goes on as it ended.
    fn state_at(&self, station: f64) -> FrenetState {
        let motions = &self.way.motions;
        if let Some(motion) = motions.get(motions.partition_point(|it| it.to.station < station)) {
            return motion.reaching(station);
        }
        let (end, [low, high]) = (self.end(), self.goal().offsets);
        FrenetState { station, offset: end.offset_straight_on(station).clamp(low, high), ..end }
    }

    /// The distance along the optimised path that stands for a station.
    fn distance(&self, path: &CurvatureSpline, station: f64) -> f64 {
        let next = self.stations.partition_point(|&at| at < station).clamp(1, path.0.len() - 1);
        let [from, to] =
            [next - 1, next].map(|index| (self.stations[index], path.0[index].distance));
        from.1 + (to.1 - from.1) * ((station - from.0) / (to.0 - from.0)).min(1.0)
    }

    /// The way's own speeds along the optimised path.
    pub fn steps(&self, road: &RoadProblem, path: &CurvatureSpline) -> Vec<JerkStep> {
        let (RoadLattice { scale, attempt, .. }, end) = (&self.lattice, self.end());
        let longest = (STEP_TICKS * scale.tick / attempt.fineness).min(end.time / LEAST_STEPS);
        let mut steps: Vec<JerkStep> = Vec::new();
        for motion in &self.way.motions {
            let (is_wait, stations) = (motion.length() <= 0.0, motion.stations());
            if let Some(wait) = steps.last_mut().filter(|last| last.is_wait && is_wait) {
                wait.duration += motion.duration();
                continue;
            }
            let count = (motion.duration() / longest - STEP_OVERRUN).ceil().max(1.0);
            let count = if is_wait { 1.0 } else { count };
            let duration = motion.duration() / count;
            steps.extend((0..count as u32).map(|index| {
                let elapsed = f64::from(index) * duration;
                let [station, speed, accel] = stations.at(elapsed);
                let (distance, time) = (self.distance(path, station), motion.from.time + elapsed);
                JerkStep { time, distance, speed, accel, jerk: 0.0, duration, is_wait }
            }));
        }
        let (time, distance, speed) = (end.time, self.distance(path, end.station), end.speed);
        steps.push(JerkStep { time, distance, speed, ..JerkStep::default() });
        (steps[0].speed, steps[0].accel) = (road.start_speed(), road.start.accel);
        steps
    }

    /// The conditions that the speeds along the optimised path have to end in.
    pub fn end_conditions(&self, road: &RoadProblem, path: &CurvatureSpline) -> EndConditions {
        let (speeds, [soonest, latest]) =
            (self.lattice.envelope[self.lattice.frame.index(self.end().station)], self.ending);
        // An exact heading or curvature holds only at the path's end, so the speeds must end there too.
        let may_end_early =
            soonest < latest && self.goal().heading.1 > 0.0 && self.goal().curvature.is_none();
        let least = if may_end_early { self.distance(path, soonest) } else { path.length() };
        EndConditions {
            distances: [least, path.length()],
            ceiling: if road.cruise_speed.is_some() { speeds.easy } else { speeds.ceiling },
            goal: *self.goal(),
        }
    }
}

//! From a way through the lattice to the first guesses of the two optimisers.

use super::aim::{Aim, Pin};
use super::attempt::Line;
use super::layout::Layout;
use super::motion::State;
use super::problem::Problem;
use super::reference::{least_speed, piece_count, spare};
use super::search::Way;
use super::shaping::Shaping;
use super::spline::Spline;
use super::steps::{Arrival, Step};
use super::target::Target;
use crate::geometry::{Pose, bearing, wrap};

/// A way, and the stations of the nodes of the path that is made from it.
#[derive(Debug)]
pub(super) struct Handover {
    pub layout: Layout,
    pub way: Way,
    /// The stations between which the drive may end.
    ending: [f64; 2],
    stations: Vec<f64>,
}

impl Handover {
    pub fn new(problem: &Problem, layout: Layout, way: Way) -> Self {
        let (end, goal) = (way.motions[way.motions.len() - 1].to, &layout.goals[way.goal]);
        // The speed's optimiser may end this far from where the lattice does.
        let leeway = problem.body.length + 0.4 * end.speed * layout.scale.tick;
        let last_via = layout.via.last().map_or(0.0, |via| via.stations[0]).min(end.station);
        let soonest = (end.station - leeway).max(end.station / 2.0).max(last_via);
        let (frame, first) = (&layout.frame, layout.frame.index(end.station));
        let beyond = first + 1..=frame.index(end.station + leeway);
        let free = beyond.take_while(|&index| frame.room(index, end.offset, end.slope).is_some());
        let latest = (free.last().unwrap_or(first).max(1) as f64 * frame.spacing).max(soonest);
        let ending =
            [soonest, latest].map(|station| station.clamp(goal.stations[0], goal.stations[1]));
        Self { layout, way, ending, stations: Vec::new() }
    }

    pub fn goal(&self) -> &Target {
        &self.layout.goals[self.way.goal]
    }

    /// Takes a centre line as the path, if the way never leaves it.
    pub fn adopt(&mut self, line: &Spline) -> bool {
        let is_on_line = self.way.motions.iter().all(|motion| motion.to.offset.abs() < 1e-6);
        self.stations = line.0.iter().map(|node| node.distance).collect();
        is_on_line && self.layout.via.is_empty() && self.layout.attempt.line == Line::Centre
    }

    /// The path's optimiser, set to follow the way.
    pub fn shaping(&mut self, problem: &Problem) -> Shaping {
        let (Layout { frame, attempt, .. }, total) = (&self.layout, self.ending[1]);
        let spacing = total / piece_count(problem, attempt, total) as f64;
        // Each via point has a node of its own, and so has the first place to end.
        let via = self.layout.via.iter().map(|via| (via.stations[0].min(total), Some(via)));
        let mut nodes = vec![(0.0, None)];
        for (station, target) in via.chain(self.ending.map(|station| (station, None))) {
            let from = nodes[nodes.len() - 1].0;
            let is_needless =
                target.is_none() && station < total && total - station < 0.1 * spacing;
            if station - from > 0.02 * spacing && !is_needless {
                let count = ((station - from) / spacing).round().max(1.0);
                let at = |index: u32| from + (station - from) * f64::from(index) / count;
                nodes.extend((1..count as u32).map(|index| (at(index), None)));
                nodes.push((station, target));
            }
        }
        let (last, end_speeds) = (nodes.len() - 1, [problem.start_speed(), self.goal().speeds[0]]);
        let guesses = nodes.iter().enumerate().map(|(index, &(station, via))| {
            let state = self.state_at(station);
            let (point, direction) = frame.place(station, state.offset, state.slope);
            let line = &frame.stations[frame.index(station)];
            let is_ending = station >= self.ending[0] || index == last;
            let target = if is_ending { Some(self.goal()) } else { via };
            let pin = target.map(|target| self.pin(target, &state, bearing(direction)));
            let aim = Aim {
                point,
                bending: [
                    line.curvature / (1.0 - line.curvature * state.offset).max(0.3),
                    line.rate,
                ],
                smoothing: (0.6 * problem.body.size).max(0.6 * state.speed),
                speeds: [least_speed(attempt, end_speeds, [station, total - station]), state.speed],
                time: problem.has_traffic().then_some(state.time),
                pin,
            };
            let exact = target.and_then(|target| target.position);
            (Pose::at(exact.unwrap_or(point), bearing(direction)), aim)
        });
        let (poses, aims): (Vec<_>, _) = guesses.unzip();
        self.stations = nodes.iter().map(|node| node.0).collect();
        Shaping::new(problem, &poses, aims, Some(spare(problem)))
    }

    fn pin(&self, target: &Target, state: &State, heading: f64) -> Pin {
        let (middle, spread) = target.heading;
        let on_line = self.layout.frame.place(state.station, 0.0, 0.0).0;
        let spread = if spread >= std::f64::consts::PI {
            f64::INFINITY
        } else {
            (0.9 * spread).max(spread - 0.03)
        };
        Pin {
            pose: Pose::at(target.position.unwrap_or(on_line), heading + wrap(middle - heading)),
            offsets: if target.position.is_some() { [0.0; 2] } else { target.offsets },
            headings: [-spread, spread],
            curvature: target.curvature,
        }
    }

    /// Beyond the way's end, it goes on as it ended.
    fn state_at(&self, station: f64) -> State {
        let motions = &self.way.motions;
        let Some(motion) = motions.get(motions.partition_point(|it| it.to.station < station))
        else {
            let end = motions[motions.len() - 1].to;
            let offset = end.offset + end.slope * (station - end.station);
            let [low, high] = self.goal().offsets;
            return State { station, offset: offset.clamp(low, high), ..end };
        };
        motion.reaching(station)
    }

    /// The way's own speeds along the path, and where they have to end.
    pub fn steps(&self, problem: &Problem, path: &Spline) -> (Vec<Step>, Arrival) {
        let distance = |station: f64| {
            let next = self.stations.partition_point(|&at| at < station).clamp(1, path.0.len() - 1);
            let [from, to] =
                [next - 1, next].map(|index| (self.stations[index], path.0[index].distance));
            from.1 + (to.1 - from.1) * ((station - from.0) / (to.0 - from.0)).min(1.0)
        };
        let (Layout { scale, attempt, frame, paces, .. }, goal) = (&self.layout, self.goal());
        let end = self.way.motions[self.way.motions.len() - 1].to;
        let longest = (0.5 * scale.tick / attempt.fineness).min(end.time / 8.0);
        let mut steps: Vec<Step> = Vec::new();
        for motion in &self.way.motions {
            let (is_wait, stations) = (motion.length() <= 0.0, motion.stations());
            if let Some(wait) = steps.last_mut().filter(|last| last.is_wait && is_wait) {
                wait.duration += motion.duration();
                continue;
            }
            let count =
                if is_wait { 1.0 } else { (motion.duration() / longest - 0.01).ceil().max(1.0) };
            let duration = motion.duration() / count;
            steps.extend((0..count as u32).map(|index| {
                let elapsed = f64::from(index) * duration;
                let [station, speed, accel] = stations.at(elapsed);
                let (distance, time) = (distance(station), motion.from.time + elapsed);
                Step { time, distance, speed, accel, jerk: 0.0, duration, is_wait }
            }));
        }
        let last = Step {
            time: end.time,
            distance: distance(end.station),
            speed: end.speed,
            ..Step::default()
        };
        steps.push(last);
        (steps[0].speed, steps[0].accel) =
            (problem.start_speed(), problem.start.accel.unwrap_or(0.0));
        let is_free = self.ending[0] < self.ending[1];
        let pace = paces[frame.index(end.station)];
        let arrival = Arrival {
            distances: [
                if is_free { distance(self.ending[0]) } else { path.length() },
                path.length(),
            ],
            ceiling: if problem.cruise_speed.is_some() { pace.easy } else { pace.ceiling },
            goal: *goal,
        };
        (steps, arrival)
    }
}

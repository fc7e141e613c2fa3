//! Timing one path among traffic.
//!
//! The search knows only the blocks met so far. Its answer goes to the sound test, whose contacts
//! give further blocks, until an answer passes. So traffic that is never in the way costs one test.

use super::course::{Block, Course, Station};
use super::safe_intervals::quickest_drives;
use crate::geometry::Pose;
use crate::order::sort_by_number;
use crate::scene::Scene;
use crate::trajectory::{Path, TimedLeg};
use crate::world::tracks::{DriveSpan, Traffic};

/// The least room beyond the margin, in metres. It covers a controller that takes the pace between
/// rows 5 cm apart to be even.
pub(super) const LEAST_ROOM: f64 = 0.02;
/// The room that is kept if it can be, as a share of the body's width, unless the vehicle says.
const USUAL_ROOM: f64 = 0.15;
/// Places to wait, and blocks around a contact, are this share of the body's length apart.
const SPACING: f64 = 0.25;
const MAX_STATIONS: f64 = 200.0;
/// How many blocks are sought on each side of a contact.
const SPREAD: i32 = 3;
/// A block is made this many seconds longer at both ends, so that each round gains something.
const PADDING: f64 = 0.1;
/// Rounds of search and test, for each amount of room.
const MAX_ROUNDS: u32 = 100;

pub(super) enum TimingProgress {
    /// With the work done, in microseconds or so.
    Working(u32),
    Timed(Path),
    Blocked,
}

/// Where and when the vehicle would run into a mover.
#[derive(Debug, Clone, Copy)]
pub(super) struct Meeting {
    pub mover: usize,
    pub at: Station,
    pub time: f64,
}

#[derive(Debug)]
pub(super) struct Timing {
    course: Course,
    stations: Vec<Station>,
    spacing: f64,
    traffic: Traffic,
    /// Each mover alone, with the room that is kept from it.
    movers: Vec<Traffic>,
    is_tight: bool,
    rounds: u32,
    first_met: Option<Meeting>,
}

/// The room beyond the margin that a driver would leave to traffic.
pub(super) fn usual_room(scene: &Scene) -> f64 {
    let [[_, right], [_, left]] = scene.vehicle.outline().extent();
    let asked = scene.vehicle.preferred_clearance.map(|it| it - scene.vehicle.margin);
    asked.unwrap_or(USUAL_ROOM * (left - right)).max(LEAST_ROOM)
}

impl Timing {
    /// The path was planned round the movers in `avoided`, and passes `refuge`.
    pub fn new(path: Path, scene: &Scene, avoided: &[usize], refuge: Option<Pose>) -> Self {
        let [[back, _], [nose, _]] = scene.vehicle.outline().extent();
        let spacing = SPACING * (nose - back);
        let apart = spacing.max(path.length() / MAX_STATIONS);
        let refuge = refuge.map(|pose| path.nearest(pose).s);
        let (traffic, course) = (Traffic::new(scene, path.origin()), Course::new(path, scene));
        let mut stations = Vec::new();
        for (index, TimedLeg { leg, from, .. }) in course.legs().iter().enumerate() {
            let count = (leg.length / apart).floor().max(1.0);
            let refuge = refuge.map(|s| s - from).filter(|&it| 0.0 < it && it < leg.length);
            stations.extend((0..=count as u32).map(|step| {
                let even = leg.length * (f64::from(step) / count);
                let is_inner = step > 0 && f64::from(step) < count;
                let is_near = |it: &f64| is_inner && (it - even).abs() < leg.length / count / 2.0;
                course.station(index, refuge.filter(is_near).unwrap_or(even))
            }));
        }
        let usual = usual_room(scene);
        let room = |mover| if avoided.contains(&mover) { LEAST_ROOM } else { usual };
        let movers = (0..traffic.movers().len()).map(|it| traffic.only(it, room(it))).collect();
        let is_tight = usual <= LEAST_ROOM;
        Self { course, stations, spacing, traffic, movers, is_tight, rounds: 0, first_met: None }
    }

    /// With no traffic.
    pub fn path(&self) -> &Path {
        &self.course.path
    }

    /// One round of search and test. A stop counts as `stop_penalty` seconds.
    pub fn step(&mut self, stop_penalty: f64, most_delay: f64) -> TimingProgress {
        self.rounds += 1;
        let (found, edges) =
            quickest_drives(&self.course, &self.stations, stop_penalty, most_delay);
        let work = 50 + 4 * edges + 5 * self.movers.len() as u32;
        let Some(drives) = found.filter(|_| self.rounds <= MAX_ROUNDS) else {
            return if self.give_up_room(most_delay) {
                TimingProgress::Working(work)
            } else {
                TimingProgress::Blocked
            };
        };
        let mut is_clear = true;
        // Those that stay longest first: one that rules the path out spares the test of the others.
        let mut movers: Vec<usize> = (0..self.movers.len()).collect();
        let gone = |mover: &usize| self.traffic.movers()[*mover].lifetime()[1];
        sort_by_number(&mut movers, |mover| -gone(mover));
        for mover in movers {
            let Some(contact) = self.first_contact(mover, &drives) else { continue };
            self.block(mover, contact);
            is_clear = false;
            if self.course.least_delay(self.stations[0], 0.0) > most_delay {
                break;
            }
        }
        if !is_clear {
            return TimingProgress::Working(work);
        }
        let (path, legs) = (self.path(), drives.into_iter().map(|(_, leg)| leg).collect());
        TimingProgress::Timed(Path::of_legs(
            path.origin(),
            path.motions().to_vec(),
            &self.course.vehicle,
            legs,
        ))
    }

    /// Begins again with the least room, unless that is so already or could not help.
    fn give_up_room(&mut self, most_delay: f64) -> bool {
        let is_squarely_blocked = |block: &Block| {
            let blocked = self.traffic.only(block.mover, LEAST_ROOM);
            let blocked = blocked.blocked_times(self.course.pose(block.at), 0.0);
            blocked
                .iter()
                .any(|&[from, to]| from <= block.at.earliest && to > block.at.earliest + most_delay)
        };
        let long = self.course.blocks().iter().filter(|it| it.times[1] - it.times[0] > most_delay);
        if self.is_tight || long.into_iter().any(is_squarely_blocked) {
            return false;
        }
        self.movers = (0..self.movers.len()).map(|it| self.traffic.only(it, LEAST_ROOM)).collect();
        self.course.forget_blocks();
        (self.is_tight, self.rounds) = (true, 0);
        true
    }

    /// Where and when the drives, with the waits between them, first meet a mover.
    fn first_contact(
        &self,
        mover: usize,
        drives: &[(Station, TimedLeg)],
    ) -> Option<(Station, f64)> {
        let (traffic, mut arrival) = (&self.movers[mover], 0.0);
        let [born, gone] = traffic.movers()[0].lifetime();
        for (from, timed) in drives {
            let standing = DriveSpan::standing([arrival, timed.departure]);
            arrival = timed.arrival();
            if arrival < born || standing.times[0] > gone {
                continue;
            }
            if let Some(contact) = traffic.first_contact(standing, |_| self.course.pose(*from)) {
                return Some((*from, contact.time));
            }
            let distance = |time: f64| timed.pace_when(time).distance;
            let speed = self.course.limits[from.leg][0].speed * (1.0 + 1e-3);
            let curvature = self.course.vehicle.max_curvature;
            let driving = DriveSpan { times: [timed.departure, arrival], speed, curvature };
            if let Some(contact) =
                traffic.first_contact(driving, |t| timed.leg.at(distance(t)).pose)
            {
                let along = from.distance + distance(contact.time);
                let length = self.course.legs()[from.leg].leg.length;
                return Some((self.course.station(from.leg, along.min(length)), contact.time));
            }
        }
        None
    }

    /// Records what the mover blocks at a contact, and at the stations to either side.
    fn block(&mut self, mover: usize, (at, time): (Station, f64)) {
        self.first_met.get_or_insert(Meeting { mover, at, time });
        self.course.add(Block { at, times: [time - PADDING, time + PADDING], mover });
        self.block_at(mover, at);
        let next = self.stations.partition_point(|it| it.s < at.s) as i32;
        for (first, way) in [(next, 1), (next - 1, -1)] {
            for index in (0..SPREAD).map(|step| first + way * step) {
                let station = usize::try_from(index).ok().and_then(|it| self.stations.get(it));
                if !station.copied().is_some_and(|at| self.block_at(mover, at)) {
                    break;
                }
            }
        }
        // On a long path the stations are too far apart to outline a mover.
        if let Some(before) = self.course.station_at(at.s - self.spacing / 2.0) {
            self.block_at(mover, before);
        }
    }

    /// Returns whether the mover ever blocks the station.
    fn block_at(&mut self, mover: usize, at: Station) -> bool {
        let known = self.course.between(at.s.next_down(), at.s);
        if known.iter().any(|it| it.mover == mover && it.times[1] - it.times[0] > 2.001 * PADDING) {
            return true;
        }
        let blocked = self.movers[mover].blocked_times(self.course.pose(at), 0.0);
        for &[from, to] in &blocked {
            self.course.add(Block { at, times: [from - PADDING, to + PADDING], mover });
        }
        !blocked.is_empty()
    }

    /// The first meeting with the mover that holds the vehicle up for longest.
    pub fn worst(&self) -> Option<Meeting> {
        let (mut added, mut before) = (vec![(0.0, None); self.movers.len()], 0.0);
        for (&Block { at, mover, .. }, delay) in self.course.hold_ups(self.stations[0], 0.0) {
            added[mover].1.get_or_insert(Meeting { mover, at, time: at.earliest + before });
            added[mover].0 += delay - std::mem::replace(&mut before, delay);
        }
        let worst = added.into_iter().max_by(|a: &(f64, _), b| a.0.total_cmp(&b.0));
        worst.and_then(|(_, met)| met).or(self.first_met)
    }
}

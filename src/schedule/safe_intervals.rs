//! Safe interval path planning (Phillips and Likhachev) along one path, among its known blocks.
//!
//! A node is the vehicle at rest at a station, as early as may be within one safe interval. An edge
//! is a wait and then a drive to rest, so it brakes and pulls away as a car does. Edges are worked
//! out only when they are the most promising.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::course::{Course, Station};
use super::slowing::slowed;
use crate::order::sort_by_number;
use crate::trajectory::{Pace, Profile, TimedLeg, quickest};

/// How many of the gaps in the traffic an edge may wait for.
const MAX_GAPS: usize = 3;
/// The most edges that one search works out, in some ten milliseconds.
const MAX_EDGES: u32 = 3000;
/// A departure is this many seconds after the one that would graze a block.
const JUST_AFTER: f64 = 1e-6;

struct Node {
    /// An index among the stations.
    station: usize,
    /// When it may leave, and by when it must.
    ready: f64,
    safe_until: f64,
    /// What its stops so far count as, in seconds.
    penalty: f64,
    /// The node before, and when and how it drove from there.
    drive: Option<(usize, f64, Profile)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    /// The node is the goal.
    Arrived,
    /// Wait, and drive to this station at full speed.
    Quick(Reverse<usize>),
    /// Drive to the leg's end without waiting.
    Slow,
}

pub(super) struct Search<'a> {
    course: &'a Course,
    /// In order, with both ends of every leg.
    stations: &'a [Station],
    /// What a stop that the path does not make anyway counts as, in seconds.
    stop_penalty: f64,
    most_delay: f64,
    nodes: Vec<Node>,
    /// By a bound on delay and penalty in hundredths of a second, and then the latest node first.
    open: BinaryHeap<Reverse<(u64, Reverse<usize>, Edge)>>,
    /// The least time and penalty, by station and the bits of its safe interval's end.
    reached: BTreeMap<(usize, u64), f64>,
    pub edges: u32,
}

impl<'a> Search<'a> {
    pub fn new(
        course: &'a Course,
        stations: &'a [Station],
        stop_penalty: f64,
        most_delay: f64,
    ) -> Self {
        let (nodes, open, reached) = Default::default();
        Self { course, stations, stop_penalty, most_delay, nodes, open, reached, edges: 0 }
    }

    /// Each drive from rest to rest, with the station at which it begins.
    pub fn run(&mut self) -> Option<Vec<(Station, TimedLeg)>> {
        self.reach(0, 0.0, 0.0, None);
        while let Some(Reverse((_, Reverse(node), edge))) = self.open.pop() {
            self.edges += 1;
            match edge {
                Edge::Arrived => return Some(self.drives_to(node)),
                _ if self.edges > MAX_EDGES => break,
                Edge::Quick(Reverse(to)) => self.wait_and_drive(node, to),
                Edge::Slow => self.drive_slowly(node),
            }
        }
        None
    }

    fn leg_end(&self, station: usize) -> usize {
        let leg = self.stations[station].leg;
        self.stations.partition_point(|it| it.leg <= leg) - 1
    }

    fn pace(&self, node: usize) -> Pace {
        if node == 0 { self.course.legs()[0].profile.start() } else { Pace::default() }
    }

    /// Adds the node for a vehicle that comes to rest at `station`, unless one is there sooner.
    fn reach(
        &mut self,
        station: usize,
        time: f64,
        penalty: f64,
        drive: Option<(usize, f64, Profile)>,
    ) {
        let (at, is_first) = (self.stations[station], drive.is_none());
        let is_goal = !is_first && station + 1 == self.stations.len();
        let is_stop = !is_first && !is_goal && station == self.leg_end(station);
        // The stations on the two sides of a stop are the wheel's turning apart.
        let station = station + usize::from(is_stop);
        let ready = time + self.stations[station].earliest - at.earliest;
        let safe_until = self.course.safe_until(at, time);
        let delay = self.course.least_delay(self.stations[station], ready);
        let best = self.reached.entry((station, safe_until.to_bits())).or_insert(f64::INFINITY);
        if ready >= safe_until || delay > self.most_delay || ready + penalty >= *best && !is_goal {
            return;
        }
        *best = ready + penalty;
        let (node, end) = (self.nodes.len(), self.leg_end(station));
        self.nodes.push(Node { station, ready, safe_until, penalty, drive });
        let mut offer = |edge, more: f64| {
            self.open.push(Reverse((
                ((delay + penalty + more) * 100.0).round() as u64,
                Reverse(node),
                edge,
            )));
        };
        if is_goal {
            return offer(Edge::Arrived, 0.0);
        }
        offer(Edge::Quick(Reverse(end)), 0.0);
        offer(Edge::Slow, 0.0);
        // Only a block ahead can be a reason to stop short.
        if !self.course.between(at.s, f64::INFINITY).is_empty() {
            (station + 1..end).for_each(|to| offer(Edge::Quick(Reverse(to)), self.stop_penalty));
        }
    }

    fn wait_and_drive(&mut self, node: usize, station: usize) {
        let Node { ready, safe_until, penalty, .. } = self.nodes[node];
        let [from, to] = [self.nodes[node].station, station].map(|it| self.stations[it]);
        let (course, pace) = (self.course, self.pace(node));
        let span = from.distance..to.distance;
        let Some(profile) = quickest(&course.limits[from.leg], span, pace, &course.vehicle) else {
            return;
        };
        let mut barred: Vec<[f64; 2]> = (course.between(from.s, to.s).iter())
            .filter(|block| block.times[1] >= ready)
            .map(|block| {
                let taken = profile.at_distance(block.at.s - from.s).time;
                block.times.map(|time| time - taken)
            })
            .collect();
        sort_by_number(&mut barred, |times| times[0]);
        barred.push([f64::INFINITY; 2]);

        let latest = if pace == Pace::default() { safe_until } else { ready };
        let (mut departure, mut gaps) = (ready, 0);
        for [begins, ends] in barred {
            if departure > latest || gaps == MAX_GAPS {
                break;
            }
            if departure < begins {
                let waits_at_start = node == 0 && departure > ready && to.s > from.s;
                let stops = u8::from(waits_at_start) + u8::from(station != self.leg_end(station));
                let penalty = penalty + f64::from(stops) * self.stop_penalty;
                let drive = Some((node, departure, profile.clone()));
                self.reach(station, departure + profile.duration(), penalty, drive);
                gaps += 1;
            }
            departure = departure.max(ends + JUST_AFTER);
        }
    }

    fn drive_slowly(&mut self, node: usize) {
        let Node { station, ready, penalty, .. } = self.nodes[node];
        let end = self.leg_end(station);
        let stations = [station, end].map(|it| self.stations[it]);
        if let Some(profile) = slowed(self.course, stations, self.pace(node), ready) {
            self.reach(end, ready + profile.duration(), penalty, Some((node, ready, profile)));
        }
    }

    fn drives_to(&self, mut node: usize) -> Vec<(Station, TimedLeg)> {
        let mut drives = Vec::new();
        while let Some((before, departure, profile)) = &self.nodes[node].drive {
            let [from, to] = [*before, node].map(|it| self.stations[self.nodes[it].station]);
            let whole = &self.course.legs()[from.leg].leg;
            let until = if to.leg == from.leg { to.distance } else { whole.length };
            let leg =
                if whole.length > 0.0 { whole.part(from.distance..until) } else { whole.clone() };
            drives.push((from, TimedLeg::new(leg, profile.clone(), *departure)));
            node = *before;
        }
        drives.reverse();
        drives
    }
}

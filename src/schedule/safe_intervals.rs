//! Safe interval path planning (Phillips and Likhachev) along one path, among its known blocks.
//!
//! A node is the vehicle at rest at a station, as early as may be within one safe interval. An edge
//! is a wait and then a drive to rest, so it brakes and pulls away as a car does. Edges are worked
//! out only when they are the most promising.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::course::{Course, Station};
use super::slowing::slowed;
use crate::order::sort_by_number;
use crate::search::core::{BestFirst, Exploration, NodeId, Visit};
use crate::trajectory::{Pace, Profile, TimedLeg, quickest};

/// The most gaps in the traffic that an edge may wait for.
const MAX_GAPS: usize = 3;
/// The most edges that one search works out, which take some ten milliseconds.
const MAX_EDGES: u64 = 3000;
/// The seconds by which a departure follows the one that would graze a block.
const JUST_AFTER: f64 = 1e-6;
/// The steps of priority in a second. Delays that round to the same step count as equal.
const STEPS_A_SECOND: f64 = 100.0;

/// Each drive from rest to rest, with the station at which it begins.
type Drives = Vec<(Station, TimedLeg)>;

/// A node of the search: the vehicle at rest at a station, within one safe interval.
struct SafeStop {
    /// An index among the stations.
    station: usize,
    /// The time at which it may leave, and that by which it must.
    ready: f64,
    safe_until: f64,
    /// The seconds that its stops so far count as.
    penalty: f64,
    /// The time at which it left the node before, and how it drove from there.
    drive: Option<(f64, Profile)>,
}

/// A way to go on from a node. Among equally promising ones, the least goes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Onward {
    /// The node is the goal.
    Arrived,
    /// Wait, and drive to this station at full speed.
    Quick(Reverse<usize>),
    /// Drive to the leg's end without waiting.
    Slow,
}

struct SafeIntervals<'a> {
    course: &'a Course,
    stations: &'a [Station],
    stop_penalty: f64,
    most_delay: f64,
    /// Edges are queued by a bound on delay and penalty, and then the latest node's first.
    explored: Exploration<SafeStop, (Reverse<NodeId>, Onward)>,
    /// The least time and penalty, by station and the bits of its safe interval's end.
    reached: BTreeMap<(usize, u64), f64>,
}

/// The quickest drives that avoid the course's blocks, if any are found, and the edges tried.
///
/// `stations` are in order, with both ends of every leg. A stop that the path does not make anyway
/// counts as `stop_penalty` seconds.
pub(super) fn quickest_drives(
    course: &Course,
    stations: &[Station],
    stop_penalty: f64,
    most_delay: f64,
) -> (Option<Drives>, u32) {
    let (explored, reached, mut edges) = (Exploration::new(usize::MAX), BTreeMap::new(), 0);
    let mut search =
        SafeIntervals { course, stations, stop_penalty, most_delay, explored, reached };
    search.reach(0, 0.0, 0.0, None);
    let drives = search.run((), &mut edges, MAX_EDGES + 1).ok().flatten();
    (drives, edges as u32)
}

impl BestFirst<()> for SafeIntervals<'_> {
    type Node = SafeStop;
    type Task = (Reverse<NodeId>, Onward);
    type Found = Drives;

    fn exploration(&mut self) -> &mut Exploration<SafeStop, Self::Task> {
        &mut self.explored
    }

    fn visit(&mut self, (): &mut (), _: f64, (Reverse(node), edge): Self::Task) -> Visit<Drives> {
        match edge {
            Onward::Arrived => return Visit::Break(self.drives_to(node)),
            Onward::Quick(Reverse(to)) => self.wait_and_drive(node, to),
            Onward::Slow => self.drive_slowly(node),
        }
        Visit::Continue(1)
    }
}

impl SafeIntervals<'_> {
    fn leg_end(&self, station: usize) -> usize {
        let leg = self.stations[station].leg;
        self.stations.partition_point(|it| it.leg <= leg) - 1
    }

    fn pace(&self, node: NodeId) -> Pace {
        if node == 0 { self.course.legs()[0].profile.start() } else { Pace::default() }
    }

    /// Adds the node for a vehicle that comes to rest at `station`, unless one is there sooner.
    fn reach(
        &mut self,
        station: usize,
        time: f64,
        penalty: f64,
        drive: Option<(NodeId, f64, Profile)>,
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
        let (parent, drive) = drive.map(|(from, time, profile)| (from, (time, profile))).unzip();
        let rest = SafeStop { station, ready, safe_until, penalty, drive };
        let (node, end) = (self.explored.tree.add(parent, rest), self.leg_end(station));
        let mut offer = |edge, more: f64| {
            let priority = ((delay + penalty + more) * STEPS_A_SECOND).round().max(0.0);
            self.explored.push(priority, (Reverse(node), edge));
        };
        if is_goal {
            return offer(Onward::Arrived, 0.0);
        }
        offer(Onward::Quick(Reverse(end)), 0.0);
        offer(Onward::Slow, 0.0);
        // Only a block ahead can be a reason to stop short.
        if !self.course.between(at.s, f64::INFINITY).is_empty() {
            (station + 1..end).for_each(|to| offer(Onward::Quick(Reverse(to)), self.stop_penalty));
        }
    }

    fn wait_and_drive(&mut self, node: NodeId, station: usize) {
        let SafeStop { ready, safe_until, penalty, .. } = self.explored.tree[node];
        let [from, to] = [self.explored.tree[node].station, station].map(|it| self.stations[it]);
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

    fn drive_slowly(&mut self, node: NodeId) {
        let SafeStop { station, ready, penalty, .. } = self.explored.tree[node];
        let end = self.leg_end(station);
        let stations = [station, end].map(|it| self.stations[it]);
        if let Some(profile) = slowed(self.course, stations, self.pace(node), ready) {
            self.reach(end, ready + profile.duration(), penalty, Some((node, ready, profile)));
        }
    }

    fn drives_to(&self, node: NodeId) -> Drives {
        let rests = self.explored.tree.path_to(node);
        let drives = rests.windows(2).filter_map(|pair| {
            let (departure, profile) = pair[1].drive.clone()?;
            let [from, to] = [pair[0], pair[1]].map(|rest| self.stations[rest.station]);
            let whole = &self.course.legs()[from.leg].leg;
            let until = if to.leg == from.leg { to.distance } else { whole.length };
            let leg =
                if whole.length > 0.0 { whole.part(from.distance..until) } else { whole.clone() };
            Some((from, TimedLeg::new(leg, profile, departure)))
        });
        drives.collect()
    }
}

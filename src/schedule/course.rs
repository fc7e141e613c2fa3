//! A path in the distance-time plane, with as much of the traffic in it as has been met so far.

use super::alone::limits_on;
use crate::geometry::Pose;
use crate::scene::Scene;
use crate::trajectory::{Path, SpeedLimit, TimedLeg};
use crate::vehicle::Vehicle;

/// A place on the path.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Station {
    pub leg: usize,
    /// Along that leg.
    pub distance: f64,
    /// Along the path. The two sides of a stop share it.
    pub s: f64,
    /// When the vehicle gets there with no traffic. No timing takes less between two stations.
    pub earliest: f64,
}

/// A time for which one mover keeps the body from a station.
#[derive(Debug, Clone, Copy)]
pub(super) struct Block {
    pub at: Station,
    pub times: [f64; 2],
    pub mover: usize,
}

#[derive(Debug)]
pub(super) struct Course {
    /// Timed with no traffic.
    pub path: Path,
    pub vehicle: Vehicle,
    /// For each leg.
    pub limits: Vec<Vec<SpeedLimit>>,
    /// By distance, and at one distance by time.
    blocks: Vec<Block>,
}

impl Course {
    pub fn new(path: Path, scene: &Scene) -> Self {
        let limits = path
            .legs()
            .iter()
            .map(|it| limits_on(&it.leg, it.profile.start(), scene, path.origin()))
            .collect();
        Self { path, vehicle: scene.vehicle, limits, blocks: Vec::new() }
    }

    pub fn legs(&self) -> &[TimedLeg] {
        self.path.legs()
    }

    pub fn station(&self, leg: usize, distance: f64) -> Station {
        let timed = &self.legs()[leg];
        Station { leg, distance, s: timed.from + distance, earliest: timed.pace_at(distance).time }
    }

    /// The first station at `s` along the path, if the path goes there.
    pub fn station_at(&self, s: f64) -> Option<Station> {
        let leg = self.legs().partition_point(|timed| timed.from + timed.leg.length < s);
        let timed = self.legs().get(leg).filter(|_| s >= 0.0)?;
        Some(Station { s, ..self.station(leg, (s - timed.from).clamp(0.0, timed.leg.length)) })
    }

    pub fn pose(&self, at: Station) -> Pose {
        self.legs()[at.leg].leg.at(at.distance).pose
    }

    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    pub fn add(&mut self, block: Block) {
        let key = |it: &Block| (it.at.s, it.times[0]);
        self.blocks.insert(self.blocks.partition_point(|it| key(it) < key(&block)), block);
    }

    pub fn forget_blocks(&mut self) {
        self.blocks.clear();
    }

    /// The blocks beyond `from`, up to and with `to`.
    pub fn between(&self, from: f64, to: f64) -> &[Block] {
        let [first, last] = [from, to].map(|s| self.blocks.partition_point(|it| it.at.s <= s));
        &self.blocks[first..last]
    }

    /// For how long a vehicle that is at `at` at `time` may stay: before `time` if it is blocked.
    pub fn safe_until(&self, at: Station, time: f64) -> f64 {
        let here = self.between(at.s.next_down(), at.s).iter();
        here.filter(|it| it.times[1] >= time).map(|it| it.times[0]).fold(f64::INFINITY, f64::min)
    }

    /// The blocks that hold up a vehicle which is at `from` at `time`, even if it could stop and go
    /// at once and nothing could run into it. Each has the whole delay that there is once past it.
    pub fn hold_ups(&self, from: Station, time: f64) -> impl Iterator<Item = (&Block, f64)> {
        let mut delay = time - from.earliest;
        self.between(from.s, f64::INFINITY).iter().filter_map(move |block| {
            let passing = block.at.earliest + delay;
            (block.times[0] <= passing && passing <= block.times[1]).then(|| {
                delay = block.times[1] - block.at.earliest;
                (block, delay)
            })
        })
    }

    /// A lower bound on the delay at the goal.
    pub fn least_delay(&self, from: Station, time: f64) -> f64 {
        self.hold_ups(from, time).last().map_or(time - from.earliest, |(_, delay)| delay)
    }
}

//! The 2-D distance around the obstacles, worked out only as far as it is needed.

use super::exact::World;
use super::passages::{Block, DIRECTIONS, Passages};
use super::zones::Zones;
use crate::geometry::{Point, Vector, length};
use crate::memory::preallocated;

/// The whole-number cost of the shorter side of a block.
const UNITS: f64 = 12.0;
/// The factor on the cost of a narrow passage, since most are gaps that the body cannot pass.
const NARROW_WEIGHT: u32 = 6;
/// The most that a zone's cost counts for, which bounds the queue.
const DEAREST_ZONE: f64 = 16.0;
const NO_ENTRY: u32 = u32::MAX;

/// The ground over which a field spreads.
pub(crate) struct Terrain<'a> {
    pub world: &'a World,
    pub zones: &'a Zones,
    pub passages: &'a mut Passages,
}

/// A resumable A* from the sources towards one point, on a ring of buckets.
#[derive(Debug)]
pub(crate) struct DistanceField {
    /// Each block's label: 0 if it is not reached, and otherwise twice (cost + 1), plus 1 once that
    /// is final.
    labels: Vec<u32>,
    /// Each block's direction to the nearest source, averaged over the next few blocks, in 127ths.
    directions: Vec<[i8; 2]>,
    /// The first entry of each cost, modulo the ring's length.
    ring: Vec<u32>,
    /// The queue's linked lists: each entry is a block and the next entry.
    entries: Vec<[u32; 2]>,
    waiting: usize,
    /// The cost, estimate included, that is being taken from the queue.
    level: u32,
    /// The costs of a step along x, along y, and diagonally.
    steps: [u32; 3],
    metres_per_unit: f64,
    /// The block towards which the search heads.
    focus: [i32; 2],
}

impl Default for DistanceField {
    fn default() -> Self {
        Self {
            labels: preallocated(8192),
            directions: preallocated(8192),
            ring: preallocated(512),
            entries: preallocated(3072),
            waiting: 0,
            level: 0,
            steps: [0; 3],
            metres_per_unit: 0.0,
            focus: [0; 2],
        }
    }
}

impl DistanceField {
    /// Starts afresh, and keeps the memory.
    pub fn reset(&mut self, terrain: &mut Terrain, sources: &[Point], focus: Point) {
        let size = terrain.passages.block_size();
        self.metres_per_unit = size.min() / UNITS;
        self.steps =
            [size.x, size.y, length(size)].map(|step| (step / self.metres_per_unit).round() as u32);
        self.focus = terrain.passages.place_of(focus);
        let estimates =
            || sources.iter().map(|&source| self.estimate(terrain.passages.place_of(source)));
        let (least, most) = (estimates().min().unwrap_or(0), estimates().max().unwrap_or(0));
        let dearest =
            NARROW_WEIGHT * if terrain.zones.has_costs() { DEAREST_ZONE as u32 } else { 1 };
        let spread = most - least + (dearest + 2) * self.steps[2];
        self.ring.clear();
        self.ring.resize(spread.next_power_of_two() as usize, NO_ENTRY);
        self.labels.clear();
        self.directions.clear();
        self.entries.clear();
        (self.level, self.waiting) = (least, 0);
        for &source in sources {
            let place = terrain.passages.place_of(source);
            let block = terrain.passages.block(terrain.world, place);
            self.reach(terrain.passages, block, place, 0, [0; 2]);
        }
    }

    /// Whether every block that the sources can reach is known.
    pub fn is_complete(&self) -> bool {
        self.waiting == 0
    }

    /// A measure of the ground covered so far.
    pub fn work(&self) -> usize {
        self.entries.len()
    }

    /// The distance from a point and the direction to go, of length 1 where the way is straight.
    /// Where the field has not come yet it is a lower bound with no direction, and where it never
    /// will there is none.
    #[inline]
    pub fn at(&self, passages: &Passages, point: Point) -> Option<(f64, Vector)> {
        let place = passages.place_of(point);
        let Some((block, cost)) = self.settled(passages, place) else {
            let least = self.level.saturating_sub(self.estimate(place));
            return (!self.is_complete())
                .then(|| (f64::from(least) * self.metres_per_unit, Vector::zeros()));
        };
        let direction =
            Vector::from(self.directions[block as usize].map(f64::from)) * (1.0 / 127.0);
        let ahead = direction.dot(&(point - passages.centre(place)));
        Some((f64::from(cost) * self.metres_per_unit - ahead, direction))
    }

    /// Spreads the field until it covers a point and all within a detour of `slack` metres, or has
    /// done `budget` more work. Returns whether it is done.
    pub fn extend(
        &mut self,
        terrain: &mut Terrain,
        point: Point,
        slack: f64,
        budget: usize,
    ) -> bool {
        let (place, limit) = (terrain.passages.place_of(point), self.work() + budget);
        let beyond = self.estimate(place) + (slack / self.metres_per_unit) as u32;
        while !self.is_complete()
            && self
                .settled(terrain.passages, place)
                .is_none_or(|(_, cost)| self.level < cost.saturating_add(beyond))
        {
            let slot = self.level as usize & (self.ring.len() - 1);
            while self.ring[slot] != NO_ENTRY {
                if self.work() >= limit {
                    return false;
                }
                let [block, next] = self.entries[self.ring[slot] as usize];
                self.ring[slot] = next;
                self.waiting -= 1;
                self.settle(terrain, block);
            }
            self.level += 1;
        }
        true
    }

    /// The block at a place and its cost, if that is final.
    #[inline]
    fn settled(&self, passages: &Passages, place: [i32; 2]) -> Option<(Block, u32)> {
        let block = passages.known(place)?;
        let label = *self.labels.get(block as usize)?;
        (label & 1 == 1).then(|| (block, label / 2 - 1))
    }

    /// The octile distance from a block to the focus.
    #[inline]
    fn estimate(&self, [column, row]: [i32; 2]) -> u32 {
        let (across, up) = (column.abs_diff(self.focus[0]), row.abs_diff(self.focus[1]));
        let both = across.min(up);
        (across - both) * self.steps[0] + (up - both) * self.steps[1] + both * self.steps[2]
    }

    /// Labels a block and queues it.
    #[inline]
    fn reach(
        &mut self,
        passages: &Passages,
        block: Block,
        place: [i32; 2],
        cost: u32,
        direction: [i8; 2],
    ) {
        if block as usize >= self.labels.len() {
            self.labels.resize(passages.block_count(), 0);
            self.directions.resize(passages.block_count(), [0; 2]);
        }
        (self.labels[block as usize], self.directions[block as usize]) =
            (2 * (cost + 1), direction);
        let slot = (cost + self.estimate(place)) as usize & (self.ring.len() - 1);
        self.entries.push([block, self.ring[slot]]);
        self.ring[slot] = self.entries.len() as u32 - 1;
        self.waiting += 1;
    }

    /// Makes a block's cost final, and relaxes its neighbours.
    #[inline]
    fn settle(&mut self, Terrain { world, zones, passages }: &mut Terrain, block: Block) {
        let label = self.labels[block as usize];
        if label & 1 == 1 {
            return;
        }
        self.labels[block as usize] |= 1;
        let (cost, onward, [x, y]) =
            (label / 2 - 1, self.directions[block as usize], passages.place(block));
        let mut steps = self.steps;
        if zones.has_costs() {
            let weight = zones.cost_at(passages.centre([x, y])).min(DEAREST_ZONE);
            steps = steps.map(|step| (f64::from(step) * weight) as u32);
        }
        let mut relax = |passages: &mut Passages, [dx, dy]: [i32; 2], step: u32| {
            let place = [x + dx, y + dy];
            let next = passages.neighbour(world, block, place, [dx, dy]);
            let known = self.labels.get(next as usize).copied().unwrap_or(0);
            if 2 * (cost + step + 1) < known.wrapping_sub(1) && known & 1 == 0 {
                let share = if dx != 0 && dy != 0 { 90 } else { 127 };
                let blend = |old: i8, along: i32| ((3 * i32::from(old) - share * along) / 4) as i8;
                let direction = [blend(onward[0], dx), blend(onward[1], dy)];
                self.reach(passages, next, place, cost + step, direction);
            }
            next
        };
        let [open, wide] = passages.exits(block);
        for (side, [dx, dy]) in DIRECTIONS.into_iter().enumerate() {
            if wide >> side & 1 == 1 {
                let (next, left) = (relax(passages, [dx, dy], steps[side % 2]), (side + 1) % 4);
                if passages.exits(next)[1] >> left & 1 == 1 {
                    relax(passages, [dx - dy, dy + dx], steps[2]);
                }
            } else if open >> side & 1 == 1 {
                relax(passages, [dx, dy], NARROW_WEIGHT * steps[side % 2]);
            }
        }
    }
}

//! The cells that a tree's manoeuvres have reached, at every level of resolution.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use super::context::Context;
use crate::curve::Gear;
use crate::geometry::{Pose, wrap_positive};

pub(super) const LEVELS: u8 = 8;
/// Halving a cell this often leaves 1.6 mm for a car.
const MOST_HALVINGS: u8 = 10;
/// At the coarsest level: in a stride, and in the angle that a stride turns at full lock.
const CELLS_PER_STRIDE: f64 = 1.1;
const HEADINGS_PER_STRIDE: f64 = 0.9;

/// Where a manoeuvre halts.
#[derive(Debug, Clone, Copy)]
pub(super) struct Halt {
    pub pose: Pose,
    pub gear: Gear,
    /// Whether it can go no farther.
    pub is_contact: bool,
}

#[derive(Debug)]
pub(super) struct Novelty {
    least_cost: FxHashMap<[i32; 3], f32>,
    /// The distance between halts at the coarsest level.
    pub stride: f64,
    /// Cells per metre and per radian after the most halvings.
    density: [f64; 2],
}

impl Novelty {
    pub fn new(Context { problem, settings, .. }: Context) -> Self {
        let length = problem.world.body().length();
        let stride = settings.stride * problem.turning_radius().clamp(length / 2.0, 2.0 * length);
        let circle = TAU * problem.unit().min(2.0 * length);
        let headings = (circle / stride * HEADINGS_PER_STRIDE).round();
        let finest = f64::from(1_u32 << MOST_HALVINGS);
        let density = [finest * CELLS_PER_STRIDE / stride, finest * headings / TAU];
        Self { least_cost: FxHashMap::default(), stride, density }
    }

    /// The coarsest level at which the halt's cell is empty, or was reached at a higher cost.
    pub fn level_of(&self, halt: Halt, cost: f64) -> Option<u8> {
        let is_new = |cell| self.least_cost.get(&cell).is_none_or(|&least| f64::from(least) > cost);
        self.cells(halt).find(|&(_, cell)| is_new(cell)).map(|(level, _)| level)
    }

    pub fn record(&mut self, halt: Halt, cost: f64, from_level: u8) {
        for (_, cell) in self.cells(halt).skip(from_level.into()).take(3) {
            self.least_cost.insert(cell, cost as f32);
        }
    }

    fn cells(
        &self,
        Halt { pose, gear, is_contact }: Halt,
    ) -> impl Iterator<Item = (u8, [i32; 3])> + use<> {
        let [x, y] = [pose.x, pose.y].map(|along| (along * self.density[0]) as i64);
        let heading = (wrap_positive(pose.heading) * self.density[1]) as i32;
        let kind = i32::from(is_contact) << 1 | i32::from(gear == Gear::Reverse);
        (0..LEVELS).map(move |level| {
            let shift = MOST_HALVINGS - if is_contact { contact_halvings(level) } else { level };
            let rest = (heading >> shift) << 5 | i32::from(level) << 2 | kind;
            (level, [(x >> shift) as i32, (y >> shift) as i32, rest])
        })
    }
}

/// A tight gap is left by driving from contact to contact. Those poses are only a surface in the
/// space of all poses, so they can afford far finer cells.
pub(super) fn contact_halvings(level: u8) -> u8 {
    (2 * level + 1).min(MOST_HALVINGS)
}

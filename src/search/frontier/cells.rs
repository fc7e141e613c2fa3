//! The closed set of a tree's manoeuvres: the cells that they have reached, at every resolution.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use crate::curve::Gear;
use crate::geometry::{Pose, floor, wrap_positive};
use crate::search::problem::Problem;

/// The number of resolutions. Each level halves the cells of the one before.
pub(crate) const LEVELS: u8 = 8;
/// The most times that a cell is halved, which leaves 1.6 mm for a car.
const MOST_HALVINGS: u8 = 10;

/// The size of the patches in which crowding is counted. A primitive must reach from one to the
/// next.
const PATCHES_PER_STRIDE: f64 = 0.7;
const PATCH_HEADINGS: i32 = 8;

/// The state in which a manoeuvre ends.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ManoeuvreEnd {
    pub pose: Pose,
    pub gear: Gear,
    pub curvature: f64,
    pub is_at_contact: bool,
    /// Whether it is past a rolling start's braking distance. A state short of that may be a dead
    /// end, so it must not close the cell for one that is past it.
    pub can_have_stopped: bool,
}

impl ManoeuvreEnd {
    /// The number of times that a level's cells are halved. A tight gap is left by driving from
    /// contact to contact, and those poses are only a surface among all poses, so they can afford
    /// finer cells.
    pub fn halvings(level: u8, is_at_contact: bool) -> u8 {
        if is_at_contact { (2 * level + 1).min(MOST_HALVINGS) } else { level }
    }
}

#[derive(Debug, Default)]
pub(crate) struct ClosedCells {
    /// The least score in each cell, by a 64-bit hash of the cell.
    least_score: FxHashMap<u64, f32>,
    /// The number of nodes in each patch.
    crowds: FxHashMap<[i32; 3], u32>,
    /// The length of a manoeuvre's hold at the coarsest level.
    pub stride: f64,
    /// The cells for each metre and each radian, after the most halvings.
    density: [f64; 2],
    /// The cells for each unit of curvature; zero where it may jump, and so makes no difference.
    bins_per_curvature: f64,
}

impl ClosedCells {
    pub fn reset(&mut self, problem: &Problem) {
        let (length, tuning) = (problem.world.body().length(), &problem.tuning);
        let radius = problem.limits.turning_radius();
        self.bins_per_curvature = if problem.allows_curvature_jumps { 0.0 } else { radius };
        self.stride = tuning.stride * radius.clamp(length / 2.0, 2.0 * length);
        let circle = TAU * problem.unit.min(2.0 * length);
        let headings = (circle / self.stride * tuning.headings_per_stride).round();
        let finest = f64::from(1_u32 << MOST_HALVINGS);
        self.density = [finest * tuning.cells_per_stride / self.stride, finest * headings / TAU];
        self.least_score.clear();
        self.crowds.clear();
    }

    /// The coarsest level, up to `finest`, at which the cell is empty or was reached at a higher score.
    #[inline]
    pub fn level_of(&self, end: ManoeuvreEnd, score: f64, finest: u8) -> Option<u8> {
        let key = self.keys(end);
        (0..=finest).find(|&level| {
            self.least_score.get(&key(level)).is_none_or(|&least| f64::from(least) > score)
        })
    }

    /// Counts a node in its patch, which is far larger than a cell, and returns how many were there.
    #[inline]
    pub fn crowd(&mut self, pose: Pose) -> u32 {
        let [x, y] = [pose.x, pose.y].map(|along| floor(along / self.stride * PATCHES_PER_STRIDE));
        // The lattice's axes lie in the middle of a patch.
        let heading = floor(pose.heading * (f64::from(PATCH_HEADINGS) / TAU) + 0.5)
            .rem_euclid(PATCH_HEADINGS);
        let count = self.crowds.entry([x, y, heading]).or_default();
        *count += 1;
        *count - 1
    }

    /// Closes the cell at this level and the next. Closing finer ones too would cost more than it
    /// saves.
    #[inline]
    pub fn record(&mut self, end: ManoeuvreEnd, score: f64, level: u8) {
        let key = self.keys(end);
        for level in level..=level + 1 {
            self.least_score.insert(key(level), score as f32);
        }
    }

    /// The hash of the cell at each level.
    #[inline]
    fn keys(
        &self,
        ManoeuvreEnd { pose, gear, curvature, is_at_contact, can_have_stopped }: ManoeuvreEnd,
    ) -> impl Fn(u8) -> u64 + use<> {
        let [x, y] = [pose.x, pose.y].map(|along| (along * self.density[0]) as i64);
        let heading = (wrap_positive(pose.heading) * self.density[1]) as i64;
        // The wheel is to the right (0), straight (1) or to the left (2), or else at a contact (3).
        let steering =
            if is_at_contact { 3 } else { (curvature * self.bins_per_curvature + 1.5) as i64 };
        let state = i64::from(can_have_stopped) << 3 | steering << 1 | gear as i64;
        move |level| {
            let shift = MOST_HALVINGS - ManoeuvreEnd::halvings(level, is_at_contact);
            // Four bits hold the state, four the level, and the rest the heading.
            let rest = (heading >> shift) << 8 | i64::from(level) << 4 | state;
            let mix = |hash: u64, part: i64| {
                (hash.rotate_left(26) ^ part as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
            };
            [x >> shift, y >> shift, rest].into_iter().fold(1 << 60, mix)
        }
    }
}

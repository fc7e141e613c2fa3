//! The 2-D distance around the obstacles, worked out only as far as it is needed.
//!
//! It follows the centre of the body's core: the largest disc that the body covers. A cell is shut
//! only if no point of it has room for that disc, so where the field finds no way there is none.

use super::sparse::SparseCells;
use crate::geometry::{Vector, length};
use crate::world::{Cell, ClearanceGrid};

/// Cost units in the shorter side of a cell.
const UNITS: f64 = 12.0;
/// A cell with less than this share of the room that the core needs is narrow.
const NARROW: f64 = 0.8;
/// Most narrow cells lie in gaps that the vehicle cannot pass, so they count this many times.
const NARROW_WEIGHT: u32 = 4;
const NO_ENTRY: u32 = u32::MAX;
/// The label of a cell that is never entered.
const BARRED: u32 = 1;

#[derive(Debug, Clone, Copy, Default)]
struct Mark {
    /// 0 if not reached, otherwise twice (cost + 1), plus 1 once that is final.
    label: u32,
    /// The way to the nearest source, averaged over the next few metres, in 127ths.
    direction: [i8; 2],
}

/// A resumable A* from the sources towards one cell, on a queue of whole-number costs.
#[derive(Debug, Clone)]
pub(super) struct DistanceField {
    marks: SparseCells<Mark>,
    /// The first entry of each cost, modulo the ring's length.
    ring: Vec<u32>,
    /// Column, row and the next entry.
    entries: Vec<[u32; 3]>,
    waiting: usize,
    /// The cost, estimate included, that is being taken from the queue.
    level: u32,
    /// Along x, along y, and diagonally.
    steps: [u32; 3],
    metres_per_unit: f64,
    columns: u32,
    focus: [u32; 2],
    shut: u8,
    narrow: u8,
}

impl DistanceField {
    /// With `shun_narrow` the field guides better, but is no longer a lower bound.
    pub fn new(grid: &ClearanceGrid, sources: &[Cell], focus: Cell, shun_narrow: bool) -> Self {
        let (spacing, range, columns) = (grid.spacing(), grid.range(), grid.columns());
        let metres_per_unit = spacing.min() / UNITS;
        let steps = [spacing.x, spacing.y, length(spacing)]
            .map(|step| (step / metres_per_unit).round() as u32);
        let shut = ClearanceGrid::threshold(range - length(spacing) / 2.0, range);
        let mut field = Self {
            marks: SparseCells::new(grid.cell_count()),
            ring: Vec::new(),
            entries: Vec::with_capacity(4096),
            waiting: 0,
            level: 0,
            steps,
            metres_per_unit,
            columns,
            focus: [focus % columns, focus / columns],
            shut,
            narrow: if shun_narrow {
                ClearanceGrid::threshold(NARROW * range, range)
            } else {
                u8::MAX
            },
        };
        let places = || sources.iter().map(|source| [source % columns, source / columns]);
        let estimates = || places().map(|place| field.estimate(place));
        let (least, most) = (estimates().min().unwrap_or(0), estimates().max().unwrap_or(0));
        field.ring = vec![
            NO_ENTRY;
            (most - least + (NARROW_WEIGHT + 1) * steps[2] + 1).next_power_of_two()
                as usize
        ];
        field.level = least;
        for place in places() {
            field.reach(place, 0, [0; 2]);
        }
        field
    }

    /// Keeps the field out of a cell that it has not reached yet.
    pub fn bar(&mut self, cell: Cell) {
        if self.marks.get(cell).label == 0 {
            self.marks.set(cell, Mark { label: BARRED, ..Mark::default() });
        }
    }

    /// The distance in metres and the direction to go, where they are known so far.
    #[inline]
    pub fn at(&self, cell: Cell) -> Option<(f64, Vector)> {
        let Mark { label, direction: [x, y] } = self.marks.get(cell);
        let direction = Vector::new(x.into(), y.into());
        is_final(label).then(|| (f64::from(label / 2 - 1) * self.metres_per_unit, direction))
    }

    /// Works on until `cell` is known, and so is every cell whose way is at most `slack` metres
    /// more of a detour. Returns false if `cell` is cut off from the sources.
    pub fn extend(&mut self, grid: &ClearanceGrid, cell: Cell, slack: f64) -> bool {
        while !is_final(self.marks.get(cell).label) {
            if self.waiting == 0 {
                return false;
            }
            self.settle_level(grid);
        }
        let own = self.marks.get(cell).label / 2
            + self.estimate([cell % self.columns, cell / self.columns]);
        let enough = own.saturating_add((slack / self.metres_per_unit) as u32);
        while self.level < enough && self.waiting > 0 {
            self.settle_level(grid);
        }
        true
    }

    /// A measure of the ground covered so far.
    pub fn work(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    fn estimate(&self, [column, row]: [u32; 2]) -> u32 {
        let (across, up) = (column.abs_diff(self.focus[0]), row.abs_diff(self.focus[1]));
        let both = across.min(up);
        (across - both) * self.steps[0] + (up - both) * self.steps[1] + both * self.steps[2]
    }

    #[inline]
    fn reach(&mut self, place @ [column, row]: [u32; 2], cost: u32, direction: [i8; 2]) {
        self.marks.set(row * self.columns + column, Mark { label: 2 * (cost + 1), direction });
        let slot = (cost + self.estimate(place)) as usize & (self.ring.len() - 1);
        self.entries.push([column, row, self.ring[slot]]);
        self.ring[slot] = self.entries.len() as u32 - 1;
        self.waiting += 1;
    }

    fn settle_level(&mut self, grid: &ClearanceGrid) {
        let slot = self.level as usize & (self.ring.len() - 1);
        while self.ring[slot] != NO_ENTRY {
            let [column, row, next] = self.entries[self.ring[slot] as usize];
            self.ring[slot] = next;
            self.waiting -= 1;
            self.settle(grid, column, row);
        }
        self.level += 1;
    }

    #[inline]
    fn settle(&mut self, grid: &ClearanceGrid, column: u32, row: u32) {
        const NEIGHBOURS: [(i32, i32, usize); 8] = [
            (1, 0, 0),
            (-1, 0, 0),
            (0, 1, 1),
            (0, -1, 1),
            (1, 1, 2),
            (-1, 1, 2),
            (1, -1, 2),
            (-1, -1, 2),
        ];
        let cell = row * self.columns + column;
        let Mark { label, direction: onward } = self.marks.get(cell);
        if label & 1 == 1 {
            return;
        }
        self.marks.set(cell, Mark { label: label | 1, direction: onward });
        let cost = label / 2 - 1;
        for (dx, dy, kind) in NEIGHBOURS {
            // The grid's outermost cells are shut, so a neighbour is always in it.
            let neighbour = cell.wrapping_add_signed(dy * self.columns as i32 + dx);
            let closeness = grid.closeness(neighbour);
            if closeness > self.shut {
                continue;
            }
            let further =
                cost + self.steps[kind] * if closeness > self.narrow { NARROW_WEIGHT } else { 1 };
            let known = self.marks.get(neighbour).label;
            if known == 0 || 2 * (further + 1) < known & !1 {
                let blend = |old: i8, step: i32| ((7 * i32::from(old) - 127 * step) / 8) as i8;
                let direction = [blend(onward[0], dx), blend(onward[1], dy)];
                self.reach(
                    [column.wrapping_add_signed(dx), row.wrapping_add_signed(dy)],
                    further,
                    direction,
                );
            }
        }
    }
}

#[inline]
fn is_final(label: u32) -> bool {
    label & 1 == 1 && label != BARRED
}

//! Distances to the nearest edge at grid points: quick proofs of collision, and ground for heuristics.

use super::World;
use super::edges::{Area, Edge};
use crate::geometry::{Point, Vector, length};

const MAX_CELLS: f64 = 8e6;
/// The number of steps in which a distance is kept.
const STEPS: f64 = 254.0;

/// A grid point's index.
pub(crate) type Cell = u32;

/// The origin is a grid point, and the outermost ones lie beyond the bounds and count as touching.
#[derive(Debug, Clone)]
pub(crate) struct ClearanceGrid {
    /// 0 for a point with all the room that is measured, which leaves open ground untouched in
    /// memory; 255 for one within the margin of an edge.
    closeness: Vec<u8>,
    spacing: Vector,
    per_metre: Vector,
    /// The origin's column and row.
    origin: Vector,
    columns: u32,
    rows: u32,
    /// The most room that is measured.
    range: f64,
}

impl ClearanceGrid {
    /// A grid with the given spacing, or a whole multiple of it if the world is too large for that.
    pub fn new(world: &World, spacing: Vector) -> Self {
        let cells = world.area.size().component_div(&spacing).add_scalar(4.0);
        let spacing = spacing * (cells.x * cells.y / MAX_CELLS).sqrt().ceil();
        let per_metre = spacing.map(f64::recip);
        let origin =
            (-world.area.min.coords).component_mul(&per_metre).map(f64::ceil).add_scalar(1.0);
        let last =
            origin + world.area.max.coords.component_mul(&per_metre).map(f64::ceil).add_scalar(1.0);
        let (columns, rows) = (last.x as u32 + 1, last.y as u32 + 1);
        let closeness = vec![0; columns as usize * rows as usize];
        let mut grid = Self {
            closeness,
            spacing,
            per_metre,
            origin,
            columns,
            rows,
            range: world.body.core_radius(),
        };
        for edge in world.index.all() {
            grid.mark(edge, world.body.margin);
        }
        let columns = columns as usize;
        for (index, row) in grid.closeness.chunks_exact_mut(columns).enumerate() {
            if index == 0 || index + 1 == rows as usize {
                row.fill(u8::MAX);
            }
            (row[0], row[columns - 1]) = (u8::MAX, u8::MAX);
        }
        grid
    }

    fn mark(&mut self, edge: &Edge, margin: f64) {
        let reach = self.range + margin;
        let area = Area::around(edge.ends).grown(reach);
        let (low, high) = (self.place(area.min), self.place(area.max));
        let (left, right) =
            ((low.x + 1.0) as usize, (high.x as usize).min(self.columns as usize - 1));
        if left > right {
            return;
        }
        let (middle, half) = (edge.ends[0].lerp(&edge.ends[1], 0.5), edge.length() as f32 / 2.0);
        let [across_x, across_y] = [edge.normal.x as f32, edge.normal.y as f32];
        let (first_x, step) = (
            ((left as f64 - self.origin.x) * self.spacing.x - middle.x) as f32,
            self.spacing.x as f32,
        );
        let (reach, per_metre) = (reach as f32, (STEPS / self.range) as f32);
        for row in (low.y + 1.0) as usize..=(high.y as usize).min(self.rows as usize - 1) {
            let y = ((row as f64 - self.origin.y) * self.spacing.y - middle.y) as f32;
            let mut x = first_x;
            for closeness in &mut self.closeness[row * self.columns as usize..][left..=right] {
                let (across, along) =
                    (across_x * x + across_y * y, (across_y * x - across_x * y).abs() - half);
                let along = if along > 0.0 { along } else { 0.0 };
                let measured =
                    ((reach - (across * across + along * along).sqrt()) * per_metre) as u8;
                *closeness = measured.max(*closeness);
                x += step;
            }
        }
    }

    /// The closeness above which a point has less than `room` to spare, in a grid that measures up to `range`.
    #[inline]
    pub fn threshold(room: f64, range: f64) -> u8 {
        ((1.0 - room / range) * STEPS + 1.0).min(STEPS) as u8
    }

    /// A cell that is not in the grid is out of bounds, and so as close as can be.
    #[inline]
    pub fn closeness(&self, cell: Cell) -> u8 {
        self.closeness.get(cell as usize).copied().unwrap_or(u8::MAX)
    }

    /// Whether an edge is proved to come within the body's core radius of `point`.
    #[inline]
    pub fn blocks_core_at(&self, point: Point) -> bool {
        let [column, row] = self.nearest(point);
        let miss = length(
            (self.place(point) - Vector::new(column.into(), row.into()))
                .component_mul(&self.spacing),
        );
        miss < self.range
            && self.closeness(row * self.columns + column)
                > Self::threshold(self.range - miss, self.range)
    }

    #[inline]
    pub fn cell_at(&self, point: Point) -> Cell {
        let [column, row] = self.nearest(point);
        row * self.columns + column
    }

    /// The cell so many columns and rows away. It may lie outside the grid.
    #[inline]
    pub fn shifted(&self, cell: Cell, [columns, rows]: [i32; 2]) -> Cell {
        cell.wrapping_add_signed(rows.wrapping_mul(self.columns as i32).wrapping_add(columns))
    }

    pub fn spacing(&self) -> Vector {
        self.spacing
    }

    pub fn range(&self) -> f64 {
        self.range
    }

    pub fn columns(&self) -> u32 {
        self.columns
    }

    pub fn cell_count(&self) -> usize {
        self.closeness.len()
    }

    #[inline]
    fn nearest(&self, point: Point) -> [u32; 2] {
        let place = self.place(point).add_scalar(0.5);
        [(place.x as u32).min(self.columns - 1), (place.y as u32).min(self.rows - 1)]
    }

    #[inline]
    fn place(&self, point: Point) -> Vector {
        point.coords.component_mul(&self.per_metre) + self.origin
    }
}

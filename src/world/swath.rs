//! The cells that a motion's body sweeps, as two masks that settle most collision tests.

use super::bit_grid::{BitGrid, SIDE, span};
use super::body::Body;
use super::edge::{AlignedBox, OrientedBox};
use super::exact::World;
use super::interval::PlacedMotion;
use crate::curve::Motion;
use crate::geometry::{Compare, Point, Vector, floor};

/// The distance, in cells, between the poses that are rasterised. Closer ones decide no more.
const POSE_SPACING: f64 = 2.0;
/// The size of the largest mask. A larger one would be slower than the exact test.
const MAX_WORDS: f64 = 2048.0;

/// What the masks say of a motion.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Clear,
    Blocked,
    Undecided,
}

/// A motion's two masks. The outer has each cell that the body or its margin may touch, and the
/// inner has cells that the body covers wholly. The default has neither, and decides nothing.
#[derive(Debug, Clone, Default)]
pub(crate) struct Swath {
    /// The lowest cell, counted from the one at the motion's origin.
    corner: [i32; 2],
    height: usize,
    /// Strips a word wide, each of `height` rows: the outer mask's, and then the inner one's.
    words: Box<[u64]>,
}

impl Swath {
    pub fn new(motion: &Motion, body: &Body, cell: Vector) -> Self {
        let boxes = boxes_along(motion, body, POSE_SPACING * cell.min());
        let areas = boxes.iter().map(|[outer, _]| outer.area());
        let area = AlignedBox::around(areas.flat_map(|it| [it.min, it.max]));
        let [low, high] = [area.min, area.max].map(|corner| corner.coords.component_div(&cell));
        let size = (high - low).add_scalar(4.0);
        if (size.x / f64::from(SIDE)).ceil() * size.y > MAX_WORDS {
            return Self::default();
        }
        let (strips, height) = (size.x as usize / SIDE as usize + 1, size.y as usize);
        let corner = [floor(low.x) - 1, floor(low.y) - 1];
        let mut words = vec![0; 2 * strips * height].into_boxed_slice();
        let first_centre = Vector::from(corner.map(f64::from)).add_scalar(0.5).component_mul(&cell);
        for pair in boxes {
            let masks = words.chunks_exact_mut(strips * height).zip(pair).zip([1.0, -1.0]);
            for ((mask, region), growth) in masks {
                // A cell meets a box, or lies within it, as its centre does a larger or a smaller one.
                let axis = region.axis.abs();
                let half_cell = Vector::new(axis.dot(&cell), axis.yx().dot(&cell)) * 0.500_01;
                let half_size = region.half_size + half_cell * growth;
                let region =
                    OrientedBox { centre: region.centre - first_centre, half_size, ..region };
                fill(mask, height, cell, &region);
            }
        }
        Self { corner, height, words }
    }

    /// The verdict on the motion with its origin on the lower left corner of the cell `origin`.
    #[inline]
    pub fn test(&self, grid: &mut BitGrid, world: &World, origin: [i32; 2]) -> Verdict {
        let (outer, inner) = self.words.split_at(self.words.len() / 2);
        let mut meets = |mask: &[u64]| {
            let [x, y] = [0, 1].map(|axis| origin[axis] + self.corner[axis]);
            let mut strips = mask.chunks_exact(self.height).zip(0..);
            strips.any(|(rows, strip)| grid.meets(world, [x + strip * SIDE, y], rows))
        };
        if outer.is_empty() {
            Verdict::Undecided
        } else if meets(inner) {
            Verdict::Blocked
        } else if meets(outer) {
            Verdict::Undecided
        } else {
            Verdict::Clear
        }
    }
}

/// For each interval of a motion, a box around all that the body and its margin sweep, and a box that
/// the body covers.
fn boxes_along(motion: &Motion, body: &Body, spacing: f64) -> Vec<[OrientedBox; 2]> {
    let mut placed = PlacedMotion::new();
    placed.lay_out(motion);
    let count = (placed.length / spacing).ceil().clamp(1.0, 256.0);
    let (width, covered) = (placed.length / count, body.covered());
    let boxes = (0..count as u32).map(|index| {
        let interval = placed.between(f64::from(index) * width, f64::from(index + 1) * width);
        let outer = interval.oriented_box(body, body.margin);
        let centre = interval.frame * covered.min.lerp(&covered.max, 0.5);
        [outer, OrientedBox { centre, half_size: covered.size() / 2.0, ..outer }]
    });
    boxes.collect()
}

/// Sets the bit of each cell whose centre lies in `region`. The first cell's centre is the origin.
fn fill(mask: &mut [u64], height: usize, cell: Vector, region: &OrientedBox) {
    let OrientedBox { centre, axis, half_size } = *region;
    if half_size.min() <= 0.0 {
        return;
    }
    // Each pair of opposite sides bounds a row's columns: by their middle, slope and half width.
    let slabs =
        [(axis, half_size.x), (Vector::new(-axis.y, axis.x), half_size.y)].map(|(normal, half)| {
            let per_column = (normal.x.abs().greater(1e-9) * cell.x).copysign(normal.x).recip();
            let middle = normal.dot(&centre.coords) * per_column;
            (middle, -normal.y * cell.y * per_column, half * per_column.abs())
        });
    let AlignedBox { min, max } = region.area();
    let [first, last] = [min, max].map(|corner: Point| corner.coords.component_div(&cell));
    for row in (floor(first.y) + 1).max(0)..=floor(last.y).min(height as i32 - 1) {
        let (left, right) =
            slabs.iter().fold((first.x, last.x), |(left, right), (middle, slope, half)| {
                let middle = middle + slope * f64::from(row);
                (left.greater(middle - half), right.lesser(middle + half))
            });
        if left > right {
            continue;
        }
        let (left, right) = ((floor(left) + 1).max(0), floor(right));
        for strip in left / SIDE..=right / SIDE {
            let [from, to] = [left, right].map(|column| column - strip * SIDE);
            if let Some(word) = mask.get_mut(strip as usize * height + row as usize) {
                *word |= span(from.max(0), to.min(SIDE - 1));
            }
        }
    }
}

//! The cells that an edge passes through, as bits. Tiles are rasterised when first asked for.

use super::directory::Directory;
use super::edge::{AlignedBox, OrientedBox};
use super::exact::World;
use crate::geometry::{Compare, Point, Vector};
use crate::memory::preallocated;

/// A tile's side in cells, so that each of its rows is a word.
pub(super) const SIDE: i32 = 64;
/// The distance, in cells, within which an edge marks a cell, so that rounding leaves no hole.
const FRINGE: f64 = 1e-6;

pub(super) type Tile = [u64; SIDE as usize];

/// A grid with a bit for each cell. Cell `[0, 0]` has its lower left corner on the origin.
#[derive(Debug)]
pub(crate) struct BitGrid {
    cell: Vector,
    places: Directory,
    /// The tiles' bits. The first tile stands for all that are empty.
    tiles: Vec<Tile>,
}

impl Default for BitGrid {
    fn default() -> Self {
        Self { cell: Vector::zeros(), places: Directory::default(), tiles: preallocated(48) }
    }
}

impl BitGrid {
    /// Forgets every tile, and keeps their memory.
    pub fn reset(&mut self, cell: Vector) {
        self.cell = cell;
        self.places.clear();
        self.tiles.clear();
        self.tiles.push([0; SIDE as usize]);
    }

    pub fn cell(&self) -> Vector {
        self.cell
    }

    #[inline]
    pub(super) fn tile(&mut self, world: &World, place: [i32; 2]) -> &Tile {
        let index = match self.places.get(place) {
            Some(index) => index,
            None => self.rasterise(world, place),
        };
        &self.tiles[index as usize]
    }

    /// Whether an edge meets a cell of a mask, whose first row's lowest bit lies on `corner`.
    #[inline]
    pub fn meets(&mut self, world: &World, [x, mut y]: [i32; 2], mut rows: &[u64]) -> bool {
        let (column, shift) = (x.div_euclid(SIDE), x.rem_euclid(SIDE));
        while !rows.is_empty() {
            let (row, first) = (y.div_euclid(SIDE), y.rem_euclid(SIDE) as usize);
            let (part, rest) = rows.split_at(rows.len().min(SIDE as usize - first));
            let pairs = self.tile(world, [column, row])[first..].iter().zip(part);
            let (hits, used) = pairs.fold((0, 0), |(hits, used), (bits, mask)| {
                (hits | bits >> shift & mask, used | mask)
            });
            if hits != 0 {
                return true;
            }
            if shift > 0 && used >> (SIDE - shift) != 0 {
                let pairs = self.tile(world, [column + 1, row])[first..].iter().zip(part);
                if pairs.fold(0, |hits, (bits, mask)| hits | bits << (SIDE - shift) & mask) != 0 {
                    return true;
                }
            }
            (rows, y) = (rest, y + part.len() as i32);
        }
        false
    }

    #[inline(never)]
    fn rasterise(&mut self, world: &World, place: [i32; 2]) -> u32 {
        let side = f64::from(SIDE);
        let size = self.cell * side;
        let corner = Point::from(Vector::from(place.map(f64::from)).component_mul(&size));
        let region =
            OrientedBox { centre: corner + size / 2.0, axis: Vector::x(), half_size: size * 0.501 };
        let cells = AlignedBox { min: Point::origin(), max: Point::new(side, side) }.grown(FRINGE);
        let (mut tile, per_metre) = ([0; SIDE as usize], self.cell.map(f64::recip));
        world.for_each_edge_in(&region, |edge| {
            let ends = edge.ends.map(|end| Point::from((end - corner).component_mul(&per_metre)));
            if let Some(ends) = cells.clip(ends) {
                mark(&mut tile, ends);
            }
        });
        let index = if tile == self.tiles[0] { 0 } else { self.tiles.len() as u32 };
        if index > 0 {
            self.tiles.push(tile);
        }
        self.places.insert(place, index);
        index
    }
}

/// Marks every cell that an edge within the tile passes through.
#[inline]
fn mark(tile: &mut Tile, [a, b]: [Point; 2]) {
    let (low, high) = if a.y <= b.y { (a, b) } else { (b, a) };
    let cell = |along: f64| (along as i32).clamp(0, SIDE - 1);
    let slope = (high.x - low.x) / (high.y - low.y).greater(FRINGE);
    let (last, mut entry) = (cell(high.y + FRINGE), low.x);
    for row in cell(low.y - FRINGE)..=last {
        let top = f64::from(row + 1);
        let exit = if row == last || top >= high.y {
            high.x
        } else {
            low.x + slope * (top - low.y).greater(0.0)
        };
        let (left, right) = (cell(entry.lesser(exit) - FRINGE), cell(entry.greater(exit) + FRINGE));
        tile[row as usize] |= span(left, right);
        entry = exit;
    }
}

/// The bits from `first` to `last`, both within a word.
#[inline]
pub(super) fn span(first: i32, last: i32) -> u64 {
    (u64::MAX << first) & (u64::MAX >> (SIDE - 1 - last))
}

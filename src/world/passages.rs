//! Where the body's largest disc can pass, between blocks of 4 by 4 cells of the bit grid.
//!
//! A cell is shut only if no point of it has space for the disc. So where no passages join two
//! blocks, no path does.

use super::bit_grid::{BitGrid, SIDE};
use super::directory::Directory;
use super::exact::World;
use crate::geometry::{Point, Vector, floor, length};

/// The number of cells along a block's side, and along a tile's.
const BLOCK: i32 = 4;
const HEIGHT: usize = SIDE as usize;
/// The number of blocks along a tile's side, and in all of it.
const ROW: i32 = SIDE / BLOCK;
const TILE_BLOCKS: usize = (ROW * ROW) as usize;
/// The most cells that the disc reaches from its centre; a tile's row and these fill 128 bits.
const HALO: usize = 30;
/// The share of the disc's radius that a passage must have space for to count as wide.
const WIDE: f64 = 0.8;
/// East, north, west and south, in the order of their bits.
pub(super) const DIRECTIONS: [[i32; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/// The number of a block, which is made of its tile's number, its row and its column.
pub(crate) type Block = u32;

#[derive(Debug)]
struct Tile {
    place: [i32; 2],
    /// For each row, four bits for each block: the directions that may be open, and those that are
    /// wide.
    exits: [[u64; 2]; ROW as usize],
}

#[derive(Debug, Default)]
pub(crate) struct Passages {
    pub grid: BitGrid,
    /// The half width, in cells, of each row of the disc: of the part that it surely covers, and of
    /// the part that a wide passage has space for.
    discs: [Vec<usize>; 2],
    blocks_per_metre: Vector,
    numbers: Directory,
    tiles: Vec<Tile>,
}

impl Passages {
    /// The longest side of a cell in which walls part the blocks, for a disc of this radius.
    pub fn widest_cell(radius: f64) -> f64 {
        radius / 2.83
    }

    /// Starts afresh, for a disc of this radius, and keeps the memory.
    pub fn reset(&mut self, cell: Vector, radius: f64) {
        self.grid.reset(cell);
        let distance =
            |x: usize, y: usize| length(cell.component_mul(&Vector::new(x as f64, y as f64)));
        let is_covered = |x, y| distance(x + 1, y + 1) < radius;
        let rows = |holds: &dyn Fn(usize, usize) -> bool| {
            (0..HALO).map_while(|y| (0..HALO).take_while(|&x| holds(x, y)).last()).collect()
        };
        self.discs =
            [rows(&is_covered), rows(&|x, y| is_covered(x, y) || distance(x, y) <= WIDE * radius)];
        self.blocks_per_metre = self.block_size().map(f64::recip);
        self.numbers.clear();
        self.tiles.clear();
    }

    pub fn block_size(&self) -> Vector {
        self.grid.cell() * f64::from(BLOCK)
    }

    pub(super) fn block_count(&self) -> usize {
        self.tiles.len() * TILE_BLOCKS
    }

    /// The column and row of the block that holds a point.
    #[inline]
    pub fn place_of(&self, point: Point) -> [i32; 2] {
        [floor(point.x * self.blocks_per_metre.x), floor(point.y * self.blocks_per_metre.y)]
    }

    #[inline]
    pub(super) fn centre(&self, [x, y]: [i32; 2]) -> Point {
        Vector::new(f64::from(x) + 0.5, f64::from(y) + 0.5).component_mul(&self.block_size()).into()
    }

    /// The block at a place, if its tile has been worked out.
    #[inline]
    pub(super) fn known(&self, [x, y]: [i32; 2]) -> Option<Block> {
        let number = self.numbers.get([x.div_euclid(ROW), y.div_euclid(ROW)])?;
        Some(number * TILE_BLOCKS as u32 + (y.rem_euclid(ROW) * ROW + x.rem_euclid(ROW)) as u32)
    }

    pub(super) fn block(&mut self, world: &World, place: [i32; 2]) -> Block {
        loop {
            if let Some(block) = self.known(place) {
                return block;
            }
            self.add_tile(world, place.map(|along| along.div_euclid(ROW)));
        }
    }

    #[inline]
    pub(super) fn place(&self, block: Block) -> [i32; 2] {
        let ([x, y], within) =
            (self.tiles[block as usize / TILE_BLOCKS].place, block as i32 % (ROW * ROW));
        [x * ROW + within % ROW, y * ROW + within / ROW]
    }

    /// The block one step from `block`. `place` is the place of that neighbour.
    #[inline]
    pub(super) fn neighbour(
        &mut self,
        world: &World,
        block: Block,
        place: [i32; 2],
        [dx, dy]: [i32; 2],
    ) -> Block {
        if ((place[0] ^ (place[0] - dx)) | (place[1] ^ (place[1] - dy))) & !(ROW - 1) == 0 {
            block.wrapping_add_signed(dy * ROW + dx)
        } else {
            self.block(world, place)
        }
    }

    /// One bit for each of [`DIRECTIONS`]: those that may be open, and those that are wide.
    #[inline]
    pub(super) fn exits(&self, block: Block) -> [u32; 2] {
        let (block, side) = (block as usize, ROW as usize);
        let row = self.tiles[block / TILE_BLOCKS].exits[block / side % side];
        row.map(|bits| (bits >> (4 * (block % side))) as u32 & 15)
    }

    #[inline(never)]
    fn add_tile(&mut self, world: &World, place: [i32; 2]) {
        let halo = self.discs[1].len().max(1);
        let mut rows = [0; HEIGHT + 2 * HALO];
        self.gather(world, place, halo, &mut rows);
        let shut = self.dilate(&mut rows[..HEIGHT + 2 * halo], halo);
        let exits = std::array::from_fn(|row| {
            [0, 1].map(|kind| exits(&shut[kind][BLOCK as usize * row..]))
        });
        self.numbers.insert(place, self.tiles.len() as u32);
        self.tiles.push(Tile { place, exits });
    }

    /// Copies a tile's cells and those around it. Its own are bits 32 to 95 of the rows from `halo` on.
    #[inline]
    fn gather(&mut self, world: &World, [x, y]: [i32; 2], halo: usize, rows: &mut [u128]) {
        let bands =
            [(-1, HEIGHT - halo..HEIGHT, 0), (0, 0..HEIGHT, halo), (1, 0..halo, halo + HEIGHT)];
        for (dy, part, first) in bands {
            for dx in -1..=1 {
                let bits = &self.grid.tile(world, [x + dx, y + dy])[part.clone()];
                for (row, &bits) in rows[first..].iter_mut().zip(bits) {
                    *row |= match dx {
                        -1 => u128::from(bits) >> 32,
                        0 => u128::from(bits) << 32,
                        _ => u128::from(bits) << 96,
                    };
                }
            }
        }
    }

    /// The cells that are shut to each disc, in the tile's rows and one more below and above.
    #[inline]
    fn dilate(&self, rows: &mut [u128], halo: usize) -> [[u128; HEIGHT + 2]; 2] {
        let mut shut = [[0; HEIGHT + 2]; 2];
        // The rows widen a cell at a time, and serve each row of a disc when they are as wide as it.
        for width in 0..=self.discs[1].first().copied().unwrap_or(0) {
            for (shut, disc) in shut.iter_mut().zip(&self.discs) {
                for dy in (0..disc.len()).filter(|&dy| disc[dy] == width) {
                    let pairs = rows[halo - 1 - dy..].iter().zip(&rows[halo - 1 + dy..]);
                    shut.iter_mut()
                        .zip(pairs)
                        .for_each(|(row, (below, above))| *row |= below | above);
                }
            }
            for row in &mut *rows {
                *row |= *row << 1 | *row >> 1;
            }
        }
        shut
    }
}

/// A row of blocks' exits, from the shut cells of its four rows and the one on either side.
#[inline]
fn exits(shut: &[u128]) -> u64 {
    const FIRST_COLUMNS: u64 = 0x1111_1111_1111_1111;
    let across = shut[1..5].iter().fold(0, |open, row| open | !(row | row << 1));
    let upward = |below: u128, above: u128| {
        let open = (!(below | above) >> 32) as u64;
        (open | open >> 1 | open >> 2 | open >> 3) & FIRST_COLUMNS
    };
    let [west, east] = [32, 36].map(|shift| (across >> shift) as u64 & FIRST_COLUMNS);
    east | upward(shut[4], shut[5]) << 1 | west << 2 | upward(shut[0], shut[1]) << 3
}

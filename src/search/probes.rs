//! What each primitive sweeps, as grid points: a few lookups prove that most blocked ones are so.

use crate::curve::{Gear, Motion};
use crate::geometry::{Point, Vector};
use crate::world::{Body, Cell, ClearanceGrid};

/// A grid point that a primitive runs over. If it is closer to an edge than this, they collide.
#[derive(Debug, Clone, Copy)]
struct Probe {
    offset: [i16; 2],
    closeness: u8,
}

/// One primitive's probes. The default has none.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sweep(u32);

#[derive(Debug)]
pub(super) struct Probes {
    probes: Vec<Probe>,
    /// Where each sweep begins; the one before it ends there.
    ends: Vec<u32>,
}

impl Probes {
    pub fn new() -> Self {
        Self { probes: Vec::new(), ends: vec![0; 2] }
    }

    /// Sweeps a forward motion from the origin over a grid with cells of this size.
    pub fn add(&mut self, motion: &Motion, body: &Body, cell: Vector) -> Sweep {
        let core = body.core_radius();
        let (corner_x, corner_y) = (body.front - core / 2.0, body.half_width - core / 2.0);
        let spots =
            [[corner_x, corner_y], [corner_x, -corner_y], [body.rear + core, 0.0]].map(Point::from);
        let length = motion.length();
        let count = (length / (1.3 * core)).ceil().min(24.0);
        let (mut frame, mut driven, mut next) = (motion.start.frame(), 0.0, 0.0);
        let mut frames = Vec::with_capacity(count as usize + 1);
        for piece in motion.shape.pieces() {
            while next <= driven + piece.length + 1e-9 {
                frames.push(piece.advance_frame(&frame, Gear::Forward, next - driven));
                next += length / count;
            }
            (frame, driven) =
                (piece.advance_frame(&frame, Gear::Forward, piece.length), driven + piece.length);
        }
        // From the far end, which is the likeliest to be blocked.
        for frame in frames.into_iter().rev() {
            for spot in spots {
                let place =
                    (frame * spot).coords.component_div(&cell).map(|along| (along + 0.5).floor());
                let depth =
                    body.depth(frame.inverse_transform_point(&place.component_mul(&cell).into()));
                if depth > 0.0 && place.amax() < f64::from(i16::MAX) {
                    let closeness = ClearanceGrid::threshold(depth, core);
                    self.probes.push(Probe { offset: [place.x as i16, place.y as i16], closeness });
                }
            }
        }
        self.ends.push(self.probes.len() as u32);
        Sweep(self.ends.len() as u32 - 2)
    }

    /// Whether the grid proves a collision when the motion begins on `start`.
    #[inline]
    pub fn hit(&self, Sweep(index): Sweep, grid: &ClearanceGrid, start: Cell) -> bool {
        let [from, to] = [index, index + 1].map(|index| self.ends[index as usize] as usize);
        self.probes[from..to].iter().any(|probe| {
            grid.closeness(grid.shifted(start, probe.offset.map(i32::from))) > probe.closeness
        })
    }
}

//! The obstacle-free heuristic: the cost of the cheapest Reeds-Shepp word, by the gear it ends in.

use std::f64::consts::TAU;

use crate::curve::{Gear, Penalties};
use crate::geometry::{Compare, Pose, length};
use crate::parallel;
use crate::steer::reeds_shepp::{Word, for_each_word};

const CELLS_PER_RADIUS: f64 = 8.0;
/// Cells from the origin to the table's edge.
const REACH: usize = 20;
const HEADINGS: usize = 32;

/// Holds x ≥ 0 and y ≥ 0: mirroring gives the rest.
#[derive(Debug)]
pub(crate) struct CostTable {
    /// For a pose ahead of the origin and for its mirror image behind, by last gear.
    costs: Vec<[[f32; 2]; 2]>,
    cells_per_metre: f64,
    key: (Penalties, bool),
}

impl CostTable {
    pub fn new(radius: f64, penalties: Penalties, forward_only: bool) -> Self {
        let cell = radius / CELLS_PER_RADIUS;
        let costs = parallel::in_halves((REACH + 1) * (REACH + 1) * HEADINGS, |index| {
            let (place, heading) =
                (index / HEADINGS, (index % HEADINGS) as f64 * TAU / HEADINGS as f64);
            let target = Pose::new(
                (place / (REACH + 1)) as f64 * cell,
                (place % (REACH + 1)) as f64 * cell,
                heading,
            );
            let mut least = [[f64::INFINITY; 2]; 2];
            for_each_word(target, radius, |word| lower(&mut least, word, penalties, forward_only));
            least.map(|[forward, reverse]| {
                [
                    forward.min(reverse + penalties.stop) as f32,
                    reverse.min(forward + penalties.stop) as f32,
                ]
            })
        });
        Self { costs, cells_per_metre: 1.0 / cell, key: (penalties, forward_only) }
    }

    pub fn is_for(&self, penalties: Penalties, forward_only: bool) -> bool {
        self.key == (penalties, forward_only)
    }

    /// About the cost from rest at the origin to `target`, arriving in `gear` or in either.
    #[inline]
    pub fn outbound(&self, target: Pose, gear: Option<Gear>) -> f64 {
        let (mut x, mut y) =
            (target.x.abs() * self.cells_per_metre, target.y.abs() * self.cells_per_metre);
        let mut beyond = 0.0;
        if x.max(y) > REACH as f64 {
            let inside = REACH as f64 / x.max(y);
            (x, y, beyond) =
                (x * inside, y * inside, (1.0 - inside) * length(target.position().coords));
        }
        let behind = target.x < 0.0;
        let heading = if behind == (target.y < 0.0) { target.heading } else { -target.heading };
        // Shifted by whole turns, so that the cast rounds a positive number.
        let heading = (heading * (HEADINGS as f64 / TAU) + (64 * HEADINGS) as f64 + 0.5) as u32
            as usize
            % HEADINGS;
        let place = (x + 0.5) as u32 as usize * (REACH + 1) + (y + 0.5) as u32 as usize;
        let [forward, reverse] = self.costs[place * HEADINGS + heading][usize::from(behind)];
        beyond
            + f64::from(match gear {
                Some(Gear::Forward) => forward,
                Some(Gear::Reverse) => reverse,
                None => forward.min(reverse),
            })
    }

    /// About the cost from `source`, leaving in `gear` or in either, to rest at the origin.
    #[inline]
    pub fn inbound(&self, source: Pose, gear: Option<Gear>) -> f64 {
        self.outbound(Pose::new(-source.x, source.y, -source.heading), gear)
    }
}

/// Counts the word as it is, and with its gears swapped for the mirror image.
fn lower(least: &mut [[f64; 2]; 2], word: &Word, penalties: Penalties, forward_only: bool) {
    let Some(last) = word.last() else {
        *least = [[0.0; 2]; 2];
        return;
    };
    let (mut metres, mut cusps, mut reversing) = ([0.0; 2], 0_u8, word[0].length < 0.0);
    for segment in word {
        cusps += u8::from(reversing != (segment.length < 0.0));
        reversing = segment.length < 0.0;
        metres[0] += segment.length.greater(0.0);
        metres[1] -= segment.length.lesser(0.0);
    }
    let stopping = f64::from(cusps) * penalties.stop;
    for swapped in 0..2 {
        let (forward, reverse) = (metres[swapped], metres[1 - swapped]);
        if !(forward_only && reverse > 0.0) {
            let slot = &mut least[swapped][usize::from(last.length < 0.0) ^ swapped];
            *slot = slot.lesser(forward + reverse * penalties.reverse + stopping);
        }
    }
}

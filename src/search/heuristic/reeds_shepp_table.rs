//! The obstacle-free heuristic: the cost of the cheapest Reeds-Shepp word, by the gear it ends in.

use std::f64::consts::TAU;

use crate::curve::Gear;
use crate::geometry::{Compare, Pose, length};
use crate::objective::Penalties;
use crate::parallel;
use crate::steer::reeds_shepp::{Word, for_each_word};

const CELLS_PER_RADIUS: f64 = 8.0;
/// The number of cells from the origin to the table's edge.
const REACH: usize = 20;
const HEADINGS: usize = 32;

/// The number of a stored cost's units in one turning radius.
const UNITS: f64 = 64.0;

/// A table of costs in turning radii, and so the same for every vehicle. It holds x ≥ 0 and y ≥ 0,
/// and mirroring gives the rest.
#[derive(Debug, PartialEq)]
pub(crate) struct ReedsSheppTable {
    /// The costs of a pose ahead of the origin and of its mirror image behind, each by its last
    /// gear.
    costs: Vec<[u16; 4]>,
    radius: f64,
    /// The penalties that the table is for, in turning radii.
    penalties: Penalties,
}

impl ReedsSheppTable {
    pub fn new(radius: f64, penalties: Penalties) -> Self {
        let penalties = in_radii(penalties, radius);
        let costs =
            if penalties == Penalties::usual(1.0) { usual_costs() } else { costs(penalties) };
        Self { costs, radius, penalties }
    }

    pub fn is_for(&self, penalties: Penalties) -> bool {
        self.penalties == in_radii(penalties, self.radius)
    }

    /// The estimated cost from rest at the origin to `target`, arriving in `gear` or in either.
    #[inline]
    pub fn outbound(&self, target: Pose, gear: Option<Gear>) -> f64 {
        let cells_per_metre = CELLS_PER_RADIUS / self.radius;
        let (mut x, mut y) = (target.x.abs() * cells_per_metre, target.y.abs() * cells_per_metre);
        let mut beyond = 0.0;
        if x.greater(y) > REACH as f64 {
            let inside = REACH as f64 / x.greater(y);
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
        let costs = &self.costs[place * HEADINGS + heading][2 * usize::from(behind)..];
        let cost = gear.map_or_else(|| costs[0].min(costs[1]), |gear| costs[gear as usize]);
        beyond + f64::from(cost) * (self.radius / UNITS)
    }

    /// The estimated cost from `source`, leaving in `gear` or in either, to rest at the origin.
    #[inline]
    pub fn inbound(&self, source: Pose, gear: Option<Gear>) -> f64 {
        self.outbound(Pose::new(-source.x, source.y, -source.heading), gear)
    }
}

/// The penalties in turning radii. Those near the default count as that, which a heuristic can
/// afford.
fn in_radii(Penalties { reverse, stop }: Penalties, radius: f64) -> Penalties {
    let (own, usual) = (Penalties { reverse, stop: stop / radius }, Penalties::usual(1.0));
    let shares = [own.reverse / usual.reverse, own.stop / usual.stop];
    if shares.iter().all(|share| (share - 1.0).abs() < 0.05) { usual } else { own }
}

fn costs(penalties: Penalties) -> Vec<[u16; 4]> {
    parallel::in_halves((REACH + 1) * (REACH + 1) * HEADINGS, |index| {
        let (place, heading) =
            (index / HEADINGS, (index % HEADINGS) as f64 * TAU / HEADINGS as f64);
        let [x, y] =
            [place / (REACH + 1), place % (REACH + 1)].map(|cells| cells as f64 / CELLS_PER_RADIUS);
        let mut least = [[f64::INFINITY; 2]; 2];
        for_each_word(Pose::new(x, y, heading), 1.0, |word| lower(&mut least, word, penalties));
        std::array::from_fn(|slot| {
            let (costs, gear) = (least[slot / 2], slot % 2);
            (costs[gear].min(costs[1 - gear] + penalties.stop) * UNITS + 0.5) as u16
        })
    })
}

/// The default penalties' table, which is stored: working it out takes longer than the rest of
/// set-up.
#[cfg(not(target_arch = "wasm32"))]
fn usual_costs() -> Vec<[u16; 4]> {
    let (entries, _) = include_bytes!("../../../primitives/reeds-shepp.table").as_chunks::<8>();
    let entry =
        |bytes: &[u8; 8]| [0, 2, 4, 6].map(|at| u16::from_le_bytes([bytes[at], bytes[at + 1]]));
    entries.iter().map(entry).collect()
}

/// The default penalties' table, which a browser works out sooner than it would download it.
#[cfg(target_arch = "wasm32")]
fn usual_costs() -> Vec<[u16; 4]> {
    costs(Penalties::usual(1.0))
}

/// Lowers the least costs by a word's: as it is, and with its gears swapped for the mirror image.
fn lower(least: &mut [[f64; 2]; 2], word: &Word, penalties: Penalties) {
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
        let reversing = if reverse > 0.0 { reverse * penalties.reverse } else { 0.0 };
        let slot = &mut least[swapped][usize::from(last.length < 0.0) ^ swapped];
        *slot = slot.lesser(forward + reversing + stopping);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stored_table_is_the_one_that_the_code_gives() {
        assert!(usual_costs() == costs(Penalties::usual(1.0)), "run `./build.sh assets`");
    }

    #[test]
    #[ignore = "writes into primitives/, for `./build.sh assets`"]
    fn store_the_table() {
        let costs = costs(Penalties::usual(1.0));
        let bytes: Vec<u8> =
            costs.as_flattened().iter().flat_map(|cost| cost.to_le_bytes()).collect();
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/primitives/reeds-shepp.table"), bytes)
            .unwrap();
    }

    #[test]
    fn straight_ways_cost_their_length_and_their_gear() {
        for penalties in [Penalties::usual(4.0), Penalties { reverse: 1.2, stop: 3.0 }] {
            let table = ReedsSheppTable::new(4.0, penalties);
            let along = |x| Pose::new(x, 0.0, 0.0);
            let found = [
                table.outbound(along(2.0), None),
                table.outbound(along(30.0), Some(Gear::Forward)),
                table.outbound(along(-2.0), None) / penalties.reverse,
                table.inbound(along(-2.0), Some(Gear::Reverse)) - penalties.stop,
            ];
            for (found, wanted) in found.into_iter().zip([2.0, 30.0, 2.0, 2.0]) {
                assert!((found - wanted).abs() < 0.05, "{found} {wanted}");
            }
        }
    }
}

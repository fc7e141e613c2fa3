//! The motions from each start to each vertex that it reaches without a long detour.

use super::vertices::{Lattice, Primitive, State};
use crate::random::Random;
use crate::steer::{RoadSteering, Steering};

/// Pairs of a start and a vertex tried for an estimate: enough for 1% of them to show.
const SAMPLES: usize = 2_000;
/// The longest motion along a route. It holds a comfortable change of lane.
const MAX_TICKS: i32 = 4;

pub(crate) struct Candidates {
    lattice: Lattice,
    steering: Steering,
    road: Option<RoadSteering>,
}

impl Candidates {
    pub fn new(lattice: &Lattice) -> Self {
        Self {
            lattice: lattice.clone(),
            steering: Steering::new(lattice.limits),
            road: lattice.comfort.map(|comfort| RoadSteering::new(lattice.limits, comfort)),
        }
    }

    fn cell_count(&self) -> usize {
        self.lattice.window.iter().map(|&side| 2 * side as usize + 1).product()
    }

    /// The number of starts, where those that differ only in speed count as one.
    fn start_count(&self) -> usize {
        self.lattice.start_count() as usize / self.lattice.speed_count()
    }

    /// The number of batches of work: one for each start and cell.
    pub fn batch_count(&self) -> usize {
        self.start_count() * self.cell_count()
    }

    /// About how many steering problems a batch solves.
    pub fn batch_work(&self) -> usize {
        self.lattice.state_count() as usize * self.lattice.speed_count()
    }

    pub fn batch(&self, batch: usize) -> Vec<Primitive> {
        let speeds = self.lattice.speed_count() as u16;
        let (start, cell) = (batch / self.cell_count(), batch % self.cell_count());
        let mut found = Vec::new();
        for end in (0..self.lattice.state_count()).step_by(speeds.into()) {
            let Some(shortest) = self.shortest(start, cell, end) else { continue };
            let pairs = (0..speeds).flat_map(|entry| (0..speeds).map(move |exit| [entry, exit]));
            found.extend(pairs.filter_map(|pair| self.at_speeds(&shortest, pair)));
        }
        found
    }

    /// About how many candidates there are, from a seeded sample.
    pub fn estimate(&self) -> f64 {
        let mut random = Random::new(0);
        let (states, speeds) = (self.lattice.state_count() as usize, self.lattice.speed_count());
        let hits = (0..SAMPLES).filter(|_| {
            let (start, cell) = (random.below(self.start_count()), random.below(self.cell_count()));
            let shortest = self.shortest(start, cell, random.below(states) as u32);
            let pair = [0; 2].map(|_| random.below(speeds) as u16);
            shortest.is_some_and(|shortest| self.at_speeds(&shortest, pair).is_some())
        });
        let share = hits.count() as f64 / SAMPLES as f64;
        share * self.start_count() as f64 * self.cell_count() as f64 * self.batch_work() as f64
    }

    /// The shortest motion from a start to the state `end` at a cell.
    fn shortest(&self, start: usize, cell: usize, end: u32) -> Option<Primitive> {
        let lattice = &self.lattice;
        let (cell, height) = (cell as i32, 2 * lattice.window[1] + 1);
        let cells = [cell / height - lattice.window[0], cell % height - lattice.window[1]];
        if cells == [0, 0] {
            return None;
        }
        let (from, to) =
            (lattice.state((start * lattice.speed_count()) as u32), lattice.state(end));
        let target = lattice.pose(cells, to).relative_to(lattice.pose([0, 0], from));
        let [entry, exit] = [from, to].map(|state| Some(lattice.curvature(state)));
        let shape = self.steering.shortest(entry, target, exit, lattice.max_length(cells))?;
        Some(Primitive { from, to, cells, cost: shape.length(), shape })
    }

    /// The cheapest motion between the same poses with these speeds at its ends.
    fn at_speeds(&self, shortest: &Primitive, [entry, exit]: [u16; 2]) -> Option<Primitive> {
        let Some(road) = &self.road else { return Some(shortest.clone()) };
        let (lattice, cells) = (&self.lattice, shortest.cells);
        if lattice.tick().is_some() && !takes_whole_ticks(cells[0], [entry, exit].map(i32::from)) {
            return None;
        }
        let from = State { speed: entry, ..shortest.from };
        let to = State { speed: exit, ..shortest.to };
        let (shape, cost) = road.cheapest(
            lattice.curvature(from),
            lattice.pose(cells, to).relative_to(lattice.pose([0, 0], from)),
            lattice.curvature(to),
            lattice.end_speeds(from, to)?,
            lattice.max_length(cells),
        )?;
        Some(Primitive { from, to, cells, shape, cost })
    }
}

/// Whether a motion along a route takes a few whole ticks, and changes speed by whole steps in each.
fn takes_whole_ticks(cells: i32, [entry, exit]: [i32; 2]) -> bool {
    (1..=MAX_TICKS).any(|ticks| cells == ticks * (entry + exit) && (exit - entry) % ticks == 0)
}

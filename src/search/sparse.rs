//! A value for each cell of a grid, of which only a little is ever written.
//!
//! A long road touches a few cells in every row. In a flat array that is a page of fresh memory for
//! each, and the page faults cost more than the work.

use crate::world::Cell;

/// Cells get their memory in runs of this many.
const RUN: usize = 32;

#[derive(Debug, Clone)]
pub(super) struct SparseCells<T> {
    /// Each run's place in `runs`.
    places: Vec<u32>,
    /// The first stands for all that are unwritten.
    runs: Vec<[T; RUN]>,
}

impl<T: Copy + Default> SparseCells<T> {
    pub fn new(count: usize) -> Self {
        let mut runs = Vec::with_capacity(count.div_ceil(RUN).min(512) + 1);
        runs.push([T::default(); RUN]);
        Self { places: vec![0; count.div_ceil(RUN)], runs }
    }

    #[inline]
    pub fn get(&self, cell: Cell) -> T {
        self.runs[self.places[cell as usize / RUN] as usize][cell as usize % RUN]
    }

    #[inline]
    pub fn set(&mut self, cell: Cell, value: T) {
        let place = &mut self.places[cell as usize / RUN];
        if *place == 0 {
            *place = self.runs.len() as u32;
            self.runs.push([T::default(); RUN]);
        }
        self.runs[*place as usize][cell as usize % RUN] = value;
    }
}

//! A lattice and its motions as the spanner sees them.

use crate::lattice::{Lattice, Primitive};
use crate::spanner::{Edge, Layout};

pub(super) fn layout(lattice: &Lattice) -> Layout {
    let Lattice { symmetry, window, spacing, .. } = *lattice;
    Layout { states: lattice.state_count(), symmetry, window, cell: spacing }
}

pub(super) fn edge(lattice: &Lattice, motion: &Primitive) -> Edge {
    let (from, to) = (lattice.index(motion.from), lattice.index(motion.to));
    Edge { from, to, cells: motion.cells, cost: motion.cost }
}

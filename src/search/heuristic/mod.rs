//! Estimates of the cost that is left.

mod cost_to_go;
mod fields;
mod lattice_table;
mod reeds_shepp_table;

pub(super) use cost_to_go::CostToGo;
pub(crate) use fields::{Connectivity, Fields};
pub(crate) use lattice_table::LatticeTable;
pub(crate) use reeds_shepp_table::ReedsSheppTable;

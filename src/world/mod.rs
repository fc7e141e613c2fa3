//! What is in the way: the exact test, the bit grid, distances, zones and tracks.

mod bit_grid;
mod body;
mod directory;
mod distance;
mod edge;
mod ends;
mod exact;
mod index;
mod interval;
mod passages;
mod swath;
mod sweep;
#[cfg(test)]
mod tests;
pub(crate) mod tracks;
mod zones;

pub(crate) use bit_grid::BitGrid;
pub(crate) use body::{Body, Contact};
pub(crate) use distance::{DistanceField, Terrain};
pub(crate) use edge::{AlignedBox, Edge, Edges, OrientedBox, encloses, outline};
pub(crate) use ends::check_end;
pub(crate) use exact::World;
pub(crate) use passages::Passages;
pub(crate) use swath::{Swath, Verdict};
pub(crate) use sweep::{EXEMPT_LENGTHS, Exemption, Query, Swept, sweep};
pub(crate) use zones::Zones;

//! Timing a path in a lot: from a rolling start, through zones, and among traffic.

mod alone;
mod course;
mod crossing;
mod detour;
mod refuge;
mod safe_intervals;
mod scheduling;
mod slowing;
mod timing;

pub(crate) use alone::{stopping_distance, timed};
pub(crate) use crossing::later_crossing;
pub(crate) use scheduling::{Need, Scheduling};

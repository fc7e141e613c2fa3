//! Timing a path in a lot: from a rolling start, through zones, and among traffic.

mod alone;
mod course;
mod detour;
mod refuge;
mod safe_intervals;
mod scheduling;
mod slowing;
mod timing;

pub(crate) use alone::{hardest_braking, timed};
pub(crate) use scheduling::{Need, Scheduling};

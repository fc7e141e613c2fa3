//! Timing a path in a lot: from a rolling start, through zones, and among traffic.

mod alone;
mod slow_zones;

pub(crate) use alone::timed;

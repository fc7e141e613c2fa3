//! Planning on roads of any shape, on a speed lattice that is laid along a reference line.
//!
//! `planning` runs these stages, once for each `attempt`:
//!
//! 1. `reference` fits a smooth line to the route, or to a `centre_line` if there is no route.
//! 2. `search` runs A* on the `lattice` of station, offset, speed and time along that line. It
//!    chooses whom to pass, follow or wait for, and `shortcuts` smooths the result.
//! 3. `warm_start` makes first guesses of that for the `path_optimiser`, which gives a G3 path in
//!    the plane, and for the `speed_optimiser`, which gives speeds of bounded jerk along it.
//! 4. `check` accepts the result, or has the planner try again.
//!
//! A *station* is a distance along the reference line, and an *offset* a distance to its left. The
//! lattice measures time in *ticks*, speed in *levels* and offset in *cells*. *Clearance* is the
//! distance from an obstacle beyond the vehicle's margin.

mod attempt;
mod centre_line;
mod check;
mod clearance;
mod cost;
mod dynamics;
mod failure;
mod frame;
mod goal_box;
mod jerk_step;
mod lattice;
mod links;
mod motion;
mod occupancy;
mod path_optimiser;
mod planning;
mod polyline;
mod primitives;
mod problem;
mod qp;
mod reference;
mod reference_point;
mod road_path;
mod sampled_path;
mod search;
mod shortcuts;
mod speed_optimiser;
mod spline;
#[cfg(test)]
mod tests;
mod warm_start;

pub(crate) use failure::RoadFailure;
pub(crate) use planning::{RoadPlanning, RoadProgress};
pub(crate) use primitives::RoadPrimitives;

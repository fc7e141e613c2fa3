//! Roads of any shape: the speed lattice, laid along the route or along a centre line.
//!
//! A smooth line is fitted first. A* over station, offset, speed and time then chooses the way:
//! whom to pass, follow or wait for. Two optimisers make a G3 path in the plane and a profile of
//! bounded jerk from it, and exact checks have the last word.

mod aim;
mod attempt;
mod body;
mod centre_line;
mod check;
mod clearance;
mod cost;
mod course;
mod drive;
mod dynamics;
mod frame;
mod handover;
mod layout;
mod links;
mod motion;
mod occupancy;
mod planning;
mod polyline;
mod primitives;
mod problem;
mod program;
mod reference;
mod search;
mod shaping;
mod shortcuts;
mod spline;
mod steps;
mod target;
#[cfg(test)]
mod tests;
mod timing;

pub(crate) use planning::{RoadPlanning, RoadProgress};
pub(crate) use primitives::Primitives as RoadPrimitives;

//! What the planner asks of a vehicle.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use crate::curve::{Gear, Motion, Shape};
use crate::steer::VehicleState;
use crate::vehicle::Limits;
use crate::world::Body;

/// A kind of vehicle: all that the search, smoothing and the optimiser know of it.
///
/// They plan a G3 curve for one reference point, which for a [`Car`](super::Car) is the middle of
/// the rear axle. A new vehicle chooses that point, and supplies:
///
/// - its states: whether it may stop, and whether speed is part of a state;
/// - its steering: the motion between two states, and what a motion costs;
/// - its body, around the reference point;
/// - its limits, as limits on the reference point's curve.
pub(crate) trait Model: Debug + Send + Sync + RefUnwindSafe {
    /// Whether the vehicle may stop, and so reverse, manoeuvre, and be timed after planning.
    /// Otherwise its speed is part of every state.
    fn may_stop(&self) -> bool;

    /// The motion with these speeds at its ends, if speed is part of the state.
    fn at_speeds(&self, motion: Motion, speeds: [f64; 2]) -> Motion {
        Motion { speeds: (!self.may_stop()).then_some(speeds), ..motion }
    }

    /// The best motion in `gear` from the first state to the second, with no regard to obstacles,
    /// if one is at most `max_length`. It must keep the limits and meet both states exactly.
    fn connect(&self, ends: [&VehicleState; 2], gear: Gear, max_length: f64) -> Option<Motion>;

    /// The cost of driving a shape forward: at least its length, and infinite if it breaks a limit.
    fn cost(&self, shape: &Shape, speeds: Option<[f64; 2]>) -> f64;

    /// The heuristic's estimates of the cost of a metre to go, and of a metre of turning.
    fn estimate_weights(&self) -> [f64; 2];

    /// The paper's λ, unless the user gives one.
    fn lambda(&self) -> f64;

    /// The outline that must stay clear of obstacles, with its margin.
    fn body(&self) -> &Body;

    /// The distance from obstacles that the user asks for, if any.
    fn preferred_clearance(&self) -> Option<f64>;

    /// The limits on the curvature and its rates.
    fn limits(&self) -> Limits;

    /// The top speed that the user gives, if any.
    fn max_speed(&self) -> Option<f64>;

    /// The factor, at least 1, by which the steering is too slow for the quickest ramp at top speed.
    fn steering_slowness(&self) -> f64;
}

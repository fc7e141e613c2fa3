//! How a vehicle drives: all that differs between a lot and a road on a speed lattice.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use crate::curve::{Motion, Shape};
use crate::steer::{Comfort, RoadSteering, Steer, Steering};
use crate::vehicle::Limits;

pub(crate) trait Model: Debug + Send + Sync + RefUnwindSafe {
    fn steering(&self) -> &dyn Steer;

    /// What driving a shape forward costs: at least its length, and infinite if it breaks a limit.
    fn cost(&self, shape: &Shape, speeds: Option<[f64; 2]>) -> f64;

    /// Whether the vehicle may stop, and so reverse, manoeuvre, and be timed after planning.
    fn may_stop(&self) -> bool;

    /// About what a metre to go and a metre of turning cost, for the heuristic.
    fn estimate_weights(&self) -> [f64; 2];

    /// The paper's λ, unless the user gives one.
    fn lambda(&self) -> f64;

    /// Gives a motion the speeds at its ends, where they are part of the state.
    fn at_speeds(&self, motion: Motion, speeds: [f64; 2]) -> Motion {
        Motion { speeds: (!self.may_stop()).then_some(speeds), ..motion }
    }
}

/// The shortest motions, in either gear.
#[derive(Debug)]
pub(crate) struct Parking(pub Steering);

impl Parking {
    pub const LAMBDA: f64 = 0.75;
}

impl Model for Parking {
    fn steering(&self) -> &dyn Steer {
        &self.0
    }

    fn cost(&self, shape: &Shape, _: Option<[f64; 2]>) -> f64 {
        shape.length()
    }

    fn may_stop(&self) -> bool {
        true
    }

    fn estimate_weights(&self) -> [f64; 2] {
        [1.0, 1.0]
    }

    fn lambda(&self) -> f64 {
        Self::LAMBDA
    }
}

/// The most comfortable motions between speeds above zero.
#[derive(Debug)]
pub(crate) struct Road {
    steering: RoadSteering,
    comfort: Comfort,
}

impl Road {
    pub const LAMBDA: f64 = 0.9;

    pub fn new(limits: Limits, comfort: Comfort) -> Self {
        Self { steering: RoadSteering::new(limits, comfort), comfort }
    }
}

impl Model for Road {
    fn steering(&self) -> &dyn Steer {
        &self.steering
    }

    fn cost(&self, shape: &Shape, speeds: Option<[f64; 2]>) -> f64 {
        match speeds.filter(|_| shape.length() > 0.0) {
            Some(speeds) => self.comfort.cost(shape, speeds).unwrap_or(f64::INFINITY),
            None => shape.length(),
        }
    }

    fn may_stop(&self) -> bool {
        false
    }

    /// Gentle turns add nearly a tenth, and a sharp one at speed costs several times its length.
    fn estimate_weights(&self) -> [f64; 2] {
        [1.1, 5.0]
    }

    fn lambda(&self) -> f64 {
        Self::LAMBDA
    }
}

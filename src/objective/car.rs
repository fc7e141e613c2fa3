//! The model of a vehicle that steers like a car.

use std::f64::consts::FRAC_PI_2;

use super::model::Model;
use crate::curve::{Gear, Motion, Shape};
use crate::geometry::Pose;
use crate::steer::{Comfort, RoadSteering, Steering, VehicleState};
use crate::vehicle::{Limits, Vehicle};
use crate::world::Body;

/// A car, in a lot or on a speed lattice.
#[derive(Debug)]
pub(crate) struct Car {
    vehicle: Vehicle,
    body: Body,
    mode: Mode,
}

#[derive(Debug)]
enum Mode {
    /// The car takes the shortest motions, in either gear.
    Lot(Box<Steering>),
    /// The car takes the most comfortable motions between speeds above zero.
    Road(RoadSteering, Comfort),
}

impl Car {
    pub const LOT_LAMBDA: f64 = 0.75;
    pub const ROAD_LAMBDA: f64 = 0.9;

    /// A car in a lot, or with `comfort`, on a speed lattice.
    pub fn new(vehicle: &Vehicle, comfort: Option<Comfort>) -> Self {
        let mode = match comfort {
            None => Mode::Lot(Box::new(Steering::new(vehicle.limits()))),
            Some(comfort) => Mode::Road(RoadSteering::new(vehicle.limits(), comfort), comfort),
        };
        Self { vehicle: *vehicle, body: Body::of(vehicle), mode }
    }
}

impl Model for Car {
    fn may_stop(&self) -> bool {
        matches!(self.mode, Mode::Lot(_))
    }

    fn connect(&self, ends: [&VehicleState; 2], gear: Gear, max_length: f64) -> Option<Motion> {
        let [from, to] = ends;
        let (target, speeds) = (to.pose.relative_to(from.pose), [from.speed, to.speed]);
        let shape = match &self.mode {
            Mode::Lot(steering) => {
                // In reverse, the same curvatures give the mirror image across the axle.
                let ahead =
                    Pose::new(gear.sign() * target.x, target.y, gear.sign() * target.heading);
                steering.shortest(from.curvature, ahead, to.curvature, max_length)?
            }
            Mode::Road(steering, _) => {
                // A motion longer than a half circle is no way to drive down a road.
                let max_length = max_length.min(FRAC_PI_2 * from.pose.distance(to.pose));
                steering.cheapest(from.curvature?, target, to.curvature?, speeds, max_length)?.0
            }
        };
        Some(self.at_speeds(Motion::new(from.pose, gear, shape), speeds))
    }

    fn cost(&self, shape: &Shape, speeds: Option<[f64; 2]>) -> f64 {
        match (&self.mode, speeds) {
            (Mode::Road(_, comfort), Some(speeds)) if shape.length() > 0.0 => {
                comfort.cost(shape, speeds).unwrap_or(f64::INFINITY)
            }
            _ => shape.length(),
        }
    }

    fn estimate_weights(&self) -> [f64; 2] {
        // At speed, gentle turns add nearly a tenth, and a sharp one costs several times its length.
        if self.may_stop() { [1.0, 1.0] } else { [1.1, 5.0] }
    }

    fn lambda(&self) -> f64 {
        if self.may_stop() { Self::LOT_LAMBDA } else { Self::ROAD_LAMBDA }
    }

    fn body(&self) -> &Body {
        &self.body
    }

    fn preferred_clearance(&self) -> Option<f64> {
        self.vehicle.preferred_clearance
    }

    fn limits(&self) -> Limits {
        self.vehicle.limits()
    }

    fn max_speed(&self) -> Option<f64> {
        self.vehicle.max_speed
    }

    fn steering_slowness(&self) -> f64 {
        let needed = self.limits().rate * self.vehicle.wheelbase * self.vehicle.top_speed();
        self.vehicle.max_steering_rate.map_or(1.0, |most| (needed / most).max(1.0))
    }
}

//! The one objective of search, smoothing and optimisation.
//!
//! A path's *cost* is what users are told. Its *score* adds what a good driver minds as well: the
//! travel of the wheel, and lack of room.

use super::tuning::Tuning;
use crate::curve::{Gear, Shape};
use crate::geometry::Compare;
use crate::vehicle::Vehicle;
use crate::world::Body;

/// In forward metres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Penalties {
    /// The cost of a metre in reverse; infinite if that is forbidden.
    pub reverse: f64,
    /// The cost of a stop; infinite if that is forbidden.
    pub stop: f64,
}

impl Penalties {
    /// What suits a car.
    pub fn usual(turning_radius: f64) -> Self {
        Self { reverse: 1.5, stop: 0.4 * turning_radius }
    }

    #[inline]
    pub fn per_metre(self, gear: Gear) -> f64 {
        match gear {
            Gear::Forward => 1.0,
            Gear::Reverse => self.reverse,
        }
    }

    #[inline]
    pub fn gears(self) -> &'static [Gear] {
        if self.reverse.is_finite() { &[Gear::Forward, Gear::Reverse] } else { &[Gear::Forward] }
    }
}

/// Every weight is in forward metres for each unit of its term.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Objective {
    pub penalties: Penalties,
    /// Of the change of curvature while rolling, ∫|σ| ds.
    pub wheel_travel: f64,
    /// Of ∫σ² ds, which makes a ramp gentle where there is room for that.
    pub squared_rate: f64,
    /// A motion with less room than the first of a pair, beyond the margin, pays the second times
    /// the square of what it lacks. One pair is for the preferred clearance, and one for the last
    /// centimetres.
    pub room: [[f64; 2]; 2],
    /// Whether the preferred clearance is the user's own.
    pub is_room_asked: bool,
}

impl Objective {
    pub fn new(vehicle: &Vehicle, body: &Body, penalties: Penalties, tuning: &Tuning) -> Self {
        let (radius, size) = (vehicle.limits().turning_radius(), body.extent.size().min());
        let usual = (tuning.room * size.sqrt()).min(0.6 * size);
        let least = tuning.least_room * size;
        let preferred =
            vehicle.preferred_clearance.map_or(usual, |it| (it - vehicle.margin).max(least));
        // Room that is asked for counts for more than room that is merely liked.
        let weight = if vehicle.preferred_clearance.is_some() {
            tuning.asked_room_weight
        } else {
            tuning.room_weight
        };
        // A wheel that cannot make the quickest ramp at full speed makes gentle ones worth more.
        let quickest = vehicle.limits().rate * vehicle.wheelbase * vehicle.top_speed();
        let slowness =
            vehicle.max_steering_rate.map_or(1.0, |most| (quickest / most).clamp(1.0, 10.0));
        Self {
            penalties,
            wheel_travel: tuning.wheel_travel * radius * radius,
            squared_rate: tuning.squared_rate
                * slowness
                * slowness
                * radius
                * radius
                * radius
                * radius,
            room: [[preferred, weight / preferred], [least, tuning.least_room_weight / least]],
            is_room_asked: vehicle.preferred_clearance.is_some(),
        }
    }

    /// The cost alone, as in the paper.
    pub fn plain(penalties: Penalties) -> Self {
        Self {
            penalties,
            wheel_travel: 0.0,
            squared_rate: 0.0,
            room: [[0.0; 2]; 2],
            is_room_asked: false,
        }
    }

    pub fn preferred_room(&self) -> f64 {
        self.room[0][0]
    }

    /// What steering a shape adds to the score.
    #[inline]
    pub fn steering(&self, shape: &Shape) -> f64 {
        let travel = shape.curvature_travel();
        if travel == 0.0 {
            return 0.0;
        }
        self.wheel_travel * travel + self.squared_rate * shape.bending().squared_rate
    }

    /// What a motion's least room adds to the score.
    #[inline]
    pub fn lack_of(&self, room: f64) -> f64 {
        let terms = self.room.map(|[wanted, weight]| ((wanted - room).greater(0.0), weight));
        terms.into_iter().map(|(lack, weight)| weight * lack * lack).sum()
    }
}

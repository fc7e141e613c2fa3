//! The one objective of search, smoothing and optimisation.
//!
//! A path's *cost* is what users are told. Its *score* adds what a good driver minds as well: the
//! amount of steering, and coming close to obstacles.

use super::model::Model;
use super::tuning::Tuning;
use crate::curve::{Gear, Shape};
use crate::geometry::Compare;

/// The costs of reversing and of stopping, in forward metres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Penalties {
    /// The cost of a metre in reverse; infinite if that is forbidden.
    pub reverse: f64,
    /// The cost of a stop; infinite if that is forbidden.
    pub stop: f64,
}

impl Penalties {
    /// The default penalties, which suit a car.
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

    /// The gears that the vehicle may use.
    #[inline]
    pub fn gears(self) -> &'static [Gear] {
        if self.reverse.is_finite() { &[Gear::Forward, Gear::Reverse] } else { &[Gear::Forward] }
    }

    /// The gears in which the vehicle may drive on: the one that it is in, or any from a standstill.
    #[inline]
    pub fn gears_from(self, current: Option<Gear>) -> impl Iterator<Item = Gear> {
        self.gears().iter().copied().filter(move |&gear| current.is_none_or(|own| own == gear))
    }
}

/// A penalty on coming close to an obstacle: the weight times the square of the missing clearance.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct ClearanceTerm {
    /// The clearance beyond the margin at which the penalty begins.
    pub wanted: f64,
    pub weight: f64,
}

impl ClearanceTerm {
    #[inline]
    pub fn penalty(self, clearance: f64) -> f64 {
        let shortfall = (self.wanted - clearance).greater(0.0);
        self.weight * shortfall * shortfall
    }
}

/// The weights of the score's terms, each in forward metres for a unit of its term.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Objective {
    pub penalties: Penalties,
    /// The weight of the change of curvature while moving, ∫|σ| ds.
    pub curvature_change_weight: f64,
    /// The weight of ∫σ² ds, which makes a ramp gentle where there is space for that.
    pub squared_rate_weight: f64,
    /// The mild penalty for less than the preferred clearance.
    pub preferred: ClearanceTerm,
    /// The steep penalty for the last centimetres before contact.
    pub contact: ClearanceTerm,
    /// Whether the preferred clearance is the user's own.
    pub is_clearance_requested: bool,
}

impl Objective {
    pub fn new(model: &dyn Model, penalties: Penalties, tuning: &Tuning) -> Self {
        let (radius, width) = (model.limits().turning_radius(), model.body().extent.size().min());
        let contact = tuning.contact_clearance * width;
        let (wanted, weight) = match model.preferred_clearance() {
            Some(it) => {
                ((it - model.body().margin).max(contact), tuning.requested_clearance_weight)
            }
            None => ((tuning.clearance * width.sqrt()).min(0.6 * width), tuning.clearance_weight),
        };
        // Slow steering holds the vehicle up on a quick ramp, so gentle ones are worth more.
        let slowness = model.steering_slowness().min(10.0);
        let gentleness = tuning.squared_rate_weight * slowness * slowness;
        Self {
            penalties,
            curvature_change_weight: tuning.curvature_change_weight * radius * radius,
            squared_rate_weight: gentleness * radius * radius * radius * radius,
            preferred: ClearanceTerm { wanted, weight: weight / wanted },
            contact: ClearanceTerm { wanted: contact, weight: tuning.contact_weight / contact },
            is_clearance_requested: model.preferred_clearance().is_some(),
        }
    }

    /// The objective that is the cost alone, as in the paper.
    pub fn plain(penalties: Penalties) -> Self {
        Self {
            penalties,
            curvature_change_weight: 0.0,
            squared_rate_weight: 0.0,
            preferred: ClearanceTerm::default(),
            contact: ClearanceTerm::default(),
            is_clearance_requested: false,
        }
    }

    pub fn preferred_clearance(&self) -> f64 {
        self.preferred.wanted
    }

    /// What steering a shape adds to the score.
    #[inline]
    pub fn steering(&self, shape: &Shape) -> f64 {
        let change = shape.curvature_travel();
        if change == 0.0 {
            return 0.0;
        }
        self.curvature_change_weight * change
            + self.squared_rate_weight * shape.bending().squared_rate
    }

    /// What a motion's least clearance adds to the score.
    #[inline]
    pub fn clearance_penalty(&self, clearance: f64) -> f64 {
        self.preferred.penalty(clearance) + self.contact.penalty(clearance)
    }
}

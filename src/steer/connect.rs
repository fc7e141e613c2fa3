//! One face for every kind of steering.

use std::f64::consts::FRAC_PI_2;

use super::g3::Steering;
use super::road::RoadSteering;
use crate::curve::{Gear, Motion};
use crate::geometry::Pose;

/// A state to steer from or to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Waypoint {
    pub pose: Pose,
    /// `None` at a standstill, where the wheel can be set at will.
    pub curvature: Option<f64>,
    /// Zero unless the lattice has speeds.
    pub speed: f64,
}

impl Waypoint {
    /// The same pose at a standstill.
    #[must_use]
    pub fn standing(self) -> Self {
        Self { curvature: None, ..self }
    }
}

pub(crate) trait Steer {
    /// The best motion in `gear` from the first state to the second, if one is at most `max_length`.
    fn connect(&self, ends: [&Waypoint; 2], gear: Gear, max_length: f64) -> Option<Motion>;
}

impl Steer for Steering {
    fn connect(&self, [from, to]: [&Waypoint; 2], gear: Gear, max_length: f64) -> Option<Motion> {
        // In reverse, the same curvatures give the mirror image across the axle.
        let Pose { x, y, heading } = to.pose.relative_to(from.pose);
        let target = Pose::new(gear.sign() * x, y, gear.sign() * heading);
        let shape = self.shortest(from.curvature, target, to.curvature, max_length)?;
        Some(Motion::new(from.pose, gear, shape))
    }
}

impl Steer for RoadSteering {
    fn connect(&self, [from, to]: [&Waypoint; 2], gear: Gear, max_length: f64) -> Option<Motion> {
        let (target, speeds) = (to.pose.relative_to(from.pose), [from.speed, to.speed]);
        let max_length = max_length.min(FRAC_PI_2 * from.pose.distance(to.pose));
        let (shape, _) =
            self.cheapest(from.curvature?, target, to.curvature?, speeds, max_length)?;
        Some(Motion { speeds: Some(speeds), ..Motion::new(from.pose, gear, shape) })
    }
}

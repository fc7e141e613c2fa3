//! Steering and cost behind one face, so that search and smoothing serve parking and roads alike.

use std::f64::consts::PI;
use std::sync::Arc;

use super::{Comfort, RoadSteering, Steering};
use crate::curve::{Gear, Motion, Penalties, is_stop};
use crate::geometry::{Point, Pose};
use crate::vehicle::Limits;

/// A state to steer from or to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Waypoint {
    pub pose: Pose,
    /// `None` at a standstill, where the wheel can be set at will.
    pub curvature: Option<f64>,
    /// Zero when parking.
    pub speed: f64,
}

/// Steering at the vehicle's limits, and then ever more gently.
#[derive(Debug)]
pub(crate) struct Ladder([Steering; Ladder::RUNGS]);

impl Ladder {
    pub const RUNGS: usize = 6;

    /// Ramps get longer on each rung. Full lock is given up only once they take most of a turn.
    pub fn new(limits: Limits) -> Self {
        let scales = [[1.0, 1.0], [1.0, 1.4], [1.0, 1.9], [1.3, 2.6], [2.0, 4.0], [4.0, 7.0]];
        Self(scales.map(|[radius, ramps]| {
            Steering::new(Limits { curvature: limits.curvature / radius, ..limits.scaled(ramps) })
        }))
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Driver {
    Parking { steering: Arc<Ladder>, penalties: Penalties, forward_only: bool },
    Road { steering: Arc<RoadSteering>, comfort: Comfort, limits: Limits },
}

impl Driver {
    pub fn limits(&self) -> Limits {
        match self {
            Self::Parking { steering, .. } => steering.0[0].limits(),
            Self::Road { limits, .. } => *limits,
        }
    }

    pub fn is_road(&self) -> bool {
        matches!(self, Self::Road { .. })
    }

    pub fn gears(&self) -> &'static [Gear] {
        match self {
            Self::Parking { forward_only: false, .. } => &[Gear::Forward, Gear::Reverse],
            _ => &[Gear::Forward],
        }
    }

    /// On a road a stop costs infinitely much, and a metre at least 1.
    pub fn penalties(&self) -> Penalties {
        match self {
            Self::Parking { penalties, .. } => *penalties,
            Self::Road { .. } => Penalties { reverse: f64::INFINITY, stop: f64::INFINITY },
        }
    }

    /// The rung of the [`Ladder`] that a motion was steered on.
    pub fn rung_of(&self, motion: &Motion) -> usize {
        let Self::Parking { steering, .. } = self else { return 0 };
        steering.0.iter().position(|rung| rung.limits() == motion.shape.limits()).unwrap_or(0)
    }

    /// The cheapest motion in `gear` and its cost, if one is at most `max_length`.
    pub fn connect(
        &self,
        from: &Waypoint,
        to: &Waypoint,
        gear: Gear,
        max_length: f64,
    ) -> Option<(Motion, f64)> {
        self.connect_gently([from, to], gear, max_length, 0)
    }

    /// The same on a rung of the [`Ladder`]. On a road, how gentle to be is part of the cost.
    pub fn connect_gently(
        &self,
        [from, to]: [&Waypoint; 2],
        gear: Gear,
        max_length: f64,
        rung: usize,
    ) -> Option<(Motion, f64)> {
        let target = to.pose.relative_to(from.pose);
        match self {
            Self::Parking { steering, penalties, .. } => {
                // In reverse, the same curvatures give the mirror image across the axle.
                let target = Pose::at(
                    Point::new(gear.sign() * target.x, target.y),
                    gear.sign() * target.heading,
                );
                let shape =
                    steering.0[rung].shortest(from.curvature, target, to.curvature, max_length)?;
                let cost = shape.length() * penalties.per_metre(gear);
                Some((Motion::new(from.pose, gear, shape), cost))
            }
            Self::Road { steering, .. } => {
                let speeds = [from.speed, to.speed];
                let max_length = max_length.min(PI / 2.0 * from.pose.distance(to.pose));
                let (shape, cost) = steering.cheapest(
                    from.curvature?,
                    target,
                    to.curvature?,
                    speeds,
                    max_length,
                )?;
                Some((Motion { speeds: Some(speeds), ..Motion::new(from.pose, gear, shape) }, cost))
            }
        }
    }

    /// Infinite for a motion that breaks a limit.
    pub fn motion_cost(&self, motion: &Motion) -> f64 {
        match (self, motion.speeds) {
            (Self::Road { comfort, .. }, Some(speeds)) if motion.length() > 0.0 => {
                comfort.cost(&motion.shape, speeds).unwrap_or(f64::INFINITY)
            }
            _ => motion.length() * self.penalties().per_metre(motion.gear),
        }
    }

    pub fn cost(&self, motions: &[Motion]) -> f64 {
        let stops = motions
            .windows(2)
            .filter(|pair| is_stop(&pair[0], &pair[1]))
            .map(|_| self.penalties().stop);
        motions.iter().map(|motion| self.motion_cost(motion)).chain(stops).sum()
    }
}

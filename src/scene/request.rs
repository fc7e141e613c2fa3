//! One planning problem.

use super::endpoint::{Endpoint, Via};
use super::goal_region::GoalRegion;
use super::obstacle::{MovingObstacle, Obstacle};
use super::zone::Zone;
use crate::geometry::Pose;
use crate::vehicle::Vehicle;

/// One planning problem.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// A label for people; may be empty.
    pub name: String,
    /// What drives.
    pub vehicle: Vehicle,
    /// The whole body stays inside.
    pub bounds: Bounds,
    /// Where the path begins.
    pub start: Endpoint,
    /// Where the path ends.
    pub goal: Endpoint,
    /// What the body must not touch.
    pub obstacles: Vec<Obstacle>,
    /// Further goals. The path ends on whichever is cheapest, and a blocked one is passed over.
    pub other_goals: Vec<Endpoint>,
    /// Points that the rear axle passes, in order.
    pub via: Vec<Via>,
    /// Ground of higher cost or lower speed.
    pub zones: Vec<Zone>,
    /// Points along the middle of the lane to follow; empty when there is none.
    pub route: Vec<[f64; 2]>,
    /// With a route: where, when and how the path may end, in place of the goals.
    pub goal_regions: Vec<GoalRegion>,
    /// On a road: the speed to keep where nothing calls for another. The drive is then no race,
    /// and is comfortable where that is safe.
    pub cruise_speed: Option<f64>,
}

impl Scene {
    /// An unnamed scene with no obstacles.
    pub fn new(
        vehicle: Vehicle,
        bounds: Bounds,
        start: impl Into<Endpoint>,
        goal: impl Into<Endpoint>,
    ) -> Self {
        Self {
            name: String::new(),
            vehicle,
            bounds,
            start: start.into(),
            goal: goal.into(),
            obstacles: Vec::new(),
            other_goals: Vec::new(),
            via: Vec::new(),
            zones: Vec::new(),
            route: Vec::new(),
            goal_regions: Vec::new(),
            cruise_speed: None,
        }
    }

    /// Whether the scene is a road, driven forward only: it has a route, or a goal with a speed, or
    /// a start with a speed and no direction.
    pub fn is_road(&self) -> bool {
        !self.route.is_empty()
            || self.goal.is_rolling()
            || self.start.is_rolling() && self.start.direction.is_none()
    }

    /// `goal`, then `other_goals`.
    pub fn goals(&self) -> impl Iterator<Item = &Endpoint> + Clone {
        std::iter::once(&self.goal).chain(&self.other_goals)
    }

    /// Each goal with the nose at the other end of its footprint, which
    /// [`Options::either_way`](crate::Options::either_way) also accepts. To check a path that was
    /// planned so, add these to `other_goals`.
    pub fn turned_goals(&self) -> Vec<Endpoint> {
        self.goals().map(|it| Endpoint { pose: self.turned(it.pose), ..*it }).collect()
    }

    /// The pose with the same footprint's box, and the nose at its other end.
    pub(crate) fn turned(&self, pose: Pose) -> Pose {
        let [[back, right], [nose, left]] = self.vehicle.outline().extent();
        pose.compose(Pose::new(back + nose, right + left, std::f64::consts::PI))
    }

    /// The obstacles with no track, each with its index in `obstacles`.
    pub(crate) fn still_obstacles(&self) -> impl Iterator<Item = (usize, &Obstacle)> + Clone {
        self.obstacles.iter().enumerate().filter(|(_, obstacle)| obstacle.as_moving().is_none())
    }

    /// The obstacles with a track, each with its index in `obstacles`.
    pub(crate) fn moving_obstacles(
        &self,
    ) -> impl Iterator<Item = (usize, &MovingObstacle)> + Clone {
        self.obstacles.iter().enumerate().filter_map(|(index, it)| Some((index, it.as_moving()?)))
    }
}

/// An axis-aligned rectangle, in metres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    /// The least x and y.
    pub min: [f64; 2],
    /// The greatest x and y.
    pub max: [f64; 2],
}

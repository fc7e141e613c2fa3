//! What is asked: a vehicle, its two ends, and what is in the way.

mod validate;
mod warnings;

use std::fmt;

pub(crate) use validate::{MAX_OBSTACLES, MAX_POINTS};
pub(crate) use warnings::degrees_warning;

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
}

impl Scene {
    /// An unnamed scene with no obstacles.
    pub fn new(
        vehicle: Vehicle,
        bounds: Bounds,
        start: impl Into<Endpoint>,
        goal: impl Into<Endpoint>,
    ) -> Self {
        let (start, goal) = (start.into(), goal.into());
        Self { name: String::new(), vehicle, bounds, start, goal, obstacles: Vec::new() }
    }

    /// Whether the start has a speed, which makes the scene a road, driven forward only.
    pub fn is_road(&self) -> bool {
        self.start.speed.is_some_and(|speed| speed > 0.0)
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

/// The state to leave from or to arrive in.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Endpoint {
    /// Position and heading.
    pub pose: Pose,
    /// `None` lets the planner choose.
    pub curvature: Option<f64>,
    /// Metres per second. Above 0 at the start, it makes the scene a road.
    pub speed: Option<f64>,
}

impl From<Pose> for Endpoint {
    fn from(pose: Pose) -> Self {
        Self { pose, curvature: None, speed: None }
    }
}

/// One of a path's two ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum End {
    /// Where it begins.
    Start,
    /// Where it ends.
    Goal,
}

impl End {
    pub(crate) const fn opposite(self) -> Self {
        match self {
            Self::Start => Self::Goal,
            Self::Goal => Self::Start,
        }
    }
}

impl fmt::Display for End {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Start => "start",
            Self::Goal => "goal",
        })
    }
}

/// Something the body must not touch, as `[x, y]` points.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Obstacle {
    /// Solid. Either winding, convex or not, first point repeated or not.
    Polygon(Vec<[f64; 2]>),
    /// A wall or kerb with no thickness. Its inside is free even when it closes.
    Polyline(Vec<[f64; 2]>),
}

impl Obstacle {
    /// The corners, in order.
    pub fn points(&self) -> &[[f64; 2]] {
        match self {
            Self::Polygon(points) | Self::Polyline(points) => points,
        }
    }
}

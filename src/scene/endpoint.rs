//! The states and points that a path must meet.

use crate::curve::Gear;
use crate::geometry::Pose;
use crate::trajectory::Sample;

/// The state to leave from or to arrive in.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Endpoint {
    /// Position and heading.
    pub pose: Pose,
    /// `None` lets the planner choose.
    pub curvature: Option<f64>,
    /// Metres per second. See [`Scene::is_road`](crate::Scene::is_road) for what it implies.
    pub speed: Option<f64>,
    /// Of a start: the gear that the vehicle is in.
    pub direction: Option<Gear>,
    /// Of a start: d(`speed`)/dt, in either gear. `None` is 0.
    pub accel: Option<f64>,
    /// Of a rolling start: d(`curvature`)/ds, in either gear. `None` is 0.
    pub curvature_rate: Option<f64>,
    /// Of a goal: the path may end anywhere within this.
    pub tolerance: Tolerance,
    /// Whether this end may lie inside the margin of still obstacles. Within three body lengths of
    /// it along the path, the margin is then half the end's own gap.
    pub allow_inside_margin: bool,
}

impl Endpoint {
    /// Whether the speed is above 0.
    pub fn is_rolling(&self) -> bool {
        self.speed.is_some_and(|speed| speed > 0.0)
    }
}

impl From<Pose> for Endpoint {
    fn from(pose: Pose) -> Self {
        Self {
            pose,
            curvature: None,
            speed: None,
            direction: None,
            accel: None,
            curvature_rate: None,
            tolerance: Tolerance::default(),
            allow_inside_margin: false,
        }
    }
}

/// A row of a path as a start in a lot. Clear `direction` if the start alone makes a scene a road.
impl From<Sample> for Endpoint {
    fn from(row: Sample) -> Self {
        Self {
            curvature: Some(row.curvature),
            speed: Some(row.speed),
            direction: Some(row.gear),
            accel: Some(row.accel),
            curvature_rate: Some(row.curvature_rate),
            ..row.pose().into()
        }
    }
}

/// How far a goal or a via point may be missed. The default is not at all.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tolerance {
    /// Metres.
    pub position: f64,
    /// Radians to either side. π is any heading.
    pub heading: f64,
}

/// A point that the rear axle passes, with no need to stop.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Via {
    /// Metres.
    pub x: f64,
    /// Metres.
    pub y: f64,
    /// Where the nose points there. `None` is any heading.
    pub heading: Option<f64>,
    /// How far it may be missed.
    pub tolerance: Tolerance,
}

impl Via {
    /// A point to pass exactly, with any heading.
    pub fn new(x: f64, y: f64) -> Self {
        Self { x, y, heading: None, tolerance: Tolerance::default() }
    }
}

impl From<Pose> for Via {
    fn from(pose: Pose) -> Self {
        Self { heading: Some(pose.heading), ..Self::new(pose.x, pose.y) }
    }
}

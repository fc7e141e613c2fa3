//! Goals that are a region and intervals, as CommonRoad has them.

use std::f64::consts::TAU;

use crate::error::{Error, require_within};
use crate::geometry::{Point, Pose, Vector, wrap};
use crate::polygon::contains;

/// Where, when and how a road may end. Each interval is its least and its greatest value.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct GoalRegion {
    /// The corners, in either winding, convex or not. With none, the path may end anywhere.
    pub polygon: Vec<[f64; 2]>,
    /// The point that has to be in the polygon lies this far ahead of the rear axle.
    pub ahead: f64,
    /// Seconds since the start.
    pub time: [f64; 2],
    /// The path's duration is a whole multiple of this.
    pub time_step: Option<f64>,
    /// Metres per second.
    pub speed: [f64; 2],
    /// Radians, counter-clockwise from the first to the second. `None` is any heading.
    pub heading: Option<[f64; 2]>,
}

/// Anywhere, at any time and speed.
impl Default for GoalRegion {
    fn default() -> Self {
        let any = [0.0, f64::INFINITY];
        Self {
            polygon: Vec::new(),
            ahead: 0.0,
            time: any,
            time_step: None,
            speed: any,
            heading: None,
        }
    }
}

impl GoalRegion {
    pub(crate) const MAX_COUNT: usize = 100;

    pub(crate) fn shifted(&self, by: Vector) -> Self {
        let polygon = self.polygon.iter().map(|&corner| (Point::from(corner) + by).into());
        Self { polygon: polygon.collect(), ..self.clone() }
    }

    /// Whether a state lies in the region and its intervals, but for rounding in the time.
    pub(crate) fn holds(&self, pose: Pose, speed: f64, time: f64) -> bool {
        let polygon: Vec<_> = self.polygon.iter().map(|&corner| corner.into()).collect();
        let point = pose.frame() * Point::new(self.ahead, 0.0);
        let is_within =
            |value: f64, [low, high]: [f64; 2]| (low - 1e-6..=high + 1e-6).contains(&value);
        let faces = |[right, left]: [f64; 2]| {
            wrap(pose.heading - right.midpoint(left)).abs() <= (left - right) / 2.0 + 1e-6
        };
        (polygon.is_empty() || contains(&polygon, point))
            && is_within(speed, self.speed)
            && is_within(time, self.time)
            && self.heading.is_none_or(faces)
    }

    /// Checks all but the polygon.
    pub(super) fn validate(&self, name: &str) -> Result<(), Error> {
        let field = |key: &str| format!("{name}.{key}");
        require_within(&field("ahead"), self.ahead, -200.0..=200.0)?;
        require_within(&field("time_step"), self.time_step.unwrap_or(1.0), 1e-3..=1e3)?;
        for (key, [low, high], most) in [("time", self.time, 1e7), ("speed", self.speed, 200.0)] {
            require_within(&field(&format!("{key}[0]")), low, 0.0..=most)?;
            require_within(&field(&format!("{key}[1]")), high, low..=f64::INFINITY)?;
        }
        let Some([right, left]) = self.heading else { return Ok(()) };
        require_within(&field("heading[0]"), right, -1e3..=1e3)?;
        require_within(&field("heading[1]"), left, right..=right + TAU)
    }
}

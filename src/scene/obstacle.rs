//! What the body must not touch.

use crate::geometry::{Pose, wrap};

/// Something the body must not touch, as `[x, y]` points.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Obstacle {
    /// Solid. Either winding, convex or not, first point repeated or not.
    Polygon(Vec<[f64; 2]>),
    /// A wall or kerb with no thickness. Its inside is free even when it closes.
    Polyline(Vec<[f64; 2]>),
    /// A polygon that follows a track.
    Moving(MovingObstacle),
}

impl Obstacle {
    /// The corners, in order. Those of a moving obstacle are in its own frame.
    pub fn points(&self) -> &[[f64; 2]] {
        match self {
            Self::Polygon(points) | Self::Polyline(points) => points,
            Self::Moving(moving) => &moving.polygon,
        }
    }

    /// The obstacle with its track, if it has one.
    pub fn as_moving(&self) -> Option<&MovingObstacle> {
        if let Self::Moving(moving) = self { Some(moving) } else { None }
    }
}

/// A solid polygon that exists from its track's first time to its last.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MovingObstacle {
    /// The corners, in the obstacle's own frame.
    pub polygon: Vec<[f64; 2]>,
    /// Where that frame is, at rising times. Between rows it moves linearly, and turns the
    /// shorter way round.
    pub track: Vec<TimedPose>,
}

impl MovingObstacle {
    /// From a polygon and rows of `[t, x, y, heading]`.
    pub fn new(polygon: Vec<[f64; 2]>, track: impl IntoIterator<Item = [f64; 4]>) -> Self {
        let row = |[t, x, y, heading]: [f64; 4]| TimedPose { t, pose: Pose::new(x, y, heading) };
        Self { polygon, track: track.into_iter().map(row).collect() }
    }

    /// Where the obstacle is at time `t`, if it exists then.
    pub fn pose_at(&self, t: f64) -> Option<Pose> {
        let next = self.track.partition_point(|row| row.t <= t);
        let from = self.track.get(next.checked_sub(1)?)?;
        let Some(to) = self.track.get(next) else { return (t == from.t).then_some(from.pose) };
        let share = (t - from.t) / (to.t - from.t);
        let position = from.pose.position() + share * (to.pose.position() - from.pose.position());
        let turn = wrap(to.pose.heading - from.pose.heading);
        Some(Pose::at(position, from.pose.heading + share * turn))
    }
}

/// One row of a track.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TimedPose {
    /// Seconds since the path's start.
    pub t: f64,
    /// Where the obstacle's own frame is then.
    pub pose: Pose,
}

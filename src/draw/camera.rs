//! From metres, y up, to pixels, y down.

use crate::geometry::{Point, Pose, Vector};
use crate::scene::Bounds;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Camera {
    /// The place in the middle of the picture.
    pub centre: Point,
    /// Pixels to the metre.
    pub scale: f64,
    /// Of the picture, in pixels.
    pub size: Vector,
}

impl Camera {
    /// The closest view that shows all of `bounds`, with `margin` pixels to spare on each side.
    pub fn fitting(bounds: Bounds, size: Vector, margin: Vector) -> Self {
        let (min, max) = (Point::from(bounds.min), Point::from(bounds.max));
        let room = (size - 2.0 * margin).sup(&Vector::new(1.0, 1.0));
        let scale = (room.x / (max.x - min.x)).min(room.y / (max.y - min.y));
        Self { centre: min + (max - min) / 2.0, scale, size }
    }

    pub fn pixel(&self, place: impl Into<Point>) -> Point {
        let offset = (place.into() - self.centre) * self.scale;
        Point::new(self.size.x / 2.0 + offset.x, self.size.y / 2.0 - offset.y)
    }

    /// The pixels of corners that are given in the frame of `pose`.
    pub fn placed(self, corners: &[[f64; 2]], pose: Pose) -> impl Iterator<Item = Point> {
        let frame = pose.frame();
        corners.iter().map(move |&corner| self.pixel(frame * Point::from(corner)))
    }

    /// Whether anything within `reach` metres of `place` may be in the picture.
    pub fn sees(&self, place: Point, reach: f64) -> bool {
        let (offset, half) = ((place - self.centre).abs(), self.size / (2.0 * self.scale));
        offset.x <= half.x + reach && offset.y <= half.y + reach
    }
}

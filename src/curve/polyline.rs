//! A motion as points, for drawing.

use super::motion::Motion;
use crate::geometry::Pose;

/// The most that the curve turns from one point to the next.
const POINT_TURN: f64 = 0.06;

impl Motion {
    /// Its curve in the frame in which the motion's own frame lies at `origin`.
    pub fn points(&self, origin: Pose) -> Vec<[f64; 2]> {
        let frame = origin.frame();
        let place = |pose: Pose| {
            let point = frame * pose.position();
            [point.x, point.y]
        };
        let mut points = vec![place(self.start)];
        for (start, piece) in self.placed_pieces() {
            let peak = piece.curvature.abs().max(piece.curvature_at(piece.length).abs());
            let count = (piece.length * peak / POINT_TURN).ceil().max(1.0);
            points.extend((1..=count as u32).map(|index| {
                place(piece.advance(start, self.gear, piece.length * f64::from(index) / count))
            }));
        }
        points
    }
}

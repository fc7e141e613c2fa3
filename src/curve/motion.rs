//! A shape, placed and driven in one gear.

use super::gear::Gear;
use super::piece::Piece;
use super::shape::Shape;
use crate::geometry::Pose;

/// A G3 curve driven in one gear.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Motion {
    pub start: Pose,
    pub gear: Gear,
    pub shape: Shape,
    /// On a road, the speeds at its two ends, where acceleration is zero.
    pub speeds: Option<[f64; 2]>,
}

impl Motion {
    pub fn new(start: Pose, gear: Gear, shape: Shape) -> Self {
        Self { start, gear, shape, speeds: None }
    }

    pub fn length(&self) -> f64 {
        self.shape.length()
    }

    /// Each piece with the pose at which it begins.
    pub fn placed_pieces(&self) -> impl Iterator<Item = (Pose, Piece)> + '_ {
        self.shape.pieces().scan(self.start, |pose, piece| {
            let start = *pose;
            *pose = piece.advance(start, self.gear, piece.length);
            Some((start, piece))
        })
    }

    pub fn end(&self) -> Pose {
        self.pose_at(f64::INFINITY)
    }

    /// The pose `distance` metres along, or the end if that comes first.
    pub fn pose_at(&self, distance: f64) -> Pose {
        let (mut frame, mut heading, mut left) = (self.start.frame(), self.start.heading, distance);
        for piece in self.shape.pieces() {
            let driven = piece.length.min(left);
            frame = piece.advance_frame(&frame, self.gear, driven);
            heading += self.gear.sign() * piece.turn_at(driven);
            left -= piece.length;
            if left <= 0.0 {
                break;
            }
        }
        Pose::at(frame.translation.vector.into(), heading)
    }

    /// The part between two distances along it. What is cut from a ramp is single pieces.
    pub fn part(&self, from: f64, to: f64) -> Vec<Self> {
        let (limits, mut parts, mut driven) = (self.shape.limits(), Vec::new(), 0.0);
        let knots = self.shape.knots();
        let ramps = knots
            .windows(2)
            .map(|pair| Shape::arc(limits, pair[0].curvature, 0.0).then(pair[1].curvature, 0.0));
        let holds = knots.iter().map(|knot| Shape::arc(limits, knot.curvature, knot.hold));
        let steps = holds
            .zip(ramps.map(Some).chain([None]))
            .flat_map(|(hold, ramp)| [Some(hold), ramp])
            .flatten();
        let steps: Vec<Shape> =
            if self.shape.is_piece() { vec![self.shape.clone()] } else { steps.collect() };
        for shape in steps {
            if from <= driven && driven + shape.length() <= to {
                parts.extend(
                    (shape.length() > 0.0)
                        .then(|| Self::new(self.pose_at(driven), self.gear, shape.clone())),
                );
                driven += shape.length();
                continue;
            }
            for piece in shape.pieces() {
                let (begins, ends) = (from.max(driven), to.min(driven + piece.length));
                let cut = Piece { length: ends - begins, ..piece.after(begins - driven) };
                let is_arc = cut.rate == 0.0 && cut.accel == 0.0;
                let shape = if is_arc {
                    Shape::arc(limits, cut.curvature, cut.length)
                } else {
                    Shape::piece(limits, cut)
                };
                parts.extend(
                    (ends > begins).then(|| Self::new(self.pose_at(begins), self.gear, shape)),
                );
                driven += piece.length;
            }
        }
        parts
    }

    /// The same curve run backwards in time, given where it ends.
    pub fn reversed(&self, end: Pose) -> Self {
        let speeds = self.speeds.map(|[entry, exit]| [exit, entry]);
        Self { start: end, gear: self.gear.opposite(), shape: self.shape.reversed(), speeds }
    }
}

/// Whether the vehicle has to stand still between two motions.
pub(crate) fn is_stop(before: &Motion, after: &Motion) -> bool {
    // Scaling a control set can move a curvature by a rounding error.
    let jump = (before.shape.end_curvature() - after.shape.start_curvature()).abs();
    before.gear != after.gear || jump > 1e-12
}

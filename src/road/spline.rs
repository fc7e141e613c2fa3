//! A G3 curve as a chain of pieces: its curvature is a quadratic spline.

use crate::curve::{Gear, Motion, Piece, Shape};
use crate::geometry::{Point, Pose, bearing, length, rotation, wrap};
use crate::vehicle::Limits;
use crate::world::Body;

/// The usual length of a piece, in body sizes: short enough to follow the tightest turn.
pub(super) const PIECE_SIZES: f64 = 0.6;
/// The fewest pieces. Fewer could not meet the conditions at both ends and still bend between them.
const LEAST_PIECES: f64 = 8.0;
/// The least cosine between a piece's end and the next node that Newton's method divides by.
pub(super) const LEAST_COSINE: f64 = 0.3;
/// The most Newton steps for a piece's length, and the relative miss at which they stop.
const NEWTON_STEPS: u32 = 12;
const ABREAST: f64 = 1e-11;
/// The length in chords, and the turn in radians, beyond which a piece has curled up.
const CURLED: [f64; 2] = [4.0, 3.0];
/// The share of a piece at each end in which a peak of κ is ignored, so that no motion is a sliver.
const SLIVER: f64 = 1e-6;
/// The factor by which rounding may put a curve over a limit.
const ROUNDING: f64 = 1.0 + 1e-7;

/// The number of pieces in a spline of this length.
pub(super) fn piece_count(body: &Body, fineness: f64, length: f64) -> usize {
    (length * fineness / (PIECE_SIZES * body.size)).ceil().max(LEAST_PIECES) as usize
}

/// A piece and the pose at which it begins.
#[derive(Debug, Clone, Copy)]
pub(super) struct SplineNode {
    pub pose: Pose,
    pub piece: Piece,
    /// The distance along the curve at which it lies.
    pub distance: f64,
}

impl SplineNode {
    /// The node `distance` farther along its piece, with the rest of that piece.
    #[inline]
    pub fn advanced(&self, distance: f64) -> Self {
        let Self { pose, piece, .. } = self;
        let rest = Piece {
            length: piece.length - distance,
            curvature: piece.curvature_at(distance),
            rate: piece.rate_at(distance),
            accel: piece.accel,
        };
        let pose = piece.advance(*pose, Gear::Forward, distance);
        Self { pose, piece: rest, distance: self.distance + distance }
    }

    /// Sets the piece's length so that it ends abreast of `next`, and gives that end, or `None` if
    /// it would run backwards or across.
    pub fn reach(&mut self, next: Pose) -> Option<Self> {
        let (ahead, chord) = (rotation(next.heading), self.pose.distance(next));
        self.piece.length = chord;
        for _ in 0..NEWTON_STEPS {
            let run = self.piece.length;
            if !(run > 0.0
                && run <= CURLED[0] * chord
                && run * self.peak_curvature(run) < CURLED[1])
            {
                return None;
            }
            let end = self.advanced(self.piece.length);
            let past = ahead.inverse_transform_vector(&(end.pose.position() - next.position())).x;
            if past.abs() <= ABREAST * (chord + length(next.position().coords)) {
                return Some(end);
            }
            self.piece.length -=
                past / rotation(end.pose.heading - next.heading).re.max(LEAST_COSINE);
        }
        None
    }

    /// The place within the piece at which σ changes sign, if it does.
    fn summit(&self) -> Option<f64> {
        let at = -self.piece.rate / self.piece.accel;
        (at > SLIVER * self.piece.length && at < (1.0 - SLIVER) * self.piece.length).then_some(at)
    }

    /// The highest |κ| within `distance` of the node.
    fn peak_curvature(&self, distance: f64) -> f64 {
        let places = [0.0, distance, self.summit().map_or(0.0, |at| at.min(distance))];
        places.into_iter().fold(0.0, |peak, at| self.piece.curvature_at(at).abs().max(peak))
    }
}

/// A chain of at least two nodes. The last has a piece of no length.
#[derive(Debug, Clone)]
pub(super) struct CurvatureSpline(pub Vec<SplineNode>);

impl CurvatureSpline {
    /// A first guess whose nodes lie on `poses`, and whose pieces may not meet.
    pub fn through(poses: &[Pose]) -> Self {
        let mut nodes: Vec<SplineNode> = Vec::with_capacity(poses.len());
        for (index, &pose) in poses.iter().enumerate() {
            let [before, after] =
                [index.saturating_sub(1), (index + 1).min(poses.len() - 1)].map(|at| poses[at]);
            let span = before.distance(pose) + pose.distance(after);
            let piece =
                Piece::arc(wrap(after.heading - before.heading) / span, pose.distance(after));
            // Headings run on without a jump, so that their differences need no wrapping.
            let (heading, distance) = nodes.last().map_or((pose.heading, 0.0), |last| {
                let turn = wrap(pose.heading - last.pose.heading);
                (last.pose.heading + turn, last.distance + last.piece.length)
            });
            nodes.push(SplineNode { pose: Pose { heading, ..pose }, piece, distance });
        }
        Self(nodes)
    }

    pub fn end(&self) -> &SplineNode {
        &self.0[self.0.len() - 1]
    }

    pub fn length(&self) -> f64 {
        self.end().distance
    }

    /// The state at `distance`, or at the nearer end.
    pub fn at(&self, distance: f64) -> SplineNode {
        let begun = self.0.partition_point(|node| node.distance <= distance);
        let node = &self.0[begun.saturating_sub(1)];
        node.advanced((distance - node.distance).clamp(0.0, node.piece.length))
    }

    /// The highest |κ| and |σ| within `distance` after a place on the curve.
    pub fn peak_bending(&self, from: SplineNode, distance: f64) -> [f64; 2] {
        let (end, next) =
            (from.distance + distance, self.0.partition_point(|it| it.distance <= from.distance));
        let later = self.0[next..].iter().take_while(|node| node.distance < end);
        [&from].into_iter().chain(later).fold([0.0; 2], |[curvature, rate], node| {
            let run = node.piece.length.min(end - node.distance);
            let steepest = node.piece.rate.abs().max(node.piece.rate_at(run).abs());
            [node.peak_curvature(run).max(curvature), steepest.max(rate)]
        })
    }

    /// Drops all beyond `distance`.
    pub fn truncate(&mut self, distance: f64) {
        let mut end = self.at(distance);
        end.piece.length = 0.0;
        self.0.truncate(self.0.partition_point(|node| node.distance < end.distance).max(1));
        let last = self.0.len() - 1;
        self.0[last].piece.length = end.distance - self.0[last].distance;
        self.0.push(end);
    }

    /// Whether the whole curve keeps the limits on κ, σ and ρ.
    pub fn keeps(&self, limits: Limits) -> bool {
        self.0.iter().all(|node| {
            node.peak_curvature(node.piece.length) <= limits.curvature * ROUNDING
                && node.piece.rate.abs() <= limits.rate * ROUNDING
                && (node.piece.accel.abs() <= limits.accel || node.piece.length == 0.0)
        })
    }

    /// The curve as one motion for each part on which curvature is monotonic.
    pub fn motions(&self, limits: Limits) -> impl Iterator<Item = Motion> {
        let parts = self.0[..self.0.len() - 1].iter().flat_map(|node| {
            let rest = node.summit().map(|at| node.advanced(at));
            let length = node.summit().unwrap_or(node.piece.length);
            [Some(SplineNode { piece: Piece { length, ..node.piece }, ..*node }), rest]
        });
        let motion = move |node: SplineNode| {
            Motion::new(node.pose, Gear::Forward, Shape::piece(limits, node.piece))
        };
        parts.flatten().map(motion)
    }
}

/// The points as poses, each heading from the point before it to the point after it.
pub(super) fn headed(points: &[Point]) -> Vec<Pose> {
    let pose = |index: usize| {
        let run = points[(index + 1).min(points.len() - 1)] - points[index.saturating_sub(1)];
        Pose::at(points[index], bearing(run))
    };
    (0..points.len()).map(pose).collect()
}

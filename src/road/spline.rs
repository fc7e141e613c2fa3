//! A G3 curve as a chain of pieces: its curvature is a quadratic spline.

use crate::curve::{Gear, Motion, Piece, Shape};
use crate::geometry::{Pose, bearing, length, rotation, wrap};
use crate::vehicle::Limits;

/// A piece and the pose at which it begins.
#[derive(Debug, Clone, Copy)]
pub(super) struct Node {
    pub pose: Pose,
    pub piece: Piece,
    /// How far along the curve it lies.
    pub distance: f64,
}

impl Node {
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

    /// Sets the piece's length so that it ends abreast of `next`, and gives that end. `None` if
    /// it would run backwards or across.
    pub fn reach(&mut self, next: Pose) -> Option<Self> {
        let (ahead, chord) = (rotation(next.heading), self.pose.distance(next));
        self.piece.length = chord;
        for _ in 0..12 {
            if !(self.piece.length > 0.0 && self.piece.length <= 4.0 * chord && self.turn() < 3.0) {
                return None;
            }
            let end = self.advanced(self.piece.length);
            let past = ahead.inverse_transform_vector(&(end.pose.position() - next.position())).x;
            if past.abs() <= 1e-11 * (chord + length(next.position().coords)) {
                return Some(end);
            }
            self.piece.length -= past / rotation(end.pose.heading - next.heading).re.max(0.3);
        }
        None
    }

    /// A bound on how far the piece turns.
    fn turn(&self) -> f64 {
        self.piece.length * self.peak_curvature(self.piece.length)
    }

    /// Where within the piece σ changes sign, if it does.
    fn summit(&self) -> Option<f64> {
        let at = -self.piece.rate / self.piece.accel;
        (at > 1e-6 * self.piece.length && at < (1.0 - 1e-6) * self.piece.length).then_some(at)
    }

    /// The highest |κ| within `distance` of the node.
    pub fn peak_curvature(&self, distance: f64) -> f64 {
        let places = [0.0, distance, self.summit().map_or(0.0, |at| at.min(distance))];
        places.into_iter().fold(0.0, |peak, at| self.piece.curvature_at(at).abs().max(peak))
    }
}

/// At least two nodes. The last has a piece of no length.
#[derive(Debug, Clone)]
pub(super) struct Spline(pub Vec<Node>);

impl Spline {
    /// A first guess whose nodes lie on `poses`, and whose pieces may not meet.
    pub fn through(poses: &[Pose]) -> Self {
        let mut nodes: Vec<Node> = Vec::with_capacity(poses.len());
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
            nodes.push(Node { pose: Pose { heading, ..pose }, piece, distance });
        }
        Self(nodes)
    }

    pub fn end(&self) -> &Node {
        &self.0[self.0.len() - 1]
    }

    pub fn length(&self) -> f64 {
        self.end().distance
    }

    /// The state at `distance`, or at the nearer end.
    pub fn at(&self, distance: f64) -> Node {
        let begun = self.0.partition_point(|node| node.distance <= distance);
        let node = &self.0[begun.saturating_sub(1)];
        node.advanced((distance - node.distance).clamp(0.0, node.piece.length))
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

    pub fn keeps(&self, limits: Limits) -> bool {
        self.0.iter().all(|node| {
            node.peak_curvature(node.piece.length) <= limits.curvature * (1.0 + 1e-7)
                && node.piece.rate.abs() <= limits.rate * (1.0 + 1e-7)
                && (node.piece.accel.abs() <= limits.accel || node.piece.length == 0.0)
        })
    }

    /// One motion for each stretch on which curvature is monotonic.
    pub fn motions(&self, limits: Limits) -> impl Iterator<Item = Motion> {
        let parts = self.0[..self.0.len() - 1].iter().flat_map(|node| {
            let rest = node.summit().map(|at| node.advanced(at));
            let length = node.summit().unwrap_or(node.piece.length);
            [Some(Node { piece: Piece { length, ..node.piece }, ..*node }), rest]
        });
        let motion = move |node: Node| {
            Motion::new(node.pose, Gear::Forward, Shape::piece(limits, node.piece))
        };
        parts.flatten().map(motion)
    }
}

/// Points as poses, each heading from the point before it to the point after it.
pub(super) fn headed(points: &[crate::geometry::Point]) -> Vec<Pose> {
    let pose = |index: usize| {
        let run = points[(index + 1).min(points.len() - 1)] - points[index.saturating_sub(1)];
        Pose::at(points[index], bearing(run))
    };
    (0..points.len()).map(pose).collect()
}

//! The path optimiser's wishes for one node, and the quantities in which they are put.

use super::qp::{Linear, STATES};
use super::spline::SplineNode;
use crate::geometry::{Point, Pose, rotation};

/// The number of a node's variables: offset, heading, κ and σ, and the control ρ.
pub(super) const VARIABLES: usize = STATES + 1;
/// A quantity that is linear in the changes of a node's variables.
pub(super) type PathQuantity = Linear<VARIABLES>;

/// The point that one node is drawn to, and the conditions there.
#[derive(Debug, Clone, Copy)]
pub(super) struct ReferencePoint {
    /// The place to stay near, and the κ and σ that cost nothing.
    pub point: Point,
    pub bending: [f64; 2],
    /// The smoothing length. Wiggles shorter than about six times this are smoothed away.
    pub smoothing: f64,
    /// The lowest speed that the vehicle can have here, and the one that it is meant to have.
    pub speeds: [f64; 2],
    /// The time at which it is meant to be here, if traffic is to be kept away from.
    pub time: Option<f64>,
    pub bounds: Option<PoseBounds>,
}

/// A range of offsets from a point, and of headings, that a node has to lie in.
#[derive(Debug, Clone, Copy)]
pub(super) struct PoseBounds {
    pub pose: Pose,
    pub offsets: [f64; 2],
    /// The headings, as turns from the pose's own.
    pub headings: [f64; 2],
    pub curvature: Option<f64>,
}

/// The change of offset, and the heading's change, κ and σ, at `distance` along a node's piece.
#[inline]
pub(super) fn along(node: &SplineNode, distance: f64) -> [PathQuantity; STATES] {
    let (s, piece) = (distance, &node.piece);
    let [second, third, fourth] = [s * s / 2.0, s * s * s / 6.0, s * s * s * s / 24.0];
    [
        Linear { value: 0.0, slope: [1.0, s, second, third, fourth] },
        Linear { value: 0.0, slope: [0.0, 1.0, s, second, third] },
        Linear { value: piece.curvature_at(s), slope: [0.0, 0.0, 1.0, s, second] },
        Linear { value: piece.rate_at(s), slope: [0.0, 0.0, 0.0, 1.0, s] },
    ]
}

/// The distance by which a node lies to the left of a point.
pub(super) fn offset(node: &SplineNode, point: Point) -> PathQuantity {
    let apart =
        rotation(node.pose.heading).inverse_transform_vector(&(node.pose.position() - point));
    // Abreast of the point, the path lies this much farther over.
    PathQuantity::variable(0, apart.y + node.piece.curvature * apart.x * apart.x / 2.0)
}

impl ReferencePoint {
    /// A point to pass near, with no other condition.
    pub fn near(point: Point, smoothing: f64) -> Self {
        Self { point, bending: [0.0; 2], smoothing, speeds: [0.0; 2], time: None, bounds: None }
    }
}

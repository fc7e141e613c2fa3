//! What the path's optimiser asks of one node, and the quantities in which it asks.

use super::program::{Linear, STATES};
use super::spline::Node;
use crate::geometry::{Point, Pose, rotation};

/// Offset, heading, κ, σ, and the control ρ.
pub(super) const VARIABLES: usize = STATES + 1;
pub(super) type Quantity = Linear<VARIABLES>;

/// What one node is to do.
#[derive(Debug, Clone, Copy)]
pub(super) struct Aim {
    /// The place to stay near, and the κ and σ that cost nothing.
    pub point: Point,
    pub bending: [f64; 2],
    /// Wiggles shorter than about six times this are smoothed away.
    pub smoothing: f64,
    /// The lowest speed that the vehicle can have here, and the one that it is meant to have.
    pub speeds: [f64; 2],
    /// When it is meant to be here, if traffic is to be kept away from.
    pub time: Option<f64>,
    pub pin: Option<Pin>,
}

/// A range of offsets from a point, and of headings, that a node has to lie in.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pin {
    pub pose: Pose,
    pub offsets: [f64; 2],
    /// From the pose's own heading.
    pub headings: [f64; 2],
    pub curvature: Option<f64>,
}

/// The change of offset, and the heading's change, κ and σ, at `distance` along a node's piece.
#[inline]
pub(super) fn along(node: &Node, distance: f64) -> [Quantity; STATES] {
    let (s, piece) = (distance, &node.piece);
    let [second, third, fourth] = [s * s / 2.0, s * s * s / 6.0, s * s * s * s / 24.0];
    [
        Linear { value: 0.0, slope: [1.0, s, second, third, fourth] },
        Linear { value: 0.0, slope: [0.0, 1.0, s, second, third] },
        Linear { value: piece.curvature_at(s), slope: [0.0, 0.0, 1.0, s, second] },
        Linear { value: piece.rate_at(s), slope: [0.0, 0.0, 0.0, 1.0, s] },
    ]
}

/// How far to the left of a point the node lies.
pub(super) fn offset(node: &Node, point: Point) -> Quantity {
    let apart =
        rotation(node.pose.heading).inverse_transform_vector(&(node.pose.position() - point));
    // Abreast of the point, the path lies this much farther over.
    Quantity::variable(0, apart.y + node.piece.curvature * apart.x * apart.x / 2.0)
}

impl Aim {
    /// To pass near a point, and no more.
    pub fn near(point: Point, smoothing: f64) -> Self {
        Self { point, bending: [0.0; 2], smoothing, speeds: [0.0; 2], time: None, pin: None }
    }
}

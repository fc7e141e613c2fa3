//! A tree's nodes, and the things to try from them.

use crate::curve::{Gear, Motion, Shape};
use crate::geometry::Vector;
use crate::search::core::NodeId;
use crate::search::graph::{Pace, Vertex};
use crate::steer::VehicleState;
use crate::vehicle::Limits;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Node {
    pub at: VehicleState,
    /// The unit vector of its heading.
    pub nose: Vector,
    /// The gear that the vehicle really uses; `None` at a standstill.
    pub gear: Option<Gear>,
    pub vertex: Option<Vertex>,
    pub arrival: Arrival,
    /// From the root: the paper's g.
    pub score: f64,
    /// The paper's h.
    pub estimate: f32,
    /// What the nodes that were near it already add to its successors' keys: soft duplicate detection.
    pub delay: f32,
    /// Metres from the path's own end.
    pub driven: f32,
    /// Metres for which its curvature has been held.
    pub held: f32,
    pub root: u32,
    pub stops: u8,
    /// The coarsest resolution at which it is somewhere new.
    pub level: u8,
    /// Whether the manoeuvre that led here could go no farther.
    pub is_at_contact: bool,
}

/// How a node is reached from its parent.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Arrival {
    Root,
    Stop,
    /// By a primitive, repeated so many times.
    Primitive(u32, u8),
    /// By one of the tree's stored shapes.
    Steered(u32),
    /// By a ramp or a jump to the node's curvature, and so many metres of holding that.
    Manoeuvre {
        hold: f32,
        jumps: bool,
    },
}

/// A ramp to a curvature, and a hold.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Manoeuvre {
    pub gear: Gear,
    pub curvature: f64,
    pub hold: f32,
    pub level: u8,
    /// Whether it does without the ramp.
    pub jumps: bool,
}

impl Manoeuvre {
    /// Away from the root, which for the goal's tree is in the opposite gear.
    #[inline]
    pub fn motion(&self, from: &VehicleState, outward: Gear, limits: Limits) -> Motion {
        let shape = Shape::arc(
            limits,
            from.curvature.filter(|_| !self.jumps).unwrap_or(self.curvature),
            0.0,
        );
        Motion::new(from.pose, outward, shape.then(self.curvature, self.hold.into()))
    }
}

/// Nothing is tested for collision until it leaves the queue.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Action {
    /// Queue the node's primitives, or its ways on to the lattice.
    QueuePrimitives(Pace),
    /// Queue its manoeuvres at this resolution.
    QueueManoeuvres(u8),
    /// Queue the arcs that go farthest from it.
    FollowPassage,
    /// Drive a primitive, up to so many times.
    Primitive(u32, u8),
    /// Steer to where so many repeats of a primitive of the nearest vertex end.
    Enter(u32, u8),
    Manoeuvre(Manoeuvre),
    Stop,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Task {
    pub node: NodeId,
    pub action: Action,
    /// The paper's g and h where it leads.
    pub score: f32,
    pub estimate: f32,
}

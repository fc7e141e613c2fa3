//! A tree's nodes, and the things to try from them.

use crate::curve::{Gear, Motion, Shape};
use crate::geometry::Vector;
use crate::search::core::NodeId;
use crate::search::graph::{SpeedClass, Vertex};
use crate::steer::VehicleState;
use crate::vehicle::Limits;

/// A state that one of the default planner's trees has reached.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PracNode {
    pub at: VehicleState,
    /// The unit vector of its heading.
    pub facing: Vector,
    /// The gear that the vehicle really uses; `None` at a standstill.
    pub gear: Option<Gear>,
    /// The lattice vertex that it lies on, if any.
    pub vertex: Option<Vertex>,
    pub edge: ParentEdge,
    /// The score from the root: the paper's g.
    pub score: f64,
    /// The estimated score to the other end: the paper's h.
    pub estimate: f32,
    /// The crowding penalty on its successors' keys.
    pub delay: f32,
    /// The metres from its tree's end of the path.
    pub driven: f32,
    /// The metres for which its curvature has been held.
    pub held: f32,
    pub root: u32,
    pub stops: u8,
    /// The coarsest resolution at which its cell was free.
    pub level: u8,
    /// Whether the manoeuvre that led here was cut short by an obstacle.
    pub is_at_contact: bool,
}

/// The way in which a node is reached from its parent.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum ParentEdge {
    Root,
    Stop,
    /// An edge of the graph, repeated so many times.
    Primitive(u32, u8),
    /// A motion on to the lattice, by its number among the tree's shapes.
    Steered(u32),
    /// A ramp or a jump to the node's curvature, which is then held for so many metres.
    Manoeuvre {
        hold: f32,
        jumps: bool,
    },
}

/// A ramp to a curvature, which is then held.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Manoeuvre {
    pub gear: Gear,
    pub curvature: f64,
    pub hold: f32,
    pub level: u8,
    /// Whether the curvature jumps, without the ramp.
    pub jumps: bool,
}

impl Manoeuvre {
    /// The motion away from the root, which for the goal's tree is in the opposite gear.
    #[inline]
    pub fn motion(&self, from: &VehicleState, outward: Gear, limits: Limits) -> Motion {
        let first = from.curvature.filter(|_| !self.jumps).unwrap_or(self.curvature);
        let shape = Shape::arc(limits, first, 0.0).then(self.curvature, self.hold.into());
        Motion::new(from.pose, outward, shape)
    }
}

/// Something to try from a node. It is tested for collision only when it leaves the queue.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Action {
    /// Queue the node's primitives, or its ways on to the lattice.
    QueuePrimitives(SpeedClass),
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

/// An entry of the open set.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Task {
    pub node: NodeId,
    pub action: Action,
    /// The paper's g and h at the place to which the action leads.
    pub score: f32,
    pub estimate: f32,
}

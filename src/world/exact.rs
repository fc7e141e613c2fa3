//! A scene's still obstacles and bounds, and the exact questions that they answer.

use super::body::Body;
use super::edge::{Edge, Edges, OrientedBox};
use super::ends;
use super::index::EdgeIndex;
use super::sweep::{Query, Swept, sweep};
use crate::curve::Motion;
use crate::error::Error;
use crate::geometry::{Compare, Pose, Vector};
use crate::scene::Scene;

/// Indexed edges, in a frame of the planner's choice.
///
/// Edges suffice: the start is checked to lie outside every polygon and inside the bounds, and no
/// motion gets to the other side of an edge without touching it.
#[derive(Debug, Clone)]
pub(crate) struct World {
    body: Body,
    index: EdgeIndex,
}

impl World {
    /// Indexes the scene as seen from `origin`, or refuses an end that is not clear.
    pub fn new(scene: &Scene, origin: Pose) -> Result<Self, Error> {
        let body = Body::of(&scene.vehicle);
        ends::check(scene, &body)?;
        Ok(Self { index: EdgeIndex::new(scene, &body, origin)?, body })
    }

    pub fn body(&self) -> &Body {
        &self.body
    }

    /// Tests the whole body all along a motion, which must begin in free space.
    #[inline]
    pub fn sweep(&self, motion: &Motion, query: &Query) -> Swept {
        sweep(&self.body, &self.index, motion, query)
    }

    /// Whether the body keeps its margin all along the motion.
    pub fn is_clear(&self, motion: &Motion) -> bool {
        self.sweep(motion, &Query::default()).contact.is_none()
    }

    /// The distance that can be driven, less `precision` at most; the motion's length if it is
    /// clear.
    pub fn free_length(&self, motion: &Motion, precision: f64) -> f64 {
        let query = Query { precision: Some(precision), ..Query::default() };
        self.sweep(motion, &query).contact.unwrap_or_else(|| motion.length())
    }

    /// The clearance beyond the margin at one pose, if it is under `within`; negative on a
    /// collision.
    pub fn gap_at(&self, pose: Pose, within: f64) -> Option<f64> {
        let (frame, body) = (pose.frame(), &self.body);
        let limit = within + body.margin;
        let mut gap = limit;
        self.for_each_edge_in(&body.oriented_box(&frame, Vector::repeat(limit)), |edge| {
            let edge = edge.seen_from(&frame);
            if body.separation(&edge) < gap {
                gap = gap.lesser(body.contact(&edge).gap);
            }
        });
        (gap < limit).then_some(gap - body.margin)
    }

    /// Visits every edge that enters `region`, and some that pass close to it.
    #[inline]
    pub fn for_each_edge_in<'a>(&'a self, region: &OrientedBox, visit: impl FnMut(&'a Edge)) {
        self.index.for_each_in(region, visit);
    }
}

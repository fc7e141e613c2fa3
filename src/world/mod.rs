//! Whether a motion keeps the whole body clear.

mod body;
mod edges;
mod ends;
mod grid;
mod sweep;
#[cfg(test)]
mod tests;
#[allow(dead_code, unused_imports, reason = "no planner asks yet")]
pub(crate) mod tracks;

use std::cell::RefCell;

pub(crate) use body::Body;
use edges::{Area, Edge, EdgeIndex};
pub(crate) use grid::{Cell, ClearanceGrid};
use sweep::Sweep;

use crate::curve::Motion;
use crate::error::Error;
use crate::geometry::Pose;
use crate::scene::Scene;

/// Edges are cut to this share of the body's length, so that a query meets little that is far away.
const LONGEST_EDGE: f64 = 0.5;

/// A scene's obstacles and bounds as indexed edges, in a frame of the planner's choice.
///
/// Edges suffice: both ends are checked to lie outside every polygon and inside the bounds, and no
/// motion gets to the other side of an edge without touching it.
#[derive(Debug, Clone)]
pub(crate) struct World {
    body: Body,
    area: Area,
    index: EdgeIndex,
    /// Saves an allocation per query.
    scratch: RefCell<Vec<Edge>>,
}

impl World {
    /// Indexes the scene as seen from `origin`, or refuses an end that is not clear.
    pub fn new(scene: &Scene, origin: Pose) -> Result<Self, Error> {
        let body = Body::of(&scene.vehicle);
        ends::check(scene, &body)?;
        let (edges, area) = edges::collect(scene, &body, origin);
        let index = EdgeIndex::new(&edges, area, body.length() * LONGEST_EDGE)?;
        Ok(Self { body, area, index, scratch: RefCell::new(Vec::with_capacity(256)) })
    }

    pub fn body(&self) -> &Body {
        &self.body
    }

    /// Whether the body keeps its margin all along the motion, which must begin in free space.
    pub fn is_clear(&self, motion: &Motion) -> bool {
        self.room_along(motion, 0.0, 0.0).is_some()
    }

    /// The room to spare beyond the margin, up to `wanted` and understated by a quarter at most;
    /// `None` if it is not more than `needed`.
    pub fn room_along(&self, motion: &Motion, needed: f64, wanted: f64) -> Option<f64> {
        Sweep::new(self, motion, &mut self.scratch.borrow_mut()).room(needed, wanted)
    }

    /// How far the motion can be driven, less `precision` at most; its length if it is clear.
    pub fn free_length(&self, motion: &Motion, precision: f64) -> f64 {
        Sweep::new(self, motion, &mut self.scratch.borrow_mut()).free_length(precision)
    }

    /// The room beyond the margin at one pose, if under `within`; negative on a collision.
    pub fn gap_at(&self, pose: Pose, within: f64) -> Option<f64> {
        let (frame, body) = (pose.frame(), &self.body);
        let area = Area::around(body.corners().map(|corner| frame * corner));
        let limit = within + body.margin;
        let edges = self.index.near(area.grown(limit)).flatten().map(|edge| {
            let ends = edge.ends.map(|end| frame.inverse_transform_point(&end));
            (ends, frame.inverse_transform_vector(&edge.normal))
        });
        let gap = edges.fold(limit, |gap, (ends, normal)| {
            if body.separation(ends, normal) < gap {
                gap.min(body.distance(ends, normal))
            } else {
                gap
            }
        });
        (gap < limit).then_some(gap - body.margin)
    }
}

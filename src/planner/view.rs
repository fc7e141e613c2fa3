//! The lattice as the page draws it.

use super::front::Planner;
use crate::geometry::Pose;
use crate::scene::Scene;
use crate::search::Problem;
use crate::steer::VehicleState;

/// Where a scene's lattice lies.
pub(crate) struct LatticeView {
    pub origin: Pose,
    pub spacing: [f64; 2],
    pub headings: Vec<f64>,
}

impl Planner {
    pub(crate) fn lattice_view(&self, scene: &Scene) -> LatticeView {
        LatticeView {
            origin: Problem::origin_of(scene),
            spacing: self.prepared.graph.spacing.into(),
            headings: self.prepared.graph.headings.clone(),
        }
    }

    /// The curves of the primitives that leave the vertex nearest to a pose of the scene.
    pub(crate) fn primitives_at(&self, scene: &Scene, near: Pose) -> Vec<Vec<[f64; 2]>> {
        let origin = Problem::origin_of(scene);
        let near = VehicleState {
            pose: near.relative_to(origin),
            curvature: None,
            speed: scene.start.speed.unwrap_or(0.0),
        };
        self.prepared.graph.motions_near(&near).map(|motion| motion.points(origin)).collect()
    }
}

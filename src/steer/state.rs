//! The state of a vehicle, as steering sees it.

use crate::geometry::Pose;

/// A state to steer from or to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct VehicleState {
    pub pose: Pose,
    /// The curvature, or `None` at a standstill, where the steering can be set at will.
    pub curvature: Option<f64>,
    /// The speed, which is zero unless the lattice has speeds.
    pub speed: f64,
}

impl VehicleState {
    /// The same pose at a standstill.
    #[must_use]
    pub fn standing(self) -> Self {
        Self { curvature: None, ..self }
    }
}

//! What every reader of a place gives: a scene that may lack its ends and its vehicle.

use crate::error::Error;
use crate::geometry::Pose;
use crate::scene::{Bounds, Endpoint, Obstacle, Scene};
use crate::vehicle::Vehicle;

/// As much of a scene as a file gives.
pub(super) struct Site {
    pub vehicle: Option<Vehicle>,
    pub start: Option<Endpoint>,
    pub goal: Option<Endpoint>,
    /// The rest of the scene. Its vehicle and ends are placeholders for the three fields above.
    pub rest: Scene,
}

impl Site {
    /// A site with bounds and obstacles alone.
    pub fn new(bounds: Bounds, obstacles: Vec<Obstacle>) -> Self {
        let empty = Scene::new(Vehicle::default(), bounds, Pose::default(), Pose::default());
        Self { vehicle: None, start: None, goal: None, rest: Scene { obstacles, ..empty } }
    }

    pub fn into_scene(self) -> Result<Scene, Error> {
        let (Some(start), Some(goal), Some(vehicle)) = (self.start, self.goal, self.vehicle) else {
            let parts = [
                ("start", self.start.is_none()),
                ("goal", self.goal.is_none()),
                ("vehicle", self.vehicle.is_none()),
            ];
            let missing: Vec<_> = parts.iter().filter(|part| part.1).map(|part| part.0).collect();
            return Err(Error::Missing { fields: missing });
        };
        let scene = Scene { vehicle, start, goal, ..self.rest };
        scene.validate().map(|()| scene)
    }
}

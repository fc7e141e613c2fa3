//! What every reader of a place gives: a scene that may lack its ends and its vehicle.

use crate::error::Error;
use crate::scene::{Bounds, Endpoint, GoalRegion, Obstacle, Scene, Via, Zone};
use crate::vehicle::Vehicle;

/// As much of a scene as a file gives.
pub(super) struct Site {
    pub name: String,
    pub vehicle: Option<Vehicle>,
    pub bounds: Bounds,
    pub start: Option<Endpoint>,
    pub goal: Option<Endpoint>,
    pub obstacles: Vec<Obstacle>,
    pub other_goals: Vec<Endpoint>,
    pub via: Vec<Via>,
    pub zones: Vec<Zone>,
    pub route: Vec<[f64; 2]>,
    pub goal_regions: Vec<GoalRegion>,
    pub cruise_speed: Option<f64>,
}

impl Site {
    /// Bounds and obstacles alone.
    pub fn new(bounds: Bounds, obstacles: Vec<Obstacle>) -> Self {
        Self {
            name: String::new(),
            vehicle: None,
            bounds,
            start: None,
            goal: None,
            obstacles,
            other_goals: Vec::new(),
            via: Vec::new(),
            zones: Vec::new(),
            route: Vec::new(),
            goal_regions: Vec::new(),
            cruise_speed: None,
        }
    }

    pub fn named(self, name: String) -> Self {
        Self { name, ..self }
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
        let scene = Scene {
            name: self.name,
            vehicle,
            bounds: self.bounds,
            start,
            goal,
            obstacles: self.obstacles,
            other_goals: self.other_goals,
            via: self.via,
            zones: self.zones,
            route: self.route,
            goal_regions: self.goal_regions,
            cruise_speed: self.cruise_speed,
        };
        scene.validate()?;
        Ok(scene)
    }
}

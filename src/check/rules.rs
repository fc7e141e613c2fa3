//! The check's entry, which applies each rule in turn.

use super::rows::Subject;
use super::violation::{Rule, Violation, Violations};
use super::{collisions, curve, ends, speed_limits, timing, via};
use crate::error::Error;
use crate::scene::Scene;
use crate::trajectory::Path;
use crate::vehicle::Vehicle;

impl Path {
    /// Every way in which the path fails the scene, in its ends, via points, limits, timing, zones,
    /// and still and moving obstacles. The list is empty if the path holds.
    ///
    /// Every path that a planner returns has passed this. One from [`Path::from_json`] is judged
    /// with the times and speeds in its file. One with no timing is judged as a baseline's curve,
    /// whose wheel may jump, and fails among moving obstacles.
    ///
    /// # Errors
    ///
    /// If the scene is invalid.
    pub fn check(&self, scene: &Scene) -> Result<Vec<Violation>, Error> {
        scene.validate()?;
        Ok(violations(scene, self))
    }
}

/// Checks a path against a scene that is known to be valid.
pub(crate) fn violations(scene: &Scene, path: &Path) -> Vec<Violation> {
    let mut found = Violations::default();
    let Some(subject) = Subject::of(path, &scene.vehicle, &mut found) else { return found.0 };
    ends::check(scene, &subject, &mut found);
    via::check(scene, &subject, &mut found);
    curve::check(&scene.vehicle, &subject, &mut found);
    curve::check_gears(scene, &subject, &mut found);
    if subject.is_timed {
        timing::check(&scene.vehicle, &subject, &mut found);
        speed_limits::check(scene, &subject, &mut found);
        collisions::check_moving(scene, &subject, &mut found);
    } else if let Some((index, _)) = scene.moving_obstacles().next() {
        let message = "a path with no times cannot be held against a track";
        found.add(Rule::Traffic, &format!("obstacles[{index}]"), 0.0, message);
    }
    collisions::check_still(scene, &subject, &mut found);
    found.0
}

/// Whether a path's curve joins up and keeps the vehicle's limits, with a stop wherever the wheel
/// jumps.
pub(crate) fn is_drivable(path: &Path, vehicle: &Vehicle) -> bool {
    let mut found = Violations::default();
    curve::check(vehicle, &Subject::curve_of(path), &mut found);
    found.0.is_empty()
}

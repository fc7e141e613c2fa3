//! The hardest stop of a vehicle that has no path to follow.

use crate::check::{Rule, Violation, violations};
use crate::curve::{Gear, Motion, Shape};
use crate::geometry::Pose;
use crate::scene::Scene;
use crate::schedule::hardest_braking;
use crate::trajectory::Path;

/// The curvatures that the wheel may turn to while the vehicle brakes, as shares of full lock.
const SWERVES: [f64; 7] = [0.0, -0.25, 0.25, -0.5, 0.5, -1.0, 1.0];

/// Whether a vehicle that is rolling in a lot touches something however it stops. On a road the
/// way to stop may be to follow a bend, which this cannot tell.
pub(super) fn is_too_late_to_stop(scene: &Scene) -> bool {
    !scene.is_road() && scene.start.is_rolling() && !free_stop(scene).1
}

/// The hardest stop with the wheel held, or else with the first swerve that is clear and within the
/// vehicle's limits. The flag says whether it is clear.
pub(crate) fn free_stop(scene: &Scene) -> (Path, bool) {
    let (start, limits) = (&scene.start, scene.vehicle.limits());
    let (braking, wheel) = (hardest_braking(scene), start.curvature.unwrap_or(0.0));
    let (gear, distance) = (start.direction.unwrap_or(Gear::Forward), braking.length());
    let along = |shape: Shape| Motion::new(Pose::default(), gear, shape);
    let timed = |motions| Path::with_profile(start.pose, motions, &scene.vehicle, &braking);
    let held = timed(vec![along(Shape::arc(limits, wheel, distance))]);
    if !violations(scene, &held).iter().any(Violation::is_collision) {
        return (held, true);
    }
    let swerves = SWERVES.into_iter().flat_map(|share| {
        let ends = [wheel, share * limits.curvature];
        [0.0, distance]
            .map(|ramp| along(Shape::ramp(limits, ends, ramp, distance)).part(0.0, distance))
    });
    let is_sound = |path: &Path| {
        !violations(scene, path).iter().any(|it| it.is_collision() || it.rule == Rule::Timing)
    };
    let swerve = swerves.filter(|motions| !motions.is_empty()).map(timed).find(is_sound);
    swerve.map_or((held, false), |path| (path, true))
}

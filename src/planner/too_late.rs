//! Whether a vehicle that is rolling in a lot can still stop short of what is ahead.

use crate::check::{Rule, Violation, violations};
use crate::curve::{Gear, Motion, Shape};
use crate::geometry::Pose;
use crate::scene::Scene;
use crate::schedule::hardest_braking;
use crate::trajectory::Path;

/// The curvatures that the wheel may turn to while the vehicle brakes, as shares of full lock.
const SWERVES: [f64; 7] = [0.0, -0.25, 0.25, -0.5, 0.5, -1.0, 1.0];

/// Whether the hardest stop touches something, both with the wheel held and with each swerve that
/// the vehicle's limits allow.
pub(super) fn is_too_late_to_stop(scene: &Scene) -> bool {
    let (start, limits) = (&scene.start, scene.vehicle.limits());
    if scene.is_road() || !start.is_rolling() {
        return false;
    }
    let (braking, wheel) = (hardest_braking(scene), start.curvature.unwrap_or(0.0));
    let (gear, distance) = (start.direction.unwrap_or(Gear::Forward), braking.length());
    let violations_on = |shape: Shape| {
        let motions = Motion::new(Pose::default(), gear, shape).part(0.0, distance);
        let path = (!motions.is_empty())
            .then(|| Path::with_profile(start.pose, motions, &scene.vehicle, &braking));
        path.map(|path| violations(scene, &path)).unwrap_or_default()
    };
    let held = Shape::arc(limits, wheel, distance);
    let mut swerves = SWERVES.into_iter().flat_map(|share| {
        let ends = [wheel, share * limits.curvature];
        [0.0, distance].map(|ramp_length| Shape::ramp(limits, ends, ramp_length, distance))
    });
    violations_on(held).iter().any(Violation::is_collision)
        && swerves.all(|shape| {
            violations_on(shape).iter().any(|it| it.is_collision() || it.rule == Rule::Timing)
        })
}

//! The last resort: braking as hard as the limits allow, along the path that is being driven.

use super::remainder::{SAME, between, length};
use super::replanned::{Change, Replanned};
use super::tracking::Place;
use crate::check::{Rule, Violation, later_crossing, violations};
use crate::curve::{Motion, Shape};
use crate::geometry::Pose;
use crate::planner::{Outcome, free_stop};
use crate::scene::Scene;
use crate::schedule::hardest_braking;
use crate::trajectory::Path;

/// Adds to a failure the hardest stop from the start's place on a path, and the check's verdict on it.
pub(super) fn stop(mut outcome: Outcome, scene: &Scene, on: Option<(&Path, &Place)>) -> Replanned {
    let stop = on.map(|(path, place)| hardest_stop(path, place, scene));
    if let Some(stop) = &stop {
        let mut violations = violations(scene, stop);
        outcome.cannot_stop = violations.iter().any(Violation::is_collision);
        // A stop reaches no goal, and it brakes for a zone as hard as it can.
        violations.retain(|it| it.is_collision() || matches!(it.rule, Rule::Curve | Rule::Timing));
        outcome
            .warnings
            .extend(violations.iter().map(|it| format!("the hardest stop fails: {it}")));
        outcome.warnings.extend(later_crossing(scene, stop).filter(|_| !outcome.cannot_stop));
    }
    Replanned { stop, ..Replanned::of(outcome, Change::Stop) }
}

/// The stop begins in the start's state, and steers as the path does until the end of that leg. If
/// the wheel is not where the path has it, the path is no guide.
fn hardest_stop(path: &Path, place: &Place, scene: &Scene) -> Path {
    let (braking, state, vehicle) = (hardest_braking(scene), place.state(), &scene.vehicle);
    let is_elsewhere = |wheel: f64| (wheel - state.curvature).abs() > SAME;
    if scene.start.is_rolling() && scene.start.curvature.is_some_and(is_elsewhere) {
        return free_stop(scene).0;
    }
    let until = place.stop().min(place.s() + braking.length());
    let mut motions = between(path.motions(), place.s(), until);
    let short = braking.length() - length(&motions);
    if motions.is_empty() || short > 1e-6 {
        let (pose, wheel) = motions
            .last()
            .map_or((state.pose, state.curvature), |last| (last.end(), last.shape.end_curvature()));
        let held = Shape::arc(vehicle.limits(), wheel, short.max(0.0));
        motions.push(Motion::new(pose, place.leg.gear, held));
    }
    let origin = scene.start.pose.compose(Pose::default().relative_to(state.pose));
    Path::with_profile(origin, motions, vehicle, &braking)
}

//! The last resort: braking as hard as the limits allow, along the path that is being driven.

use super::remainder::{between, length};
use super::tracking::Place;
use crate::curve::{Motion, Shape};
use crate::scene::Scene;
use crate::schedule::stopping_distance;
use crate::trajectory::{Pace, Path, SpeedLimit, attainable, quickest};
use crate::vehicle::Vehicle;
use crate::world::World;

/// From the place of the scene's start. Past the end of that leg the wheel is held.
pub(super) fn hardest_stop(path: &Path, place: &Place, scene: &Scene) -> Option<Path> {
    let (start, gear, state) = (&scene.start, place.leg.gear, place.state());
    // On a road the vehicle has no top speed of its own.
    let top = scene.vehicle.max_speed.or(scene.is_road().then_some(1e3));
    let vehicle = Vehicle { max_speed: top, ..scene.vehicle };
    let distance = stopping_distance(start, &vehicle);
    let mut motions = between(path.motions(), place.s(), place.stop().min(place.s() + distance));
    let short = distance - length(&motions);
    if motions.is_empty() || short > 1e-6 {
        let (pose, wheel) = motions
            .last()
            .map_or((state.pose, state.curvature), |last| (last.end(), last.shape.end_curvature()));
        motions.push(Motion::new(pose, gear, Shape::arc(vehicle.limits(), wheel, short.max(0.0))));
    }
    let pace = Pace::new(start.speed.unwrap_or(0.0), start.accel.unwrap_or(0.0));
    let pace = if start.is_rolling() { attainable(pace, gear, &vehicle) } else { Pace::default() };
    let unlimited = [SpeedLimit { from: 0.0, to: distance, speed: vehicle.top_speed() }];
    let profile = quickest(&unlimited, 0.0..distance, pace, &vehicle)?;
    Some(Path::with_profile(path.origin(), motions, &vehicle, &profile))
}

/// Whether a stop keeps clear of the still obstacles.
pub(super) fn is_clear(stop: &Path, scene: &Scene) -> bool {
    // The goal may be blocked, and is of no concern here.
    let scene = Scene { goal: scene.start, other_goals: Vec::new(), ..scene.clone() };
    let world = World::new(&scene, stop.origin());
    world.is_ok_and(|world| stop.motions().iter().all(|motion| world.is_clear(motion)))
}

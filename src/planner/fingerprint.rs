//! A number that tells whether a path was planned for this very request, wherever it starts.

use super::options::Options;
use crate::scene::{Obstacle, Scene};

/// A hash of the ground, the body, the goals, the via points and the costs, which is the same on
/// every target. Stored paths carry it, so what it covers must not change.
pub(crate) fn fingerprint(scene: &Scene, options: &Options) -> u64 {
    let flags = [options.forward_only, options.either_way].map(|flag| f64::from(u8::from(flag)));
    let costs = [options.reverse_penalty, options.stop_penalty.unwrap_or(-1.0)];
    let limits = [scene.vehicle.margin, scene.vehicle.max_curvature];
    let mut hash =
        mix(0, [flags, costs, limits, scene.bounds.min, scene.bounds.max].as_flattened());
    hash = mix(hash, scene.vehicle.outline().points().as_flattened());
    for goal in scene.goals() {
        let (pose, tolerance) = (goal.pose, goal.tolerance);
        hash = mix(hash, &[pose.x, pose.y, pose.heading, tolerance.position, tolerance.heading]);
    }
    for via in &scene.via {
        hash = mix(hash, &[via.x, via.y, via.heading.unwrap_or(f64::MAX)]);
    }
    for zone in &scene.zones {
        hash = mix(mix(hash, &[zone.cost]), zone.polygon.as_flattened());
    }
    scene
        .obstacles
        .iter()
        .fold(hash, |hash, obstacle| hash.wrapping_add(obstacle_fingerprint(obstacle)))
}

pub(crate) fn obstacle_fingerprint(obstacle: &Obstacle) -> u64 {
    let rows = obstacle.as_moving().into_iter().flat_map(|moving| &moving.track);
    let outline = mix(1, obstacle.points().as_flattened());
    rows.fold(outline, |hash, row| mix(hash, &[row.t, row.pose.x, row.pose.y, row.pose.heading]))
}

fn mix(hash: u64, values: &[f64]) -> u64 {
    let step = |hash: u64, value: &f64| {
        (hash ^ value.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
    };
    values.iter().fold(hash, step)
}

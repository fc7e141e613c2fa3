//! Getting out of a mover's way: places beside the path where the vehicle can let it pass.

use std::f64::consts::FRAC_PI_2;

use super::timing::usual_room;
use crate::geometry::Pose;
use crate::order::sort_by_number;
use crate::scene::Scene;
use crate::trajectory::Path;
use crate::world::World;
use crate::world::tracks::{DriveSpan, Traffic};

/// Each one costs a plan.
const MAX_REFUGES: usize = 6;
/// How far to either side, in quarters of the body's width.
const MAX_ASIDE: u32 = 24;
/// Places are sought each quarter of the body's length: this many ahead, and behind the start.
const MAX_AHEAD: u32 = 400;
const MAX_BEHIND: u32 = 40;
/// With this many seconds in hand before the mover comes, more do not make a place better.
const AMPLE_TIME: f64 = 10.0;

/// Poses that the mover never comes near, best first. `traffic` is that mover alone, in the frame
/// of the path, which is timed with no traffic.
pub(super) fn refuges(scene: &Scene, path: &Path, traffic: &Traffic) -> Vec<Pose> {
    let Ok(world) = World::new(scene, path.origin()) else { return Vec::new() };
    let [[back, right], [nose, left]] = scene.vehicle.outline().extent();
    let (length, width, room) = (nose - back, left - right, usual_room(scene));
    let gap = |pose: Pose| world.gap_at(pose, room).unwrap_or(room);

    let quarters = |count: u32| f64::from(count) * length / 4.0;
    let ahead = (0..MAX_AHEAD).map(quarters).take_while(|&s| s <= path.length()).map(|s| {
        let row = path.at_distance(s);
        (row.pose().relative_to(path.origin()), row.t, 0.0)
    });
    let start = scene.start.pose.relative_to(path.origin());
    let gear = path.at_distance(length / 4.0).gear.sign();
    let behind = (1..MAX_BEHIND)
        .map(quarters)
        .map(|s| (start.compose(Pose::new(-gear * s, 0.0, 0.0)), s / scene.vehicle.top_speed(), s));

    let standing = DriveSpan::standing([0.0, f64::INFINITY]);
    let comes_at = |pose| traffic.first_contact(standing, |_| pose).map(|contact| contact.time);
    let mut found = Vec::new();
    for (pose, time, retreat) in ahead.chain(behind.take_while(|it| gap(it.0) > 0.0)) {
        let comes = comes_at(pose).unwrap_or(f64::INFINITY);
        if comes <= time {
            continue;
        }
        // Alongside, or square to the path as in a bay: with the nose in, or with the tail.
        for (side, turn) in
            [1.0, -1.0].into_iter().flat_map(|side| [0.0, 1.0, -1.0].map(|it| (side, it)))
        {
            let first = if turn > 0.0 {
                -back
            } else if turn < 0.0 {
                nose
            } else {
                0.0
            };
            let slide = (0..=MAX_ASIDE).map(|step| {
                let aside = first + f64::from(step) * width / 4.0;
                (aside, pose.compose(Pose::new(0.0, side * aside, side * turn * FRAC_PI_2)))
            });
            let mut clear = slide.take_while(|&(_, pose)| gap(pose) > 0.0);
            if let Some((aside, refuge)) = clear.find(|it| comes_at(it.1).is_none()) {
                // Room ahead and behind is room to steer in and out.
                let ends = [-0.75, 0.75].map(|it| refuge.compose(Pose::new(it * length, 0.0, 0.0)));
                let cramped = ends.into_iter().filter(|&end| gap(end) <= 0.0).count() as f64;
                let hurry = (AMPLE_TIME - (comes - time)).max(0.0) * scene.vehicle.top_speed();
                let manoeuvring = length * (cramped + 2.0 * turn.abs());
                found.push((aside + 2.0 * retreat + hurry + manoeuvring, refuge));
            }
        }
    }
    sort_by_number(&mut found, |it| it.0);
    let mut chosen: Vec<Pose> = Vec::new();
    for (_, pose) in found {
        let is_new = chosen.iter().all(|other| other.distance(pose) > length / 2.0);
        if is_new && chosen.len() < MAX_REFUGES {
            chosen.push(pose);
        }
    }
    chosen.into_iter().map(|pose| path.origin().compose(pose)).collect()
}

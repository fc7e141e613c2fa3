//! Scenes in which the distance around the obstacles points the wrong way.

use std::f64::consts::{FRAC_PI_2, PI};

use lattice_planner::{Bounds, Pose, Progress, Scene, Status, Vehicle};

use crate::ground::{assert_valid, block, example, options, planner};

/// The status after a counted amount of work.
fn status_within(steps: usize, scene: &Scene, forward_only: bool) -> Status {
    let chosen = options(|options| options.forward_only = forward_only);
    let mut planning = planner(scene).begin(scene, &chosen).unwrap();
    assert!((0..steps).any(|_| planning.step(1000) == Progress::Done));
    let outcome = planning.outcome();
    if let Some(path) = &outcome.path {
        assert_valid(scene, path, false);
    }
    outcome.status
}

#[test]
fn a_long_dead_end_is_left_to_turn_round() {
    let bounds = Bounds { min: [-20.0; 2], max: [80.0, 20.0] };
    let (start, goal) = (Pose::new(75.0, 0.0, 0.0), Pose::new(68.0, 0.0, PI));
    let mut scene = Scene::new(Vehicle::default(), bounds, start, goal);
    scene.obstacles = vec![block([0.0, 1.5], [80.0, 20.0]), block([0.0, -20.0], [80.0, -1.5])];
    assert_eq!(status_within(200, &scene, false), Status::Found);
}

#[test]
fn a_short_cut_with_too_sharp_a_corner_is_given_up() {
    let bounds = Bounds { min: [-30.0, -40.0], max: [60.0; 2] };
    let (start, goal) = (Pose::new(-15.0, 0.0, 0.0), Pose::new(20.0, 40.0, FRAC_PI_2));
    let mut scene = Scene::new(Vehicle::default(), bounds, start, goal);
    scene.obstacles = vec![
        block([-30.0, 25.0], [0.0, 30.0]),
        block([0.0, 1.3], [18.7, 30.0]),
        block([0.0, -25.0], [45.0, -1.3]),
        block([21.3, -1.3], [45.0, 30.0]),
    ];
    assert_eq!(status_within(800, &scene, false), Status::Found);
}

#[test]
fn a_bay_that_can_only_be_reversed_into_has_no_forward_path() {
    assert_eq!(status_within(200, &example("reverse-bay"), true), Status::NoPath);
}

//! Faults that users of other planners have reported.

use std::f64::consts::{PI, TAU};

use lattice_planner::{Bounds, End, Error, Obstacle, Pose, Scene, Smoothing, Status};

use crate::ground::{block, example, open, options, path_in, plan, plan_with, planner};

#[test]
fn a_goal_on_the_start_takes_no_driving() {
    let outcome = plan(&open(Pose::default()));
    assert_eq!((outcome.cost, outcome.lattice_share), (Some(0.0), 0.0));
    assert_eq!(outcome.path.unwrap().sample(0.02).unwrap().len(), 1);
}

#[test]
fn a_goal_a_centimetre_away_takes_a_centimetre() {
    for x in [0.01, -0.01] {
        assert!((path_in(&open(Pose::new(x, 0.0, 0.0))).length() - 0.01).abs() < 1e-9);
    }
}

#[test]
fn a_goal_a_millimetre_aside_takes_no_loop() {
    assert!(path_in(&open(Pose::new(0.0, 0.001, 0.0))).length() < 5.0);
}

#[test]
fn a_goal_nearly_straight_ahead_takes_no_stop() {
    let path = path_in(&open(Pose::new(20.03, 0.02, 0.01)));
    assert!(path.stops() == 0 && path.length() < 20.1);
    assert!(path.figures().peak_curvature < 0.05);
}

#[test]
fn headings_a_whole_turn_or_a_rounding_error_apart_give_the_same_path() {
    let rows = |heading| path_in(&open(Pose::new(12.0, 7.0, heading))).sample(0.1).unwrap();
    for heading in [TAU, TAU - 1e-7, -1e-9] {
        assert_eq!(rows(heading), rows(0.0));
    }
}

#[test]
fn forward_only_never_reverses() {
    let outcome =
        plan_with(&open(Pose::new(15.0, 0.0, PI)), &options(|options| options.forward_only = true));
    let path = outcome.path.unwrap();
    assert!(path.figures().reverse_length == 0.0 && path.length() < 40.0);
}

#[test]
fn a_thin_wall_across_the_lot_gives_no_path_in_the_first_step() {
    let mut scene = open(Pose::new(25.0, 3.0, 0.3));
    scene.obstacles.push(block([12.0, -20.0], [12.02, 20.0]));
    let mut planning = planner(&scene).begin(&scene, &options(|_| {})).unwrap();
    planning.step(1000);
    assert_eq!(planning.outcome().status, Status::NoPath);
}

#[test]
fn a_door_narrower_than_the_car_gives_no_path_and_names_the_end() {
    let mut scene = open(Pose::new(22.0, 0.0, 0.0));
    let pen = [[15.0, 0.8], [15.0, 9.0], [33.0, 9.0], [33.0, -9.0], [15.0, -9.0], [15.0, -0.8]];
    scene.obstacles.push(Obstacle::Polyline(pen.to_vec()));
    let outcome = plan(&scene);
    assert_eq!((outcome.status, outcome.enclosed), (Status::NoPath, Some(End::Goal)));
}

#[test]
fn a_post_on_the_straight_line_is_driven_around() {
    let mut scene = open(Pose::new(24.0, 0.0, 0.0));
    scene.obstacles.push(block([13.0, -0.025], [13.05, 0.025]));
    for smoothing in [Smoothing::None, Smoothing::Greedy, Smoothing::Dag] {
        let path =
            plan_with(&scene, &options(|options| options.smoothing = smoothing)).path.unwrap();
        assert!(path.length() > 24.0 && path.length() < 26.0 && path.stops() == 0);
    }
}

#[test]
fn an_obstacle_just_behind_the_bumper_is_left() {
    let mut scene = open(Pose::new(-15.0, 6.0, PI));
    scene.obstacles.push(block([-2.0, -3.0], [-1.0, 3.0]));
    assert_eq!(plan(&scene).status, Status::Found);
}

#[test]
fn an_end_that_touches_or_is_out_of_bounds_is_named() {
    let refusal = |scene: &Scene| planner(scene).plan(scene, &options(|_| {})).unwrap_err();
    let mut scene = open(Pose::new(20.0, 0.0, 0.0));
    scene.obstacles = vec![block([5.0, 5.0], [6.0, 6.0]), block([23.7, -1.0], [25.0, 1.0])];
    assert!(matches!(refusal(&scene), Error::EndBlocked { end: End::Goal, obstacle: 1, .. }));
    scene.start.pose.x = -29.5;
    assert!(matches!(refusal(&scene), Error::EndOutOfBounds { end: End::Start, .. }));
}

#[test]
fn a_scene_turned_mirrored_or_far_away_is_still_solved() {
    let original = example("parallel");
    let length = path_in(&original).length();
    for (angle, mirror, shift) in [(0.7_f64, 1.0, 0.0), (0.0, -1.0, 0.0), (-2.2, 1.0, 4e9)] {
        let (sin, cos) = angle.sin_cos();
        let moved = |[x, y]: [f64; 2]| {
            [cos * x - sin * mirror * y + shift, sin * x + cos * mirror * y - shift]
        };
        let mut scene = original.clone();
        scene.bounds =
            Bounds { min: [shift - 90.0, -shift - 90.0], max: [shift + 90.0, 90.0 - shift] };
        for pose in [&mut scene.start.pose, &mut scene.goal.pose] {
            let [x, y] = moved([pose.x, pose.y]);
            *pose = Pose::new(x, y, mirror * pose.heading + angle);
        }
        for obstacle in &mut scene.obstacles {
            let (Obstacle::Polygon(points) | Obstacle::Polyline(points)) = obstacle else {
                unreachable!()
            };
            *points = points.iter().copied().map(moved).collect();
        }
        assert!(path_in(&scene).length() < 1.3 * length);
    }
}

//! Planning again from a vehicle that is driving a path.

use lattice_planner::{
    Bounds, Change, Endpoint, Gear, MovingObstacle, Obstacle, Path, Pose, Replanned, Replanner,
    Scene, Status, Tolerance, Via,
};

use crate::ground::{assert_valid, block, example, open, options, path_in, planner};

fn replanner(scene: &Scene) -> Replanner {
    let mut replanner = Replanner::new(&planner(scene), scene.clone(), options(|_| {})).unwrap();
    replanner.set_tracking_tolerance(Tolerance::default()).unwrap();
    replanner
}

/// Checks the path against the scene with that start.
fn replan(replanner: &mut Replanner, start: impl Into<Endpoint>) -> Replanned {
    let replanned = replanner.replan(start.into()).unwrap();
    if let Some(path) = &replanned.outcome.path {
        assert_valid(replanner.scene(), path, false);
    }
    replanned
}

fn driving(scene: &Scene) -> (Replanner, Path) {
    let mut replanner = replanner(scene);
    let first = replan(&mut replanner, scene.start);
    assert_eq!(first.change, Change::New);
    (replanner, first.outcome.path.unwrap())
}

fn avenue() -> Scene {
    let mut scene = open(Pose::new(90.0, 0.0, 0.0));
    scene.bounds = Bounds { min: [-10.0, -25.0], max: [100.0, 25.0] };
    scene
}

#[test]
fn from_any_row_the_remainder_is_kept_also_through_a_file() {
    for name in ["parallel", "reverse-bay", "parking-lot"] {
        let scene = example(name);
        let (driving, path) = driving(&scene);
        let stored =
            Path::from_json(path.to_json(1.0).unwrap().as_bytes(), &scene.vehicle).unwrap();
        for row in path.sample(path.length() / 12.0).unwrap() {
            let mut from_file = replanner(&scene);
            from_file.set_path(stored.clone());
            for mut replanner in [driving.clone(), from_file] {
                let Replanned { outcome, change, .. } = replan(&mut replanner, row);
                let rest = outcome.path.unwrap();
                assert_eq!(change, Change::Kept, "{name} {row:?}");
                assert!((rest.length() + row.s - path.length()).abs() < 1e-6, "{name} {row:?}");
                assert!(rest.duration() + row.t < path.duration() + 0.01, "{name} {row:?}");
            }
        }
    }
}

#[test]
fn a_start_beside_the_path_is_joined_to_it_with_no_jump() {
    let mut scene = avenue();
    scene.goal.pose = Pose::new(60.0, 20.0, 1.0);
    let (driving, path) = driving(&scene);
    for time in [0.0, 1.5, 4.0, 9.0, 15.0] {
        let mut start = Endpoint::from(path.at_time(time));
        start.pose = Pose::new(start.pose.x + 0.03, start.pose.y - 0.05, start.pose.heading + 0.01);
        let Replanned { outcome, change, .. } = replan(&mut driving.clone(), start);
        assert_eq!((change, outcome.path.unwrap().stops()), (Change::Kept, 0), "{time}");
    }
}

#[test]
fn a_path_with_rows_alone_as_the_first_release_wrote_is_kept() {
    let file = include_bytes!("../fixtures/path-v1.json");
    let scene = Scene::from_json(include_bytes!("../fixtures/scene-v1.json")).unwrap();
    let old = Path::from_json(file, &scene.vehicle).unwrap();
    let mut replanner = replanner(&scene);
    replanner.set_path(old.clone());
    let mut start = Endpoint::from(old.at_distance(4.0).pose());
    start.speed = Some(1.0);
    let Replanned { outcome, change, .. } = replan(&mut replanner, start);
    assert_eq!(change, Change::Kept);
    assert!(outcome.path.unwrap().length() < old.length() - 3.5);
}

#[test]
fn a_blocked_path_is_changed_only_near_the_block() {
    let (mut replanner, path) = driving(&avenue());
    replanner.set_obstacles(vec![block([48.0, -1.0], [52.0, 1.0])]).unwrap();
    let Replanned { outcome, change, .. } = replan(&mut replanner, path.at_time(3.0));
    let rows = outcome.path.unwrap().sample(0.5).unwrap();
    assert_eq!(change, Change::Repaired);
    assert!(rows.iter().all(|row| (30.0..67.0).contains(&row.x) || row.y.abs() < 1e-6));
    assert!(rows.windows(2).all(|pair| pair[0].s < pair[1].s));
}

#[test]
fn each_small_change_of_many_obstacles_is_noticed() {
    let mut scene = avenue();
    let post = |x: f64, y: f64| block([x, y - 0.5], [x + 1.0, y + 0.5]);
    scene.obstacles.extend((0..20).map(|index| post(4.0 * f64::from(index), -20.0)));
    let (mut replanner, mut path) = driving(&scene);
    let changes = [
        (post(30.0, 9.0), Change::Kept),
        (post(50.0, 0.0), Change::Repaired),
        (post(60.0, 20.0), Change::Kept),
    ];
    for (obstacle, change) in changes {
        scene.obstacles.insert(5, obstacle);
        replanner.set_obstacles(scene.obstacles.clone()).unwrap();
        let replanned = replan(&mut replanner, path.at_time(1.0));
        assert_eq!(replanned.change, change);
        path = replanned.outcome.path.unwrap();
    }
}

#[test]
fn a_way_that_is_a_little_better_is_ignored_and_one_that_is_much_better_is_taken() {
    for (top, change) in [(3.0, Change::Kept), (21.0, Change::New)] {
        let mut scene = avenue();
        scene.goal.pose.x = 40.0;
        scene.obstacles.push(block([18.0, -25.0], [22.0, top]));
        let (mut replanner, path) = driving(&scene);
        replanner.set_obstacles(Vec::new()).unwrap();
        assert_eq!(replan(&mut replanner, path.at_time(1.0)).change, change);

        scene.obstacles.clear();
        let mut later = self::replanner(&scene);
        later.set_path(
            Path::from_json(path.to_json(1.0).unwrap().as_bytes(), &scene.vehicle).unwrap(),
        );
        assert_eq!(replan(&mut later, path.at_time(1.0)).change, change);
    }
}

#[test]
fn with_no_safe_path_the_hardest_stop_is_offered_and_the_path_is_taken_up_again() {
    let (driving, path) = driving(&avenue());
    let row = path.at_time(10.0);
    let on_goal = block([90.0, -1.0], [92.0, 1.0]);
    let wall = |ahead: f64| block([row.x + ahead, -25.0], [row.x + ahead + 1.0, 25.0]);
    for (obstacle, cannot_stop) in [(wall(20.0), false), (wall(6.0), true), (on_goal, false)] {
        let mut replanner = driving.clone();
        replanner.set_obstacles(vec![obstacle]).unwrap();
        let Replanned { outcome, change, stop, .. } = replan(&mut replanner, row);
        assert_eq!(
            (change, outcome.status, outcome.cannot_stop),
            (Change::Stop, Status::NoPath, cannot_stop)
        );
        let stop = stop.unwrap();
        let [first, last] = [0.0, 99.0].map(|time| stop.at_time(time));
        assert_eq!((first.speed, last.speed), (2.5, 0.0));
        assert!((last.x - row.x - 1.25 * (2.5 / 0.9 + 1.0)).abs() < 1e-6);

        replanner.set_obstacles(Vec::new()).unwrap();
        assert_eq!(replan(&mut replanner, last).change, Change::Kept);
    }
}

#[test]
fn via_points_that_are_passed_are_dropped() {
    let mut scene = avenue();
    scene.via = vec![Via::new(25.0, 8.0), Via::new(60.0, -8.0)];
    let (mut replanner, path) = driving(&scene);
    let between = path.nearest(Pose::new(42.0, 0.0, -0.4));
    assert_eq!(replan(&mut replanner, between).change, Change::Kept);
    assert_eq!(replanner.scene().via, scene.via[1..]);
}

#[test]
fn a_goal_that_moves_a_little_keeps_the_path_and_one_that_moves_far_does_not() {
    let (driving, path) = driving(&avenue());
    for (y, change) in [(0.3, Change::Kept), (15.0, Change::New)] {
        let (mut replanner, mut scene) = (driving.clone(), avenue());
        scene.goal.pose.y = y;
        replanner.set_scene(scene).unwrap();
        assert_eq!(replan(&mut replanner, path.at_time(5.0)).change, change);
    }
}

#[test]
fn a_kept_path_is_timed_again_among_traffic() {
    let (mut replanner, path) = driving(&avenue());
    let square = block([-0.3, -0.3], [0.3, 0.3]).points().to_vec();
    let walker = MovingObstacle::new(square, [[8.0, 40.0, -5.0, 0.0], [18.0, 40.0, 5.0, 0.0]]);
    replanner.set_obstacles(vec![Obstacle::Moving(walker)]).unwrap();
    let Replanned { outcome, change, .. } = replan(&mut replanner, path.at_time(4.0));
    assert_eq!(change, Change::Kept);
    assert!(outcome.path.unwrap().duration() > path.duration() - 3.0);
}

#[test]
fn bad_input_leaves_the_replanner_as_it_was() {
    let (mut replanner, path) = driving(&avenue());
    let refusal = replanner.set_obstacles(vec![Obstacle::Polygon(vec![[0.0, 0.0]])]).unwrap_err();
    assert!(refusal.to_string().starts_with("obstacles[0].polygon: "));
    let refusal = replanner.replan(Pose::new(f64::NAN, 0.0, 0.0).into()).unwrap_err();
    assert!(refusal.to_string().starts_with("start.x: "));
    assert_eq!(replanner.scene(), &avenue());
    assert_eq!(replan(&mut replanner, path.at_time(2.0)).change, Change::Kept);
}

#[test]
fn a_tampered_file_gives_a_valid_path_or_a_refusal() {
    let scene = example("reverse-bay");
    let path = path_in(&scene);
    let file: serde_json::Value = serde_json::from_str(&path.to_json(5.0).unwrap()).unwrap();
    let keys = ["x", "heading", "length", "curvature", "curvature_rate", "curvature_accel"];
    for (index, key) in (0..4).flat_map(|index| keys.map(|key| (index, key))) {
        for value in [0.0, -0.3, 1e7] {
            let mut file = file.clone();
            file["pieces"][index][key] = value.into();
            match Path::from_json(file.to_string().as_bytes(), &scene.vehicle) {
                Ok(tampered) => {
                    let mut replanner = replanner(&scene);
                    replanner.set_path(tampered);
                    assert_eq!(replan(&mut replanner, scene.start).outcome.status, Status::Found);
                }
                Err(error) => assert!(error.to_string().starts_with('p'), "{error}"),
            }
        }
    }
}

#[test]
fn a_path_that_passes_within_a_hair_of_a_corner_is_not_taken_for_blocked() {
    let mut scene = avenue();
    scene.goal.pose = Pose::new(12.0, 12.0, 2.0);
    let path = path_in(&scene);
    for share in [0.3, 0.5, 0.7] {
        // On the inside of the bend, the body comes nearest abreast of the rear axle.
        let row = path.at_distance(share * path.length());
        let left = |by: f64| [row.x - by * row.heading.sin(), row.y + by * row.heading.cos()];
        scene.obstacles = vec![Obstacle::Polyline(vec![left(0.926), left(1.2)])];
        let mut replanner = replanner(&scene);
        replanner.set_path(path.clone());
        assert_eq!(replan(&mut replanner, scene.start).change, Change::Kept);
    }
}

#[test]
fn a_fresh_plan_from_the_middle_of_a_ramp_finishes_the_leg_without_a_stop() {
    let mut scene = open(Pose::new(-7.0, 2.0, 0.0));
    scene.start.curvature = Some(0.0);
    let path = path_in(&scene);
    let mut rows = path.sample(0.25).unwrap();
    rows.retain(|row| {
        row.curvature_rate.abs() > 0.01 && row.speed > 0.1 && path.length() - row.s < 5.0
    });
    assert!(rows.len() > 5);
    for row in rows {
        scene.start = row.into();
        assert_eq!(path_in(&scene).stops(), 0, "{row:?}");
    }
}

#[test]
fn a_wall_at_the_end_of_the_braking_distance_leaves_a_way() {
    for (speed, gear, curvature, wall, goal) in [
        (1.0, Gear::Forward, 0.0, [[4.76, -0.2], [4.76, 5.0]], [15.0, 0.0]),
        (1.2, Gear::Forward, 0.15, [[5.45, 0.3], [3.45, 5.0]], [15.0, 0.0]),
        (1.5, Gear::Reverse, 0.0, [[-3.04, 0.5], [-1.04, 5.0]], [-10.0, 0.0]),
    ] {
        let mut scene = open(Pose::new(goal[0], goal[1], 0.0));
        scene.obstacles.push(Obstacle::Polyline(wall.into()));
        let start = &mut scene.start;
        (start.speed, start.direction, start.curvature) =
            (Some(speed), Some(gear), Some(curvature));
        assert!(path_in(&scene).stops() >= 1);
    }
}

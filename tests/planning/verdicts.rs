//! What is refused, what draws a warning, and what a failure says of its cause.

use std::f64::consts::PI;
use std::time::Duration;

use lattice_planner::{
    Algorithm, Cause, Change, ControlSet, End, Endpoint, Error, Gear, MovingObstacle, Obstacle,
    Options, Planner, Pose, Replanner, Scene, Smoothing, Status, Tolerance, Via, Zone,
};

use crate::ground::{block, open, options, path_in, plan, plan_with, planner};

fn person(track: impl IntoIterator<Item = [f64; 4]>) -> Obstacle {
    let square = vec![[-0.3, -0.3], [0.3, -0.3], [0.3, 0.3], [-0.3, 0.3]];
    Obstacle::Moving(MovingObstacle::new(square, track))
}

fn rolling(x: f64, y: f64) -> Endpoint {
    let mut start = Endpoint::from(Pose::new(x, y, 0.0));
    (start.speed, start.direction) = (Some(2.5), Some(Gear::Forward));
    start
}

/// An aisle along x that is too narrow to turn in or to pass anyone.
fn aisle() -> Scene {
    let mut scene = open(Pose::new(30.0, 0.0, 0.0));
    (scene.bounds.min[1], scene.bounds.max[1]) = (-1.3, 1.3);
    scene
}

fn driving(scene: &Scene) -> Replanner {
    let mut replanner = Replanner::new(&planner(scene), scene.clone(), options(|_| {})).unwrap();
    replanner.replan(scene.start).unwrap();
    replanner
}

#[test]
fn a_speed_lattice_in_the_plane_refuses_what_it_would_ignore() {
    let mut road = open(Pose::new(30.0, 0.0, 0.0));
    road.start.speed = Some(5.0);
    let changed = |change: fn(&mut Scene)| {
        let mut scene = road.clone();
        change(&mut scene);
        scene
    };
    let mut slow = road.clone();
    slow.zones.push(Zone::new(vec![[9.0, -9.0], [12.0, -9.0], [12.0, 9.0]]));
    slow.zones[0].max_speed = Some(1.0);
    let set = ControlSet::shipped("road").unwrap();
    for (wanted, scene) in [
        (
            "obstacles[0].track",
            changed(|it| it.obstacles = vec![person([[0.0, 15.0, 0.0, 0.0], [9.0; 4]])]),
        ),
        ("zones[0].max_speed", slow),
        ("vehicle.max_steering_rate", changed(|it| it.vehicle.max_steering_rate = Some(0.1))),
        ("start.accel", changed(|it| it.start.accel = Some(0.5))),
        ("start.curvature_rate", changed(|it| it.start.curvature_rate = Some(0.01))),
        ("cruise_speed", changed(|it| it.cruise_speed = Some(4.5))),
    ] {
        let planner = Planner::new(&set, &scene.vehicle).unwrap();
        for algorithm in [Algorithm::Prac, Algorithm::Paper] {
            let refusal = planner.plan(&scene, &options(|it| it.algorithm = algorithm));
            let Err(Error::Invalid { field, message, .. }) = refusal else { panic!("{wanted}") };
            assert!(field == wanted && message.contains("use the default"), "{field}: {message}");
        }
    }
}

#[test]
fn an_option_that_does_nothing_draws_one_warning_from_a_planner_and_a_replanner() {
    let mut road = open(Pose::new(30.0, 0.0, 0.0));
    road.start.speed = Some(5.0);
    assert_eq!(plan(&road).warnings, [""; 0]);
    let idle = options(|it| (it.smoothing, it.improve) = (Smoothing::None, Duration::from_secs(9)));
    let mut replanner = Replanner::new(&planner(&road), road.clone(), idle.clone()).unwrap();
    for outcome in [plan_with(&road, &idle), replanner.replan(road.start).unwrap().outcome] {
        let fields: Vec<_> =
            outcome.warnings.iter().filter_map(|it| it.split(':').next()).collect();
        assert_eq!(fields, ["smoothing", "improve"]);
    }
}

#[test]
fn each_failure_names_its_own_cause() {
    let cause = |scene: &Scene, change: fn(&mut Options)| plan_with(scene, &options(change)).cause;
    let mut scene = aisle();
    assert_eq!(cause(&scene, |_| {}), None);
    assert_eq!(cause(&scene, |it| it.time_limit = Duration::ZERO), Some(Cause::TimeLimit));
    scene.obstacles = vec![person([[0.0, 15.0, 0.0, 0.0], [40.0, 15.0, 0.0, 0.0]])];
    assert_eq!(cause(&scene, |_| {}), None, "it can wait until they are gone");
    scene.obstacles = vec![person([[0.0, 38.0, 0.0, 0.0], [20.0, -30.0, 0.0, 0.0]])];
    assert_eq!(cause(&scene, |_| {}), Some(Cause::Traffic));
    scene.obstacles = vec![block([24.0, -2.0], [25.0, 2.0])];
    assert_eq!(cause(&scene, |_| {}), Some(Cause::GoalEnclosed));
    scene.via = vec![Pose::new(28.0, 0.0, 0.0).into()];
    assert_eq!(cause(&scene, |_| {}), Some(Cause::ViaEnclosed));
    scene.via.clear();
    scene.goal.tolerance.position = 0.5;
    assert_eq!(cause(&scene, |_| {}), Some(Cause::PosesTried));
    scene = aisle();
    scene.goal.pose.x = -10.0;
    assert_eq!(cause(&scene, |it| it.forward_only = true), Some(Cause::Exhausted));
}

#[test]
fn a_via_point_is_passed_in_a_state_from_which_the_path_can_go_on() {
    for wall in [24.0, 24.5, 25.5] {
        let mut scene = open(Pose::new(30.0, 12.0, 0.0));
        scene.via = vec![Via::new(8.0, -6.0), Via::new(20.0, 0.0)];
        scene.obstacles = vec![Obstacle::Polyline(vec![[wall, -20.0], [wall, 8.0]])];
        assert_eq!(plan_with(&scene, &options(|it| it.forward_only = true)).status, Status::Found);
    }
}

#[test]
fn a_via_point_may_face_any_way_and_lie_within_the_braking_distance() {
    let mut scene = aisle();
    (scene.start.pose.heading, scene.goal.pose) = (PI, Pose::new(-20.0, 0.0, PI));
    scene.via = vec![Via::new(-10.0, 0.0)];
    assert_eq!(path_in(&scene).stops(), 0);
    scene = aisle();
    (scene.start, scene.via) = (rolling(0.0, 0.0), vec![Via::new(2.0, 0.0), Via::new(3.0, 0.0)]);
    assert_eq!(path_in(&scene).stops(), 0);
}

#[test]
fn a_baseline_leaves_a_start_that_is_inside_the_margin_or_turning_its_wheel() {
    let mut scene = open(Pose::new(30.0, 5.0, 0.0));
    (scene.start, scene.vehicle.margin) = (rolling(0.0, 0.0), 0.3);
    (scene.start.curvature_rate, scene.start.allow_inside_margin) = (Some(0.05), true);
    scene.obstacles = vec![block([-2.0, -3.0], [3.0, -1.05])];
    for algorithm in [Algorithm::HybridAstar, Algorithm::SmoothedHybridAstar] {
        assert_eq!(
            plan_with(&scene, &options(|it| it.algorithm = algorithm)).status,
            Status::Found
        );
    }
}

#[test]
fn a_goal_inside_the_margin_may_have_a_tolerance() {
    for (x, y) in [(20.0, 3.0), (25.0, -4.0), (14.0, 0.5), (30.0, 6.0)] {
        let mut scene = open(Pose::new(x, y, 0.0));
        (scene.vehicle.margin, scene.goal.tolerance.position) = (0.2, 0.5);
        scene.goal.allow_inside_margin = true;
        let side = y - 0.96 * y.signum();
        scene.obstacles = vec![Obstacle::Polyline(vec![[x - 3.0, side], [x + 2.0, side]])];
        assert_eq!(plan(&scene).status, Status::Found);
    }
}

#[test]
fn the_smoothed_baseline_keeps_its_via_points_and_the_limit_on_curvature() {
    let mut scene = open(Pose::new(30.0, 0.0, 3.0));
    scene.via = vec![Via::new(10.0, 6.0), Via::new(20.0, -6.0)];
    let smoothed = options(|it| it.algorithm = Algorithm::SmoothedHybridAstar);
    assert_eq!(plan_with(&scene, &smoothed).status, Status::Found);
}

#[test]
fn a_start_that_is_too_fast_for_a_zone_brakes_down_to_its_limit() {
    for near_edge in [-1.0, 0.5, 2.0, 4.0, 6.0] {
        let mut scene = aisle();
        let mut zone =
            Zone::new(vec![[near_edge, -2.0], [9.0, -2.0], [9.0, 2.0], [near_edge, 2.0]]);
        zone.max_speed = Some(0.3);
        (scene.start, scene.zones) = (rolling(0.0, 0.0), vec![zone]);
        let path = path_in(&scene);
        assert!(path.at_distance(8.0).speed <= 0.3 + 1e-9 && path.stops() == 0);
    }
}

#[test]
fn a_fresh_plan_cannot_stop_only_if_no_swerve_and_no_timing_would_do() {
    let mut scene = aisle();
    scene.start = rolling(0.0, 0.0);
    scene.obstacles = vec![person([[0.0, 6.0, 0.0, 0.0], [99.0, 6.0, 0.0, 0.0]])];
    assert!(plan(&scene).cannot_stop);
    // The goal is walled off, and a post that the held wheel would clip can be steered round.
    scene = open(scene.goal.pose);
    scene.start = rolling(0.0, 0.0);
    scene.obstacles = vec![block([20.0, -30.0], [21.0, 30.0]), block([7.5, 0.8], [7.7, 1.0])];
    let outcome = plan(&scene);
    assert!(outcome.status == Status::NoPath && !outcome.cannot_stop);
}

#[test]
fn the_hardest_stop_counts_traffic_while_it_brakes_and_warns_of_what_comes_later() {
    for (arrives, cannot_stop) in [(2.0, true), (9.0, false)] {
        let mut replanner = driving(&aisle());
        let walker =
            person([[0.0, 38.0, 0.0, 0.0], [arrives, 16.0, 0.0, 0.0], [20.0, -30.0, 0.0, 0.0]]);
        replanner.set_obstacles(vec![walker]).unwrap();
        let replanned = replanner.replan(rolling(10.0, 0.0)).unwrap();
        assert_eq!((replanned.change, replanned.outcome.cannot_stop), (Change::Stop, cannot_stop));
        assert!(replanned.outcome.warnings.iter().any(|it| it.contains("obstacles[0]")));
    }
}

#[test]
fn the_hardest_stop_of_a_vehicle_that_has_left_its_path_begins_where_it_is() {
    let mut replanner = driving(&open(Pose::new(30.0, 0.0, 0.0)));
    replanner
        .set_obstacles(vec![block([29.0, -1.0], [31.0, 1.0]), block([16.0, 2.0], [17.0, 4.0])])
        .unwrap();
    let replanned = replanner.replan(rolling(10.0, 3.0)).unwrap();
    let first = replanned.stop.unwrap().at_time(0.0);
    assert!((first.x - 10.0).abs() < 1e-9 && (first.y - 3.0).abs() < 1e-9);
    assert!(replanned.outcome.cannot_stop);
}

#[test]
fn the_hardest_stop_begins_with_the_wheel_where_it_is() {
    let (mut replanner, mut state) = (driving(&aisle()), rolling(10.0, 0.0));
    state.curvature = Some(0.19);
    let replanned = replanner.replan(state).unwrap();
    assert_eq!(replanned.stop.unwrap().at_time(0.0).curvature, 0.19);
    assert!(replanned.outcome.cannot_stop);
}

#[test]
fn a_clear_state_is_not_refused_because_the_path_beside_it_is_blocked() {
    let mut replanner = driving(&open(Pose::new(30.0, 0.0, 0.0)));
    replanner.set_tracking_tolerance(Tolerance { position: 0.2, heading: 0.03 }).unwrap();
    replanner.set_obstacles(vec![block([9.0, -2.0], [11.0, -0.85])]).unwrap();
    let path = replanner.replan(rolling(10.0, 0.15)).unwrap().outcome.path.unwrap();
    assert!((path.at_time(0.0).y - 0.15).abs() < 1e-6);
}

#[test]
fn a_state_within_the_tracking_tolerance_is_checked_where_it_really_is() {
    let beside =
        [block([9.0, 0.97], [11.0, 2.0]), person([[0.0, 10.0, 1.27, 0.0], [0.01, 10.0, 9.0, 0.0]])];
    for obstacle in beside {
        let mut replanner = driving(&open(Pose::new(30.0, 0.0, 0.0)));
        replanner.set_tracking_tolerance(Tolerance { position: 0.1, heading: 0.03 }).unwrap();
        replanner.set_obstacles(vec![obstacle]).unwrap();
        let touching = replanner.replan(rolling(10.0, 0.08));
        assert!(matches!(touching, Err(Error::EndBlocked { end: End::Start, obstacle: 0, .. })));
        assert_eq!(replanner.replan(rolling(10.0, -0.08)).unwrap().change, Change::Kept);
    }
}

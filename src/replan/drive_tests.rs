use super::drive::{Drive, Rest};
use crate::control_set::ControlSet;
use crate::error::Error;
use crate::geometry::{Pose, wrap};
use crate::planner::{Options, Planner, Status};
use crate::scene::{Bounds, End, MovingObstacle, Obstacle, Scene, Via};
use crate::trajectory::Path;
use crate::vehicle::Vehicle;

fn begin(scene: &Scene) -> (Planner, Drive) {
    let set = ControlSet::shipped(ControlSet::default_name(scene)).unwrap();
    let planner = Planner::new(&set, &scene.vehicle).unwrap();
    let path = planner.plan(scene, &patient()).unwrap().path.unwrap();
    (planner, Drive::new(path))
}

fn patient() -> Options {
    Options { time_limit: std::time::Duration::from_secs(600), ..Options::default() }
}

fn yard() -> Scene {
    let bounds = Bounds { min: [-10.0, -15.0], max: [70.0, 15.0] };
    Scene::new(Vehicle::default(), bounds, Pose::default(), Pose::new(60.0, 0.0, 0.0))
}

fn post(x: f64) -> Obstacle {
    Obstacle::Polygon(vec![[x, -0.3], [x + 0.6, -0.3], [x + 0.6, 0.3], [x, 0.3]])
}

/// No jump in any state from one hundredth of a second to the next.
fn assert_continuous(path: &Path, vehicle: &Vehicle) {
    let steps = (path.duration() * 100.0).ceil() as u32;
    let states: Vec<_> = (0..=steps).map(|it| path.at_time(f64::from(it) / 100.0)).collect();
    for pair in states.windows(2) {
        let [a, b] = [pair[0], pair[1]];
        let driven = a.speed.midpoint(b.speed) * (b.t - a.t);
        assert!((a.pose().distance(b.pose()) - driven).abs() < 1e-4, "{a:?} {b:?}");
        assert!(wrap(a.heading - b.heading).abs() < vehicle.max_curvature * driven + 1e-5);
        assert!((a.speed - b.speed).abs() < vehicle.max_accel / 99.0, "{a:?} {b:?}");
        assert!((a.accel - b.accel).abs() < vehicle.max_jerk / 99.0, "{a:?} {b:?}");
        let at_rest = if a.speed * b.speed > 0.0 { 1e-4 } else { 0.02 * vehicle.max_curvature };
        let turned = (a.curvature - b.curvature).abs();
        assert!(turned < vehicle.limits().rate * driven + at_rest, "{a:?} {b:?}");
    }
}

#[test]
fn a_post_ahead_is_driven_round_with_no_stop_and_the_past_stays() {
    let mut scene = yard();
    let (planner, mut drive) = begin(&scene);
    let before = drive.path().at_time(4.9);
    scene.obstacles.push(post(32.0));
    let path = drive.replan(&planner, &scene, &patient(), 5.0).unwrap().outcome.path.unwrap();
    assert!(path.at_time(4.9).pose().distance(before.pose()) < 1e-9);
    assert!(path.nearest(Pose::new(32.0, 0.0, 0.0)).y.abs() > 1.2 && path.stops() == 0);
    assert_continuous(&path, &scene.vehicle);
}

#[test]
fn a_goal_that_is_dragged_about_leaves_no_jump_in_any_example() {
    for file in ["parking-lot", "parallel", "busy-lot", "forklift", "winding-road"] {
        let json = std::fs::read(format!("{}/scenes/{file}.json", env!("CARGO_MANIFEST_DIR")));
        let mut scene = Scene::from_json(&json.unwrap()).unwrap();
        let ((planner, mut drive), goal) = (begin(&scene), scene.goal.pose);
        let mut time = 0.3;
        while time < drive.path().duration() {
            scene.goal.pose = goal.compose(Pose::new(0.05 * libm::sin(time), 0.0, 0.0));
            let outcome = drive.replan(&planner, &scene, &patient(), time).unwrap().outcome;
            assert_eq!(outcome.status, Status::Found, "{file} at {time}");
            time += 1.7;
            assert!(time < 200.0, "{file} never arrives");
        }
        assert_continuous(drive.path(), &scene.vehicle);
        let end = drive.path().at_time(f64::INFINITY).pose();
        assert!(end.distance(scene.goal.pose) < scene.goal.tolerance.position + 1e-3, "{file}");
    }
}

#[test]
fn a_blocked_goal_brings_a_stop_from_which_the_drive_goes_on() {
    let mut scene = yard();
    let (planner, mut drive) = begin(&scene);
    scene.obstacles.push(post(61.0));
    let Rest { outcome, fault } = drive.replan(&planner, &scene, &patient(), 6.0).unwrap();
    assert!(outcome.path.is_none() && !outcome.cannot_stop);
    assert!(matches!(fault, Some(Error::EndBlocked { end: End::Goal, obstacle: 0, .. })));
    let end = drive.path().at_time(f64::INFINITY);
    assert!(end.speed == 0.0 && end.x < 20.0);
    let path =
        drive.replan(&planner, &yard(), &patient(), end.t + 1.0).unwrap().outcome.path.unwrap();
    assert!((path.length() - 60.0).abs() < 1e-6 && path.stops() == 1);
    assert_continuous(&path, &scene.vehicle);
}

#[test]
fn a_blocked_waypoint_brings_a_stop_and_keeps_its_number() {
    let mut scene = yard();
    scene.via = vec![Via::new(5.0, 0.0), Via::new(40.0, 0.0)];
    let (planner, mut drive) = begin(&scene);
    scene.obstacles.push(post(39.7));
    let fault = drive.replan(&planner, &scene, &patient(), 8.0).unwrap().fault.unwrap();
    assert!(fault.to_string().starts_with("via[1]"), "{fault}");
    assert!(drive.path().length() < 25.0);
    assert_continuous(drive.path(), &scene.vehicle);
}

#[test]
fn a_person_who_runs_into_the_braking_vehicle_is_reported() {
    let mut scene = yard();
    let (planner, mut drive) = begin(&scene);
    let x = drive.path().at_time(8.0).x;
    let track = [[8.0, x + 6.0, 0.0, 0.0], [11.0, x, 0.0, 0.0]];
    scene.obstacles.push(Obstacle::Moving(MovingObstacle::new(post(0.0).points().into(), track)));
    assert!(drive.replan(&planner, &scene, &patient(), 8.0).unwrap().outcome.cannot_stop);
}

#[test]
fn a_brief_touch_of_the_braking_vehicle_is_reported_and_a_near_miss_is_not() {
    for (gap, cannot_stop) in [(-0.01, true), (0.01, false)] {
        let mut scene = yard();
        let (planner, mut drive) = begin(&scene);
        let (x, side) = (drive.path().at_time(8.0).x + 2.0, scene.vehicle.width / 2.0 + 0.3);
        let track = [[8.11, x, 3.0, 0.0], [8.125, x, side + gap, 0.0], [8.14, x, 3.0, 0.0]];
        let darting = MovingObstacle::new(post(0.0).points().into(), track);
        scene.obstacles = vec![post(61.0), Obstacle::Moving(darting)];
        let outcome = drive.replan(&planner, &scene, &patient(), 8.0).unwrap().outcome;
        assert_eq!(outcome.cannot_stop, cannot_stop);
    }
}

#[test]
fn passed_waypoints_are_dropped_and_tracks_count_from_now() {
    let mut scene = yard();
    scene.via = vec![Via::new(10.0, 0.0), Via::new(40.0, 0.0)];
    let track = [[20.0, 0.0, 12.0, 0.0], [30.0, 9.0, 12.0, 0.0]];
    scene.obstacles.push(Obstacle::Moving(MovingObstacle::new(post(0.0).points().into(), track)));
    let rest = begin(&scene).1.scene_at(&scene, 10.0);
    assert_eq!(rest.via, scene.via[1..]);
    assert_eq!(rest.obstacles[0].as_moving().unwrap().track[0].t, 10.0);
    assert!(rest.start.is_rolling() && !rest.is_road());
}

#[test]
fn a_replan_while_the_wheel_is_turned_at_the_goal_keeps_that_turn() {
    let mut scene = yard();
    scene.goal = Pose::new(0.5, 0.0, 0.0).into();
    scene.goal.curvature = Some(scene.vehicle.max_curvature);
    let (planner, mut drive) = begin(&scene);
    let (end, stops) = (drive.path().duration(), drive.path().stops());
    assert_eq!(drive.path().at_time(end - 0.2).speed, 0.0);
    drive.replan(&planner, &scene, &patient(), end - 0.2).unwrap();
    assert_eq!(Some(drive.path().at_time(f64::INFINITY).curvature), scene.goal.curvature);
    assert_eq!(drive.path().stops(), stops);
}

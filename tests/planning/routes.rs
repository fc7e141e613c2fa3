//! Roads of any shape, with the lattice laid along them. `path_in` checks every rule of a path.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use lattice_planner::{
    Bounds, Cause, Endpoint, GoalRegion, MovingObstacle, Obstacle, Path, Pose, Sample, Scene,
    Status, Tolerance, Vehicle, Via, Zone,
};

use crate::ground::{block, options, path_in, plan, planner};

const CAR: [[f64; 2]; 4] = [[-2.3, -0.9], [2.3, -0.9], [2.3, 0.9], [-2.3, 0.9]];

fn at_speed(pose: Pose, speed: f64) -> Endpoint {
    let mut end = Endpoint::from(pose);
    end.speed = Some(speed);
    end
}

/// Two lanes along x. The route is the right one, at y = 0.
fn two_lanes(length: f64, speed: f64) -> Scene {
    let mut car = Vehicle::default();
    (car.max_speed, car.max_accel, car.max_jerk, car.margin) = (Some(speed), 2.5, 2.5, 0.2);
    let bounds = Bounds { min: [-10.0, -2.0], max: [length + 10.0, 5.6] };
    let [start, goal] = [0.0, length].map(|x| at_speed(Pose::new(x, 0.0, 0.0), speed));
    let mut scene = Scene::new(car, bounds, start, goal);
    scene.route = vec![[0.0, 0.0], [length, 0.0]];
    scene
}

/// A car in the lane at `y`, with rows of time and x.
fn car(y: f64, rows: &[[f64; 2]]) -> Obstacle {
    Obstacle::Moving(MovingObstacle::new(CAR.into(), rows.iter().map(|&[t, x]| [t, x, y, 0.0])))
}

fn rows(path: &Path) -> Vec<Sample> {
    path.sample(0.5).unwrap()
}

#[test]
fn a_noisy_route_is_driven_at_top_speed_and_in_its_lane() {
    let mut scene = two_lanes(600.0, 36.0);
    let noisy = |index: u32| [3.0 * f64::from(index), 0.1 * f64::from(index * index).sin()];
    scene.route = (0..=200).map(noisy).collect();
    let path = path_in(&scene);
    assert!(path.duration() < 1.02 * 600.0 / 36.0 && path.figures().peak_lateral_accel < 0.5);
    assert!(rows(&path).iter().all(|row| row.y.abs() < 0.1));
}

#[test]
fn a_slower_car_is_passed_and_the_lane_regained() {
    let mut scene = two_lanes(600.0, 30.0);
    scene.obstacles.push(car(0.0, &[[0.0, 80.0], [60.0, 1160.0]]));
    let rows = rows(&path_in(&scene));
    assert!(rows.iter().any(|row| row.y > 2.0) && rows[rows.len() - 1].t < 21.0);
    assert!(rows.iter().all(|row| row.x < 450.0 || row.y.abs() < 0.2));
}

#[test]
fn what_cannot_be_passed_is_followed_at_a_distance() {
    let mut scene = two_lanes(300.0, 14.0);
    scene.goal.speed = None;
    scene.obstacles.extend([0.0, 3.6].map(|y| car(y, &[[0.0, 50.0], [60.0, 530.0]])));
    let path = path_in(&scene);
    assert!(path.stops() == 0 && path.duration() < 35.0);
    for row in rows(&path).iter().filter(|row| (100.0..230.0).contains(&row.x)) {
        let gap = 50.0 + 8.0 * row.t - 2.3 - row.x - 3.7;
        assert!(gap > 3.0 && (row.speed - 8.0).abs() < 1.5 && row.y.abs() < 0.5, "{gap} {row:?}");
    }
}

#[test]
fn a_long_wait_is_one_stop() {
    let mut scene = two_lanes(150.0, 10.0);
    scene.obstacles.extend([0.0, 3.6].map(|y| car(y, &[[0.0, 40.0], [40.0, 40.0], [60.0, 280.0]])));
    let path = path_in(&scene);
    assert!(path.stops() == 1 && path.duration() < 56.0, "{} {}", path.stops(), path.duration());
}

#[test]
fn the_corner_of_a_route_is_rounded_far_from_the_origin() {
    let (mut scene, far) = (two_lanes(60.0, 12.0), 1e7);
    scene.bounds = Bounds { min: [far - 10.0, far - 4.0], max: [far + 64.0, far + 70.0] };
    scene.start.pose = Pose::new(far, far, 0.0);
    scene.goal = at_speed(Pose::new(far + 60.0, far + 60.0, FRAC_PI_2), 0.0);
    scene.route = vec![[far, far], [far + 60.0, far], [far + 60.0, far + 60.0]];
    scene.obstacles.push(block([far - 10.0, far + 4.0], [far + 56.0, far + 70.0]));
    let path = path_in(&scene);
    assert!(path.stops() == 0 && path.duration() < 19.0, "{}", path.duration());
}

#[test]
fn a_closed_route_is_driven_round() {
    let mut scene = two_lanes(1.0, 8.0);
    scene.bounds = Bounds { min: [-40.0, -10.0], max: [40.0, 70.0] };
    scene.goal.pose = scene.start.pose;
    let angles = (0..=60).map(|index| f64::from(index) / 60.0 * TAU - 1.0);
    scene.route = angles.map(|angle| [30.0 * angle.sin(), 30.0 - 30.0 * angle.cos()]).collect();
    assert!((path_in(&scene).length() - 30.0 * TAU).abs() < 2.0);
}

#[test]
fn a_route_that_leads_elsewhere_is_left() {
    let mut scene = two_lanes(80.0, 5.0);
    scene.bounds.max[1] = 60.0;
    scene.goal.pose = Pose::new(20.0, 40.0, PI);
    assert!(path_in(&scene).length() < 80.0);
}

#[test]
fn zones_slow_the_car_and_turn_it_aside() {
    let mut scene = two_lanes(300.0, 14.0);
    let zone = |from: f64, top: f64| {
        Zone::new(vec![[from, -3.0], [from + 30.0, -3.0], [from + 30.0, top], [from, top]])
    };
    scene.zones = vec![zone(80.0, 9.0), zone(200.0, 1.5)];
    (scene.zones[0].max_speed, scene.zones[1].cost) = (Some(4.0), 10.0);
    let rows = rows(&path_in(&scene));
    assert!(rows.iter().all(|row| !(82.0..108.0).contains(&row.x) || row.speed > 3.5));
    assert!(rows.iter().all(|row| !(205.0..225.0).contains(&row.x) || row.y > 1.5));
}

#[test]
fn via_points_are_passed_with_a_route_or_without() {
    let mut scene = two_lanes(200.0, 14.0);
    scene.via = vec![Pose::new(70.0, 3.5, 0.0).into(), Via::new(140.0, -0.5)];
    assert!(path_in(&scene).duration() < 15.5);
    scene.route.clear();
    assert!(path_in(&scene).duration() < 15.5);
}

#[test]
fn the_nearest_goal_that_is_free_is_taken() {
    let mut scene = two_lanes(200.0, 10.0);
    scene.other_goals = [90.0, 140.0].map(|x| at_speed(Pose::new(x, 3.6, 0.0), 0.0)).into();
    scene.obstacles.push(block([88.0, 2.6], [93.0, 4.6]));
    assert!((path_in(&scene).length() - 140.0).abs() < 1.0);
}

#[test]
fn a_blocked_goal_is_reached_within_its_tolerance() {
    let mut scene = two_lanes(100.0, 10.0);
    (scene.goal.speed, scene.goal.tolerance) =
        (Some(0.0), Tolerance { position: 6.0, heading: 0.2 });
    scene.obstacles.push(block([102.0, -2.0], [104.0, 5.6]));
    assert!(path_in(&scene).length() < 98.2);
    scene.route.clear();
    assert!(path_in(&scene).length() < 98.2);
}

#[test]
fn any_row_is_a_start() {
    let mut scene = two_lanes(150.0, 12.0);
    scene.goal.speed = Some(0.0);
    scene.obstacles.extend([block([50.0, -1.0], [55.0, 1.0]), block([95.0, 2.6], [100.0, 4.6])]);
    for row in rows(&path_in(&scene)).into_iter().step_by(23) {
        scene.start = row.into();
        scene.name = format!("from {} m", row.s);
        assert_eq!(path_in(&scene).stops(), 0);
    }
}

#[test]
fn a_goal_region_is_met_in_time_at_a_cruising_speed() {
    let (mut scene, mut region) = (two_lanes(300.0, 20.0), GoalRegion::default());
    region.polygon = vec![[120.0, 2.0], [130.0, 2.0], [130.0, 5.0], [120.0, 5.0]];
    (region.time, region.time_step, region.speed) = ([11.9, 13.0], Some(0.5), [9.0, 11.0]);
    (scene.start.speed, scene.cruise_speed, scene.goal_regions) =
        (Some(10.0), Some(10.0), vec![region]);
    scene.goal = Pose::new(125.0, 3.5, 0.0).into();
    scene.goal.tolerance = Tolerance { position: 6.0, heading: PI };
    assert_eq!(Scene::from_json(scene.to_json().as_bytes()).unwrap(), scene);
    let rows = rows(&path_in(&scene));
    let last = rows[rows.len() - 1];
    assert!([12.0, 12.5, 13.0].iter().any(|time| (last.t - time).abs() < 1e-6));
    assert!((120.0..130.0).contains(&last.x) && (2.0..5.0).contains(&last.y));
    assert!(rows.iter().all(|row| (row.speed - 10.0).abs() < 1.0));
}

#[test]
fn a_crash_that_cannot_be_avoided_is_no_path() {
    let mut scene = two_lanes(200.0, 20.0);
    scene.obstacles.extend([0.0, 3.6].map(|y| car(y, &[[0.0, 40.0], [30.0, 40.0]])));
    let outcome = plan(&scene);
    assert_eq!((outcome.status, outcome.cause), (Status::NoPath, Some(Cause::Road)));
    assert!(outcome.warnings.iter().any(|it| it.contains("ways along the road that were tried")));
}

/// Ground across the whole road, between two x, that has a speed limit.
fn slow_strip([from, to]: [f64; 2], speed: f64) -> Zone {
    let mut zone = Zone::new(vec![[from, -9.0], [to, -9.0], [to, 9.0], [from, 9.0]]);
    zone.max_speed = Some(speed);
    zone
}

#[test]
fn a_slow_zone_is_obeyed_however_narrow_it_is_and_however_fast_the_car() {
    for (top_speed, width) in [(8.0, 0.2), (12.0, 0.2), (12.0, 2.0), (30.0, 0.05), (30.0, 1.0)] {
        for from in [58.0, 58.7, 59.4, 60.1] {
            let mut scene = two_lanes(110.0, top_speed);
            (scene.start.speed, scene.goal.speed) = (Some(7.0), Some(0.0));
            scene.via.push(Via::new(55.0, 1.7));
            scene.zones.push(slow_strip([from, from + width], 1.5));
            let path = path_in(&scene);
            let rows = path.sample(0.02).unwrap();
            let inside = rows.iter().find(|row| row.x >= from).unwrap();
            assert!(inside.speed <= 1.5, "{top_speed} {width} {from}: {inside:?}");
        }
    }
}

#[test]
fn a_road_with_a_path_keeps_one_when_the_top_speed_is_raised() {
    for top_speed in [4.0, 12.0, 30.0] {
        let mut scene = two_lanes(110.0, top_speed);
        (scene.start.speed, scene.goal.speed) = (Some(0.0), Some(0.0));
        (scene.bounds.min[1], scene.bounds.max[1]) = (-7.0, 9.0);
        scene.zones.push(slow_strip([70.7, 81.6], 1.35));
        let crossing = [[14.3, 79.6, -9.0, -1.4], [24.6, 78.4, 11.0, 1.3]];
        let cart = vec![[-0.9, -0.55], [0.9, -0.55], [0.9, 0.55], [-0.9, 0.55]];
        scene.obstacles.push(Obstacle::Moving(MovingObstacle::new(cart, crossing)));
        path_in(&scene);
    }
}

#[test]
fn what_a_road_does_not_honour_is_refused_by_name() {
    let refusal = |change: fn(&mut Scene)| {
        let mut scene = two_lanes(100.0, 10.0);
        change(&mut scene);
        planner(&scene).plan(&scene, &options(|_| {})).unwrap_err().to_string()
    };
    let beside_a_wall = |scene: &mut Scene| {
        scene.obstacles.push(block([-2.0, -2.0], [4.0, -1.0]));
        scene.start.allow_inside_margin = true;
    };
    assert!(refusal(beside_a_wall).starts_with("start.allow_inside_margin:"));
    assert!(refusal(|scene| scene.start.curvature = Some(0.1)).contains("max_lateral_accel"));
    let too_fast =
        |scene: &mut Scene| (scene.vehicle.max_speed, scene.start.speed) = (None, Some(50.0));
    assert!(refusal(too_fast).contains("vehicle.max_speed"));
}

//! The speed lattice.

use std::f64::consts::PI;

use lattice_planner::{Algorithm, Bounds, ControlSet, Planner, Pose, Scene, Status, Vehicle};

use crate::ground::{block, clearance, example, options, path_in, plan, planner};

fn straight_road() -> Scene {
    let bounds = Bounds { min: [-5.0, -3.8], max: [70.0, 3.8] };
    let mut scene = Scene::new(
        Vehicle::default(),
        bounds,
        Pose::new(0.0, -1.8, 0.0),
        Pose::new(60.0, -1.8, 0.0),
    );
    (scene.start.speed, scene.goal.speed) = (Some(4.3), Some(5.4));
    scene
}

/// The paper's own lattice, which lies in the plane.
fn planar(scene: &Scene) -> Planner {
    Planner::new(&ControlSet::shipped("road").unwrap(), &scene.vehicle).unwrap()
}

#[test]
fn a_road_is_driven_gently_without_a_stop() {
    let scene = example("road");
    let path = path_in(&scene);
    let figures = path.figures();
    assert!(path.stops() == 0 && figures.reverse_length == 0.0 && clearance(&scene, &path) > 0.15);
    assert!(
        figures.peak_curvature <= 0.158 && figures.squared_curvature <= 0.28 * path.length() / 65.0
    );
}

#[test]
fn an_empty_road_is_driven_straight() {
    let path = path_in(&straight_road());
    assert!(path.figures().peak_curvature < 1e-9 && (path.length() - 60.0).abs() < 1e-6);
}

#[test]
fn wheel_angles_at_the_ends_and_tighter_limits_are_kept() {
    let mut scene = straight_road();
    (scene.start.curvature, scene.goal.curvature) = (Some(0.03), Some(-0.02));
    (scene.vehicle.max_accel, scene.vehicle.max_curvature) = (0.3, 0.15);
    scene.obstacles.push(block([28.0, -2.7], [33.0, -0.8]));
    let rows = path_in(&scene).sample(0.05).unwrap();
    assert!(
        rows.windows(2)
            .all(|pair| (pair[1].speed - pair[0].speed).abs() <= 0.301 * (pair[1].t - pair[0].t))
    );
}

#[test]
fn a_blocked_road_gives_no_path() {
    for gap in [0.0, 1.6] {
        let mut scene = straight_road();
        scene.obstacles.push(block([28.0, -3.8], [33.0, 3.8 - gap]));
        assert_eq!(plan(&scene).status, Status::NoPath);
    }
}

#[test]
fn a_road_that_first_passes_beyond_its_goal_is_followed() {
    let mut scene = straight_road();
    scene.bounds = Bounds { min: [-30.0, -4.0], max: [70.0, 22.0] };
    (scene.start.pose, scene.goal.pose) = (Pose::new(-20.0, 0.0, 0.0), Pose::new(10.0, 8.0, PI));
    scene.obstacles.push(block([-30.0, 3.9], [40.0, 4.1]));
    assert_eq!(path_in(&scene).stops(), 0);
}

#[test]
fn a_speed_outside_the_set_says_how_to_generate_another() {
    let mut scene = straight_road();
    scene.start.speed = Some(13.9);
    let refusal = planar(&scene).plan(&scene, &options(|_| {})).unwrap_err().to_string();
    assert!(refusal.starts_with("start.speed:") && refusal.contains("lattice-planner generate"));
}

#[test]
fn a_road_can_be_driven_at_the_vehicles_top_speed() {
    let mut scene = example("road");
    for speed in [4.2, 4.35, 4.5, 4.8, 5.1, 5.5] {
        (scene.start.speed, scene.goal.speed) = (Some(speed), Some(speed));
        scene.vehicle.max_speed = Some(speed);
        assert!(path_in(&scene).sample(0.5).unwrap().iter().all(|row| row.speed <= speed + 1e-9));
    }
}

#[test]
fn an_end_that_the_set_cannot_serve_is_refused_with_its_cause() {
    let refusal = |change: fn(&mut Scene)| {
        let mut scene = straight_road();
        change(&mut scene);
        planar(&scene).plan(&scene, &options(|_| {})).unwrap_err().to_string()
    };
    assert!(refusal(|scene| scene.goal.speed = Some(0.0)).contains("cannot end at rest"));
    assert!(refusal(|scene| scene.goal.curvature = Some(0.19)).contains("max_lateral_accel"));
    assert!(refusal(|scene| scene.vehicle.max_accel = 0.01).contains("cannot get from 4.3 m/s"));
}

#[test]
fn too_short_a_road_blames_neither_end() {
    let mut scene = straight_road();
    (scene.goal.pose.x, scene.bounds.max[0]) = (3.0, 12.0);
    let outcome = plan(&scene);
    assert_eq!((outcome.status, outcome.enclosed), (Status::NoPath, None));
}

#[test]
fn a_baseline_takes_any_speed() {
    let mut scene = straight_road();
    scene.start.speed = Some(13.9);
    let chosen = options(|options| options.algorithm = Algorithm::HybridAstar);
    assert_eq!(planner(&scene).plan(&scene, &chosen).unwrap().status, Status::Found);
}

#[test]
fn a_parking_set_is_refused_on_a_road() {
    let scene = straight_road();
    let planner = Planner::new(&ControlSet::shipped("parking").unwrap(), &scene.vehicle).unwrap();
    assert!(planner.plan(&scene, &options(|_| {})).unwrap_err().to_string().contains("`road`"));
}

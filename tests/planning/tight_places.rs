//! Places that no lattice fits, and vehicles unlike the usual car.

use std::f64::consts::{FRAC_PI_2, PI};

use lattice_planner::{Bounds, Obstacle, Pose, Scene, Status, Vehicle};

use crate::ground::{block, clearance, example, open, path_in, plan};

#[test]
fn the_examples_are_parked_with_few_stops_and_little_reversing() {
    for name in [
        "forward-bay",
        "reverse-bay",
        "next-aisle",
        "bay-to-bay",
        "parallel",
        "big-lot",
        "parking-lot",
    ] {
        let scene = example(name);
        let path = path_in(&scene);
        assert!(path.stops() <= 4 && path.figures().reverse_length < 20.0, "{name}");
    }
}

#[test]
fn a_long_way_is_carried_by_the_lattice_with_room_to_spare() {
    let scene = example("big-lot");
    let outcome = plan(&scene);
    assert!(outcome.lattice_share > 0.6 && clearance(&scene, &outcome.path.unwrap()) > 0.1);
}

#[test]
fn a_parallel_gap_that_takes_many_gear_changes_is_entered() {
    assert!(path_in(&example("tight-parallel")).cusps() >= 4);
}

#[test]
fn a_slanted_corridor_a_hand_wider_than_the_car_is_driven_through() {
    let mut scene = open(Pose::new(30.0, -6.0, -FRAC_PI_2));
    scene.start.pose = Pose::new(-20.0, 8.0, PI);
    for side in [1.0, -1.0] {
        let corners = [
            [0.0, side * 1.04],
            [10.0, 2.7 + side * 1.04],
            [10.0, side * 20.0],
            [0.0, side * 20.0],
        ];
        scene.obstacles.push(Obstacle::Polygon(corners.to_vec()));
    }
    assert!(path_in(&scene).stops() <= 4);
}

#[test]
fn a_car_that_fills_its_box_is_proved_to_have_no_way_out() {
    let mut scene = open(Pose::new(2.75, 0.0, PI));
    scene.bounds = Bounds { min: [-1.05, -1.0], max: [3.8, 1.0] };
    assert_eq!(plan(&scene).status, Status::NoPath);
}

#[test]
fn an_end_at_its_margin_or_against_the_bounds_is_left() {
    let mut scene = open(Pose::new(20.0, 6.0, 0.0));
    scene.vehicle.margin = 0.25;
    scene.obstacles.push(block([-3.0, -3.0], [-1.2, 3.0]));
    path_in(&scene);
    scene.obstacles.clear();
    scene.bounds.min[0] = -0.95;
    path_in(&scene);
}

#[test]
fn unusual_vehicles_get_round_a_wall() {
    let mut slow_wheel = Vehicle::default();
    (slow_wheel.max_curvature_rate, slow_wheel.max_curvature_accel) = (Some(0.02), Some(0.01));
    let bus = Vehicle::new(6.0, 2.7, 3.3, 2.55, 0.11);
    let no_overhang = Vehicle::new(0.6, 0.0, 0.0, 0.8, 1.25);
    let spins = Vehicle::new(0.6, 0.15, 0.15, 0.55, 20.0);
    for vehicle in [slow_wheel, bus, no_overhang, spins] {
        let bounds = Bounds { min: [-20.0; 2], max: [45.0, 30.0] };
        let mut scene =
            Scene::new(vehicle, bounds, Pose::default(), Pose::new(28.0, -4.0, -FRAC_PI_2));
        scene.obstacles.push(block([15.0, -20.0], [16.0, 6.0]));
        assert!(path_in(&scene).length() < 75.0, "{vehicle:?}");
    }
}

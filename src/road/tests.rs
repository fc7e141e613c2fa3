use std::sync::Arc;

use super::{RoadPlanning, RoadPrimitives, RoadProgress};
use crate::control_set::ControlSet;
use crate::geometry::Pose;
use crate::objective::Car;
use crate::scene::{Bounds, Endpoint, MovingObstacle, Obstacle, Scene};
use crate::steer::Comfort;
use crate::vehicle::Vehicle;

/// Two lanes that wind gently, with a parked car every 50 m on alternate sides.
fn winding(length: u32, has_route: bool) -> Scene {
    let line = |offset: f64| -> Vec<[f64; 2]> {
        let xs = (0..=length / 2 + 10).map(|index| f64::from(2 * index) - 10.0);
        xs.map(|x| [x, offset + 4.0 * (1.0 - libm::cos(x / 50.0 * std::f64::consts::PI / 2.0))])
            .collect()
    };
    let end = |x: f64| Endpoint { speed: Some(8.0), ..Pose::new(x, 0.0, 0.0).into() };
    let vehicle =
        Vehicle { max_speed: Some(10.0), max_accel: 2.0, max_jerk: 2.0, ..Vehicle::default() };
    let bounds = Bounds { min: [-10.0, -5.0], max: [f64::from(length) + 10.0, 20.0] };
    let mut scene = Scene::new(vehicle, bounds, end(0.0), end(length.into()));
    scene.obstacles = vec![Obstacle::Polyline(line(-2.0)), Obstacle::Polyline(line(5.6))];
    scene.route = if has_route { line(0.0) } else { Vec::new() };
    scene
}

fn park_cars(scene: &mut Scene) {
    let Obstacle::Polyline(kerb) = scene.obstacles[0].clone() else { panic!() };
    for (number, at) in (30..kerb.len() - 20).step_by(25).enumerate() {
        let aside = if number % 2 == 0 { 1.0 } else { 4.6 };
        let corner = |(at, y): (usize, f64)| [kerb[at][0], kerb[at][1] + aside + y];
        let corners = [(at, 0.0), (at + 2, 0.0), (at + 2, 1.9), (at, 1.9)];
        scene.obstacles.push(Obstacle::Polygon(corners.map(corner).into()));
    }
}

/// A load as wide as the road, that the car has to follow at `speed` all the way.
fn add_wide_load(scene: &mut Scene, speed: f64) {
    (scene.start.speed, scene.goal.speed) = (Some(speed), Some(speed));
    let (polygon, time) =
        (vec![[0.0, -9.0], [4.0, -9.0], [4.0, 19.0], [0.0, 19.0]], scene.goal.pose.x / speed);
    let track = [[0.0, 15.0, 0.0, 0.0], [time, 15.0 + speed * time, 0.0, 0.0]];
    scene.obstacles.push(Obstacle::Moving(MovingObstacle::new(polygon, track)));
}

fn planning(scene: &Scene) -> RoadPlanning {
    let primitives = RoadPrimitives::new(&ControlSet::shipped("route").unwrap()).unwrap();
    let model = Arc::new(Car::new(&scene.vehicle, Some(Comfort::default())));
    RoadPlanning::new(Arc::new(primitives), model, scene, None).unwrap()
}

fn work(scene: &Scene) -> u64 {
    let mut planning = planning(scene);
    assert!(matches!(planning.step(u32::MAX), RoadProgress::Done(Ok(_))));
    planning.work()
}

#[test]
fn ten_times_the_road_takes_at_most_twelve_times_the_work() {
    for (has_route, has_traffic) in [(false, false), (true, false), (true, true)] {
        let [short, long] = [400, 4000].map(|length| {
            let mut scene = winding(length, has_route);
            if has_traffic {
                add_wide_load(&mut scene, 6.0);
            } else {
                park_cars(&mut scene);
            }
            work(&scene)
        });
        assert!(long <= 12 * short, "{has_route} {has_traffic}: {short} and {long}");
    }
}

#[test]
fn the_size_of_the_steps_does_not_change_the_drive() {
    let mut scene = winding(200, true);
    park_cars(&mut scene);
    let [fine, whole] = [7, u32::MAX].map(|budget| {
        let mut planning = planning(&scene);
        loop {
            if let RoadProgress::Done(drive) = planning.step(budget) {
                break drive.unwrap();
            }
        }
    });
    assert_eq!(fine.path, whole.path);
    assert!(whole.lattice_share > 0.5);
}

use super::{assert_refused, read};
use crate::curve::{Gear, Motion, Shape};
use crate::geometry::Pose;
use crate::scene::{Bounds, Endpoint, MovingObstacle, Obstacle, Scene, Tolerance, Via, Zone};
use crate::trajectory::Path;
use crate::vehicle::{Footprint, Vehicle};

const SCENE: &str = include_str!("../../../tests/fixtures/scene-v2.json");
const ROAD: &str = include_str!("../../../tests/fixtures/road-v2.json");

fn parsed(text: &str) -> Scene {
    Scene::from_json(text.as_bytes()).unwrap()
}

fn plain() -> Scene {
    let bounds = Bounds { min: [-10.0, -10.0], max: [40.0, 20.0] };
    Scene::new(Vehicle::default(), bounds, Pose::default(), Pose::new(9.0, 0.0, 0.0))
}

#[test]
fn version_2_reads_field_for_field() {
    let right = [[-0.4, -0.55], [3.0, -0.55], [3.0, -0.35], [1.9, -0.35]];
    let corners: Vec<_> =
        right.into_iter().chain(right.iter().rev().map(|&[x, y]| [x, -y])).collect();
    let mut scene = plain();
    scene.name = "forklift in a yard".into();
    scene.vehicle = Vehicle {
        footprint: Some(Footprint::new(&corners).unwrap()),
        margin: 0.05,
        preferred_clearance: Some(0.4),
        max_lateral_accel: 1.5,
        max_reverse_speed: Some(1.0),
        max_steering_rate: Some(0.8),
        ..Vehicle::new(1.5, 1.5, 0.4, 1.1, 0.6)
    };
    scene.start = Endpoint {
        curvature: Some(0.1),
        speed: Some(1.0),
        direction: Some(Gear::Forward),
        accel: Some(0.2),
        curvature_rate: Some(-0.01),
        allow_inside_margin: true,
        ..scene.start
    };
    let tolerance = Tolerance { position: 0.5, heading: 0.25 };
    scene.goal = Endpoint { tolerance, ..Pose::new(30.0, 6.0, 1.25).into() };
    scene.other_goals =
        vec![Endpoint { allow_inside_margin: true, ..Pose::new(34.0, -4.0, 0.0).into() }];
    let tolerance = Tolerance { position: 1.0, heading: 0.0 };
    scene.via = vec![Via::new(10.0, 5.0), Via { tolerance, ..Pose::new(20.0, 2.0, -0.5).into() }];
    let square = |[x0, y0, x1, y1]: [f64; 4]| vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]];
    scene.zones = vec![
        Zone { cost: 5.0, ..Zone::new(square([12.0, 7.0, 22.0, 14.0])) },
        Zone { max_speed: Some(1.0), ..Zone::new(square([23.0, -8.0, 27.0, 9.0])) },
    ];
    let track = [[0.0, 15.0, -8.0, 1.5], [12.0, 15.0, 4.0, 1.5], [20.0, 8.0, 12.0, 2.5]];
    scene.obstacles = vec![
        Obstacle::Moving(MovingObstacle::new(square([-0.3, -0.3, 0.3, 0.3]), track)),
        Obstacle::Polyline(vec![[20.0, 16.0], [30.0, 16.0]]),
    ];
    assert_eq!(parsed(SCENE), scene);
    assert!(!scene.is_road() && scene.warnings().is_empty());
    assert_eq!(parsed(ROAD).route, [[0.0, 0.0], [50.0, 0.0], [100.0, 10.0]]);
}

#[test]
fn a_scene_is_written_in_the_lowest_version_that_holds_it() {
    let whole = parsed(SCENE);
    let additions: [&dyn Fn(&mut Scene); 16] = [
        &|it| it.vehicle.footprint = whole.vehicle.footprint,
        &|it| it.vehicle.preferred_clearance = Some(0.0),
        &|it| it.vehicle.max_lateral_accel = 2.0,
        &|it| it.vehicle.max_reverse_speed = Some(1.0),
        &|it| it.vehicle.max_steering_rate = Some(1.0),
        &|it| it.start.direction = Some(Gear::Reverse),
        &|it| it.start.accel = Some(0.0),
        &|it| it.start.curvature_rate = Some(0.0),
        &|it| it.goal.allow_inside_margin = true,
        &|it| it.goal.tolerance.heading = 0.1,
        &|it| it.goal.speed = Some(1.0),
        &|it| it.other_goals.clone_from(&whole.other_goals),
        &|it| it.via.clone_from(&whole.via),
        &|it| it.zones.clone_from(&whole.zones),
        &|it| it.obstacles.clone_from(&whole.obstacles),
        &|it| it.route = parsed(ROAD).route,
    ];
    assert!(plain().to_json().starts_with("{\n  \"version\": 1,\n"));
    for add in additions {
        let mut scene = plain();
        add(&mut scene);
        assert!(scene.to_json().starts_with("{\n  \"version\": 2,\n"), "{scene:?}");
        assert_eq!(parsed(&scene.to_json()), scene);
    }
    assert_eq!(parsed(&whole.to_json()), whole);
}

#[test]
fn a_route_or_a_speed_with_no_direction_makes_a_road() {
    let is_road = |change: fn(&mut Scene)| {
        let mut scene = plain();
        change(&mut scene);
        scene.is_road()
    };
    assert!(is_road(|it| it.route = vec![[0.0, 0.0], [9.0, 0.0]]));
    assert!(is_road(|it| it.goal.speed = Some(1.0)) && is_road(|it| it.start.speed = Some(1.0)));
    assert!(!is_road(|it| (it.start.speed, it.start.direction) = (Some(1.0), Some(Gear::Forward))));
}

#[test]
fn every_row_of_a_json_path_is_a_valid_start() {
    let mut scene = plain();
    let lock = scene.vehicle.max_curvature;
    let shape = Shape::arc(scene.vehicle.limits(), 0.0, 6.0).then(lock, 1.0).then(-lock, 6.0);
    let motions = vec![Motion::new(Pose::default(), Gear::Reverse, shape)];
    let path = Path::new(Pose::default(), motions, &scene.vehicle);
    let written: serde_json::Value = serde_json::from_str(&path.to_json(0.2).unwrap()).unwrap();
    let mut file: serde_json::Value = serde_json::from_str(&scene.to_json()).unwrap();
    for (index, sample) in path.sample(0.2).unwrap().into_iter().enumerate() {
        (file["start"], scene.start) = (written["samples"][index].clone(), sample.into());
        assert_eq!(parsed(&file.to_string()), scene);
    }
}

#[test]
fn each_fault_is_refused_by_name() {
    let faults = [
        ("[3, 0.55], [-0.4, 0.55]", "[-0.4, 0.55], [3, 0.55]", "footprint: it crosses itself"),
        ("[3, -0.35]", "[3, NaN]", "vehicle.footprint[2]: NaN"),
        ("\"max_lateral_accel\": 1.5", "\"max_lateral_accel\": 0", "vehicle.max_lateral_accel: 0"),
        ("\"direction\": 1", "\"direction\": 0", "start.direction: 0 is no gear"),
        ("1, \"direction\": 1", "1.5, \"direction\": -1", "over vehicle.max_reverse_speed"),
        ("1, \"direction\": 1", "3, \"direction\": 1", "over vehicle.max_speed, 2.5"),
        ("\"accel\": 0.2", "\"accel\": 2", "start.accel: 2 is out of range"),
        ("-0.01", "-9", "start.curvature_rate: -9 is out of range"),
        ("\"accel\": 0.2", "\"tolerance\": {\"position\": 1}", "start.tolerance: only a goal"),
        ("1.25,", "1.25, \"direction\": 1,", "goal.direction: only the start"),
        ("\"position\": 0.5", "\"position\": -1", "goal.tolerance.position: -1"),
        ("\"position\": 0.5", "\"positon\": 1", "did you mean `position`?"),
        ("\"heading\": 0.25", "\"heading\": 10", "goal.tolerance.heading: 10 looks like degrees"),
        ("\"y\": -4,", "\"y\": -4, \"speed\": 1,", "other_goals[0].speed: a path in a lot ends"),
        ("\"x\": 10, ", "", "via[0]: missing field `x`"),
        ("\"cost\": 5", "\"cost\": 0.5", "zones[0].cost: 0.5 is out of range"),
        ("\"max_speed\": 1}", "\"max_speed\": 0}", "zones[1].max_speed: 0"),
        (", [22, 14], [12, 14]", "", "zones[0].polygon: give at least 3"),
        ("[12, 15, 4, 1.5]", "[0, 15, 4, 1.5]", "obstacles[0].track[1]: its time, 0, is not after"),
        ("[12, 15, 4, 1.5]", "[12, 15, 4]", "it has 3 numbers; give [t, x, y, heading]"),
        ("[20, 8, 12", "[1.7e9, 8, 12", "obstacles[0].track[2]: 1700000000 is out of range"),
        (", [12, 15, 4, 1.5], [20, 8, 12, 2.5]", "", "obstacles[0].track: give at least 2 rows"),
        ("[30, 16]]", "[30, 16]], \"track\": []", "obstacles[1]: only a polygon has a track"),
        ("\"zones\"", "\"route\": [[1, 1], [1, 1]], \"zones\"", "route: it has no length"),
        ("\"zones\"", "\"route\": [], \"zones\"", "route: give at least 2"),
    ];
    for (from, to, cause) in faults {
        assert!(SCENE.contains(from), "{from}");
        assert_refused(read("lot.json", SCENE.replacen(from, to, 1)), cause);
    }
    let reversing = ROAD.replacen("\"heading\": 0}", "\"heading\": 0, \"direction\": -1}", 1);
    assert_refused(read("road.json", reversing), "start.direction: a road is driven forward");
}

#[test]
fn a_footprint_is_any_simple_polygon_of_up_to_32_corners() {
    let ring = |count: u32| -> Vec<[f64; 2]> {
        let angles = (0..count).map(|it| f64::from(it) * std::f64::consts::TAU / f64::from(count));
        angles.map(|angle| [angle.cos(), angle.sin()]).collect()
    };
    let mut closed_clockwise: Vec<_> = ring(32).into_iter().rev().collect();
    closed_clockwise.push(closed_clockwise[0]);
    assert_eq!(Footprint::new(&closed_clockwise).unwrap().points(), ring(32));
    // Two edges of a fork lie on one line, and do not meet.
    let fork = [[0, 0], [3, 0], [3, 1], [1, 1], [1, 2], [3, 2], [3, 3], [0, 3]];
    assert!(Footprint::new(&fork.map(|corner| corner.map(f64::from))).is_ok());
    assert_refused(Footprint::new(&ring(33)), "it has 33 distinct corners");
    assert_refused(Footprint::new(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]]), "no area");
}

#[test]
fn too_many_goals_or_via_points_are_refused() {
    let mut scene = plain();
    scene.other_goals = vec![scene.goal; 1001];
    assert_refused(scene.validate(), "other_goals: 1001 goals are over the limit of 1000");
    (scene.other_goals, scene.via) = (Vec::new(), vec![Via::new(1.0, 1.0); 101]);
    assert_refused(scene.validate(), "via: 101 points are over the limit of 100");
}

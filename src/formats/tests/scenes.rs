use super::{CASE, MAP, SCENE, VEHICLE, assert_refused, encodings, read};
use crate::formats::{FileKind, Import};
use crate::geometry::Pose;
use crate::scene::{Bounds, Endpoint, Obstacle, Scene};
use crate::vehicle::Vehicle;

fn fixture() -> Scene {
    Scene::from_json(SCENE.as_bytes()).unwrap()
}

fn edited(from: &str, to: &str) -> String {
    assert!(SCENE.contains(from), "{from}");
    SCENE.replacen(from, to, 1)
}

#[test]
fn version_1_reads_field_for_field() {
    let vehicle = Vehicle {
        max_curvature_rate: Some(0.2),
        max_curvature_accel: Some(0.4),
        margin: 0.05,
        max_speed: Some(2.0),
        max_accel: 0.8,
        max_jerk: 0.7,
        steering_time: 1.5,
        ..Vehicle::new(2.75, 0.95, 0.9, 1.85, 0.1982)
    };
    let start = Endpoint { curvature: Some(0.0), speed: Some(0.0), ..Pose::default().into() };
    let bounds = Bounds { min: [-10.0, -10.0], max: [40.0, 20.0] };
    let mut scene = Scene::new(vehicle, bounds, start, Pose::new(25.0, 6.0, 1.25));
    scene.name = "Café, one parked car".into();
    scene.obstacles = vec![
        Obstacle::Polygon(vec![[10.0, -1.0], [14.5, -1.0], [14.5, 1.0], [10.0, 1.0]]),
        Obstacle::Polyline(vec![[20.0, 12.0], [30.0, 12.0]]),
    ];
    assert_eq!(fixture(), scene);
    assert_eq!(Vehicle::from_json(SCENE.as_bytes()), Ok(vehicle));
}

#[test]
fn a_written_scene_reads_back_exactly() {
    let mut scene = fixture();
    scene.name = "\"<b>\\\n\u{2028}\0🚗".into();
    scene.goal.pose = Pose::new(4_484_378_811.246_45, 0.1 + 0.2, -1e-300);
    assert_eq!(Scene::from_json(scene.to_json().as_bytes()).as_ref(), Ok(&scene));
    scene.obstacles.clear();
    scene.vehicle = Vehicle::default();
    assert_eq!(Scene::from_json(scene.to_json().as_bytes()).as_ref(), Ok(&scene));
    serde_json::from_str::<serde_json::Value>(&scene.to_json()).expect("strict JSON");
}

#[test]
fn scenes_as_people_save_them_read_the_same() {
    let typed = [
        format!("// a lot\n{} // end", edited("\"goal\"", "/* \"x\": { */ \"goal\"")),
        edited("[30, 12]]}]", "[30, 12],],},],"),
        edited("\"obstacles\"", "\"Obstacles\""),
        edited("\"polygon\"", "POLYGON"),
        edited("front_overhang", "frontOverhang"),
        edited("2.75", "\"2.75\""),
        edited("\"version\": 1,", ""),
        edited("1.25", "1.25, \"speed\": null"),
    ];
    for bytes in encodings(SCENE).into_iter().chain(typed.map(String::into_bytes)) {
        for name in ["lot.json", "LOT.JSON", "-"] {
            let imported = read(name, &bytes).unwrap();
            assert_eq!(imported.scene, fixture());
            let guessed = bytes.windows(5).any(|part| part == b"Caf\xE9,");
            assert_eq!(imported.warnings.len(), usize::from(guessed));
        }
    }
}

#[test]
fn each_fault_is_refused_by_name() {
    let deep = "[".repeat(100_000);
    let faults = [
        ("\"obstacles\"", "\"obstacels\"", "did you mean `obstacles`?"),
        ("\"margin\"", "\"safety_margin\"", "did you mean `margin`?"),
        ("\"heading\": 0", "\"yaw\": 0", "the keys here are x, y, heading"),
        ("\"width\": 1.85,", "", "vehicle: missing field `width`"),
        ("\"name\"", "\"obstacles\": [], \"name\"", "duplicate field `obstacles`"),
        ("\"version\": 1", "\"lanes\": [[]], \"version\": 3", "version: 3 is newer"),
        ("1.85", "0", "vehicle.width: 0 is out of range"),
        ("1.85", "NaN", "vehicle.width: NaN"),
        ("1.85", "1,85", "decimal point"),
        ("1.85", "\"1.85 m\"", "vehicle.width: `1.85 m` is not a number"),
        ("1.85", "null", "vehicle.width: null is not a number"),
        ("\"x\": 25", "\"x\": -Infinity", "goal.x: -inf"),
        ("\"x\": 25", "“x”: 25", "straight quotes"),
        ("[14.5, 1]", "[14.5, NaN]", "obstacles[0].polygon[2]: NaN"),
        ("[14.5, 1]", "[14,5, 1]", "obstacles[0].polygon[2]: it has 3 numbers"),
        ("[14.5, 1]", &deep, "obstacles[0].polygon[2]"),
        (", [14.5, 1], [10, 1]", "", "obstacles[0].polygon: give at least 3"),
        (", [30, 12]", "", "obstacles[1].polyline: give at least 2"),
        ("\"polyline\": [[20, 12], [30, 12]]", "", "obstacles[1]: give exactly one"),
        ("-10, -10, 40, 20", "-10, 40, -10, 20", "x_max (-10) is not above x_min"),
        ("40, 20", "4e6, 20", "over the limit of 100000 m"),
        ("\"curvature\": 0", "\"curvature\": 0.3", "start.curvature: 0.3"),
        ("\"speed\": 0", "\"speed\": -1", "start.speed: -1"),
        ("\"speed\": 0", "\"speed\": 3", "over vehicle.max_speed"),
        ("1.25", "1.25, \"speed\": 3", "goal.speed: 3 m/s is over vehicle.max_speed"),
        ("\"margin\"", "\"min_turning_radius\": 5, \"margin\"", "exactly one of max_curvature"),
        ("\"max_curvature\": 0.1982", "\"max_steering_angle\": 30", "looks like degrees"),
        ("]]}]\n}", "]]}]\n} {}", "follows the closing brace"),
        ("]]}]\n}", "", "ends too early"),
    ];
    for (from, to, cause) in faults {
        assert_refused(read("lot.json", edited(from, to)), cause);
    }
    assert_refused(read("lot.json", " \n"), "empty");
    assert_refused(read("lot.json", b"ELF\x02\x01\0\0\0x"), "binary");
    assert_refused(read("lot.json", vec![b' '; 65 << 20]), "limit of 64 MB");
    assert_refused(read("robot.json", VEHICLE), "this is a vehicle");
}

#[test]
fn too_many_obstacles_or_points_are_refused() {
    let mut scene = fixture();
    scene.obstacles = vec![Obstacle::Polyline(vec![[0.0; 2]; 2]); 500_001];
    assert_refused(scene.validate(), "500001 obstacles");
    scene.obstacles = vec![Obstacle::Polyline(vec![[0.0; 2]; 2_000_001])];
    assert_refused(scene.validate(), "2000001 points");
}

#[test]
fn likely_mistakes_draw_a_warning() {
    let warnings = |from, to| read("lot.json", edited(from, to)).unwrap().warnings.join("\n");
    assert!(warnings("1.25", "90").starts_with("goal.heading: 90 looks like degrees"));
    assert_eq!(warnings("1.25", "-6.2832"), "");
    let bow_tie = warnings("[14.5, 1], [10, 1]", "[10, 1], [14.5, 1]");
    assert!(bow_tie.starts_with("obstacles[0].polygon: it crosses itself"));
    assert_eq!(warnings("[10, 1]", "[10, 1], [10, 1], [12, 0], [10, -1]"), "");
}

#[test]
fn steering_may_be_given_in_three_ways() {
    let robot = Vehicle::new(0.6, 0.15, 0.15, 0.55, 1.25);
    for bytes in encodings(VEHICLE) {
        assert_eq!(Vehicle::from_json(&bytes), Ok(robot));
    }
    assert_eq!(Vehicle::from_json(format!("{{\"vehicle\": {VEHICLE}}}").as_bytes()), Ok(robot));
    let remarked = format!("/* keep {{ it }} in bounds */ {VEHICLE}");
    assert_eq!(Vehicle::from_json(remarked.as_bytes()), Ok(robot));
    let misspelt = VEHICLE.replace("wheelbase", "weelbase");
    assert_refused(Vehicle::from_json(misspelt.as_bytes()), "did you mean `wheelbase`?");
    assert_eq!(Vehicle::from_json(robot.to_json().as_bytes()), Ok(robot));
    let angle = format!("max_steering_angle\": {}", libm::atan(0.75));
    let steered =
        Vehicle::from_json(VEHICLE.replace("min_turning_radius\": 0.8", &angle).as_bytes());
    assert!((steered.unwrap().max_curvature - 1.25).abs() < 1e-12);
}

#[test]
fn a_given_start_keeps_the_files_curvature_and_speed() {
    let pose = Pose::new(1.0, 2.0, 3.0);
    let import = Import { start: Some(pose), ..Import::default() };
    let scene = import.read("lot.json", SCENE.as_bytes(), |_| unreachable!()).unwrap().scene;
    assert_eq!(scene.start, Endpoint { pose, ..fixture().start });
    assert_eq!(scene.goal, fixture().goal);
}

#[test]
fn files_without_a_telling_name_are_known_by_content() {
    let files = [
        (SCENE, FileKind::Scene),
        (VEHICLE, FileKind::Vehicle),
        (MAP, FileKind::Map),
        (CASE, FileKind::Tpcap),
        ("P2 1 1 255 0", FileKind::MapImage),
        ("t = 1.1\n[lattice]\n", FileKind::Spec),
    ];
    for (content, kind) in files {
        assert_eq!(FileKind::of("download.txt", content.as_bytes()), kind);
    }
}

//! `plan`: its flags, its outputs and its exit statuses.

use serde_json::Value;

use crate::convert::{ENDS, with_map};
use crate::sandbox::Sandbox;

fn with_scene() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy("tests/fixtures/scene-v1.json", "scene.json");
    sandbox
}

fn report(sandbox: &Sandbox, arguments: &str, status: i32) -> Value {
    serde_json::from_str(&sandbox.run(&format!("plan {arguments} --json"), status).stdout).unwrap()
}

fn rows(csv: &str) -> Vec<Vec<f64>> {
    let cells = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    csv.lines().skip(1).map(cells).collect()
}

#[test]
fn every_output_holds_the_same_path() {
    let sandbox = with_scene();
    let report = report(&sandbox, "scene.json --step 0.1 --out a.csv --out a.JSON --out a.svg", 0);
    assert_eq!(report["status"], "found");
    for key in ["planning_ms", "setup_ms", "cost", "lattice_share", "squared_jerk", "duration"] {
        assert!(report[key].as_f64().unwrap() >= 0.0, "{key}");
    }

    let csv = sandbox.read("a.csv");
    let header = "s,x,y,heading,curvature,direction,t,speed";
    assert_eq!(csv.lines().next(), Some(header));
    let rows = rows(&csv);
    let goal = [report["length"].as_f64().unwrap(), 25.0, 6.0, 1.25];
    assert!(goal.iter().zip(rows.last().unwrap()).all(|(want, got)| (want - got).abs() < 1e-6));
    assert!(rows.windows(2).all(|pair| (0.0..0.100_001).contains(&(pair[1][0] - pair[0][0]))));

    let file: Value = serde_json::from_str(&sandbox.read("a.JSON")).unwrap();
    assert_eq!(file["version"], 1);
    assert_eq!(
        ["length", "cusps", "stops"].map(|key| &file[key]),
        ["length", "cusps", "stops"].map(|key| &report[key])
    );
    assert_eq!(file["samples"].as_array().unwrap().len(), rows.len());
    for (sample, row) in file["samples"].as_array().unwrap().iter().zip(&rows) {
        for (key, value) in header.split(',').zip(row) {
            assert!((sample[key].as_f64().unwrap() - value).abs() < 1e-11, "{key}");
        }
    }
    assert!(sandbox.read("a.svg").contains("</svg>"));

    let piped = sandbox.run("plan scene.json --step 0.1 --out -", 0);
    assert_eq!(piped.stdout, csv);
    assert!(piped.stderr.starts_with("Found a path"));
    let summary = sandbox.run("plan scene.json", 0).stdout;
    assert!(summary.contains(&format!("{:.2} m", goal[0])), "{summary}");
}

#[test]
fn flags_reach_the_planner() {
    let sandbox = with_scene();
    let behind = "scene.json --goal -5,0,0";
    let reversed = report(&sandbox, &format!("{behind} --reverse-penalty 2 --stop-penalty 0"), 0);
    assert!((reversed["cost"].as_f64().unwrap() - 10.0).abs() < 1e-6, "{reversed}");
    let looped = report(&sandbox, "scene.json --goal 0,14,180deg --forward-only", 0);
    assert_eq!(looped["reverse_length"], 0.0);
    // The rear axle of the same footprint, facing the other way, is 2.8 m from the goal's.
    let turned = report(&sandbox, "scene.json --goal 6.8,0,180deg --either-way", 0);
    assert!((turned["length"].as_f64().unwrap() - 4.0).abs() < 1e-6, "{turned}");
    let length = |flags| report(&sandbox, &format!("scene.json {flags}"), 0)["cost"].as_f64();
    assert!(length("--smooth none --lambda 1") >= length("--smooth dag --lambda 1"));
    let baseline = sandbox.run("plan scene.json --planner hybrid-astar --out -", 0).stdout;
    assert_eq!(baseline.lines().next(), Some("s,x,y,heading,curvature,direction"));
}

#[test]
fn a_map_is_planned_on_like_its_converted_scene() {
    let sandbox = with_map();
    let direct = sandbox.run(&format!("plan maps/room.yaml {ENDS} --out -"), 0).stdout;
    sandbox.run(&format!("convert maps/room.yaml {ENDS} --out room.json"), 0);
    assert_eq!(sandbox.run("plan room.json --out -", 0).stdout, direct);
    assert!(rows(&direct).iter().any(|row| row[2] > 0.27), "it goes around the wall");
    sandbox.refuses("plan room.json --goal 0,-1,0", "goal: the vehicle touches obstacles[0]");
    sandbox.refuses("plan room.json --start -5,0,0", "bounds span x -5.00 to 5.00");
}

#[test]
fn a_vehicle_wholly_inside_unknown_cells_is_refused() {
    let sandbox = with_map();
    sandbox.write("maps/room.pgm", [&b"P5 200 120 255\n"[..], &vec![205; 200 * 120]].concat());
    sandbox.refuses(&format!("plan maps/room.yaml {ENDS}"), "start: the vehicle touches");
    sandbox.run(&format!("plan maps/room.yaml {ENDS} --allow-unknown"), 0);
}

#[test]
fn no_path_is_status_1_and_writes_nothing() {
    let sandbox = with_scene();
    let walled = sandbox.read("scene.json").replace("[20, 12], [30, 12]", "[18, -10], [18, 20]");
    sandbox.write("walled.json", walled);
    let none = report(&sandbox, "walled.json --out a.csv", 1);
    assert_eq!((&none["status"], &none["length"]), (&"no-path".into(), &Value::Null));
    assert!(sandbox.run("plan walled.json", 1).stderr.starts_with("No path"));
    sandbox.copy("scenes/tight-parallel.json", "tight.json");
    assert_eq!(
        report(&sandbox, "tight.json --time-limit 0 --out a.csv", 1)["status"],
        "time-limit"
    );
    assert_eq!(sandbox.files(), ["scene.json", "tight.json", "walled.json"]);
}

#[test]
fn bad_flags_are_status_2_and_write_nothing() {
    let sandbox = with_scene();
    let faults = [
        ("--out a.txt", ".csv, .json or .svg"),
        ("--out scene.json", "would be lost"),
        ("--out - --json", "choose one"),
        ("--step 0", "above 0"),
        ("--step 1e-6 --out a.svg --out a.csv", "rows"),
        ("--time-limit -1", "seconds"),
        ("--improve nan", "seconds"),
        ("--lambda 2", "lambda"),
        ("--reverse-penalty nan", "reverse"),
        ("--stop-penalty -1", "stop"),
        ("--planner rrt", "hybrid-astar"),
        ("--primitives none.bin", "none.bin"),
        ("--primitives scene.json", "scene.json"),
    ];
    for (flags, cause) in faults {
        sandbox.refuses(&format!("plan scene.json {flags}"), cause);
    }
    assert_eq!(sandbox.files(), ["scene.json"]);
}

#[test]
fn the_programs_own_output_is_refused_as_a_scene_by_its_kind() {
    let sandbox = Sandbox::new();
    sandbox.copy("scenes/parallel.json", "scene.json");
    sandbox.copy("primitives/parking.toml", "spec.toml");
    sandbox.run("plan scene.json --out path.csv --out path.json", 0);
    sandbox.run("generate spec.toml --out set.bin --graph graph.json", 0);
    sandbox.run("export zero-curvature --format sbpl --resolution 0.2 --out car.mprim", 0);
    sandbox.run("export zero-curvature --format nav2 --resolution 0.2 --out car.json", 0);
    for (file, kind) in [
        ("path.csv", "a path"),
        ("path.json", "a path"),
        ("graph.json", "a candidate graph"),
        ("car.mprim", "a set of SBPL primitives"),
        ("car.json", "a Nav2 lattice file"),
    ] {
        sandbox.refuses(&format!("plan {file}"), &format!("this is {kind}, not a scene"));
    }
}

#[test]
fn a_previous_path_is_kept_or_stopped_on() {
    let sandbox = with_scene();
    sandbox.run("plan scene.json --out path.json", 0);
    let read = |name: &str| serde_json::from_str::<Value>(&sandbox.read(name)).unwrap();
    let (mut scene, path) = (read("scene.json"), read("path.json"));
    scene["start"] = path["samples"][60].clone();
    sandbox.write("later.json", scene.to_string());
    assert_eq!(report(&sandbox, "later.json --previous path.json", 0)["change"], "kept");

    scene["obstacles"][1]["polyline"] = serde_json::json!([[19, -10], [19, 20]]);
    sandbox.write("walled.json", scene.to_string());
    let printed =
        sandbox.run("plan walled.json --previous path.json --out a.csv --stop-out b.csv", 1);
    assert!(printed.stderr.contains("The hardest stop along the previous path takes"));
    assert!(!sandbox.files().contains(&"a.csv".into()));
    assert_eq!(rows(&sandbox.read("b.csv")).last().unwrap()[7], 0.0);

    sandbox.refuses("plan later.json --previous b.csv", "b.csv: file: this is a CSV path");
    sandbox.refuses("plan later.json --previous scene.json", "JSON with no `samples`");
}

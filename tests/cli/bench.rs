use serde_json::Value;

use crate::sandbox::Sandbox;

fn with_scenes() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy("scenes/reverse-bay.json", "lots/bay.json");
    sandbox.copy("scenes/parallel.json", "lots/kerb.JSON");
    sandbox.write("lots/notes.txt", "not a scene");
    sandbox.write("lots/._bay.json", [0, 5, 22, 7]);
    sandbox
}

#[test]
fn json_gives_each_run_with_its_ratios_and_the_medians() {
    let sandbox = with_scenes();
    let report: Value =
        serde_json::from_str(&sandbox.run("bench lots --json --repeat 1", 0).stdout).unwrap();
    let scenes = report["scenes"].as_array().unwrap();
    assert_eq!(scenes.iter().map(|scene| &scene["scene"]).collect::<Vec<_>>(), ["bay", "kerb"]);
    let length = |scene: usize, run: usize| scenes[scene]["runs"][run]["length"].as_f64().unwrap();
    let ratios = &scenes[0]["ratios"][0];
    assert_eq!([&ratios["baseline"], &ratios["over"]], ["smoothed-hybrid-astar", "prac"]);
    assert_eq!(ratios["length"], length(0, 3) / length(0, 0));
    assert_eq!(report["medians"][2]["length"], length(0, 2).midpoint(length(1, 2)));
    assert_eq!(report["medians"][2]["solved"], 2);

    let planned: Value =
        serde_json::from_str(&sandbox.run("plan lots/bay.json --json", 0).stdout).unwrap();
    assert_eq!(planned["length"], length(0, 0));
}

#[test]
fn a_scene_with_no_path_is_listed_and_left_out_of_the_medians() {
    let sandbox = with_scenes();
    let mut walled: Value = serde_json::from_str(&sandbox.read("lots/kerb.JSON")).unwrap();
    walled["obstacles"] = serde_json::json!([{"polyline": [[15, -1], [15, 13]]}]);
    sandbox.write("walled.json", walled.to_string());
    let tables = sandbox.run("bench lots/bay.json walled.json --repeat 1", 0).stdout;
    assert_eq!((tables.matches("no-path").count(), tables.matches("1 of 2").count()), (4, 4));
    assert!(tables.contains("smoothed-hybrid-astar over prac") && !tables.contains("NaN"));
}

#[test]
fn bad_input_is_refused_by_name() {
    let sandbox = with_scenes();
    sandbox.write("empty/notes.txt", "");
    sandbox.refuses("bench empty", "empty: it holds no *.json");
    sandbox.refuses("bench missing", "missing: cannot read it");
    sandbox.refuses("bench lots --repeat 0", "--repeat");
    sandbox.refuses("bench lots --lambda 2", "lambda");
    sandbox.write("lots/torn.json", "{\"version\": 1,");
    sandbox.refuses("bench lots", "torn.json");
}

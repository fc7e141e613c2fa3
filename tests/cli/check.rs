use serde_json::{Value, json};

use crate::sandbox::Sandbox;

fn planned(flags: &str) -> (Sandbox, Value) {
    let sandbox = Sandbox::new();
    sandbox.copy("scenes/reverse-bay.json", "scene.json");
    sandbox.run(&format!("plan scene.json --out path.json {flags}"), 0);
    let scene = serde_json::from_str(&sandbox.read("scene.json")).unwrap();
    (sandbox, scene)
}

#[test]
fn a_path_holds_until_something_stands_on_it() {
    let (sandbox, mut scene) = planned("");
    assert_eq!(sandbox.run("check scene.json path.json", 0).stdout, "The path holds.\n");

    let path: Value = serde_json::from_str(&sandbox.read("path.json")).unwrap();
    let [x, y] = ["x", "y"].map(|key| path["samples"][200][key].as_f64().unwrap());
    scene["obstacles"] = json!([{"polyline": [[x, y], [x + 0.1, y]]}]);
    sandbox.write("later.json", scene.to_string());
    let printed = sandbox.run("check later.json path.json --json", 1);
    let report: Value = serde_json::from_str(&printed.stdout).unwrap();
    let violation = &report["violations"][0];
    assert_eq!((&report["valid"], &violation["rule"]), (&json!(false), &json!("obstacle")));
    assert!(printed.stderr.starts_with("path.json: fails: obstacles[0]: "), "{}", printed.stderr);
}

#[test]
fn a_path_that_ends_the_other_way_round_needs_the_same_flag() {
    let sandbox = Sandbox::new();
    sandbox.copy("tests/cases/combinations/car-that-stays.json", "scene.json");
    let ends = "--start 0,0,0 --goal 9,0,180deg";
    sandbox.run(&format!("plan scene.json {ends} --either-way --out path.json"), 0);
    sandbox.run(&format!("check scene.json path.json {ends} --either-way"), 0);
    assert!(
        sandbox.run(&format!("check scene.json path.json {ends}"), 1).stderr.contains("goal: ")
    );
}

#[test]
fn a_file_that_is_no_json_path_is_bad_input() {
    let (sandbox, _) = planned("--out path.csv");
    sandbox.refuses("check scene.json path.csv", "path.csv: file: this is a CSV path");
    sandbox.refuses("check scene.json scene.json", "JSON with no `samples`");
}

#[test]
fn a_flag_that_does_nothing_is_named_in_a_warning() {
    let (sandbox, _) = planned("");
    for flags in ["--improve 1 --planner paper", "--step 0.1", "--allow-unknown"] {
        let flag = flags.split(' ').next().unwrap();
        let said = sandbox.run(&format!("plan scene.json {flags}"), 0).stderr;
        assert!(said.starts_with(&format!("warning: {flag}: it has no effect")), "{said}");
    }
}

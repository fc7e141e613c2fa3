//! `export`: each file is read back under the rules of the program that it is for.

use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

use serde_json::Value;

use crate::sandbox::Sandbox;

const CELL: f64 = 0.05;
const ROBOT: &str = r#"{"wheelbase": 0.6, "front_overhang": 0.15, "rear_overhang": 0.15,
    "width": 0.55, "min_turning_radius": 0.8}"#;

fn export(sandbox: &Sandbox, set: &str, format: &str) -> String {
    sandbox.write("robot.json", ROBOT);
    let flags = format!("--format {format} --resolution {CELL} --vehicle robot.json --out out");
    sandbox.run(&format!("export {set} {flags}"), 0);
    sandbox.read("out")
}

fn generate(sandbox: &Sandbox, spacing: &str, window: u32, headings: u32) {
    let spec = format!(
        "t = 1.2\nvehicle.max_curvature = 0.2\n[lattice]\nspacing = {spacing}\n\
         window = [{window}, {window}]\nheadings = {headings}\ncurvatures = 1\nprune = 1.2"
    );
    sandbox.write("spec.toml", spec);
    sandbox.run("generate spec.toml --out set.bin", 0);
}

fn turn(from: f64, to: f64) -> f64 {
    (to - from + PI).rem_euclid(TAU) - PI
}

/// Requires the robot to be able to drive through `poses` in one gear. Gives the length driven.
fn drive(poses: &[[f64; 3]], gear: f64) -> f64 {
    let step = |pair: &[[f64; 3]]| {
        let [dx, dy] = [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]];
        let (length, turned) = (dx.hypot(dy), turn(pair[0][2], pair[1][2]));
        assert!((0.0..TAU).contains(&pair[1][2]) && length > 0.3 * CELL && length < CELL + 1e-5);
        assert!(turned.abs() <= length / 0.8 * 1.001, "{pair:?} turns too tightly");
        let travel = (gear * dy).atan2(gear * dx);
        assert!(turn(pair[0][2] + turned / 2.0, travel).abs() < 0.005, "{pair:?} slides");
        length
    };
    poses.windows(2).map(step).sum()
}

/// Requires every heading of every cell near the start to be reached by driving forward.
fn assert_all_reached(motions: &BTreeSet<(usize, i32, i32, usize)>, headings: usize) {
    let (mut reached, mut open) = (BTreeSet::new(), vec![(0, 0, 0)]);
    while let Some((x, y, heading)) = open.pop() {
        for motion in motions.range((heading, i32::MIN, 0, 0)..(heading + 1, i32::MIN, 0, 0)) {
            let next = (x + motion.1, y + motion.2, motion.3);
            if next.0.abs().max(next.1.abs()) < 90 && reached.insert(next) {
                open.push(next);
            }
        }
    }
    let near = reached.iter().filter(|state| state.0.abs().max(state.1.abs()) <= 8);
    assert_eq!(near.count(), 17 * 17 * headings);
}

fn check_nav2(text: &str) -> f64 {
    let file: Value = serde_json::from_str(text).unwrap();
    let (metadata, primitives) =
        (&file["lattice_metadata"], file["primitives"].as_array().unwrap());
    let headings: Vec<f64> = serde_json::from_value(metadata["heading_angles"].clone()).unwrap();
    assert!(file["version"] == 1.0 && metadata["motion_model"] == "ackermann");
    assert!(metadata["grid_resolution"] == CELL && metadata["num_of_headings"] == headings.len());
    assert_eq!(metadata["number_of_trajectories"], primitives.len());
    let (front, back) = headings.split_at(headings.len() / 2);
    assert!(
        front.iter().zip(back).all(|(heading, opposite)| (opposite - heading - PI).abs() < 1e-9)
    );

    let (mut starts, mut motions) = (Vec::new(), BTreeSet::new());
    for (id, primitive) in primitives.iter().enumerate() {
        let number = |key: &str| primitive[key].as_f64().unwrap();
        let [start, end] = ["start_angle_index", "end_angle_index"].map(|key| number(key) as usize);
        let mut poses: Vec<[f64; 3]> = serde_json::from_value(primitive["poses"].clone()).unwrap();
        poses.insert(0, [0.0, 0.0, headings[start]]);
        let [x, y, yaw] = *poses.last().unwrap();
        assert!([x, y].iter().all(|value| (value / CELL - (value / CELL).round()).abs() < 1e-9));
        assert!(primitive["trajectory_id"] == id && yaw == headings[end]);
        let (length, arc) = (number("trajectory_length"), number("arc_length"));
        assert!((drive(&poses, 1.0) / length - 1.0).abs() < 1e-3);
        assert!((arc + number("straight_length") - length).abs() < 1e-5);
        let turns = poses.iter().any(|pose| turn(headings[start], pose[2]).abs() > 1e-4);
        assert_eq!((arc >= 0.001, number("trajectory_radius") >= 0.8), (turns, turns));
        assert!(start == end || primitive["left_turn"] == (turn(headings[start], yaw) > 0.0));
        starts.push(start);
        motions.insert((start, (x / CELL).round() as i32, (y / CELL).round() as i32, end));
    }
    assert_all_reached(&motions, headings.len());
    starts.dedup();
    assert_eq!(starts, (0..headings.len()).collect::<Vec<_>>());
    metadata["turning_radius"].as_f64().unwrap()
}

struct Tokens<'a>(std::str::SplitWhitespace<'a>);

impl Tokens<'_> {
    fn number(&mut self) -> f64 {
        self.0.next().unwrap().parse().unwrap()
    }

    fn field(&mut self, name: &str) -> f64 {
        assert_eq!(self.0.next(), Some(name));
        self.number()
    }
}

fn check_sbpl(text: &str, uneven: bool) {
    let mut tokens = Tokens(text.split_whitespace());
    assert_eq!(tokens.field("resolution_m:"), CELL);
    assert!(!uneven || tokens.field("min_turning_radius_m:") >= 0.8);
    let count = tokens.field("numberofangles:") as usize;
    let mut heading = |index: usize| {
        if uneven {
            tokens.field(&format!("angle:{index}"))
        } else {
            TAU * index as f64 / count as f64
        }
    };
    let headings: Vec<f64> = (0..count).map(&mut heading).collect();
    let total = tokens.field("totalnumberofprimitives:") as usize;
    assert!(total.is_multiple_of(count) && total / count <= 255);

    let (mut forward, mut undone) = (BTreeSet::new(), BTreeSet::new());
    for index in 0..total {
        let (start, id) = (index / (total / count), index % (total / count));
        assert_eq!(
            [tokens.field("primID:"), tokens.field("startangle_c:")],
            [id as f64, start as f64]
        );
        let ([x, y], end) =
            ([tokens.field("endpose_c:"), tokens.number()], tokens.number() as usize);
        assert!(x.abs().max(y.abs()) <= 127.0);
        let reverse = tokens.field("additionalactioncostmult:") > 1.0;
        let radius = if uneven { tokens.field("turning_radius:") } else { 0.0 };
        assert!(radius == 0.0 || radius.abs() >= 0.8);
        let poses = 0..tokens.field("intermediateposes:") as usize;
        let poses: Vec<_> = poses.map(|_| [(); 3].map(|()| tokens.number())).collect();
        let near = |a: [f64; 3], b: [f64; 3]| (0..3).all(|axis| (a[axis] - b[axis]).abs() < 1e-5);
        assert!(near(poses[0], [0.0, 0.0, headings[start]]));
        assert!(near(poses[poses.len() - 1], [x * CELL, y * CELL, headings[end]]));
        drive(&poses, if reverse { -1.0 } else { 1.0 });
        if reverse {
            undone.insert((end, -x as i32, -y as i32, start));
        } else {
            forward.insert((start, x as i32, y as i32, end));
        }
    }
    assert_all_reached(&forward, count);
    assert_eq!((tokens.0.next(), forward), (None, undone));
}

#[test]
fn the_zero_curvature_set_fits_a_small_robot_on_a_5_cm_map() {
    let sandbox = Sandbox::new();
    assert_eq!(check_nav2(&export(&sandbox, "zero-curvature", "nav2")), 0.8);
    check_sbpl(&export(&sandbox, "zero-curvature", "sbpl"), true);
}

#[test]
fn nav2_gets_three_short_motions_for_each_heading() {
    let text = export(&Sandbox::new(), "zero-curvature", "nav2");
    let file: Value = serde_json::from_str(&text).unwrap();
    let primitives = file["primitives"].as_array().unwrap();
    assert_eq!(primitives.len(), 3 * 16);
    assert!(primitives.iter().all(|it| it["trajectory_length"].as_f64().unwrap() < 0.8));
}

#[test]
fn uniform_headings_and_oblong_cells_give_motions_on_the_map_s_grid() {
    let sandbox = Sandbox::new();
    generate(&sandbox, "[2.6, 1.3]", 6, 8);
    assert_eq!(check_nav2(&export(&sandbox, "set.bin", "nav2")), 0.8);
    check_sbpl(&export(&sandbox, "set.bin", "sbpl"), false);
}

#[test]
fn a_set_that_was_generated_for_the_grid_keeps_its_motions() {
    let sandbox = Sandbox::new();
    let said = |resolution: &str| {
        let flags = format!("--format sbpl --resolution {resolution} --out out");
        sandbox.run(&format!("export zero-curvature {flags}"), 0).stderr
    };
    assert!(said("1.25").contains("the set's own motions"));
    assert!(sandbox.read("out").contains("primID: 20\n"));
    assert!(said("0.3333333").contains("short motions"));
    assert!(sandbox.read("out").starts_with("resolution_m: 0.3333333\n"));
}

#[test]
fn a_set_that_a_format_cannot_carry_is_refused_with_the_reason() {
    let sandbox = Sandbox::new();
    let refuses = |set: &str, format: &str, resolution: f64, cause: &str| {
        let command = format!("export {set} --format {format} --resolution {resolution} --out out");
        sandbox.refuses(&command, cause);
    };
    refuses("paper", "nav2", 0.05, "have a curvature");
    refuses("road", "sbpl", 0.05, "have a speed");
    refuses("zero-curvature", "nav2", -0.05, "give a number above 0");
    refuses("zero-curvature", "nav2", 0.001, "coarser resolution");
    let too_fine =
        sandbox.run("export zero-curvature --format sbpl --resolution 0.02 --out out", 2);
    let remedy = too_fine.stderr.split_once("SBPL takes 127; use a resolution of ").unwrap().1;
    let fitting = remedy.split_once(" m").unwrap().0;
    generate(&sandbox, "[5, 5]", 3, 9);
    refuses("set.bin", "nav2", 0.5, "opposite of every heading");
    generate(&sandbox, "[2.5, 2.5]", 5, 48);
    refuses("set.bin", "sbpl", 2.5, "SBPL takes 255");
    for window in ["[3, 3]", "[4, 4]"] {
        sandbox.copy("primitives/zero-curvature.toml", "spec.toml");
        sandbox.write("spec.toml", sandbox.read("spec.toml").replace("[6, 6]", window));
        sandbox.run("generate spec.toml --out set.bin", 0);
        refuses("set.bin", "sbpl", 0.05, "cannot turn");
    }
    assert_eq!(sandbox.files(), ["set.bin", "spec.toml"]);
    sandbox
        .run(&format!("export zero-curvature --format sbpl --resolution {fitting} --out out"), 0);
}

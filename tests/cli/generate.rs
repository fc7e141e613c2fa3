//! `generate` and `verify`.

use std::collections::HashMap;
use std::fs;

use microlp::{ComparisonOp, OptimizationDirection, Problem};
use serde_json::Value;

use crate::sandbox::{PROJECT, Sandbox};

/// Its gap stays open for far longer than any test runs.
const ENDLESS: &str = "t = 2\nbudget = 4000000000\nvehicle.max_curvature = 0.2\n[lattice]\n\
    spacing = [5, 5]\nwindow = [3, 3]\nheadings = 16\ncurvatures = 1\nprune = 5\n";

fn with_spec() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy("tests/fixtures/spec-v1.toml", "spec.toml");
    sandbox
}

fn bytes(sandbox: &Sandbox, name: &str) -> Vec<u8> {
    fs::read(sandbox.folder.join(name)).unwrap()
}

#[test]
fn shipped_sets_are_what_their_specs_give_on_any_number_of_threads() {
    let sandbox = Sandbox::new();
    // `./build.sh assets` does the two large ones.
    for (name, threads) in [("parking", 1), ("zero-curvature", 5), ("paper", 3)] {
        sandbox.shell(
            &format!(
                "RAYON_NUM_THREADS={threads} lattice-planner generate \
                 '{PROJECT}/primitives/{name}.toml' --out set.bin
                 cmp set.bin '{PROJECT}/primitives/{name}.bin'"
            ),
            0,
        );
    }
    assert!(sandbox.run("verify parking", 0).stdout.contains("proved minimal"));
}

#[test]
fn version_1_specs_and_sets_open() {
    let sandbox = Sandbox::new();
    for kind in ["", "road-"] {
        sandbox.copy(&format!("tests/fixtures/{kind}spec-v1.toml"), "spec.toml");
        sandbox.copy(&format!("tests/fixtures/{kind}set-v1.bin"), "old.bin");
        sandbox.run("generate spec.toml --out new.bin", 0);
        sandbox.run("verify new.bin", 0);
        assert!(sandbox.run("verify old.bin", 0).stdout.contains("proved minimal"));
    }
}

#[test]
fn the_sets_shipped_with_the_first_release_load_and_verify() {
    let sandbox = Sandbox::new();
    for name in ["parking", "paper", "paper-fine", "zero-curvature", "road"] {
        sandbox.copy(&format!("tests/fixtures/shipped-0.1.0/{name}.bin"), "old.bin");
        assert!(sandbox.run("verify old.bin", 0).stdout.contains("proved minimal"), "{name}");
    }
}

#[test]
fn the_graph_and_the_lp_file_give_the_size_of_the_set() {
    let sandbox = with_spec();
    let said = sandbox.run("generate spec.toml --out a.bin --graph g.json --lp m.lp", 0).stderr;
    let graph: Value = serde_json::from_str(&sandbox.read("g.json")).unwrap();
    let size = graph["size"].as_u64().unwrap();
    let proof = format!("Size {size}, lower bound {size}: proved minimal");
    assert!(said.contains(&proof), "{said}");
    let motions = graph["motions"].as_array().unwrap();
    let count =
        |h: u64| motions.iter().filter(|m| m["from"][0] == h && m["chosen"] == true).count();
    assert_eq!((count(0).max(count(1)) as u64, graph["symmetry"].as_u64()), (size, Some(4)));

    assert!((solve_lp(&sandbox.read("m.lp")) - size as f64).abs() < 1e-6);
    assert!(sandbox.run("generate spec.toml --out a.bin --solver milp", 0).stderr.contains(&proof));
    assert!(
        sandbox.run("generate spec.toml --out a.bin --solver greedy", 0).stderr.contains("gap")
    );
}

/// Reads the text back, as an outside solver would.
fn solve_lp(text: &str) -> f64 {
    let between = |from: &str, to: &str| text.split_once(from).unwrap().1.split_once(to).unwrap().0;
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mut variables = HashMap::new();
    for line in between("Bounds\n", "General").lines() {
        let [least, "<=", name, "<=", most] = line.split_whitespace().collect::<Vec<_>>()[..]
        else {
            panic!("{line}");
        };
        let range: (f64, f64) = (least.parse().unwrap(), most.parse().unwrap());
        let variable = match name {
            "K" => problem.add_integer_var(1.0, (range.0 as i32, range.1 as i32)),
            _ => problem.add_var(0.0, range),
        };
        variables.insert(name, variable);
    }
    for name in between("Binary\n", "End").split_whitespace() {
        assert!(variables.insert(name, problem.add_binary_var(0.0)).is_none());
    }
    let mut words = between("Subject To\n", "Bounds").split_whitespace();
    let (mut terms, mut factor) = (Vec::new(), 1.0);
    while let Some(word) = words.next() {
        let relations = [("<=", ComparisonOp::Le), ("=", ComparisonOp::Eq)];
        if let Some(&(_, relation)) = relations.iter().find(|pair| pair.0 == word) {
            problem.add_constraint(
                terms.drain(..),
                relation,
                words.next().unwrap().parse().unwrap(),
            );
        } else if let Some(&variable) = variables.get(word) {
            terms.push((variable, factor));
        } else if word == "+" || word == "-" {
            factor = if word == "+" { 1.0 } else { -1.0 };
        } else if !word.ends_with(':') {
            factor *= word.parse::<f64>().unwrap();
        }
    }
    problem.solve().unwrap().solution().unwrap().objective()
}

#[test]
fn ctrl_c_leaves_the_best_valid_set() {
    let sandbox = Sandbox::new();
    sandbox.write("spec.toml", ENDLESS);
    let script = "touch log; lattice-planner generate spec.toml --out set.bin 2> log &
                  until grep -q '^proof' log; do kill -0 $!; sleep 0.01; done
                  kill -INT $!; wait $!";
    sandbox.shell(script, 0);
    assert!(sandbox.read("log").contains("Interrupted: this is the best valid set so far"));
    assert!(sandbox.run("verify set.bin", 0).stdout.contains("a gap of"));
}

#[test]
fn a_time_limit_leaves_a_valid_set_or_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("spec.toml", ENDLESS);
    sandbox.write("set.bin", "old");
    let early = sandbox.run("generate spec.toml --out set.bin --time-limit 1e-9", 1);
    assert!(early.stderr.contains("no set yet") && sandbox.read("set.bin") == "old");
    let late = sandbox.run("generate spec.toml --out set.bin --time-limit 2", 0);
    assert!(late.stderr.contains("Out of time"), "{}", late.stderr);
    sandbox.run("verify set.bin", 0);
}

#[test]
fn a_spec_saved_or_typed_another_way_gives_the_same_set() {
    let sandbox = with_spec();
    sandbox.run("generate spec.toml --out plain.bin", 0);
    let text = sandbox.read("spec.toml");
    let windows =
        format!("\u{FEFF}# Größe\r\n{}", text.replace('\n', "\r\n").replace("= ", "=\u{A0}"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let loose = text.replace("= 8", "= 8.0").replace("1.73", "'1.73'");
    for variant in [windows.into_bytes(), utf16, text.to_uppercase().into(), loose.into()] {
        sandbox.write("variant.toml", variant);
        sandbox.run("generate variant.toml --out variant.bin", 0);
        assert_eq!(bytes(&sandbox, "variant.bin"), bytes(&sandbox, "plain.bin"));
    }
}

#[test]
fn a_bad_spec_is_refused_with_its_field_and_the_remedy() {
    let sandbox = with_spec();
    let text = sandbox.read("spec.toml");
    let cases = [
        ("t = 1.42", "t = 0.9", "t: 0.9 is out of range"),
        ("t = 1.42", "t = nan", "t: NaN is out of range"),
        ("t = 1.42", "t = 1,42", "decimal comma (line 2"),
        ("t = 1.42", "", "missing field `t`"),
        ("version = 1", "version = 2", "newer than this program"),
        ("headings", "haedings", "did you mean `headings`?"),
        ("\"largest\"", "\"smallest\"", "write \"largest\" or \"total\""),
        ("= 8", "= 8.5", "lattice.headings: 8.5 is not a count"),
        ("8\nheading_layout = \"uniform\"", "12\nheading_layout = \"grid\"", "4, 8, 16"),
        ("curvatures = 1", "curvatures = 2", "leaves out zero"),
        ("[7.59, 7.59]", "[7,59, 7,59]", "it has 4 numbers"),
        ("[7.59, 7.59]", "[0, 1]", "lattice.spacing: 0 is out of range"),
        ("max_curvature = 0.1982", "max_curvature = 0", "vehicle.max_curvature: 0"),
        ("prune = 1.73", "prune = 1.73\nspeeds = [5, 4]", "each higher"),
        ("prune = 1.73", "prune = 1.73\n[comfort]", "give lattice.speeds"),
        ("[7.59, 7.59]", "[0.05, 0.05]", "no motion that turns fits"),
        (
            "[7.59, 7.59]\nwindow = [2, 2]",
            "[0.05, 0.05]\nwindow = [200, 200]",
            "too large to finish",
        ),
        ("[2, 2]", "[10000, 10000]", "Divide the window by"),
    ];
    for (old, new, cause) in cases {
        assert!(text.contains(old));
        sandbox.write("spec.toml", text.replace(old, new));
        sandbox.refuses("generate spec.toml --out set.bin", cause);
    }
    assert_eq!(sandbox.files(), ["spec.toml"]);
}

#[test]
fn outputs_that_would_be_lost_are_refused() {
    let sandbox = with_spec();
    sandbox.refuses("generate spec.toml --out nowhere/set.bin", "folder does not exist");
    sandbox.refuses("generate spec.toml --out set.bin --graph spec.toml", "an input too");
    sandbox.refuses("generate spec.toml --out set.bin --lp set.bin", "two outputs");
    sandbox.refuses("generate spec.toml --out set.json", "`export`");
    assert_eq!(sandbox.files(), ["spec.toml"]);
}

#[test]
fn a_damaged_truncated_or_newer_file_is_refused() {
    let sandbox = with_spec();
    sandbox.run("generate spec.toml --out set.bin", 0);
    let good = bytes(&sandbox, "set.bin");
    let changed = |at: usize, byte: u8| [&good[..at], &[byte], &good[at + 1..]].concat();
    let version = good.windows(7).position(|word| word == b"version").unwrap() + 7;
    let cases = [
        (changed(version, 2), "version 2 is newer"),
        (changed(500, !good[500]), "damaged: its checksum"),
        (good[..500].to_vec(), "truncated"),
        (Vec::new(), "not a control set"),
        (sandbox.read("spec.toml").into_bytes(), "lattice-planner generate"),
    ];
    for (content, cause) in cases {
        sandbox.write("bad.bin", content);
        sandbox.refuses("verify bad.bin", cause);
    }
    sandbox.refuses("verify parkin", "the shipped control sets are parking, ");
}

#[test]
fn a_sound_file_with_a_false_claim_fails_verify() {
    let sandbox = with_spec();
    sandbox.run("generate spec.toml --out set.bin", 0);
    let mut file = bytes(&sandbox, "set.bin");
    let find = |part: &[u8]| file.windows(part.len()).position(|found| found == part).unwrap();
    // Each number follows a byte that gives its type.
    let (checksum, t) = (find(b"crc32") + 6, find(&1.42_f64.to_be_bytes()));
    file[t..t + 8].copy_from_slice(&1.01_f64.to_be_bytes());
    let (header, body) = file.split_at_mut(checksum + 4);
    header[checksum..]
        .copy_from_slice(&crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(body).to_be_bytes());
    sandbox.write("set.bin", file);
    assert!(sandbox.run("verify set.bin", 1).stderr.contains("over t = 1.01"));
}

#[test]
fn a_set_can_be_drawn_or_planned_with() {
    let sandbox = with_spec();
    sandbox.run("generate spec.toml --out set.svg", 0);
    assert!(sandbox.read("set.svg").starts_with("<svg"));
    sandbox.copy("scenes/next-aisle.json", "scene.json");
    sandbox.run("generate spec.toml --out set.bin --solver milp", 0);
    for set in ["set.bin", "paper"] {
        let printed = sandbox.run(&format!("plan scene.json --primitives {set} --json"), 0);
        assert_eq!(serde_json::from_str::<Value>(&printed.stdout).unwrap()["status"], "found");
    }
}

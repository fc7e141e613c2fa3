//! Small inputs with a known right answer. Each entry of a folder's `expected.json` is one test,
//! run through the command line.

#[path = "../validity/mod.rs"]
mod validity;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output};

use libtest_mimic::{Arguments, Failed, Trial};
use serde::Deserialize;
use serde_json::{Map, Value};
use validity::{Request, Row};

/// The flags that change the scene, and so what the path is checked against.
const SCENE_FLAGS: [&str; 5] =
    ["--start=", "--goal=", "--vehicle=", "--keepout=", "--allow-unknown"];

/// The figures that are read from a clock.
const TIMES: [&str; 2] = ["planning_ms", "seconds"];

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    why: String,
    /// The file to plan, if not `NAME.json`.
    input: Option<String>,
    flags: String,
    /// With 0, the path must be valid too.
    exit: Exit,
    /// These three name keys of `plan --json`, or figures of the path's rows.
    at_most: Map<String, Value>,
    at_least: Map<String, Value>,
    equal: Map<String, Value>,
    /// Words on standard error, in any letter case.
    says: Vec<String>,
    never_says: Vec<String>,
}

/// The exit status, or several of which any will do.
#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Exit {
    One(i32),
    Any(Vec<i32>),
}

impl Default for Exit {
    fn default() -> Self {
        Self::One(0)
    }
}

impl Exit {
    fn allows(&self, code: i32) -> bool {
        match self {
            Self::One(only) => code == *only,
            Self::Any(codes) => codes.contains(&code),
        }
    }
}

impl Case {
    fn run(&self, folder: &Path, name: &str) -> Result<(), Failed> {
        let input = self.input.clone().unwrap_or_else(|| format!("{name}.json"));
        let out = Path::new(env!("CARGO_TARGET_TMPDIR"))
            .join(format!("case-{}-{name}.csv", folder.file_name().unwrap().display()));
        let _ = fs::remove_file(&out);
        let mut plan =
            vec!["plan", &input, "--json", "--step=0.02", "--out", out.to_str().unwrap()];
        plan.extend(self.flags.split_whitespace());
        if self.is_about_speed() {
            plan.retain(|word| !word.starts_with("--time-limit"));
        }
        if !plan.iter().any(|word| word.starts_with("--time-limit")) {
            // The answer must not depend on how busy the machine is.
            plan.push("--time-limit=120");
        }
        let done = program(folder, &plan);
        let said = String::from_utf8(done.stderr)?;
        let Some(exit) = done.status.code().filter(|&code| self.exit.allows(code)) else {
            return Err(
                format!("{}\n{}, not {:?}: {said}", self.why, done.status, self.exit).into()
            );
        };

        let mut figures = if exit < 2 { serde_json::from_slice(&done.stdout)? } else { Map::new() };
        let mut faults = self.faults_in_words(&said);
        if exit == 0 {
            let rows = validity::read_csv(&fs::read_to_string(out)?);
            let report = validity::check(&self.request(folder, &input)?, &rows);
            faults.extend((!rows.iter().all(Row::is_timed)).then(|| "has no times".into()));
            faults.extend(report.faults.iter().map(|(fault, s)| format!("{fault} at s = {s}")));
            figures.extend(report.figures.iter().map(|(&key, &it)| (key.into(), it.into())));
        }
        faults.extend(self.faults_in_figures(&figures));
        if faults.is_empty() { Ok(()) } else { Err(format!("{}\n{faults:#?}", self.why).into()) }
    }

    /// Whether it must find a path within a time. Speed is for the benchmarks, so it gets longer.
    fn is_about_speed(&self) -> bool {
        matches!(self.exit, Exit::One(0)) && TIMES.iter().any(|key| self.at_most.contains_key(*key))
    }

    fn request(&self, folder: &Path, input: &str) -> Result<Request, Failed> {
        let changes_scene = |flag: &&str| SCENE_FLAGS.iter().any(|it| flag.starts_with(it));
        let flags: Vec<_> = self.flags.split_whitespace().filter(changes_scene).collect();
        let is_scene = Path::new(input).extension().is_some_and(|ending| ending == "json");
        let json = if is_scene && flags.is_empty() {
            fs::read(folder.join(input))?
        } else {
            program(folder, &[&["convert", input], &flags[..]].concat()).stdout
        };
        Ok(Request::new(&String::from_utf8(json)?, self.flags.contains("--either-way")))
    }

    fn faults_in_words(&self, said: &str) -> Vec<String> {
        let is_said = |word: &&String| said.to_lowercase().contains(&word.to_lowercase());
        let missing = self.says.iter().filter(|word| !is_said(word));
        let missing = missing.map(|word| format!("no {word:?} in {said:?}"));
        let unwanted = self.never_says.iter().filter(is_said);
        missing.chain(unwanted.map(|word| format!("{word:?} in {said:?}"))).collect()
    }

    fn faults_in_figures(&self, figures: &Map<String, Value>) -> Vec<String> {
        type Relation = fn(&f64, &f64) -> bool;
        let relations: [(_, _, Relation); 3] = [
            ("at most", &self.at_most, f64::le),
            ("at least", &self.at_least, f64::ge),
            ("exactly", &self.equal, f64::eq),
        ];
        let mut faults = Vec::new();
        for (relation, bounds, holds) in relations {
            // Speed is for the benchmarks.
            for (key, wanted) in bounds.iter().filter(|(key, _)| !TIMES.contains(&key.as_str())) {
                let found = figures.get(key).unwrap_or(&Value::Null);
                let numbers = found.as_f64().zip(wanted.as_f64());
                if !numbers.map_or(found == wanted, |(found, wanted)| holds(&found, &wanted)) {
                    faults.push(format!("{key} is {found}, and should be {relation} {wanted}"));
                }
            }
        }
        faults
    }
}

fn program(folder: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lattice-planner"));
    command.args(arguments).current_dir(folder).output().unwrap()
}

fn trials_of(folder: &Path) -> Vec<Trial> {
    let group = folder.file_name().unwrap().to_str().unwrap();
    let expected = fs::read(folder.join("expected.json")).unwrap();
    let cases: BTreeMap<String, Case> = serde_json::from_slice(&expected).unwrap();
    let trials = cases.into_iter().map(|(name, case)| {
        let folder = folder.to_owned();
        Trial::test(format!("{group}::{name}"), move || case.run(&folder, &name))
    });
    trials.collect()
}

fn main() -> ExitCode {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")).unwrap();
    let mut folders: Vec<PathBuf> =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()).collect();
    folders.sort();
    let trials = folders.iter().flat_map(|folder| trials_of(folder)).collect();
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

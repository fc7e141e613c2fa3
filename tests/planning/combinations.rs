//! Whatever is mixed with whatever, a result is valid or refused, and a verdict is true.
//!
//! `MIXTURES=5000` tries that many, from the seed `FIRST_MIXTURE`. `MIXTURES_OUT=FOLDER` keeps each
//! scene with its path, for an outside referee.

use std::collections::BTreeMap;
use std::sync::LazyLock;
use std::{env, fs};

use lattice_planner::{Cause, ControlSet, Error, Outcome, Path, Planner, Progress, Scene, Status};

use crate::ground::{Random, faults};
use crate::mixtures::Mixture;

const MIXTURES: u64 = 150;
/// A plan is given up after this many steps of about a millisecond.
const MOST_STEPS: u32 = 400;

static CONTROL_SETS: LazyLock<BTreeMap<&str, ControlSet>> = LazyLock::new(|| {
    ["parking", "paper", "route", "road"].map(|it| (it, ControlSet::shipped(it).unwrap())).into()
});

fn plan(mixture: &Mixture) -> Result<(Scene, Outcome), Error> {
    let scene = Scene::from_json(mixture.scene.to_string().as_bytes())?;
    let planner = Planner::new(&CONTROL_SETS[mixture.control_set], &scene.vehicle)?;
    let mut planning = planner.begin(&scene, &mixture.options)?;
    (0..MOST_STEPS).find(|_| planning.step(1000) == Progress::Done);
    Ok((scene, planning.outcome()))
}

/// What is wrong with a path: by the independent checks, or by the planner's own once it has been
/// through a file.
fn faults_of(scene: &Scene, path: &Path, either_way: bool) -> Vec<String> {
    let mut found = faults(scene, path, either_way);
    let mut scene = scene.clone();
    scene.other_goals.extend(if either_way { scene.turned_goals() } else { Vec::new() });
    let read = Path::from_json(path.to_json(0.05).unwrap().as_bytes(), &scene.vehicle).unwrap();
    found.extend(read.check(&scene).unwrap().iter().map(|it| format!("from its file, {it}")));
    found
}

fn keep(seed: u64, mixture: &Mixture, path: Option<&Path>) {
    let Ok(folder) = env::var("MIXTURES_OUT") else { return };
    let write =
        |ending: &str, text: String| fs::write(format!("{folder}/{seed}.{ending}"), text).unwrap();
    write("json", mixture.scene.to_string());
    write("txt", format!("{} {:?}", mixture.control_set, mixture.options));
    if let Some(path) = path {
        write("csv", path.to_csv(0.02).unwrap());
    }
}

/// How a mixture ended, or what is wrong with that.
fn verdict(seed: u64) -> Result<String, String> {
    let mut random = Random::new(seed);
    let mixture = Mixture::new(&mut random);
    let Ok((scene, outcome)) = plan(&mixture) else { return Ok("refused".into()) };
    keep(seed, &mixture, outcome.path.as_ref());
    if let Some(path) = &outcome.path {
        let faults = faults_of(&scene, path, mixture.options.either_way);
        return if faults.is_empty() { Ok("found".into()) } else { Err(faults.join("; ")) };
    } else if outcome.cause == Some(Cause::Rejected) {
        return Err(outcome.warnings.last().cloned().unwrap_or_default());
    } else if outcome.status == Status::NoPath {
        let (stricter, key) = mixture.stricter(&mut random);
        if plan(&stricter).is_ok_and(|(_, outcome)| outcome.path.is_some()) {
            let value = &stricter.scene["vehicle"][key];
            return Err(format!("{:?}, but there is a path with {key} {value}", outcome.cause));
        }
    }
    Ok(format!("{:?}", outcome.cause.unwrap()))
}

#[test]
fn every_mixture_is_valid_or_refused_and_no_stricter_limit_turns_no_path_into_one() {
    let number = |name, usual| env::var(name).map_or(usual, |it| it.parse().unwrap());
    let (first, count) = (number("FIRST_MIXTURE", 0), number("MIXTURES", MIXTURES));
    let (mut tally, mut faults) = (BTreeMap::<String, u64>::new(), Vec::new());
    for seed in first..first + count {
        match verdict(seed) {
            Ok(ending) => *tally.entry(ending).or_default() += 1,
            Err(fault) => {
                let Mixture { control_set, options, .. } = Mixture::new(&mut Random::new(seed));
                faults.push(format!("{seed}, {:?} with {control_set}: {fault}", options.algorithm));
            }
        }
    }
    println!("{tally:?}");
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(2 * tally["found"] > count, "most mixtures should have a path: {tally:?}");
}

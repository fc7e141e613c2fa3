//! The tables of `docs/benchmarks.md` that no command gives: the floor, and the paper's central claim.
//!
//! `cargo bench --bench ablations -- SCENE.json…` measures on those scenes, and without any on the
//! examples.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use lattice_planner::internals::{self, minimal_all_and_shortest};
use lattice_planner::{Algorithm, ControlSet, Options, Planner, Scene, Smoothing, Spec};

const EXAMPLES: [&str; 5] = ["forward-bay", "reverse-bay", "next-aisle", "bay-to-bay", "big-lot"];
const REPEATS: usize = 9;

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> Fallible<()> {
    let mut files: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with("--")).collect();
    if files.is_empty() {
        files = EXAMPLES.map(|name| format!("scenes/{name}.json")).to_vec();
    }
    let read = |file: &String| Ok(Scene::from_json(&std::fs::read(file)?)?);
    let scenes = files.iter().map(read).collect::<Fallible<Vec<_>>>()?;
    floor(&scenes)?;
    central_claim(&scenes)
}

/// No planner can do with less than indexing the scene and checking its answer once.
fn floor(scenes: &[Scene]) -> Fallible<()> {
    let (mut floors, mut multiples) = (Vec::new(), Vec::new());
    for scene in scenes {
        let planner = Planner::new(&ControlSet::shipped("parking")?, &scene.vehicle)?;
        let plan = || planner.plan(scene, &Options::default());
        let path = plan()?.path.ok_or("a scene has no path")?;
        let floor = milliseconds(|| internals::floor(scene, &path));
        floors.push(floor);
        multiples.push(milliseconds(plan) / floor);
    }
    println!("The floor is {:.3} ms, and a plan {:.1} times it", median(floors), median(multiples));
    Ok(())
}

/// The paper's planner, unsmoothed, with three sets on its lattice. Ratios are to all candidates.
fn central_claim(scenes: &[Scene]) -> Fallible<()> {
    println!("t\tset\tsize\tsolved\ttime\tcost");
    let lattice = std::fs::read_to_string("primitives/paper.toml")?;
    let mut of_all = None;
    for t in [1.1, 1.25, 1.5] {
        let spec = Spec::from_toml(lattice.replace("\nt = 1.1", &format!("\nt = {t}")).as_bytes())?;
        let [minimal, all, shortest] = minimal_all_and_shortest(&spec)?;
        if of_all.is_none() {
            let results = paper_results(&all, scenes)?;
            print_row(&format!("\tall\t{}", all.size()), &results, &results);
            of_all = Some(results);
        }
        for (name, set) in [("minimal", minimal), ("shortest", shortest)] {
            let label = format!("{t}\t{name}\t{}", set.size());
            print_row(&label, &paper_results(&set, scenes)?, of_all.as_deref().unwrap_or(&[]));
        }
    }
    Ok(())
}

/// The time and the cost of each scene's path.
fn paper_results(set: &ControlSet, scenes: &[Scene]) -> Fallible<Vec<Option<[f64; 2]>>> {
    let mut options = Options::default();
    (options.algorithm, options.smoothing) = (Algorithm::Paper, Smoothing::None);
    let result = |scene: &Scene| {
        let planner = Planner::new(set, &scene.vehicle)?;
        // The first plan also makes the masks.
        planner.plan(scene, &options)?;
        let outcome = planner.plan(scene, &options)?;
        Ok(outcome.cost.map(|cost| [outcome.planning_time.as_secs_f64(), cost]))
    };
    scenes.iter().map(result).collect()
}

/// Geometric means, over the scenes that both sets solve.
fn print_row(label: &str, results: &[Option<[f64; 2]>], of_all: &[Option<[f64; 2]>]) {
    let pairs: Vec<_> = results.iter().zip(of_all).filter_map(|(own, all)| own.zip(*all)).collect();
    let [time, cost] = [0, 1].map(|figure| {
        let logarithms = pairs.iter().map(|(own, all)| libm::log(own[figure] / all[figure]));
        libm::exp(logarithms.sum::<f64>() / pairs.len() as f64)
    });
    println!("{label}\t{}\t{time:.2}\t{cost:.3}", results.iter().flatten().count());
}

fn milliseconds<T>(work: impl Fn() -> T) -> f64 {
    let once = |_| {
        let began = Instant::now();
        black_box(work());
        began.elapsed().as_secs_f64() * 1e3
    };
    median((0..REPEATS).map(once).collect())
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    f64::midpoint(values[(values.len() - 1) / 2], values[values.len() / 2])
}

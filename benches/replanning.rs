//! The long-lived replanner beside a fresh plan and the floor, from a fifth of the way along.
//!
//! `cargo bench --bench replanning -- FOLDER` measures that folder's scenes in place of the examples.

use std::hint::black_box;
use std::time::{Duration, Instant};

use lattice_planner::internals::floor;
use lattice_planner::{
    Change, ControlSet, Endpoint, Obstacle, Options, Planner, Replanner, Scene, Tolerance,
};

const RUNS: usize = 20;
const HEADINGS: [&str; 5] = ["keep", "keep, one added", "keep, 2 cm off", "repair", "fresh µs"];

/// The least of many runs, each on a state of its own.
fn least<State, Result>(state: impl Fn() -> State, run: impl Fn(&mut State) -> Result) -> f64 {
    let times = (0..RUNS).map(|_| {
        let mut state = state();
        let began = Instant::now();
        black_box(run(&mut state));
        began.elapsed()
    });
    times.min().unwrap_or(Duration::ZERO).as_secs_f64() * 1e6
}

/// Keeping over the floor; joining and repairing over a fresh plan; and that plan's time.
fn measure(mut scene: Scene) -> Option<[f64; 5]> {
    let (options, set) = (Options::default(), ControlSet::shipped("parking").ok()?);
    let planner = Planner::new(&set, &scene.vehicle).ok()?;
    let mut driving = Replanner::new(&planner, scene.clone(), options.clone()).ok()?;
    driving.set_tracking_tolerance(Tolerance::default()).ok()?;
    let path = driving.replan(scene.start).ok()?.outcome.path?;
    let start = Endpoint::from(path.at_distance(path.length() / 5.0));
    let (mut off, mut blocked) = (start, scene.clone());
    off.pose.y += 0.02;
    (scene.start, blocked.start) = (start, start);

    let remainder = driving.clone().replan(start).ok()?.outcome.path?;
    let floor = least(|| (), |()| floor(&scene, &remainder));
    let fresh = least(|| (), |()| planner.plan(&scene, &options));
    let with = |obstacles: &[Obstacle], start: Endpoint, change: Change| {
        let state = || {
            let mut replanner = driving.clone();
            replanner.set_obstacles(obstacles.to_vec()).unwrap();
            replanner
        };
        let is_as_meant = state().replan(start).is_ok_and(|it| it.change == change);
        if is_as_meant { least(state, |replanner| replanner.replan(start)) } else { f64::NAN }
    };
    let post =
        |[x, y]: [f64; 2]| Obstacle::Polygon(vec![[x - 0.3, y], [x + 0.3, y - 0.3], [x, y + 0.3]]);
    let aside = [&scene.obstacles[..], &[post(scene.bounds.min)]].concat();
    let ahead = remainder.at_distance(remainder.length() / 2.0);
    blocked.obstacles.push(post([ahead.x, ahead.y]));
    Some([
        with(&scene.obstacles, start, Change::Kept) / floor,
        with(&aside, start, Change::Kept) / floor,
        with(&scene.obstacles, off, Change::Kept) / fresh,
        with(&blocked.obstacles, start, Change::Repaired)
            / least(|| (), |()| planner.plan(&blocked, &options)),
        fresh,
    ])
}

fn main() -> std::io::Result<()> {
    let folder = std::env::args().skip(1).find(|it| !it.starts_with('-'));
    let folder = folder.unwrap_or_else(|| format!("{}/scenes", env!("CARGO_MANIFEST_DIR")));
    let mut files =
        std::fs::read_dir(folder)?.map(|it| Ok(it?.path())).collect::<std::io::Result<Vec<_>>>()?;
    files.sort();
    let print = |name: &str, cells: [String; 5]| {
        println!("{name:20}{}", cells.map(|it| format!("{it:>16}")).concat());
    };
    print("", HEADINGS.map(String::from));
    print("", ["/ floor", "/ floor", "/ fresh", "/ fresh", ""].map(String::from));
    let mut rows = Vec::new();
    for file in files {
        let scene = std::fs::read(&file).ok().and_then(|bytes| Scene::from_json(&bytes).ok());
        if let Some(row) = scene.filter(|it| !it.is_road()).and_then(measure) {
            print(
                &file.file_stem().unwrap_or_default().to_string_lossy(),
                row.map(|it| format!("{it:.2}")),
            );
            rows.push(row);
        }
    }
    let median = |column: usize| {
        let mut values: Vec<f64> =
            rows.iter().map(|row| row[column]).filter(|it| !it.is_nan()).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).map_or_else(String::new, |it| format!("{it:.2}"))
    };
    print("median", [0, 1, 2, 3, 4].map(median));
    Ok(())
}

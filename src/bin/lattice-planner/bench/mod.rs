//! `bench`: the three planners on the same scenes.

mod report;
mod table;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use lattice_planner::{ControlSet, Import, Options, Planner, Scene};

use self::report::{PLANNERS, Report, Run, SceneRuns};
use crate::failure::{Failure, InFile};
use crate::{console, control_sets, files, scene_args};

/// The total time after which one planner's run on one scene is no longer repeated.
const REPEAT_FOR: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
pub struct Args {
    /// Folders of scenes (*.json), or single scenes
    #[arg(value_name = "FOLDER", required = true)]
    folders: Vec<PathBuf>,
    /// Print one JSON object in place of the tables
    #[arg(long)]
    json: bool,
    /// The control set: a shipped name or a file
    #[arg(long, value_name = "SET")]
    primitives: Option<PathBuf>,
    /// PrAC's λ, from 0 (greedy) to 1 (the cheapest lattice path)
    #[arg(long, value_name = "X")]
    lambda: Option<f64>,
    /// Seconds after which a planner gives up on a scene
    #[arg(long, value_name = "S", default_value = "10", value_parser = crate::option_args::seconds)]
    time_limit: Duration,
    /// Report the median time of this many runs, or of as many as take a second
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    repeat: u16,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    // A bad file is reported before minutes go into the others.
    let mut scenes = Vec::new();
    for folder in &args.folders {
        for file in scene_files(folder)? {
            scenes.push((scene_args::read_scene(&file, &Import::default())?, file));
        }
    }
    let chosen = args.primitives.as_deref().map(control_sets::load).transpose()?;
    let progress = indicatif::ProgressBar::new(scenes.len() as u64);
    let measured = progress.wrap_iter(scenes.iter()).map(|(scene, file)| {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        measure(&name, &scene.scene, chosen.as_ref(), args).in_file(file)
    });
    let measured: Result<Vec<_>, _> = measured.collect();
    progress.finish_and_clear();
    let report = Report::new(measured?);
    if args.json {
        console::print(serde_json::to_string(&report).map_err(Failure::new)? + "\n")?;
    } else {
        console::print(table::render(&report))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn scene_files(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !folder.is_dir() {
        return Ok(vec![folder.to_owned()]);
    }
    let entries = folder.read_dir().in_file(folder)?.map(|entry| entry.map(|entry| entry.path()));
    let mut found = entries.collect::<Result<Vec<_>, _>>().in_file(folder)?;
    found.retain(|file| {
        let hidden = file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        files::ending(file) == "json" && !hidden && !file.is_dir()
    });
    found.sort();
    if found.is_empty() {
        return Err("it holds no *.json file; name a folder of scenes, or a scene").in_file(folder);
    }
    Ok(found)
}

fn measure(
    name: &str,
    scene: &Scene,
    chosen: Option<&ControlSet>,
    args: &Args,
) -> Result<SceneRuns, Failure> {
    let set = match chosen {
        Some(set) => set,
        None => &ControlSet::shipped(ControlSet::default_name(scene))?,
    };
    let planner = Planner::new(set, &scene.vehicle)?;
    let mut runs = Vec::new();
    for (label, algorithm, smoothing) in PLANNERS {
        let mut options = Options::default();
        (options.algorithm, options.smoothing) = (algorithm, smoothing);
        (options.lambda, options.time_limit) = (args.lambda, args.time_limit);
        let outcome = planner.plan(scene, &options)?;
        let mut times = vec![outcome.planning_time];
        while times.len() < args.repeat.into() && times.iter().sum::<Duration>() < REPEAT_FOR {
            times.push(planner.plan(scene, &options)?.planning_time);
        }
        runs.push(Run::new(label, &outcome, &times));
    }
    Ok(SceneRuns::new(name, runs))
}

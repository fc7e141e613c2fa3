//! `plan`: from a scene to a path.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use lattice_planner::{
    Algorithm, Change, CommonRoadProblem, ControlSet, Error, Imported, Options, Outcome, Planner,
    Progress, Replanned, Replanner, Scene, Tolerance, scene_svg,
};

use crate::failure::{Failure, InFile};
use crate::option_args::{OptionArgs, positive};
use crate::scene_args::SceneArgs;
use crate::{console, control_sets, files, interrupt, report};

/// The library's options that a message may begin with, and the flags that set them.
const FLAGS: [(&str, &str); 6] = [
    ("lambda:", "--lambda:"),
    ("smoothing:", "--smooth:"),
    ("improve:", "--improve:"),
    ("reverse_penalty:", "--reverse-penalty:"),
    ("stop_penalty:", "--stop-penalty:"),
    ("either_way:", "--either-way:"),
];

/// The greatest distance between rows, unless `--step` gives one.
const STEP: f64 = 0.05;

const NO_SCENARIO: &str = "an --out that ends in .xml is a CommonRoad solution, and this is no \
                           scenario; end it in .csv, .json or .svg";

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    #[command(flatten)]
    input: SceneArgs,
    /// Write the path as .csv or .json, draw it as .svg, or solve a CommonRoad scenario as .xml; `-` prints CSV. May be repeated
    #[arg(long, short, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// The JSON path that is being driven. It is kept unless it is blocked or clearly beaten
    #[arg(long, value_name = "PATH.json")]
    previous: Option<PathBuf>,
    /// A start this many metres from the previous path, and 0.03 rad, counts as being on it
    #[arg(long, value_name = "M", requires = "previous", value_parser = positive)]
    tracking_tolerance: Option<f64>,
    /// If there is no safe path, write the hardest stop along the previous one. May be repeated
    #[arg(long, value_name = "FILE", requires = "previous")]
    stop_out: Vec<PathBuf>,
    /// The greatest distance between rows, in metres [default: 0.05]
    #[arg(long, value_name = "M", value_parser = positive)]
    step: Option<f64>,
    /// Print one JSON object in place of the summary
    #[arg(long)]
    json: bool,
    /// A control set's file, or a shipped set's name [default: one that suits the scene]
    #[arg(long, value_name = "SET.bin")]
    primitives: Option<PathBuf>,
    #[command(flatten)]
    options: OptionArgs,
}

#[derive(PartialEq)]
enum Format {
    Csv,
    Json,
    Svg,
    Solution,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let formats = args.out.iter().chain(&args.stop_out).map(|out| format(args, out));
    let formats = formats.collect::<Result<Vec<_>, _>>()?;
    if args.step.is_some() && !formats.iter().any(|it| matches!(it, Format::Csv | Format::Json)) {
        console::say("warning: --step: it has no effect with no --out that ends in .csv or .json");
    }
    let Imported { scene, commonroad, .. } = args.input.import()?;
    if formats.contains(&Format::Solution) {
        let problem = commonroad.as_ref().ok_or(NO_SCENARIO).in_file(&args.input.file)?;
        if let Some(why) = problem.why_unsolvable() {
            return unsolved(args, why);
        }
    }
    let read = |file: &PathBuf| {
        lattice_planner::Path::from_json(&files::read(file)?, &scene.vehicle).in_file(file)
    };
    let previous = args.previous.as_ref().map(read).transpose()?;

    let (options, loading) = (args.options.options(), Instant::now());
    // The paper's own algorithm searches the paper's own lattice.
    let default = Path::new(match options.algorithm {
        Algorithm::Paper if scene.is_road() => "road",
        Algorithm::Paper => "paper",
        _ => ControlSet::default_name(&scene),
    });
    let control_set = control_sets::load(args.primitives.as_deref().unwrap_or(default))?;
    let loading = loading.elapsed();

    let planned = Planner::new(&control_set, &scene.vehicle).and_then(|planner| match previous {
        Some(previous) => replan(&planner, &scene, &options, previous, args.tracking_tolerance),
        None => plan(&planner, &scene, &options).map(|outcome| (outcome, None, None)),
    });
    if let Some(message) = planned.as_ref().err().and_then(|it| about_flag(&it.to_string())) {
        return Err(Failure::new(message));
    }
    let (mut outcome, change, stop) = match planned {
        // A benchmark's scenario is not the user's to mend.
        Err(Error::EndBlocked { .. }) if commonroad.is_some() && !args.input.replaces_a_part() => {
            return unsolved(args, "the car starts on an obstacle, or over the road's edge");
        }
        planned => planned.map_err(|error| locate(&error, &scene)).in_file(&args.input.file)?,
    };
    outcome.setup_time += loading;

    for (outs, path) in [(&args.out, &outcome.path), (&args.stop_out, &stop)] {
        path.as_ref()
            .map_or(Ok(()), |path| write(args, outs, (&scene, commonroad.as_ref()), path))?;
    }
    for warning in &outcome.warnings {
        console::say(format!("warning: {}", about_flag(warning).as_ref().unwrap_or(warning)));
    }
    if args.json {
        console::print(report::json(&outcome, &scene, change))?;
    }
    let Some(path) = &outcome.path else {
        console::say(report::why_no_path(&outcome, &scene, &options));
        if let Some(stop) = &stop {
            console::say(report::hardest_stop(
                stop,
                outcome.cannot_stop,
                !args.stop_out.is_empty(),
            ));
        }
        return Ok(ExitCode::FAILURE);
    };
    if outcome.cut_short {
        console::say(report::why_cut_short(&options));
    }
    if args.out.iter().any(|out| files::is_standard_stream(out)) {
        console::say(report::summary(&outcome, path));
    } else if !args.json {
        console::print(report::summary(&outcome, path) + "\n")?;
    }
    Ok(ExitCode::SUCCESS)
}

/// A message about one of the library's options, with the flag in place of the option's name.
fn about_flag(message: &str) -> Option<String> {
    FLAGS.iter().find_map(|(option, flag)| Some(format!("{flag}{}", message.strip_prefix(option)?)))
}

/// Ends a CommonRoad scenario that has no solution, for a cause that no search would change.
fn unsolved(args: &Args, why: &str) -> Result<ExitCode, Failure> {
    if args.json {
        console::print(report::json_of_no_plan())?;
    }
    console::say(format_args!("Not solved: {why}"));
    Ok(ExitCode::FAILURE)
}

fn write(
    args: &Args,
    outs: &[PathBuf],
    (scene, commonroad): (&Scene, Option<&CommonRoadProblem>),
    path: &lattice_planner::Path,
) -> Result<(), Failure> {
    let contents = outs.iter().map(|out| {
        Ok(match format(args, out)? {
            Format::Csv => path.to_csv(args.step.unwrap_or(STEP))?,
            Format::Json => path.to_json(args.step.unwrap_or(STEP))?,
            Format::Svg => scene_svg(scene, Some(path))?,
            Format::Solution => commonroad.ok_or(NO_SCENARIO).in_file(out)?.solution(path)?,
        })
    });
    let contents = contents.collect::<Result<Vec<_>, Failure>>()?;
    outs.iter().zip(contents).try_for_each(|(out, content)| files::write(out, content))
}

/// The outcome, what became of the previous path, and the stop along it if that is all that is left.
fn replan(
    planner: &Planner,
    scene: &Scene,
    options: &Options,
    previous: lattice_planner::Path,
    tracking: Option<f64>,
) -> Result<(Outcome, Option<Change>, Option<lattice_planner::Path>), Error> {
    let mut replanner = Replanner::new(planner, scene.clone(), options.clone())?;
    let tolerance = tracking.map(|position| Tolerance { position, heading: 0.03 });
    replanner.set_tracking_tolerance(tolerance.unwrap_or_default())?;
    let checking = Instant::now();
    replanner.set_path(previous);
    let checking = checking.elapsed();
    let Replanned { mut outcome, change, stop, .. } = replanner.replan(scene.start)?;
    outcome.planning_time += checking;
    Ok((outcome, Some(change), stop))
}

/// Once there is a path, Ctrl-C ends its improvement and keeps it.
fn plan(planner: &Planner, scene: &Scene, options: &Options) -> Result<Outcome, Error> {
    let mut planning = planner.begin(scene, options)?;
    while !interrupt::is_requested() {
        match planning.step(1000) {
            Progress::Done => break,
            Progress::BetterPath if !options.improve.is_zero() => interrupt::listen(),
            _ => {}
        }
    }
    Ok(planning.outcome())
}

/// Checks an output before any work is done.
fn format(args: &Args, out: &Path) -> Result<Format, Failure> {
    files::check_output(out, args.input.inputs())?;
    match files::ending(out).as_str() {
        "csv" => Ok(Format::Csv),
        "json" => Ok(Format::Json),
        "svg" => Ok(Format::Svg),
        "xml" => Ok(Format::Solution),
        _ if !files::is_standard_stream(out) => {
            Err("its ending gives the format; end it in .csv, .json or .svg").in_file(out)
        }
        _ if args.json => Err(Failure::new("--json and `--out -` both print; choose one")),
        _ => Ok(Format::Csv),
    }
}

/// Adds where the offending thing is, since a map's obstacles and bounds stand in no file.
fn locate(error: &Error, scene: &Scene) -> String {
    let (what, points) = match *error {
        Error::EndBlocked { obstacle, .. } if scene.obstacles[obstacle].as_moving().is_none() => {
            ("obstacle spans", scene.obstacles[obstacle].points())
        }
        Error::EndOutOfBounds { .. } => ("bounds span", &[scene.bounds.min, scene.bounds.max][..]),
        _ => return error.to_string(),
    };
    let [x, y] = [0, 1].map(|axis| {
        let values = || points.iter().map(|point| point[axis]);
        let (min, max) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
        format!("{min:.2} to {max:.2}")
    });
    format!("{error} (the {what} x {x}, y {y})")
}

//! `plan`: from a scene to a path.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use lattice_planner::{ControlSet, Error, Options, Outcome, Planner, Progress, Scene, scene_svg};

use crate::failure::{Failure, InFile};
use crate::option_args::{OptionArgs, positive};
use crate::scene_args::SceneArgs;
use crate::{console, control_sets, files, interrupt, report};

/// A fault in one of these lies in a flag, and not in the scene's file.
const OPTION_FIELDS: [&str; 4] = ["lambda", "reverse_penalty", "stop_penalty", "either_way"];

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    #[command(flatten)]
    input: SceneArgs,
    /// Write the path as .csv or .json, or draw it as .svg; `-` prints CSV. May be repeated
    #[arg(long, short, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// The greatest distance between rows, in metres
    #[arg(long, value_name = "M", default_value_t = 0.05, value_parser = positive)]
    step: f64,
    /// Print one JSON object in place of the summary
    #[arg(long)]
    json: bool,
    /// A control set's file, or a shipped set's name [default: one that suits the scene]
    #[arg(long, value_name = "SET.bin")]
    primitives: Option<PathBuf>,
    #[command(flatten)]
    options: OptionArgs,
}

enum Format {
    Csv,
    Json,
    Svg,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let formats: Vec<_> = args.out.iter().map(|out| format(args, out)).collect::<Result<_, _>>()?;
    let scene = args.input.read()?;

    let loading = Instant::now();
    let default = Path::new(ControlSet::default_name(&scene));
    let control_set = control_sets::load(args.primitives.as_deref().unwrap_or(default))?;
    let loading = loading.elapsed();

    let options = args.options.options();
    let outcome = Planner::new(&control_set, &scene.vehicle)
        .and_then(|planner| plan(&planner, &scene, &options));
    let mut outcome = match outcome {
        Err(Error::Invalid { field, message, .. }) if OPTION_FIELDS.contains(&field.as_str()) => {
            return Err(Failure::new(format!("--{}: {message}", field.replace('_', "-"))));
        }
        outcome => outcome.map_err(|error| locate(&error, &scene)).in_file(&args.input.file)?,
    };
    outcome.setup_time += loading;

    if let Some(path) = &outcome.path {
        let contents = formats.iter().map(|format| match format {
            Format::Csv => path.to_csv(args.step),
            Format::Json => path.to_json(args.step),
            Format::Svg => scene_svg(&scene, Some(path)),
        });
        for (out, content) in args.out.iter().zip(contents.collect::<Result<Vec<_>, _>>()?) {
            files::write(out, content)?;
        }
    }
    if args.json {
        console::print(report::json(&outcome))?;
    }
    let Some(path) = &outcome.path else {
        console::say(report::why_no_path(&outcome, &scene, &options));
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
        Error::EndBlocked { obstacle, .. } => {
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

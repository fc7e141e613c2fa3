//! `check`: whether a path holds in a scene.

use std::path::PathBuf;
use std::process::ExitCode;

use lattice_planner::{Path, Violation};
use serde::Serialize;

use crate::failure::{Failure, InFile};
use crate::scene_args::SceneArgs;
use crate::{console, files};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    #[command(flatten)]
    input: SceneArgs,
    /// The path, as `plan --out PATH.json` writes it
    #[arg(value_name = "PATH.json")]
    path: PathBuf,
    /// Also accept the goal's footprint with the nose at its other end
    #[arg(long)]
    either_way: bool,
    /// Print one JSON object in place of the verdict
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    version: u32,
    valid: bool,
    violations: &'a [Violation],
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let mut scene = args.input.import()?.scene;
    if args.either_way {
        scene.other_goals.extend(scene.turned_goals());
    }
    let path = Path::from_json(&files::read(&args.path)?, &scene.vehicle).in_file(&args.path)?;
    let violations = path.check(&scene).in_file(&args.input.file)?;
    if args.json {
        let report = Report { version: 1, valid: violations.is_empty(), violations: &violations };
        console::print(serde_json::to_string(&report).map_err(Failure::new)? + "\n")?;
    } else if violations.is_empty() {
        console::print("The path holds.\n")?;
    }
    for violation in &violations {
        console::say(format_args!("{}: fails: {violation}", args.path.display()));
    }
    Ok(if violations.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

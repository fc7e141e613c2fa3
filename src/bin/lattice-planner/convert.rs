//! `convert`: any input as a scene file.

use std::path::PathBuf;
use std::process::ExitCode;

use lattice_planner::scene_svg;

use crate::failure::{Failure, InFile};
use crate::scene_args::SceneArgs;
use crate::{console, files};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: SceneArgs,
    /// Write the scene as .json, or draw it as .svg [default: standard output]
    #[arg(long, short, value_name = "SCENE.json", default_value = "-", hide_default_value = true)]
    out: PathBuf,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let ending = files::ending(&args.out);
    if !matches!(ending.as_str(), "json" | "svg" | "") {
        return Err("its ending gives the format; end it in .json or .svg").in_file(&args.out);
    }
    files::check_output(&args.out, args.input.inputs())?;
    let scene = args.input.read()?;
    let content = if ending == "svg" { scene_svg(&scene, None)? } else { scene.to_json() };
    files::write(&args.out, content)?;
    if !files::is_standard_stream(&args.out) {
        let obstacles = scene.obstacles.len();
        console::say(format_args!("Wrote {} (obstacles: {obstacles})", args.out.display()));
    }
    Ok(ExitCode::SUCCESS)
}

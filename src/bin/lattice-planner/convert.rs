//! `convert`: any input as a scene file.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::failure::{Failure, InFile};
use crate::scene_args::SceneArgs;
use crate::{console, files};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: SceneArgs,
    /// The scene to write (.json) [default: standard output]
    #[arg(long, short, value_name = "SCENE.json", default_value = "-", hide_default_value = true)]
    out: PathBuf,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    if !matches!(files::ending(&args.out).as_str(), "json" | "") {
        return Err("a scene is JSON; end its name in .json").in_file(&args.out);
    }
    files::check_output(&args.out, args.input.inputs())?;
    let scene = args.input.read()?;
    files::write(&args.out, scene.to_json())?;
    if !files::is_standard_stream(&args.out) {
        let obstacles = scene.obstacles.len();
        console::say(format_args!("Wrote {} (obstacles: {obstacles})", args.out.display()));
    }
    Ok(ExitCode::SUCCESS)
}

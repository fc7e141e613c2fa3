//! The command line: a thin shell over the library, with one file per subcommand.

mod bench;
mod check;
mod completions;
mod console;
mod control_sets;
mod convert;
mod example;
mod export;
mod failure;
mod files;
mod generate;
mod interrupt;
mod option_args;
mod plan;
mod report;
mod scene_args;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// Plans smooth, exact paths for cars and car-like robots.
#[derive(Parser)]
#[command(name = "lattice-planner", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
To begin:
  lattice-planner example parallel > scene.json
  lattice-planner plan scene.json --out path.svg

Units are metres, radians and seconds. Exit status: 0 done; 1 no path, out of time, or a path or a set \
that fails `check` or `verify`; 2 bad input.";

#[derive(Subcommand)]
enum Command {
    /// Find a path in a scene, a ROS map or a TPCAP case
    Plan(plan::Args),
    /// Say whether a path holds in a scene: its ends, limits, timing and obstacles
    Check(check::Args),
    /// Choose the smallest control set that t-spans a lattice
    Generate(generate::Args),
    /// Work out again that a control set is exact, keeps its limits and t-spans
    Verify(verify::Args),
    /// Write a control set for Nav2 or SBPL
    Export(export::Args),
    /// Turn a ROS map or a TPCAP case into a scene
    Convert(convert::Args),
    /// Compare PrAC with Hybrid A* and smoothed Hybrid A* on folders of scenes
    Bench(bench::Args),
    /// Print a scene to start from, or list them
    Example(example::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Plan(args) => plan::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Verify(args) => verify::run(&args),
        Command::Export(args) => export::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Example(args) => example::run(&args),
        Command::Completions(args) => completions::run(&args, Cli::command()),
    };
    result.unwrap_or_else(|failure| {
        console::say(format_args!("error: {failure}"));
        ExitCode::from(2)
    })
}

//! `completions`: a script for the user's shell.

use std::process::ExitCode;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::Failure;
use crate::{Cli, console};

#[derive(clap::Args)]
pub struct Args {
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "lattice-planner", &mut script);
    // For a program with a hyphen in its name, clap_complete 4.6 spells the labels of its bash
    // script in two ways, and then completes nothing after a subcommand.
    let script = String::from_utf8_lossy(&script);
    console::print(script.replace("lattice__subcmd__planner", "lattice__planner"))?;
    Ok(ExitCode::SUCCESS)
}

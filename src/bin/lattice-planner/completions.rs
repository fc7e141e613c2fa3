//! `completions`: a script for the user's shell.

use std::process::ExitCode;

use clap_complete::Shell;

use crate::console;
use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Args {
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub fn run(args: &Args, mut program: clap::Command) -> Result<ExitCode, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut program, "lattice-planner", &mut script);
    // For a program with a hyphen in its name, clap_complete 4.6 spells the labels of its bash
    // script in two ways, and then completes nothing after a subcommand.
    let script = String::from_utf8_lossy(&script);
    console::print(script.replace("lattice__subcmd__planner", "lattice__planner"))?;
    Ok(ExitCode::SUCCESS)
}

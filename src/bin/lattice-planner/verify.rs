//! `verify`: whether a control set is what it claims to be.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::failure::{Failure, InFile};
use crate::{console, control_sets};

#[derive(clap::Args)]
pub struct Args {
    /// A control set's file, or the name of a shipped one
    #[arg(value_name = "SET.bin")]
    set: PathBuf,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let set = control_sets::load(&args.set)?;
    let found = set.verify().in_file(&args.set)?;
    console::print(format!(
        "All {} motions keep the limits and end on their vertices, to {:.0e} m.\n\
         The t-error over {} targets is {:.6}, for t = {}.\n{}\n",
        set.motion_count(),
        found.end_error,
        found.candidates,
        found.t_error,
        set.t(),
        control_sets::describe_size(&set, found.lower_bound),
    ))?;
    if found.faults.is_empty() && set.lower_bound() > found.lower_bound {
        let claim = set.lower_bound();
        console::print(format!("The file claims a lower bound of {claim}, not proved again.\n"))?;
    }
    for fault in &found.faults {
        console::say(format_args!("{}: fails: {fault}; generate it again", args.set.display()));
    }
    Ok(if found.faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

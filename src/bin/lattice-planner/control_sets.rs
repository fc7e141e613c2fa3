//! Control sets as the subcommands name and describe them.

use std::path::Path;

use lattice_planner::ControlSet;

use crate::failure::{Failure, InFile};
use crate::files;

/// A shipped set by its name, or else a file. `./parking` is a file.
pub fn load(set: &Path) -> Result<ControlSet, Failure> {
    let names = ControlSet::shipped_names();
    if let Some(name) = names.iter().find(|&name| set.as_os_str() == *name) {
        return Ok(ControlSet::shipped(name)?);
    }
    if !set.exists() && !files::is_standard_stream(set) {
        let fault = format!("no such file, and the shipped control sets are {}", names.join(", "));
        return Err(fault).in_file(set);
    }
    ControlSet::from_bytes(&files::read(set)?).in_file(set)
}

/// A sentence that compares the set's size with a lower bound that was proved in this run.
pub fn describe_size(set: &ControlSet, bound: u32) -> String {
    let size = set.size();
    let verdict = match size.checked_sub(bound) {
        Some(0) => "proved minimal".to_owned(),
        Some(gap) => format!("a gap of {gap}, so a smaller set may exist"),
        None => "the two disagree".to_owned(),
    };
    format!("Size {size}, lower bound {bound}: {verdict}.")
}

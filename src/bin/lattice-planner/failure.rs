//! Bad input, which ends the program with exit status 2.

use std::fmt;
use std::path::Path;

/// A message for the user.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Failure(String);

impl Failure {
    pub fn new(message: impl fmt::Display) -> Self {
        Self(message.to_string())
    }
}

impl From<lattice_planner::Error> for Failure {
    fn from(error: lattice_planner::Error) -> Self {
        Self::new(error)
    }
}

/// Puts the name of the file at fault before an error.
pub trait InFile<T> {
    fn in_file(self, file: &Path) -> Result<T, Failure>;
}

impl<T, E: fmt::Display> InFile<T> for Result<T, E> {
    fn in_file(self, file: &Path) -> Result<T, Failure> {
        self.map_err(|error| Failure(format!("{}: {error}", file.display())))
    }
}

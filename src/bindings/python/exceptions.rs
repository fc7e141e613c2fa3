//! The crate's errors as the package's exceptions.

use pyo3::{PyErr, import_exception};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::Error;

import_exception!(lattice_planner._errors, InputError);
import_exception!(lattice_planner._errors, BlockedError);
import_exception!(lattice_planner._errors, OutOfBoundsError);

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        let message = error.to_string();
        let field = message.split(':').next().unwrap_or_default().to_owned();
        match error {
            Error::EndBlocked { .. } => BlockedError::new_err((message, field)),
            Error::EndOutOfBounds { .. } => OutOfBoundsError::new_err((message, field)),
            _ => InputError::new_err((message, field)),
        }
    }
}

/// The name that a variant has in files and on the command line.
pub(super) fn name_of(variant: impl Serialize) -> String {
    serde_json::to_value(variant).and_then(serde_json::from_value).expect("a variant has a name")
}

/// The variant that has this name in files and on the command line.
pub(super) fn variant<T: DeserializeOwned>(field: &str, name: &str) -> Result<T, Error> {
    serde_json::from_value(name.into()).map_err(|error| Error::invalid(field, error.to_string()))
}

//! The npm package. Its names stay for good; `docs/javascript.md` is its manual.
//!
//! The page shares the plain objects, but not the classes.

// Values that come from JavaScript arrive owned, and the documentation is read in TypeScript.
#![allow(clippy::needless_pass_by_value, clippy::missing_errors_doc, clippy::doc_markdown)]

#[cfg(feature = "javascript")]
mod control_set;
pub(crate) mod outcome;
#[cfg(feature = "javascript")]
mod planner;
#[cfg(feature = "javascript")]
mod replanner;
pub(crate) mod scene;
pub(crate) mod thrown;
#[cfg(feature = "javascript")]
mod trajectory;

use wasm_bindgen::prelude::wasm_bindgen;

/// Logs a panic's message, which would otherwise reach the console as a bare `unreachable`.
#[wasm_bindgen(start, private)]
fn report_panics() {
    console_error_panic_hook::set_once();
}

//! The boundary with JavaScript: the npm package's API, and apart from it the page's bindings.

// Values that come from JavaScript arrive owned, and the documentation is read in TypeScript.
#![allow(clippy::needless_pass_by_value, clippy::missing_errors_doc, clippy::doc_markdown)]

#[cfg(feature = "javascript")]
mod api;
mod options;
mod outcome;
#[cfg(feature = "page")]
mod page;
mod scene;
mod thrown;

use wasm_bindgen::prelude::wasm_bindgen;

/// Without this a panic reaches the console as a bare `unreachable`.
#[wasm_bindgen(start, private)]
fn report_panics() {
    console_error_panic_hook::set_once();
}

//! The Rust half of the web page. None of it is a stable interface.

mod blocked;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
mod browser;
// Natively it is compiled only for its tests, which use a part of it.
#[cfg_attr(test, allow(dead_code, unused_imports))]
mod editor;

//! The control sets that come with the crate, from `primitives/`.

use super::ControlSet;
use crate::error::Error;
use crate::scene::Scene;

/// Kept apart from the bytes, so that a program which only lists them does not carry them.
const NAMES: [&str; 5] = ["parking", "paper", "paper-fine", "zero-curvature", "road"];

impl ControlSet {
    /// The set that comes with the crate under `name`. On wasm32 only `parking` is built in; the
    /// others are files to fetch and pass to [`from_bytes`](Self::from_bytes).
    ///
    /// # Errors
    ///
    /// If there is none of that name.
    pub fn shipped(name: &str) -> Result<Self, Error> {
        let bytes: &[u8] = match name {
            "parking" => include_bytes!("../../primitives/parking.bin"),
            #[cfg(not(target_arch = "wasm32"))]
            "paper" => include_bytes!("../../primitives/paper.bin"),
            #[cfg(not(target_arch = "wasm32"))]
            "paper-fine" => include_bytes!("../../primitives/paper-fine.bin"),
            #[cfg(not(target_arch = "wasm32"))]
            "zero-curvature" => include_bytes!("../../primitives/zero-curvature.bin"),
            #[cfg(not(target_arch = "wasm32"))]
            "road" => include_bytes!("../../primitives/road.bin"),
            _ => {
                let fault = if NAMES.contains(&name) {
                    format!("`{name}` is not built into WebAssembly; load primitives/{name}.bin")
                } else {
                    format!("none is named {name:?}; the shipped ones are {}", NAMES.join(", "))
                };
                return Err(Error::invalid("control set", fault));
            }
        };
        Self::from_bytes(bytes)
    }

    /// The names that [`shipped`](Self::shipped) knows, the default for parking first.
    pub const fn shipped_names() -> &'static [&'static str] {
        &NAMES
    }

    /// The shipped set that suits `scene`: `road` if its start has a speed, else `parking`.
    pub fn default_name(scene: &Scene) -> &'static str {
        if scene.is_road() { "road" } else { "parking" }
    }
}

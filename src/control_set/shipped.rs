//! The control sets that come with the crate, from `primitives/`.

use super::set::ControlSet;
use crate::error::Error;
use crate::scene::Scene;

impl ControlSet {
    /// The set that comes with the crate under `name`. On wasm32 only `parking` is built in, and
    /// with the `javascript` feature `route`; the others are files to fetch and pass to
    /// [`from_bytes`](Self::from_bytes).
    ///
    /// # Errors
    ///
    /// If there is none of that name.
    pub fn shipped(name: &str) -> Result<Self, Error> {
        let names = Self::shipped_names();
        let bytes: &[u8] = match name {
            "parking" => include_bytes!("../../primitives/parking.bin"),
            #[cfg(any(not(target_arch = "wasm32"), feature = "javascript"))]
            "route" => include_bytes!("../../primitives/route.bin"),
            #[cfg(not(target_arch = "wasm32"))]
            "paper" => include_bytes!("../../primitives/paper.bin"),
            #[cfg(not(target_arch = "wasm32"))]
            "paper-fine" => include_bytes!("../../primitives/paper-fine.bin"),
            #[cfg(not(target_arch = "wasm32"))]
            "zero-curvature" => include_bytes!("../../primitives/zero-curvature.bin"),
            #[cfg(not(target_arch = "wasm32"))]
            "road" => include_bytes!("../../primitives/road.bin"),
            _ => {
                let fault = if names.contains(&name) {
                    format!("`{name}` is not built into WebAssembly; load primitives/{name}.bin")
                } else {
                    format!("none is named {name:?}; the shipped ones are {}", names.join(", "))
                };
                return Err(Error::invalid("control set", fault));
            }
        };
        Self::from_bytes(bytes)
    }

    /// The names that [`shipped`](Self::shipped) knows, the default for parking first.
    pub const fn shipped_names() -> &'static [&'static str] {
        // They are kept apart from the bytes, so that a program which only lists them stays small.
        &["parking", "paper", "paper-fine", "zero-curvature", "road", "route"]
    }

    /// The shipped set that suits `scene`: `route` if it is a road, else `parking`.
    pub fn default_name(scene: &Scene) -> &'static str {
        if scene.is_road() { "route" } else { "parking" }
    }
}

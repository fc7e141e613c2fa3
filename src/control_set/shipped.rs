//! The control sets that come with the crate, from `primitives/`.

use crate::error::Error;

/// Kept apart from the bytes, so that a program which only lists them does not carry them.
pub(super) const NAMES: [&str; 6] =
    ["parking", "paper", "paper-fine", "zero-curvature", "road", "route"];

pub(super) fn bytes(name: &str) -> Result<&'static [u8], Error> {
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
            let fault = if NAMES.contains(&name) {
                format!("`{name}` is not built into WebAssembly; load primitives/{name}.bin")
            } else {
                format!("none is named {name:?}; the shipped ones are {}", NAMES.join(", "))
            };
            return Err(Error::invalid("control set", fault));
        }
    };
    Ok(bytes)
}

//! The planner in other languages. These shells hold no planning logic.

#[cfg(all(not(target_arch = "wasm32"), any(feature = "c", test)))]
mod c;
#[cfg(all(target_arch = "wasm32", any(feature = "javascript", feature = "page")))]
pub(crate) mod javascript;
#[cfg(any(
    feature = "python",
    all(target_arch = "wasm32", any(feature = "javascript", feature = "page"))
))]
pub(crate) mod options;
#[cfg(feature = "python")]
mod python;

//! The planner in other languages. These shells hold no planning logic.

#[cfg(all(target_arch = "wasm32", any(feature = "javascript", feature = "page")))]
pub(crate) mod javascript;

//! The page's scene editor: selection, gestures, snapping and undo. It knows nothing of browsers.

mod command;
mod drafting;
mod gesture;
mod handle;
mod history;
mod input;
mod item;
mod paint;
mod placement;
mod snap;
mod state;
#[cfg(test)]
mod tests;
mod viewport;

pub(crate) use command::{Command, Selected};
pub(crate) use history::Document;
pub(crate) use input::{Pointer, Tool};
pub(crate) use item::Item;
pub(crate) use placement::place_ends;
pub(crate) use state::Editor;

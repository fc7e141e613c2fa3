//! The page's scene editor: selection, gestures, snapping and undo. It knows nothing of browsers.

mod bays;
mod command;
mod corners;
mod drafting;
mod gesture;
mod handle;
mod history;
mod input;
mod item;
mod paint;
mod placement;
mod selected;
mod snap;
mod state;
#[cfg(test)]
mod tests;
mod tidy;
mod track;
mod viewport;

pub(crate) use command::Command;
pub(crate) use history::Document;
pub(crate) use input::{Pointer, Tool};
pub(crate) use item::Item;
pub(crate) use placement::place_ends;
pub(crate) use selected::Selected;
pub(crate) use state::Editor;

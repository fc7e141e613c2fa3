//! The editor and its picture, as one object for JavaScript.

mod document;
mod editing;
mod painting;
mod showing;
mod state;

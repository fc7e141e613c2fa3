//! Smoothing: shortcuts between the joints of a path.

mod dag;
mod dolgov;
mod greedy;
mod shortcuts;
#[cfg(test)]
mod tests;

pub(crate) use dag::{Dag, ROLLING, Shortcut, ShortcutGraph, VertexState};
pub(crate) use dolgov::{CURVATURE_SLACK, Smoother};
pub(crate) use greedy::Greedy;
pub(crate) use shortcuts::{Shortcuts, Smooth};

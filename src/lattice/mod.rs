//! Vertices, starts, symmetry, and the candidate motions between vertices.

mod candidates;
mod headings;
mod settings;
mod vertices;

pub(crate) use candidates::Candidates;
pub(crate) use headings::HeadingLayout;
pub(crate) use settings::Settings;
pub(crate) use vertices::{Lattice, Primitive, State};

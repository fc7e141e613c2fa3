//! The search of Botros and Smith, as published. Their Algorithm 2 is `smooth::dag`.

pub(super) mod off_lattice;
mod prac;

pub(crate) use prac::PaperPrac;

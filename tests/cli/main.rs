//! The command line, run as users run it.

mod bench;
mod convert;
mod example;
mod manual;
mod plan;
mod sandbox;

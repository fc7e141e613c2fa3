//! The command line, run as users run it.

mod bench;
mod check;
mod commonroad;
mod convert;
mod example;
mod export;
mod generate;
mod manual;
mod plan;
mod sandbox;

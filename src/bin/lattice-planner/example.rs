//! `example`: the scenes of `scenes/`, built into the program.

use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use lattice_planner::Scene;

use crate::console;
use crate::failure::Failure;

macro_rules! examples {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../../scenes/", $name, ".json")))),*]
    };
}

const EXAMPLES: &[(&str, &str)] = examples![
    "parking-lot",
    "forward-bay",
    "reverse-bay",
    "next-aisle",
    "bay-to-bay",
    "parallel",
    "tight-parallel",
    "big-lot",
    "busy-lot",
    "warehouse",
    "forklift",
    "road",
    "winding-road",
    "motorway-overtake",
];

#[derive(clap::Args)]
pub struct Args {
    /// Which scene; left out, they are listed
    #[arg(value_parser = PossibleValuesParser::new(EXAMPLES.iter().map(|example| example.0)))]
    #[arg(ignore_case = true)]
    name: Option<String>,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    for (name, json) in EXAMPLES {
        match &args.name {
            Some(wanted) if wanted.eq_ignore_ascii_case(name) => console::print(json)?,
            Some(_) => {}
            None => {
                console::print(format!("{name:18} {}\n", Scene::from_json(json.as_bytes())?.name))?;
            }
        }
    }
    Ok(ExitCode::SUCCESS)
}

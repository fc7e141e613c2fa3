//! The flags that say how to plan. Those left out keep the library's defaults.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use lattice_planner::{Algorithm, Options, Smoothing};
use serde::de::DeserializeOwned;

const MAX_SECONDS: f64 = 1e6;

#[derive(clap::Args)]
#[command(next_help_heading = "Planning")]
pub struct OptionArgs {
    /// Give up on a first path after this many seconds [default: 10]
    #[arg(long, value_name = "S", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Go on lowering the cost for this many seconds, or until Ctrl-C
    #[arg(long, value_name = "S", value_parser = seconds)]
    improve: Option<Duration>,
    /// PrAC with our additions, PrAC as published, or one of the two baselines [default: prac]
    #[arg(long, alias = "algorithm", value_name = "NAME", ignore_case = true)]
    #[arg(value_parser = named::<Algorithm>(&["prac", "paper", "hybrid-astar", "smoothed-hybrid-astar"]))]
    planner: Option<Algorithm>,
    /// From 0, a greedy search, to 1, the cheapest lattice path [default: one that suits the scene]
    #[arg(long, value_name = "X")]
    lambda: Option<f64>,
    /// How PrAC's path is smoothed [default: dag]
    #[arg(long, alias = "smoothing", value_name = "NAME", ignore_case = true)]
    #[arg(value_parser = named::<Smoothing>(&["dag", "greedy", "none"]))]
    smooth: Option<Smoothing>,
    /// The cost of a metre in reverse, in forward metres
    #[arg(long, value_name = "X", default_value_t = Options::default().reverse_penalty)]
    reverse_penalty: f64,
    /// The cost of a stop, in forward metres [default: 0.4 turning radii]
    #[arg(long, value_name = "M")]
    stop_penalty: Option<f64>,
    /// Never reverse
    #[arg(long)]
    forward_only: bool,
    /// Also accept the goal's footprint with the nose at its other end
    #[arg(long)]
    either_way: bool,
}

impl OptionArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.time_limit = self.time_limit.unwrap_or(options.time_limit);
        options.improve = self.improve.unwrap_or(options.improve);
        options.algorithm = self.planner.unwrap_or(options.algorithm);
        options.lambda = self.lambda;
        options.smoothing = self.smooth.unwrap_or(options.smoothing);
        options.reverse_penalty = self.reverse_penalty;
        options.stop_penalty = self.stop_penalty;
        options.forward_only = self.forward_only;
        options.either_way = self.either_way;
        options
    }
}

/// One of a library enum's variants, by the name under which it is serialized.
fn named<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: DeserializeOwned + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names)
        .try_map(|name| serde_json::from_value(name.to_lowercase().into()))
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let value = text.parse().ok().filter(|value| (0.0..=MAX_SECONDS).contains(value));
    value.map(Duration::from_secs_f64).ok_or(format!("give seconds, from 0 to {MAX_SECONDS}"))
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|value: &f64| value.is_finite() && *value > 0.0);
    value.ok_or("give a number above 0")
}

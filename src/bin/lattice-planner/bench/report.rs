//! What `bench` measures, with its medians and ratios. `--json` prints these types as they are.

use std::collections::BTreeMap;
use std::time::Duration;

use lattice_planner::{Algorithm, Outcome, Smoothing, Status};
use serde::Serialize;

pub const PLANNERS: [(&str, Algorithm, Smoothing); 4] = [
    ("prac", Algorithm::Prac, Smoothing::Dag),
    ("prac-unsmoothed", Algorithm::Prac, Smoothing::None),
    ("hybrid-astar", Algorithm::HybridAstar, Smoothing::Dag),
    ("smoothed-hybrid-astar", Algorithm::SmoothedHybridAstar, Smoothing::Dag),
];
/// Pairs of indexes into [`PLANNERS`]: each baseline against PrAC, smoothed and not.
const COMPARISONS: [(usize, usize); 4] = [(3, 0), (3, 1), (2, 0), (2, 1)];
/// The figures of the paper's two tables, for which ratios are given.
const COMPARED: [&str; 5] =
    ["planning_ms", "length", "squared_jerk", "smoothness_cost", "squared_curvature"];

/// Figures by name. One that has no value, such as the length of no path, is left out.
pub type Values = BTreeMap<&'static str, f64>;

/// One planner on one scene.
#[derive(Serialize)]
pub struct Run {
    pub planner: &'static str,
    pub status: Status,
    #[serde(flatten)]
    pub values: Values,
}

impl Run {
    pub fn new(planner: &'static str, outcome: &Outcome, times: &[Duration]) -> Self {
        let milliseconds = median(times.iter().map(|time| time.as_secs_f64() * 1e3));
        let mut values: Values = milliseconds.map(|ms| ("planning_ms", ms)).into_iter().collect();
        if let Some(path) = &outcome.path {
            let figures = path.figures();
            values.extend([
                ("length", path.length()),
                ("reverse_length", figures.reverse_length),
                ("cusps", path.cusps() as f64),
                ("stops", path.stops() as f64),
                ("squared_jerk", figures.squared_jerk),
                ("smoothness_cost", figures.smoothness_cost),
                ("squared_curvature", figures.squared_curvature),
                ("peak_curvature", figures.peak_curvature),
            ]);
            if path.is_timed() {
                values.insert("peak_lateral_accel", figures.peak_lateral_accel);
                values.insert("duration", figures.duration);
            }
        }
        Self { planner, status: outcome.status, values }
    }
}

/// A baseline's figures over PrAC's, so that above 1 PrAC is the better.
#[derive(Serialize)]
pub struct Ratios {
    pub baseline: &'static str,
    pub over: &'static str,
    #[serde(flatten)]
    pub values: Values,
}

#[derive(Serialize)]
pub struct SceneRuns {
    pub scene: String,
    pub runs: Vec<Run>,
    pub ratios: [Ratios; 4],
}

impl SceneRuns {
    /// Compares one scene's runs, which are in the order of [`PLANNERS`].
    pub fn new(scene: &str, runs: Vec<Run>) -> Self {
        let ratios = COMPARISONS.map(|(baseline, over)| {
            let (baseline, over) = (&runs[baseline], &runs[over]);
            let solved = baseline.status == Status::Found && over.status == Status::Found;
            let values = COMPARED.into_iter().filter(|_| solved).filter_map(|name| {
                // A straight path has only rounding errors for jerk and curvature.
                let ours = over.values.get(name).filter(|ours| **ours > 1e-12)?;
                Some((name, baseline.values.get(name)? / ours))
            });
            Ratios { baseline: baseline.planner, over: over.planner, values: values.collect() }
        });
        Self { scene: scene.to_owned(), runs, ratios }
    }
}

/// One planner's medians over the scenes that it solves.
#[derive(Serialize)]
pub struct Medians {
    pub planner: &'static str,
    pub solved: usize,
    #[serde(flatten)]
    pub values: Values,
}

#[derive(Serialize)]
pub struct Report {
    version: u32,
    pub scenes: Vec<SceneRuns>,
    pub medians: [Medians; 4],
    /// The median ratios over the scenes that both planners solve.
    pub median_ratios: [Ratios; 4],
}

impl Report {
    pub fn new(scenes: Vec<SceneRuns>) -> Self {
        let medians = std::array::from_fn(|index| {
            let runs = scenes.iter().map(|scene| &scene.runs[index]);
            let solved = runs.filter(|run| run.status == Status::Found).map(|run| &run.values);
            Medians {
                planner: PLANNERS[index].0,
                solved: solved.clone().count(),
                values: medians(solved),
            }
        });
        let median_ratios = std::array::from_fn(|index| {
            let (baseline, over) = COMPARISONS[index];
            let values = self::medians(scenes.iter().map(|scene| &scene.ratios[index].values));
            Ratios { baseline: PLANNERS[baseline].0, over: PLANNERS[over].0, values }
        });
        Self { version: 1, scenes, medians, median_ratios }
    }
}

fn medians<'a>(rows: impl Iterator<Item = &'a Values>) -> Values {
    let mut columns = BTreeMap::<_, Vec<f64>>::new();
    for (&name, &value) in rows.flatten() {
        columns.entry(name).or_default().push(value);
    }
    columns.into_iter().filter_map(|(name, column)| Some((name, median(column)?))).collect()
}

fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    Some(values.get(values.len() / 2)?.midpoint(values[(values.len() - 1) / 2]))
}

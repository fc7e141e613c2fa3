//! What `plan` says about its outcome, to people and to programs.

use std::time::Duration;

use lattice_planner::{Cause, Change, Figures, Options, Outcome, Path, Scene, Status};
use serde::Serialize;

#[derive(Serialize)]
struct Report {
    version: u32,
    status: Status,
    planning_ms: f64,
    setup_ms: f64,
    length: Option<f64>,
    cusps: Option<usize>,
    stops: Option<usize>,
    cost: Option<f64>,
    lattice_share: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    enclosed: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proved: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<Cause>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cannot_stop: Option<bool>,
    goal_index: Option<usize>,
    cut_short: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    change: Option<Change>,
    #[serde(flatten)]
    figures: Option<Figures>,
}

pub fn json(outcome: &Outcome, scene: &Scene, change: Option<Change>) -> String {
    let path = outcome.path.as_ref();
    let report = Report {
        version: 1,
        status: outcome.status,
        planning_ms: milliseconds(outcome.planning_time),
        setup_ms: milliseconds(outcome.setup_time),
        length: path.map(Path::length),
        cusps: path.map(Path::cusps),
        stops: path.map(Path::stops),
        cost: outcome.cost,
        lattice_share: outcome.lattice_share,
        enclosed: outcome.enclosed.map(|end| end.to_string()),
        proved: (outcome.status == Status::NoPath).then_some(outcome.proved),
        cause: outcome.cause,
        // On a road it is worked out only along a previous path.
        cannot_stop: (path.is_none() && (change.is_some() || !scene.is_road()))
            .then_some(outcome.cannot_stop),
        goal_index: outcome.goal_index,
        cut_short: outcome.cut_short,
        change,
        figures: path.map(Path::figures),
    };
    serde_json::to_string(&report).expect("numbers and names always serialize") + "\n"
}

/// For when nothing was planned, since no path would do.
pub fn json_of_no_plan() -> String {
    let report = serde_json::json!({
        "version": 1, "status": Status::NoPath, "planning_ms": 0.0, "setup_ms": 0.0, "length": null,
        "cusps": null, "stops": null, "cost": null, "lattice_share": 0.0, "proved": false,
    });
    format!("{report}\n")
}

pub fn summary(outcome: &Outcome, path: &Path) -> String {
    let figures = path.figures();
    let mut rows = vec![
        ("length", format!("{:.2} m, {:.2} m in reverse", path.length(), figures.reverse_length)),
        ("stops", format!("{}, {} to change gear", path.stops(), path.cusps())),
        ("cost", format!("{:.2}", outcome.cost.unwrap_or_default())),
        ("peak curvature", format!("{:.3} 1/m", figures.peak_curvature)),
        ("squared curvature", format!("{:.3}", figures.squared_curvature)),
        ("squared jerk", format!("{:.3}", figures.squared_jerk)),
        ("smoothness cost", format!("{:.3}", figures.smoothness_cost)),
    ];
    if path.is_timed() {
        rows.push(("peak lateral accel", format!("{:.2} m/s²", figures.peak_lateral_accel)));
        rows.push(("duration", format!("{:.1} s", figures.duration)));
    }
    let heading = format!("Found a path in {:.1} ms", milliseconds(outcome.planning_time));
    let rows = rows.into_iter().map(|(name, value)| format!("  {name:20}{value}"));
    [heading].into_iter().chain(rows).collect::<Vec<_>>().join("\n")
}

pub fn why_no_path(outcome: &Outcome, scene: &Scene, options: &Options) -> String {
    let may_reverse = options.forward_only && !scene.is_road();
    let hint = if may_reverse { "; there may be one without --forward-only" } else { "" };
    match outcome.cause.unwrap_or(Cause::TimeLimit) {
        Cause::TimeLimit => {
            let limit = options.time_limit.as_secs_f64();
            format!("No path found within {limit} s; allow longer with --time-limit")
        }
        Cause::MemoryLimit => {
            "No path found before the search reached its limit on memory; there may be none".into()
        }
        cause if outcome.proved => format!("No path: {cause}"),
        _ if outcome.cannot_stop => {
            "No path: the vehicle is rolling too fast to stop short of what is ahead".into()
        }
        cause => format!("No path found: {cause}{hint}"),
    }
}

pub fn hardest_stop(stop: &Path, touches: bool, is_written: bool) -> String {
    let (length, duration) = (stop.length(), stop.duration());
    let verdict = if touches { ", and is not enough" } else { "" };
    let hint = if is_written { "" } else { "; --stop-out writes it" };
    format!(
        "The hardest stop along the previous path takes {length:.2} m and {duration:.1} s{verdict}{hint}"
    )
}

/// What the user should know of a path that the time limit cut short.
pub fn why_cut_short(options: &Options) -> &'static str {
    if options.lambda == Some(1.0) {
        "warning: the search was cut short, so this is not known to be the cheapest lattice path; allow longer with --time-limit"
    } else {
        "warning: planning was cut short, so the path may be dearer than usual; allow longer with --time-limit"
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e6
}

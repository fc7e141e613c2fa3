//! A report as Markdown tables, aligned to be read in a terminal too.

use std::iter::once;

use lattice_planner::Status;

use super::report::{Ratios, Report, Values};

/// Each figure's name, heading and decimals.
const COLUMNS: [(&str, &str, usize); 11] = [
    ("planning_ms", "ms", 2),
    ("length", "length", 1),
    ("reverse_length", "reverse", 1),
    ("cusps", "cusps", 0),
    ("stops", "stops", 0),
    ("squared_jerk", "IS jerk", 3),
    ("smoothness_cost", "smooth 1", 3),
    ("squared_curvature", "smooth 2", 3),
    ("peak_curvature", "peak κ", 3),
    ("peak_lateral_accel", "lateral", 2),
    ("duration", "seconds", 1),
];
const RATIO_COLUMNS: [(&str, &str); 5] = [
    ("squared_jerk", "IS jerk"),
    ("length", "length"),
    ("planning_ms", "time"),
    ("smoothness_cost", "smooth 1"),
    ("squared_curvature", "smooth 2"),
];

pub fn render(report: &Report) -> String {
    let mut text = figures(report);
    for (index, pair) in report.median_ratios.chunks(2).enumerate() {
        let title = format!("{} over prac (in brackets, over prac-unsmoothed)", pair[0].baseline);
        let headings = once("scene").chain(RATIO_COLUMNS.map(|(_, heading)| heading));
        let mut rows = vec![headings.map(String::from).collect()];
        let scenes = report.scenes.iter();
        rows.extend(scenes.map(|scene| ratio_row(&scene.scene, &scene.ratios[2 * index..])));
        rows.push(ratio_row("median", pair));
        text = format!("{text}\n{title}\n\n{}", aligned(&rows, 1));
    }
    text
}

fn figures(report: &Report) -> String {
    let row = |labels: [&str; 3], values: &Values| -> Vec<String> {
        let cells = COLUMNS.map(|(name, _, decimals)| cell(values, name, decimals));
        labels.map(printable).into_iter().chain(cells).collect()
    };
    let headings = ["scene", "planner", "status"].into_iter().chain(COLUMNS.map(|column| column.1));
    let mut rows = vec![headings.map(String::from).collect()];
    for scene in &report.scenes {
        rows.extend(scene.runs.iter().map(|run| {
            let status = match run.status {
                Status::Found => "found",
                Status::TimeLimit => "time-limit",
                _ => "no-path",
            };
            row([&scene.scene, run.planner, status], &run.values)
        }));
    }
    rows.extend(report.medians.iter().map(|medians| {
        let solved = format!("{} of {}", medians.solved, report.scenes.len());
        row(["median", medians.planner, &solved], &medians.values)
    }));
    aligned(&rows, 3)
}

/// A row of the ratios over PrAC, each with that over unsmoothed PrAC in brackets.
fn ratio_row(label: &str, ratios: &[Ratios]) -> Vec<String> {
    let cells = RATIO_COLUMNS.map(|(name, _)| {
        format!("{} ({})", cell(&ratios[0].values, name, 2), cell(&ratios[1].values, name, 2))
    });
    once(printable(label)).chain(cells).collect()
}

fn cell(values: &Values, name: &str, decimals: usize) -> String {
    values.get(name).map_or_else(
        || "-".to_owned(),
        // The median of an even number of counts may lie between two.
        |value| format!("{value:.*}", decimals.max(usize::from(value.fract() != 0.0))),
    )
}

/// A label that can neither break the table nor drive the terminal.
fn printable(label: &str) -> String {
    label.replace(|c: char| c.is_control() || c == '|', "�")
}

/// A table under the headings in `rows[0]`, with only its first `labels` columns aligned left.
fn aligned(rows: &[Vec<String>], labels: usize) -> String {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let rule: Vec<String> = (widths.iter().enumerate())
        .map(|(column, width)| "-".repeat(width - 1) + if column < labels { "-" } else { ":" })
        .collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
            if column < labels { format!("{cell:width$}") } else { format!("{cell:>width$}") }
        });
        format!("| {} |\n", cells.collect::<Vec<_>>().join(" | "))
    };
    [&rows[0], &rule].into_iter().chain(&rows[1..]).map(line).collect()
}

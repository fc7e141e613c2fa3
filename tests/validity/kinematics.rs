//! That the rows are one curve, which the steering can follow; and that curve's figures.

use super::plane::{Shape, distance, turn_between};
use super::report::Report;
use super::request::Request;
use super::rows::Row;

/// The rounding of a difference between two cells, which have 12 decimals.
const CELL: f64 = 2e-12;

pub fn check(request: &Request, rows: &[Row], report: &mut Report) {
    let [kappa, sigma, rho] = request.vehicle.limits();
    for row in rows {
        let within = row.curvature.abs() <= kappa * (1.0 + 1e-9) + CELL;
        report.require(within, row.s, "curvature over its limit");
        report.require(row.direction.abs() == 1.0, row.s, "no such direction");
    }
    for pair in rows.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let (s, ds) = (from.s, to.s - from.s);
        report.require(ds >= 0.0, s, "s falls");
        report.require(ds == 0.0 || from.direction == to.direction, s, "changes gear with no stop");
        let turn = turn_between(from.pose.heading, to.pose.heading);
        let slip =
            distance(from.pose.driven(ds * to.direction, turn).position(), to.pose.position());
        if !from.is_timed() {
            report.require(slip < 1e-4, s, "slips");
            report.require(turn.abs() <= 1.001 * kappa * ds + 1e-6, s, "turns too tightly");
            continue;
        }
        // The cubic terms are what the trapezoid rule leaves out.
        report.require(slip <= 2e-5 + request.rounding() + sigma * ds.powi(3) / 12.0, s, "slips");
        let drift = turn - ds * to.direction * from.curvature.midpoint(to.curvature);
        let agrees = drift.abs() <= 2e-6 + rho * ds.powi(3) / 12.0;
        report.require(agrees, s, "heading disagrees with curvature");
        let gradual = (to.curvature - from.curvature).abs() <= 1.001 * sigma * ds + 1e-8;
        report.require(ds == 0.0 || gradual, s, "curvature rate over its limit");
    }
    for three in rows.windows(3).filter(|_| rows[0].is_timed()) {
        let within = bends_within([0, 1, 2].map(|i| [three[i].s, three[i].curvature]), rho);
        report.require(within, three[1].s, "curvature acceleration over its limit");
    }
    measure(request, rows, report);
}

/// Whether a function through these three points can have a second derivative within `limit`.
pub fn bends_within([a, b, c]: [[f64; 2]; 3], limit: f64) -> bool {
    let (before, after) = (b[0] - a[0], c[0] - b[0]);
    let change = (c[1] - b[1]) / after - (b[1] - a[1]) / before;
    let least = before.min(after);
    least <= 0.0 || change.abs() <= 1.01 * limit * before.midpoint(after) + 4e-8 / least
}

fn measure(request: &Request, rows: &[Row], report: &mut Report) {
    let kappa = request.vehicle.max_curvature;
    let legs: Vec<_> = rows.chunk_by(|a, b| b.s > a.s).filter(|leg| leg.len() > 1).collect();
    let sum = |of: &dyn Fn(Row, Row) -> f64| {
        legs.iter().flat_map(|leg| leg.windows(2)).map(|pair| of(pair[0], pair[1])).sum::<f64>()
    };
    let zones = request.zones.iter().map(|it| (Shape::new(it.polygon.clone(), true), it.cost));
    let zones: Vec<_> = zones.collect();
    let price = |row: Row| {
        let around = zones.iter().filter(|(zone, _)| zone.contains(row.pose.position()));
        let worst = around.filter_map(|&(_, cost)| cost).fold(1.0, f64::max);
        if row.direction < 0.0 { 1.5 * worst } else { worst }
    };
    let stops = legs.len().saturating_sub(1) as f64;
    let cusps = legs.windows(2).filter(|pair| pair[0][1].direction != pair[1][1].direction);
    let lengths = legs.iter().map(|leg| leg[leg.len() - 1].s - leg[0].s);
    report.figures.extend([
        ("length", rows[rows.len() - 1].s),
        ("reverse_length", sum(&|from, to| if to.direction < 0.0 { to.s - from.s } else { 0.0 })),
        ("shortest_leg", lengths.reduce(f64::min).unwrap_or(0.0)),
        ("stops", stops),
        ("cusps", cusps.count() as f64),
        // From centre to full lock is 1.
        ("wheel_travel", sum(&|from, to| (to.curvature - from.curvature).abs()) / kappa),
        ("default_cost", sum(&|from, to| (to.s - from.s) * price(to)) + 0.4 * stops / kappa),
    ]);
}

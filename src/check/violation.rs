//! What the check reports.

use std::fmt;

use serde::Serialize;

/// The parts of the check.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rule {
    /// The path begins in the start's state.
    Start,
    /// It ends in a goal's state, or in a goal region.
    Goal,
    /// It passes the via points in order.
    Via,
    /// Its curve joins up, and keeps the limits on curvature.
    Curve,
    /// Its times and speeds agree, and keep the vehicle's limits.
    Timing,
    /// It keeps the zones' speed limits.
    Zone,
    /// The body stays inside the bounds.
    Bounds,
    /// The body keeps its margin from still obstacles.
    Obstacle,
    /// The body keeps its margin from moving obstacles.
    Traffic,
}

/// One way in which a path fails its scene.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Violation {
    /// The part of the check that fails.
    pub rule: Rule,
    /// The key that is not met, such as `vehicle.max_accel` or `obstacles[3]`.
    pub field: String,
    /// The distance along the path at which it first fails, in metres.
    pub s: f64,
    /// What the path does there.
    pub message: String,
}

impl Violation {
    pub(crate) fn is_collision(&self) -> bool {
        matches!(self.rule, Rule::Bounds | Rule::Obstacle | Rule::Traffic)
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}, {:.2} m along the path", self.field, self.message, self.s)
    }
}

/// The violations so far, with only the first for each rule and key.
#[derive(Debug, Default)]
pub(super) struct Violations(pub Vec<Violation>);

impl Violations {
    pub fn add(&mut self, rule: Rule, field: &str, s: f64, message: impl fmt::Display) {
        if !self.has(rule, field) {
            self.0.push(Violation { rule, field: field.into(), s, message: message.to_string() });
        }
    }

    pub fn has(&self, rule: Rule, field: &str) -> bool {
        self.0.iter().any(|it| it.rule == rule && it.field == field)
    }

    /// Adds a violation unless the size of `value` is within `limit`, give or take `slack`.
    pub fn limit(&mut self, rule: Rule, field: &str, s: f64, [value, limit, slack]: [f64; 3]) {
        if exceeds(value, limit + slack) {
            let message = format_args!("{:.4} is over the limit of {limit:.4}", value.abs());
            self.add(rule, field, s, message);
        }
    }
}

/// Whether the size of `value` is over `most`, or is not a number.
pub(super) fn exceeds(value: f64, most: f64) -> bool {
    value.is_nan() || value.abs() > most
}

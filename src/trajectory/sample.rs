//! A path as rows that a controller can follow.

use super::leg::Leg;
use super::path::Path;
use crate::curve::Gear;
use crate::error::{Error, require_within};
use crate::geometry::wrap;

/// About 150 MB of samples, and as much again as text.
const MAX_ROWS: f64 = 2e6;

/// The vehicle's state at one point of a path, in the scene's frame.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(target_arch = "wasm32", derive(serde::Serialize, serde::Deserialize, tsify::Tsify))]
#[non_exhaustive]
pub struct Sample {
    /// Metres driven so far, in either gear. Two samples with the same `s` are a stop.
    pub s: f64,
    /// Of the rear axle's centre, in metres.
    pub x: f64,
    /// Of the rear axle's centre, in metres.
    pub y: f64,
    /// Where the nose points, in ±π.
    pub heading: f64,
    /// κ, positive with the wheels turned left.
    pub curvature: f64,
    /// dκ/ds (σ).
    pub curvature_rate: f64,
    /// Which way the vehicle rolls.
    pub gear: Gear,
    /// Seconds since the start.
    pub t: f64,
    /// Metres per second; never negative.
    pub speed: f64,
}

impl Path {
    /// The path as rows at most `step` metres apart, evenly spaced from one stop to the next.
    ///
    /// A stop is two rows with the same `s`, apart in time by as long as the wheel takes to turn.
    /// A path on which nothing moves is one row.
    ///
    /// # Errors
    ///
    /// If `step` is under a micrometre or not a number, or would give over two million rows.
    pub fn sample(&self, step: f64) -> Result<Vec<Sample>, Error> {
        require_within("step", step, 1e-6..=1e9)?;
        let legs = self.legs();
        let rows: f64 = legs.iter().map(|leg| intervals(leg, step) + 1.0).sum();
        if rows > MAX_ROWS {
            let enough = libm::exp10(libm::log10(1.01 * self.length() / MAX_ROWS).ceil());
            let message = format!(
                "{step} m gives {rows} rows, and the most is {MAX_ROWS}; \
                 use a longer step, such as {enough}"
            );
            return Err(Error::invalid("step", message));
        }
        let (frame, mut samples) = (self.origin().frame(), Vec::with_capacity(rows as usize));
        let (mut driven, mut clock) = (0.0, 0.0);
        for (index, leg) in legs.iter().enumerate() {
            let count = intervals(leg, step);
            samples.extend((0..=count as u32).map(|row| {
                let distance = leg.length * (f64::from(row) / count.max(1.0));
                let (state, (time, speed)) = (leg.at(distance), leg.profile.at(distance));
                let position = frame * state.pose.position();
                Sample {
                    s: driven + distance,
                    x: position.x,
                    y: position.y,
                    heading: wrap(self.origin().heading + state.pose.heading),
                    curvature: state.curvature,
                    curvature_rate: state.rate,
                    gear: leg.gear,
                    t: clock + time,
                    speed,
                }
            }));
            driven += leg.length;
            clock += leg.profile.duration();
            clock +=
                legs.get(index + 1).map_or(0.0, |next| leg.steering_time(next, self.vehicle()));
        }
        Ok(samples)
    }
}

/// At least two if the leg moves, so that some row shows a speed.
fn intervals(leg: &Leg, step: f64) -> f64 {
    if leg.length > 0.0 { (leg.length / step).ceil().max(2.0) } else { 0.0 }
}

//! A path as rows that a controller can follow.

use super::leg::Leg;
use super::sample::Sample;
use super::timed_leg::TimedLeg;
use crate::error::{Error, require_within};
use crate::geometry::Pose;

/// About 160 MB of samples, and as much again as text.
const MAX_ROWS: f64 = 2e6;

pub(super) fn rows(origin: Pose, legs: &[TimedLeg], step: f64) -> Result<Vec<Sample>, Error> {
    require_within("step", step, 1e-6..=1e9)?;
    let rows: f64 = legs.iter().map(|timed| intervals(&timed.leg, step) + 1.0).sum();
    if rows > MAX_ROWS {
        let length: f64 = legs.iter().map(|timed| timed.leg.length).sum();
        let enough = libm::exp10(libm::log10(1.01 * length / MAX_ROWS).ceil());
        let message = format!(
            "{step} m gives {rows} rows, and the most is {MAX_ROWS}; \
             use a longer step, such as {enough}"
        );
        return Err(Error::invalid("step", message));
    }
    let mut samples = Vec::with_capacity(rows as usize);
    for timed in legs {
        let count = intervals(&timed.leg, step);
        samples.extend((0..=count as u32).map(|row| {
            let distance = timed.leg.length * (f64::from(row) / count.max(1.0));
            timed.sample(origin, timed.pace_at(distance))
        }));
    }
    Ok(samples)
}

/// At least two if the leg moves, so that some row shows a speed.
fn intervals(leg: &Leg, step: f64) -> f64 {
    if leg.length > 0.0 { (leg.length / step).ceil().max(2.0) } else { 0.0 }
}

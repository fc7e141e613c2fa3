//! A path in time: where the vehicle is at any moment, and the series that the plots show.

use wasm_bindgen::prelude::*;

use crate::geometry::wrap;
use crate::trajectory::Sample;

/// One entry for each sample. Speed is negative in reverse.
#[wasm_bindgen(getter_with_clone)]
pub struct Series {
    pub s: Vec<f64>,
    pub t: Vec<f64>,
    pub curvature: Vec<f64>,
    pub rate: Vec<f64>,
    pub speed: Vec<f64>,
}

impl Series {
    pub fn of(samples: &[Sample]) -> Self {
        let column = |value: fn(&Sample) -> f64| samples.iter().map(value).collect();
        Self {
            s: column(|it| it.s),
            t: column(|it| it.t),
            curvature: column(|it| it.curvature),
            rate: column(|it| it.curvature_rate),
            speed: column(|it| it.speed * it.gear.sign()),
        }
    }
}

/// The state at `time`, between the samples around it. At a stop, only the wheel moves.
pub fn moment(samples: &[Sample], time: f64) -> Option<Sample> {
    let next = samples.partition_point(|sample| sample.t <= time);
    let (Some(a), Some(b)) = (samples.get(next.saturating_sub(1)), samples.get(next)) else {
        return samples.last().copied();
    };
    let part = if b.t > a.t { (time - a.t) / (b.t - a.t) } else { 0.0 };
    let mix = |from: f64, to: f64| from + (to - from) * part;
    Some(Sample {
        s: mix(a.s, b.s),
        x: mix(a.x, b.x),
        y: mix(a.y, b.y),
        heading: mix(a.heading, a.heading + wrap(b.heading - a.heading)),
        curvature: mix(a.curvature, b.curvature),
        curvature_rate: mix(a.curvature_rate, b.curvature_rate),
        speed: mix(a.speed, b.speed),
        t: time,
        ..*a
    })
}

//! A path as the series that the plots show.

use wasm_bindgen::prelude::*;

use super::layers::Drawing;
use crate::trajectory::Sample;

/// One entry for each sample. Speed is negative in reverse.
#[wasm_bindgen(getter_with_clone)]
pub struct Series {
    pub s: Vec<f64>,
    pub t: Vec<f64>,
    pub curvature: Vec<f64>,
    pub rate: Vec<f64>,
    pub speed: Vec<f64>,
    /// Four numbers for each box that traffic blocks: two times, and two distances.
    pub blocked: Vec<f64>,
}

impl Series {
    pub fn of(Drawing { samples, blocked, .. }: &Drawing) -> Self {
        let column = |value: fn(&Sample) -> f64| samples.iter().map(value).collect();
        Self {
            s: column(|it| it.s),
            t: column(|it| it.t),
            curvature: column(|it| it.curvature),
            rate: column(|it| it.curvature_rate),
            speed: column(|it| it.speed * it.gear.sign()),
            blocked: blocked.as_flattened().to_vec(),
        }
    }
}

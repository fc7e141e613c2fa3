//! Figures of comfort.

use serde::Serialize;

use super::leg::Leg;
use super::timed_leg::TimedLeg;
use crate::curve::{Gear, Motion};
use crate::geometry::wrap;

/// Jerk is read from headings this far apart, which gives a jump of the wheel a finite cost.
const JERK_STEP: f64 = 0.1;
/// The paper gives no spacing for its first smoothness cost; its figures imply this one.
const SMOOTHNESS_STEP: f64 = 1.0;
/// The points of a piece at which lateral acceleration is read, less one.
const LATERAL_INTERVALS: u32 = 32;

/// How comfortable a path is. Lower is better throughout.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(serde::Deserialize, tsify::Tsify))]
#[non_exhaustive]
pub struct Figures {
    /// Metres driven in reverse.
    pub reverse_length: f64,
    /// The paper's IS jerk: ∫(σ² + κ⁴) ds, the squared jerk at 1 m/s, from headings 0.1 m apart.
    pub squared_jerk: f64,
    /// The paper's first smoothness cost: Σ|Δxᵢ₊₁ − Δxᵢ|² over points 1 m apart.
    pub smoothness_cost: f64,
    /// The paper's second smoothness cost: ∫κ² ds.
    pub squared_curvature: f64,
    /// The greatest |κ| while rolling, in 1/m.
    pub peak_curvature: f64,
    /// The greatest v²|κ|, in m/s².
    pub peak_lateral_accel: f64,
    /// Seconds from start to goal, with the time spent at stops.
    pub duration: f64,
}

impl Figures {
    pub(super) fn of(legs: &[TimedLeg], motions: &[Motion]) -> Self {
        let mut figures = Self::default();
        for timed in legs.iter().filter(|timed| timed.leg.length > 0.0) {
            let leg = &timed.leg;
            if leg.gear == Gear::Reverse {
                figures.reverse_length += leg.length;
            }
            figures.squared_jerk += squared_jerk(leg);
            figures.smoothness_cost += smoothness_cost(leg);
            for (from, piece) in leg.pieces() {
                if piece.curvature == 0.0 && piece.accel == 0.0 && piece.rate == 0.0 {
                    continue;
                }
                for index in 0..=LATERAL_INTERVALS {
                    let s = piece.length * f64::from(index) / f64::from(LATERAL_INTERVALS);
                    let (curvature, speed) =
                        (piece.curvature_at(s).abs(), timed.pace_at(from + s).speed);
                    figures.peak_curvature = figures.peak_curvature.max(curvature);
                    figures.peak_lateral_accel =
                        figures.peak_lateral_accel.max(speed * speed * curvature);
                }
            }
        }
        figures.duration = legs.last().map_or(0.0, TimedLeg::arrival);
        let bending = motions.iter().map(|motion| motion.shape.bending());
        figures.squared_curvature = bending.map(|bending| bending.squared_curvature).sum();
        figures
    }
}

/// Distances `step` apart, short of the leg's end.
fn stations(leg: &Leg, step: f64) -> impl Iterator<Item = f64> {
    (0..(leg.length / step).ceil() as u32).map(move |index| f64::from(index) * step)
}

fn squared_jerk(leg: &Leg) -> f64 {
    let headings: Vec<f64> = stations(leg, JERK_STEP).map(|s| leg.at(s).pose.heading).collect();
    let curvatures: Vec<f64> =
        headings.windows(2).map(|pair| wrap(pair[1] - pair[0]) / JERK_STEP).collect();
    let rates = curvatures.windows(2).map(|pair| (pair[1] - pair[0]) / JERK_STEP);
    let terms = rates.chain(curvatures.iter().map(|curvature| curvature * curvature));
    terms.map(|term| term * term * JERK_STEP).sum()
}

fn smoothness_cost(leg: &Leg) -> f64 {
    let points: Vec<_> =
        stations(leg, SMOOTHNESS_STEP).map(|s| leg.at(s).pose.position()).collect();
    points.windows(3).map(|run| ((run[2] - run[1]) - (run[1] - run[0])).norm_squared()).sum()
}

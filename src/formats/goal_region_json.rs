//! A scene's goal regions.

use serde::{Deserialize, Serialize};

use super::json::{Number, Numbers, Points};
use crate::scene::GoalRegion;

/// What a file has for an interval with no upper end.
const ENDLESS: f64 = 1e9;

#[derive(Serialize, Deserialize)]
pub(super) struct GoalRegionFile {
    #[serde(skip_serializing_if = "Option::is_none")]
    polygon: Option<Points>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ahead: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<Numbers<2>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_step: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    speed: Option<Numbers<2>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    heading: Option<Numbers<2>>,
}

impl From<GoalRegionFile> for GoalRegion {
    fn from(file: GoalRegionFile) -> Self {
        let interval = |given: Option<Numbers<2>>| {
            let [low, high] = given.map_or([0.0, ENDLESS], |it| it.0);
            [low, if high == ENDLESS { f64::INFINITY } else { high }]
        };
        Self {
            polygon: file.polygon.map(Into::into).unwrap_or_default(),
            ahead: file.ahead.map_or(0.0, f64::from),
            time: interval(file.time),
            time_step: file.time_step.map(f64::from),
            speed: interval(file.speed),
            heading: file.heading.map(|it| it.0),
        }
    }
}

impl From<&GoalRegion> for GoalRegionFile {
    fn from(region: &GoalRegion) -> Self {
        let interval = |[low, high]: [f64; 2]| {
            (low > 0.0 || high.is_finite()).then_some(Numbers([low, high.min(ENDLESS)]))
        };
        Self {
            polygon: (!region.polygon.is_empty()).then(|| region.polygon[..].into()),
            ahead: (region.ahead != 0.0).then_some(Number(region.ahead)),
            time: interval(region.time),
            time_step: region.time_step.map(Number),
            speed: interval(region.speed),
            heading: region.heading.map(Numbers),
        }
    }
}

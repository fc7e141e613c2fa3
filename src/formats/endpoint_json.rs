//! A scene's start, goals and via points.

use serde::{Deserialize, Serialize};

use super::json::{Direction, Number};
use super::keys::Keyed;
use crate::curve::Gear;
use crate::geometry::Pose;
use crate::scene::{Endpoint, Tolerance, Via};

#[derive(Serialize, Deserialize)]
pub(super) struct EndFile {
    x: Number,
    y: Number,
    heading: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    curvature: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    speed: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    direction: Option<Direction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    accel: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    curvature_rate: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tolerance: Option<Keyed<ToleranceFile>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    allow_inside_margin: Option<bool>,
    /// The unused `s` and `t` of a path's row, which are accepted so that a row is a valid start.
    #[serde(rename = "s", skip_serializing)]
    _distance: Option<Number>,
    #[serde(rename = "t", skip_serializing)]
    _time: Option<Number>,
    /// How a row spells `direction` in JavaScript.
    #[serde(skip_serializing)]
    gear: Option<Gear>,
}

impl EndFile {
    pub fn needs_version_2(&self) -> bool {
        self.direction.is_some()
            || self.accel.is_some()
            || self.curvature_rate.is_some()
            || self.tolerance.is_some()
            || self.allow_inside_margin.is_some()
    }
}

impl From<EndFile> for Endpoint {
    fn from(end: EndFile) -> Self {
        Self {
            pose: Pose::new(end.x.0, end.y.0, end.heading.0),
            curvature: end.curvature.map(f64::from),
            speed: end.speed.map(f64::from),
            direction: end.direction.map(|direction| direction.0).or(end.gear),
            accel: end.accel.map(f64::from),
            curvature_rate: end.curvature_rate.map(f64::from),
            tolerance: end.tolerance.map(|it| it.0.into()).unwrap_or_default(),
            allow_inside_margin: end.allow_inside_margin.unwrap_or(false),
        }
    }
}

impl From<Endpoint> for EndFile {
    fn from(end: Endpoint) -> Self {
        Self {
            x: Number(end.pose.x),
            y: Number(end.pose.y),
            heading: Number(end.pose.heading),
            curvature: end.curvature.map(Number),
            speed: end.speed.map(Number),
            direction: end.direction.map(Direction),
            accel: end.accel.map(Number),
            curvature_rate: end.curvature_rate.map(Number),
            tolerance: ToleranceFile::of(end.tolerance),
            allow_inside_margin: end.allow_inside_margin.then_some(true),
            _distance: None,
            _time: None,
            gear: None,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct ViaFile {
    x: Number,
    y: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    heading: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tolerance: Option<Keyed<ToleranceFile>>,
}

impl From<ViaFile> for Via {
    fn from(via: ViaFile) -> Self {
        let tolerance = via.tolerance.map(|it| it.0.into()).unwrap_or_default();
        Self { x: via.x.0, y: via.y.0, heading: via.heading.map(f64::from), tolerance }
    }
}

impl From<Via> for ViaFile {
    fn from(via: Via) -> Self {
        let (heading, tolerance) = (via.heading.map(Number), ToleranceFile::of(via.tolerance));
        Self { x: Number(via.x), y: Number(via.y), heading, tolerance }
    }
}

#[derive(Serialize, Deserialize)]
struct ToleranceFile {
    position: Option<Number>,
    heading: Option<Number>,
}

impl ToleranceFile {
    fn of(tolerance: Tolerance) -> Option<Keyed<Self>> {
        let [position, heading] = [tolerance.position, tolerance.heading].map(Number).map(Some);
        (tolerance != Tolerance::default()).then_some(Keyed(Self { position, heading }))
    }
}

impl From<ToleranceFile> for Tolerance {
    fn from(file: ToleranceFile) -> Self {
        let [position, heading] = [file.position, file.heading].map(|it| it.map_or(0.0, f64::from));
        Self { position, heading }
    }
}

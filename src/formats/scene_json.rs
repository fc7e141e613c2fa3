//! The scene file.

use serde::Deserialize;
use serde_json::Value;

use super::import::Site;
use super::json::{self, Number, Numbers};
use super::keys::Keyed;
use super::vehicle_json::VehicleFile;
use super::{Import, text};
use crate::error::Error;
use crate::geometry::Pose;
use crate::scene::{Bounds, Endpoint, Obstacle, Scene};

#[derive(Deserialize)]
pub(super) struct SceneFile {
    version: Option<Number>,
    name: Option<String>,
    pub vehicle: Option<Keyed<VehicleFile>>,
    bounds: Option<Numbers<4>>,
    start: Option<Keyed<EndFile>>,
    goal: Option<Keyed<EndFile>>,
    #[serde(default)]
    obstacles: Vec<Keyed<ObstacleFile>>,
}

#[derive(Deserialize)]
struct EndFile {
    x: Number,
    y: Number,
    heading: Number,
    curvature: Option<Number>,
    speed: Option<Number>,
}

#[derive(Deserialize)]
#[serde(try_from = "Outlines")]
struct ObstacleFile(Obstacle);

#[derive(Deserialize)]
struct Outlines {
    polygon: Option<Vec<Numbers<2>>>,
    polyline: Option<Vec<Numbers<2>>>,
}

impl TryFrom<Outlines> for ObstacleFile {
    type Error = &'static str;

    fn try_from(outlines: Outlines) -> Result<Self, Self::Error> {
        let points = |points: Vec<Numbers<2>>| points.iter().map(|point| point.0).collect();
        match (outlines.polygon, outlines.polyline) {
            (Some(corners), None) => Ok(Self(Obstacle::Polygon(points(corners)))),
            (None, Some(corners)) => Ok(Self(Obstacle::Polyline(points(corners)))),
            _ => Err("give exactly one of polygon and polyline"),
        }
    }
}

impl SceneFile {
    pub fn parse(text: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<Number>,
        }
        let file = json::read::<Self>("scene", text);
        // A newer file may well have keys unknown here, and then its version is the real cause.
        json::require_version(match &file {
            Ok(file) => file.version,
            Err(_) => serde_json::from_str(text).ok().and_then(|file: Versioned| file.version),
        })?;
        file
    }

    pub fn site(self) -> Result<Site, Error> {
        let Some(Numbers([x_min, y_min, x_max, y_max])) = self.bounds else {
            return Err(Error::invalid("bounds", "missing; give [x_min, y_min, x_max, y_max]"));
        };
        let endpoint = |Keyed(end): Keyed<EndFile>| Endpoint {
            pose: Pose::new(end.x.0, end.y.0, end.heading.0),
            curvature: end.curvature.map(|number| number.0),
            speed: end.speed.map(|number| number.0),
        };
        Ok(Site {
            name: self.name.unwrap_or_default(),
            vehicle: self.vehicle.map(|vehicle| vehicle.0.vehicle()).transpose()?,
            bounds: Bounds { min: [x_min, y_min], max: [x_max, y_max] },
            start: self.start.map(endpoint),
            goal: self.goal.map(endpoint),
            obstacles: self.obstacles.into_iter().map(|Keyed(obstacle)| obstacle.0).collect(),
        })
    }
}

impl Scene {
    /// Reads a scene file. [`Import`] reads ROS maps and TPCAP cases as well.
    ///
    /// # Errors
    ///
    /// If the file is malformed, or a value is missing or out of range.
    pub fn from_json(bytes: &[u8]) -> Result<Self, Error> {
        Import::default().complete(SceneFile::parse(&text::decode(bytes)?)?.site()?)
    }

    /// The scene as a file that reads back exactly, with one obstacle to a line.
    pub fn to_json(&self) -> String {
        let end = |end: Endpoint| {
            json::object(&[
                ("x", Some(end.pose.x)),
                ("y", Some(end.pose.y)),
                ("heading", Some(end.pose.heading)),
                ("curvature", end.curvature),
                ("speed", end.speed),
            ])
        };
        let obstacles: Vec<_> = self.obstacles.iter().map(obstacle_line).collect();
        let members = [
            "\"version\": 1".to_owned(),
            format!("\"name\": {}", Value::from(self.name.as_str())),
            format!("\"vehicle\": {}", self.vehicle.to_json()),
            format!("\"bounds\": {}", Value::from([self.bounds.min, self.bounds.max].concat())),
            format!("\"start\": {}", end(self.start)),
            format!("\"goal\": {}", end(self.goal)),
            format!("\"obstacles\": [{}\n  ]", obstacles.join(",")),
        ];
        format!("{{\n  {}\n}}\n", members.join(",\n  "))
    }
}

fn obstacle_line(obstacle: &Obstacle) -> String {
    let kind = match obstacle {
        Obstacle::Polygon(_) => "polygon",
        Obstacle::Polyline(_) => "polyline",
    };
    let points = serde_json::to_string(obstacle.points()).expect("numbers always serialize");
    format!("\n    {{\"{kind}\": {points}}}")
}

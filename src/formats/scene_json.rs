//! The scene file.

use serde::{Deserialize, Serialize};

use super::endpoint_json::{EndFile, ViaFile};
use super::goal_region_json::GoalRegionFile;
use super::json::{self, Number, Numbers, Points, TrackRow, Whole};
use super::keys::Keyed;
use super::site::Site;
use super::vehicle_json::VehicleFile;
use super::{json_layout, text};
use crate::error::Error;
use crate::scene::{Bounds, MovingObstacle, Obstacle, Scene, TimedPose, Zone};

#[derive(Serialize, Deserialize)]
pub(super) struct SceneFile {
    version: Option<Whole>,
    name: Option<String>,
    pub vehicle: Option<Keyed<VehicleFile>>,
    bounds: Option<Numbers<4>>,
    start: Option<Keyed<EndFile>>,
    goal: Option<Keyed<EndFile>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    other_goals: Option<Vec<Keyed<EndFile>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    via: Option<Vec<Keyed<ViaFile>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    route: Option<Points>,
    #[serde(skip_serializing_if = "Option::is_none")]
    goal_regions: Option<Vec<Keyed<GoalRegionFile>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cruise_speed: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    zones: Option<Vec<Keyed<ZoneFile>>>,
    #[serde(default)]
    obstacles: Vec<Keyed<ObstacleFile>>,
}

#[derive(Serialize, Deserialize)]
struct ZoneFile {
    polygon: Points,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_speed: Option<Number>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "Outlines", into = "Outlines")]
struct ObstacleFile(Obstacle);

#[derive(Default, Serialize, Deserialize)]
struct Outlines {
    #[serde(skip_serializing_if = "Option::is_none")]
    polygon: Option<Points>,
    #[serde(skip_serializing_if = "Option::is_none")]
    polyline: Option<Points>,
    #[serde(skip_serializing_if = "Option::is_none")]
    track: Option<Vec<TrackRow>>,
}

impl TryFrom<Outlines> for ObstacleFile {
    type Error = &'static str;

    fn try_from(Outlines { polygon, polyline, track }: Outlines) -> Result<Self, Self::Error> {
        Ok(Self(match (polygon, polyline, track) {
            (Some(corners), None, None) => Obstacle::Polygon(corners.into()),
            (None, Some(corners), None) => Obstacle::Polyline(corners.into()),
            (Some(corners), None, Some(rows)) => {
                Obstacle::Moving(MovingObstacle::new(corners.into(), rows.iter().map(|row| row.0)))
            }
            (None, Some(_), Some(_)) => return Err("only a polygon has a track; give one"),
            _ => return Err("give exactly one of polygon and polyline"),
        }))
    }
}

impl From<ObstacleFile> for Outlines {
    fn from(ObstacleFile(obstacle): ObstacleFile) -> Self {
        let row = |&TimedPose { t, pose }: &TimedPose| Numbers([t, pose.x, pose.y, pose.heading]);
        let track = obstacle.as_moving().map(|moving| moving.track.iter().map(row).collect());
        let points = Some(obstacle.points().into());
        match obstacle {
            Obstacle::Polyline(_) => Self { polyline: points, ..Self::default() },
            _ => Self { polygon: points, polyline: None, track },
        }
    }
}

impl SceneFile {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let file = json::read::<Self>("scene", text);
        // A newer file may well have keys unknown here, and then its version is the real cause.
        let version = match &file {
            Ok(file) => file.version,
            Err(_) => json::claimed_version(text),
        };
        json::require_version(version, json::SCENE_VERSION)?;
        file
    }

    pub fn site(self) -> Result<Site, Error> {
        let Some(Numbers([x_min, y_min, x_max, y_max])) = self.bounds else {
            return Err(Error::invalid("bounds", "missing; give [x_min, y_min, x_max, y_max]"));
        };
        let zone = |Keyed(zone): Keyed<ZoneFile>| Zone {
            polygon: zone.polygon.into(),
            cost: zone.cost.map_or(1.0, f64::from),
            max_speed: zone.max_speed.map(f64::from),
        };
        if self.route.as_ref().is_some_and(|route| route.0.is_empty()) {
            return Err(Error::invalid("route", "give at least 2 points, or leave it out"));
        }
        let bounds = Bounds { min: [x_min, y_min], max: [x_max, y_max] };
        let obstacles = self.obstacles.into_iter().map(|Keyed(obstacle)| obstacle.0).collect();
        let rest = Scene {
            name: self.name.unwrap_or_default(),
            other_goals: self.other_goals.into_iter().flatten().map(|end| end.0.into()).collect(),
            via: self.via.into_iter().flatten().map(|via| via.0.into()).collect(),
            route: self.route.map(Into::into).unwrap_or_default(),
            goal_regions: self.goal_regions.into_iter().flatten().map(|it| it.0.into()).collect(),
            cruise_speed: self.cruise_speed.map(f64::from),
            zones: self.zones.into_iter().flatten().map(zone).collect(),
            ..Site::new(bounds, obstacles).rest
        };
        Ok(Site {
            vehicle: self.vehicle.map(|vehicle| vehicle.0.vehicle()).transpose()?,
            start: self.start.map(|end| end.0.into()),
            goal: self.goal.map(|end| end.0.into()),
            rest,
        })
    }

    fn of(scene: &Scene) -> Self {
        fn list<T, F>(items: &[T], file: impl Fn(&T) -> F) -> Option<Vec<Keyed<F>>> {
            (!items.is_empty()).then(|| items.iter().map(file).map(Keyed).collect())
        }
        let Bounds { min: [x_min, y_min], max: [x_max, y_max] } = scene.bounds;
        Self {
            version: Some(Whole(Number(if needs_version_2(scene) { 2.0 } else { 1.0 }))),
            name: Some(scene.name.clone()),
            vehicle: Some(Keyed(VehicleFile::of(&scene.vehicle))),
            bounds: Some(Numbers([x_min, y_min, x_max, y_max])),
            start: Some(Keyed(scene.start.into())),
            goal: Some(Keyed(scene.goal.into())),
            other_goals: list(&scene.other_goals, |&goal| goal.into()),
            via: list(&scene.via, |&via| via.into()),
            route: (!scene.route.is_empty()).then(|| scene.route[..].into()),
            goal_regions: list(&scene.goal_regions, |region| region.into()),
            cruise_speed: scene.cruise_speed.map(Number),
            zones: list(&scene.zones, |zone| ZoneFile {
                polygon: zone.polygon[..].into(),
                cost: (zone.cost != 1.0).then_some(Number(zone.cost)),
                max_speed: zone.max_speed.map(Number),
            }),
            obstacles: list(&scene.obstacles, |it| ObstacleFile(it.clone())).unwrap_or_default(),
        }
    }
}

/// Readers for values that a scene has under a key. Errors name them as they would in a scene.
#[cfg(any(feature = "python", all(target_arch = "wasm32", feature = "javascript")))]
pub(crate) struct SceneParts;

#[cfg(any(feature = "python", all(target_arch = "wasm32", feature = "javascript")))]
impl SceneParts {
    pub fn start(text: &str) -> Result<crate::scene::Endpoint, Error> {
        let start = SceneFile::parse(&format!("{{\"start\": {text}}}"))?.start;
        start
            .map(|end| end.0.into())
            .ok_or_else(|| Error::invalid("start", "missing; give an object"))
    }

    #[cfg(target_arch = "wasm32")]
    pub fn obstacles(text: &str) -> Result<Vec<Obstacle>, Error> {
        let obstacles = SceneFile::parse(&format!("{{\"obstacles\": {text}}}"))?.obstacles;
        Ok(obstacles.into_iter().map(|Keyed(obstacle)| obstacle.0).collect())
    }
}

fn needs_version_2(scene: &Scene) -> bool {
    let lists = [scene.other_goals.len(), scene.via.len(), scene.route.len(), scene.zones.len()];
    lists != [0; 4]
        || scene.cruise_speed.is_some()
        || scene.moving_obstacles().next().is_some()
        || VehicleFile::of(&scene.vehicle).needs_version_2()
        || [scene.start, scene.goal].into_iter().any(|end| EndFile::from(end).needs_version_2())
        // Version 1 refuses a road that starts at rest.
        || scene.is_road() && !scene.start.is_rolling()
}

impl Scene {
    /// Reads a scene file. [`Import`](crate::Import) reads ROS maps and TPCAP cases as well.
    ///
    /// # Errors
    ///
    /// If the file is malformed, or a value is missing or out of range.
    pub fn from_json(bytes: &[u8]) -> Result<Self, Error> {
        SceneFile::parse(&text::decode(bytes)?)?.site()?.into_scene()
    }

    /// The scene as a file that reads back exactly, with one obstacle to a line, in the lowest
    /// version of the format that holds it.
    pub fn to_json(&self) -> String {
        json_layout::document(&SceneFile::of(self))
    }
}

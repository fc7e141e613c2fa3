//! One way in for every file that describes a place to plan in.

use super::ros_map::RosMap;
use super::scene_json::SceneFile;
use super::{FileKind, kind, text, tpcap};
use crate::error::Error;
use crate::geometry::Pose;
use crate::scene::{Bounds, Endpoint, Obstacle, Scene, Via, Zone};
use crate::vehicle::Vehicle;

/// Turns a scene file, a ROS map or a TPCAP case into a [`Scene`].
///
/// What is set here replaces what the file says. A map needs a start, a goal and a vehicle.
///
/// ```
/// use lattice_planner::{Import, Pose, Vehicle};
///
/// let mut import = Import::default();
/// import.start = Some(Pose::new(5.0, 5.0, 0.0));
/// import.goal = Some(Pose::new(25.0, 5.0, 0.0));
/// import.vehicle = Some(Vehicle::default());
///
/// let yaml = b"image: yard.pgm\nresolution: 10\norigin: [0, 0, 0]";
/// let image = b"P2 3 2 255  255 0 255  255 255 255";
/// let scene = import.read("yard.yaml", yaml, |_name| Ok(image.to_vec()))?.scene;
/// assert_eq!(scene.bounds.max, [30.0, 20.0]);
/// assert_eq!(scene.obstacles.len(), 1);
/// # Ok::<(), lattice_planner::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Import {
    /// The start's pose. Its curvature and speed stay as in the file.
    pub start: Option<Pose>,
    /// The goal's pose, likewise.
    pub goal: Option<Pose>,
    /// What drives.
    pub vehicle: Option<Vehicle>,
    /// Whether a map's unknown cells may be driven on.
    pub allow_unknown: bool,
}

/// A scene, and what its reader found doubtful.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Imported {
    /// Valid, though its ends may be blocked.
    pub scene: Scene,
    /// Sentences to show to the user. They include [`Scene::warnings`].
    pub warnings: Vec<String>,
}

/// As much of a scene as a file gives.
pub(super) struct Site {
    pub name: String,
    pub vehicle: Option<Vehicle>,
    pub bounds: Bounds,
    pub start: Option<Endpoint>,
    pub goal: Option<Endpoint>,
    pub obstacles: Vec<Obstacle>,
    pub other_goals: Vec<Endpoint>,
    pub via: Vec<Via>,
    pub zones: Vec<Zone>,
    pub route: Vec<[f64; 2]>,
}

impl Import {
    /// Reads the file called `name`, whose kind is told by [`FileKind::of`].
    ///
    /// For a map, `image` is called with the image's path as the YAML gives it. It returns that
    /// file's bytes, or the reason why it cannot.
    ///
    /// # Errors
    ///
    /// If a file is malformed or of another kind, or a value is missing or out of range.
    pub fn read(
        &self,
        name: &str,
        bytes: &[u8],
        image: impl FnOnce(&str) -> Result<Vec<u8>, String>,
    ) -> Result<Imported, Error> {
        let mut warnings = Vec::new();
        let site = self.site(name, bytes, image, &mut warnings);
        let site = site.map_err(|error| kind::only_written(bytes).map_or(error, not_a_place))?;
        let scene = self.complete(site)?;
        if !scene.name.is_ascii() && text::is_legacy(bytes) {
            let name = text::quoted(&scene.name);
            warnings.push(format!(
                "name: the file is not UTF-8, so it is read as Windows-1252; \
                 if {name} is wrong, save the file as UTF-8"
            ));
        }
        warnings.extend(scene.warnings());
        Ok(Imported { scene, warnings })
    }

    fn site(
        &self,
        name: &str,
        bytes: &[u8],
        image: impl FnOnce(&str) -> Result<Vec<u8>, String>,
        warnings: &mut Vec<String>,
    ) -> Result<Site, Error> {
        let file_name = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let stem = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem).to_owned();
        match FileKind::of(name, bytes) {
            FileKind::Scene => SceneFile::parse(&text::decode(bytes)?)?.site(),
            FileKind::Tpcap => tpcap::read(&text::decode(bytes)?).map(|site| site.named(stem)),
            FileKind::Map => {
                let map = RosMap::parse(&text::decode(bytes)?, warnings)?;
                let pixels = image(&map.image).map_err(|why| Error::invalid("image", why))?;
                map.site(&pixels, self.allow_unknown, warnings).map(|site| site.named(stem))
            }
            FileKind::MapImage => Err(Error::invalid(
                "file",
                "this is a map's image, which has no scale; give its YAML file",
            )),
            FileKind::Vehicle => Err(not_a_place("a vehicle")),
            FileKind::ControlSet => Err(not_a_place("a control set")),
            FileKind::Spec => Err(not_a_place("a control set's spec")),
        }
    }

    pub(super) fn complete(&self, site: Site) -> Result<Scene, Error> {
        let end = |pose: Option<Pose>, own: Option<Endpoint>| match pose {
            Some(pose) => Some(Endpoint { pose, ..own.unwrap_or(pose.into()) }),
            None => own,
        };
        let (start, goal) = (end(self.start, site.start), end(self.goal, site.goal));
        let vehicle = self.vehicle.or(site.vehicle);
        let (Some(start), Some(goal), Some(vehicle)) = (start, goal, vehicle) else {
            let parts = [
                ("start", start.is_none()),
                ("goal", goal.is_none()),
                ("vehicle", vehicle.is_none()),
            ];
            let missing: Vec<_> = parts.iter().filter(|part| part.1).map(|part| part.0).collect();
            return Err(Error::Missing { fields: missing });
        };
        let Site { name, bounds, obstacles, other_goals, via, zones, route, .. } = site;
        let scene =
            Scene { name, vehicle, bounds, start, goal, obstacles, other_goals, via, zones, route };
        scene.validate()?;
        Ok(scene)
    }
}

fn not_a_place(what: &str) -> Error {
    Error::invalid("file", format!("this is {what}, not a scene, a map or a TPCAP case"))
}

impl Site {
    /// Bounds and obstacles alone.
    pub fn new(bounds: Bounds, obstacles: Vec<Obstacle>) -> Self {
        Self {
            name: String::new(),
            vehicle: None,
            bounds,
            start: None,
            goal: None,
            obstacles,
            other_goals: Vec::new(),
            via: Vec::new(),
            zones: Vec::new(),
            route: Vec::new(),
        }
    }

    fn named(self, name: String) -> Self {
        Self { name, ..self }
    }
}

//! One way in for every file that describes a place to plan in.

use super::commonroad_solution::CommonRoadProblem;
use super::ros_map::OccupancyGrid;
use super::scene_json::SceneFile;
use super::site::Site;
use super::{FileKind, foreign, text, tpcap};
use crate::error::Error;
use crate::geometry::Pose;
use crate::scene::{End, Endpoint, Scene};
use crate::vehicle::Vehicle;

/// Turns a scene file, a ROS map, a TPCAP case or a CommonRoad scenario into a [`Scene`].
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
    /// The goal's pose. Its curvature and speed stay as in the file.
    pub goal: Option<Pose>,
    /// The vehicle, in place of the file's.
    pub vehicle: Option<Vehicle>,
    /// Whether a map's unknown cells may be driven on.
    pub allow_unknown: bool,
    /// A mask to lay over the scene, as Nav2's keepout filter does: its occupied cells are
    /// obstacles, its partly occupied ones cost more, and its unknown ones change nothing.
    pub keepout: Option<OccupancyGrid>,
}

/// A scene, and what its reader found doubtful.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Imported {
    /// The scene, which is valid, though its ends may be blocked.
    pub scene: Scene,
    /// Sentences to show to the user. They include [`Scene::warnings`].
    pub warnings: Vec<String>,
    /// The ends that a map's unknown cells block, and that [`Import::allow_unknown`] might free.
    pub ends_on_unknown: Vec<End>,
    /// What writes the solution, if the file is a CommonRoad scenario.
    pub commonroad: Option<CommonRoadProblem>,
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
        let imported = self.read_known(name, bytes, image);
        imported.map_err(|error| match foreign::identify(bytes) {
            Some((what, remedy)) => not_a_place(what, &format!("; {remedy}")),
            None => error,
        })
    }

    /// The scene on a grid that is already in memory. It needs a start, a goal and a vehicle.
    ///
    /// # Errors
    ///
    /// If one of those is missing or out of range, or the grid makes too many obstacles.
    pub fn read_grid(&self, grid: &OccupancyGrid) -> Result<Imported, Error> {
        let (bounds, beyond) = grid.enclosure();
        let mut obstacles = grid.obstacles(self.allow_unknown)?;
        obstacles.extend(beyond);
        let mut site = Site::new(bounds, obstacles);
        site.rest.zones = grid.zones()?;
        let mut imported = self.imported(site, grid.warnings().to_vec())?;
        let Scene { vehicle, start, goal, .. } = &imported.scene;
        for (end, pose) in [(End::Start, start.pose), (End::Goal, goal.pose)] {
            if !self.allow_unknown && grid.meets_unknown(vehicle, pose) {
                imported.ends_on_unknown.push(end);
            }
        }
        Ok(imported)
    }

    fn read_known(
        &self,
        name: &str,
        bytes: &[u8],
        image: impl FnOnce(&str) -> Result<Vec<u8>, String>,
    ) -> Result<Imported, Error> {
        let file_name = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let stem = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem).to_owned();
        let site = match FileKind::of(name, bytes) {
            FileKind::Scene => SceneFile::parse(&text::decode(bytes)?)?.site(),
            FileKind::Tpcap => tpcap::read(&text::decode(bytes)?)
                .map(|site| Site { rest: Scene { name: stem, ..site.rest }, ..site }),
            FileKind::Map => {
                let mut imported = self.read_grid(&OccupancyGrid::from_yaml(bytes, image)?)?;
                imported.scene.name = stem;
                return Ok(imported);
            }
            #[cfg(feature = "commonroad")]
            FileKind::CommonRoad => return self.read_commonroad(bytes),
            #[cfg(not(feature = "commonroad"))]
            FileKind::CommonRoad => Err(Error::invalid(
                "file",
                "this build reads no CommonRoad scenario; turn on the `commonroad` feature, or \
                 make a scene of it with `lattice-planner convert`",
            )),
            FileKind::MapImage => Err(Error::invalid(
                "file",
                "this is a map's image, which has no scale; give its YAML file",
            )),
            FileKind::Vehicle => Err(not_a_place("a vehicle", "")),
            FileKind::ControlSet => Err(not_a_place("a control set", "")),
            FileKind::Spec => Err(not_a_place("a control set's spec", "")),
        }?;
        let guessed = (!site.rest.name.is_ascii() && text::is_legacy(bytes)).then(|| {
            format!(
                "name: the file is not UTF-8, so it is read as Windows-1252; \
                 if {} is wrong, save the file as UTF-8",
                text::quoted(&site.rest.name)
            )
        });
        self.imported(site, guessed.into_iter().collect())
    }

    #[cfg(feature = "commonroad")]
    fn read_commonroad(&self, bytes: &[u8]) -> Result<Imported, Error> {
        let mut warnings = Vec::new();
        let (mut site, mut problem) = super::commonroad::read(bytes, &mut warnings)?;
        site.goal = self.goal.map(Into::into).or(site.goal);
        if self.start.or(self.goal).is_some() || self.vehicle.is_some() {
            problem.unsolvable =
                Some("the scenario's own start, goal or vehicle has been replaced");
        }
        Ok(Imported { commonroad: Some(problem), ..self.imported(site, warnings)? })
    }

    fn imported(&self, mut site: Site, mut warnings: Vec<String>) -> Result<Imported, Error> {
        if let Some(mask) = &self.keepout {
            site.rest.obstacles.extend(mask.obstacles(true)?);
            site.rest.zones.extend(mask.zones()?);
        }
        self.replace_parts(&mut site);
        let scene = site.into_scene()?;
        warnings.extend(scene.warnings());
        Ok(Imported { scene, warnings, ends_on_unknown: Vec::new(), commonroad: None })
    }

    /// Puts what is set here in the place of the file's own.
    fn replace_parts(&self, site: &mut Site) {
        for (own, pose) in [(&mut site.start, self.start), (&mut site.goal, self.goal)] {
            if let Some(pose) = pose {
                *own = Some(Endpoint { pose, ..own.unwrap_or(pose.into()) });
            }
        }
        if self.goal.is_some() {
            site.rest.goal_regions.clear();
        }
        site.vehicle = self.vehicle.or(site.vehicle);
    }
}

fn not_a_place(what: &str, remedy: &str) -> Error {
    Error::invalid("file", format!("this is {what}, not a scene, a map or a TPCAP case{remedy}"))
}

//! Vehicles, occupancy grids and scenes.

use pyo3::prelude::*;

use super::path::NativePath;
use crate::control_set::ControlSet;
use crate::draw::scene_svg;
use crate::formats::{Import, Imported, OccupancyGrid};
use crate::geometry::Pose;
use crate::scene::{MovingObstacle, Obstacle, Scene};
use crate::vehicle::Vehicle;

/// An obstacle as Python gives it: whether it is solid, its corners, and its track.
pub(super) type ObstacleParts = (bool, Vec<[f64; 2]>, Option<Vec<[f64; 4]>>);

#[pyclass(frozen, name = "Vehicle", module = "lattice_planner._native")]
pub(super) struct NativeVehicle(pub Vehicle);

#[pymethods]
impl NativeVehicle {
    #[new]
    fn new(file: &[u8]) -> PyResult<Self> {
        Ok(Self(Vehicle::from_bytes(file)?))
    }

    #[staticmethod]
    fn from_json(json: &str) -> PyResult<Self> {
        Ok(Self(Vehicle::from_json(json.as_bytes())?))
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    /// The values that the JSON leaves out when they are the defaults.
    fn limits(&self) -> [(&'static str, f64); 5] {
        [
            ("margin", self.0.margin),
            ("max_accel", self.0.max_accel),
            ("max_jerk", self.0.max_jerk),
            ("max_lateral_accel", self.0.max_lateral_accel),
            ("steering_time", self.0.steering_time),
        ]
    }
}

#[pyclass(frozen, name = "Grid", module = "lattice_planner._native")]
pub(super) struct NativeGrid(OccupancyGrid);

#[pymethods]
impl NativeGrid {
    #[new]
    fn new(cells: &[u8], width: usize, resolution: f64, origin: [f64; 3]) -> PyResult<Self> {
        let cells = cells.iter().map(|&cell| cell.cast_signed()).collect();
        Ok(Self(OccupancyGrid::new(cells, width, resolution, pose(origin))?))
    }

    #[staticmethod]
    fn read(yaml: &[u8], image: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(OccupancyGrid::from_yaml(yaml, |name| read_image(image, name))?))
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }
}

/// What replaces or completes a file's own content.
#[derive(FromPyObject)]
struct Additions<'py> {
    start: Option<[f64; 3]>,
    goal: Option<[f64; 3]>,
    vehicle: Option<Bound<'py, NativeVehicle>>,
    keepout: Option<Bound<'py, NativeGrid>>,
    allow_unknown: bool,
}

impl Additions<'_> {
    fn import(self) -> Import {
        Import {
            start: self.start.map(pose),
            goal: self.goal.map(pose),
            vehicle: self.vehicle.map(|vehicle| vehicle.get().0),
            keepout: self.keepout.map(|mask| mask.get().0.clone()),
            allow_unknown: self.allow_unknown,
        }
    }
}

#[pyclass(frozen, name = "Scene", module = "lattice_planner._native")]
pub(super) struct NativeScene(pub Scene);

#[pymethods]
impl NativeScene {
    /// A scene from its JSON. Obstacles and zones may be many, so they can bypass it: those that
    /// are not given are taken from `base`.
    #[new]
    fn new(
        json: &str,
        obstacles: Option<Vec<ObstacleParts>>,
        base: Option<&Self>,
        keeps_zones: bool,
    ) -> PyResult<Self> {
        let mut scene = Scene::from_json(json.as_bytes())?;
        let kept = || base.map(|base| base.0.obstacles.clone()).unwrap_or_default();
        scene.obstacles =
            obstacles.map_or_else(kept, |all| all.into_iter().map(obstacle).collect());
        if let Some(base) = base.filter(|_| keeps_zones) {
            scene.zones.clone_from(&base.0.zones);
        }
        scene.validate()?;
        Ok(Self(scene))
    }

    #[staticmethod]
    fn read(
        name: &str,
        file: &[u8],
        image: &Bound<'_, PyAny>,
        additions: Additions<'_>,
    ) -> PyResult<(Self, Vec<String>)> {
        Ok(with_warnings(additions.import().read(name, file, |name| read_image(image, name))?))
    }

    #[staticmethod]
    fn from_grid(
        python: Python<'_>,
        grid: &NativeGrid,
        additions: Additions<'_>,
    ) -> PyResult<(Self, Vec<String>)> {
        let import = additions.import();
        Ok(with_warnings(python.detach(|| import.read_grid(&grid.0))?))
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    /// The JSON without obstacles and zones.
    fn head_json(&self) -> String {
        Scene { obstacles: Vec::new(), zones: Vec::new(), ..self.0.clone() }.to_json()
    }

    fn vehicle(&self) -> NativeVehicle {
        NativeVehicle(self.0.vehicle)
    }

    fn obstacle_count(&self) -> usize {
        self.0.obstacles.len()
    }

    fn control_set_name(&self) -> &'static str {
        ControlSet::default_name(&self.0)
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn violations_json(
        &self,
        python: Python<'_>,
        path: &NativePath,
        either_way: bool,
    ) -> PyResult<String> {
        let mut scene = self.0.clone();
        scene.other_goals.extend(if either_way { scene.turned_goals() } else { Vec::new() });
        let violations = python.detach(|| path.0.check(&scene))?;
        Ok(serde_json::to_string(&violations).expect("plain data is valid JSON"))
    }

    fn svg(&self, python: Python<'_>, path: Option<&NativePath>) -> PyResult<String> {
        Ok(python.detach(|| scene_svg(&self.0, path.map(|path| &path.0)))?)
    }
}

fn with_warnings(imported: Imported) -> (NativeScene, Vec<String>) {
    let Imported { scene, mut warnings, ends_on_unknown, .. } = imported;
    warnings.extend(ends_on_unknown.iter().map(|end| {
        format!(
            "{end}: the vehicle is on unknown cells, which are blocked; move it, or pass \
             allow_unknown=True"
        )
    }));
    (NativeScene(scene), warnings)
}

fn read_image(reader: &Bound<'_, PyAny>, name: &str) -> Result<Vec<u8>, String> {
    let bytes = reader.call1((name,)).and_then(|bytes| bytes.extract());
    bytes.map_err(|error| error.value(reader.py()).to_string())
}

pub(super) fn obstacle((is_solid, corners, track): ObstacleParts) -> Obstacle {
    match track {
        Some(rows) => Obstacle::Moving(MovingObstacle::new(corners, rows)),
        None if is_solid => Obstacle::Polygon(corners),
        None => Obstacle::Polyline(corners),
    }
}

fn pose([x, y, heading]: [f64; 3]) -> Pose {
    Pose::new(x, y, heading)
}

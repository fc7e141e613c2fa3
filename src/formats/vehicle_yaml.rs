//! A vehicle in YAML: Nav2's parameters, Autoware's `vehicle_info`, or a scene's own keys.

use std::f64::consts::{FRAC_PI_2, PI};

use serde::Deserialize;
use yaml_serde::{Mapping, Value};

use super::keys::Keyed;
use super::vehicle_json::VehicleFile;
use super::yaml::{self, Number};
use crate::error::{Error, require_within};
use crate::vehicle::{Footprint, Vehicle};

/// The corners of the polygon around a round robot, which then reach 2% beyond it.
const ROUND_CORNERS: u32 = 16;
/// Nav2's default margin around a footprint.
const FOOTPRINT_PADDING: f64 = 0.01;
/// The share of the way to the nose at which the front axle is drawn. Nav2 has no wheelbase, and
/// planning needs none.
const FRONT_AXLE: f64 = 0.75;

pub(super) fn read(text: &str) -> Result<Vehicle, Error> {
    let parameters = yaml::parse("vehicle", text)?;
    if parameters.contains_key("wheelbase") {
        return yaml::read::<Keyed<VehicleFile>>("vehicle", parameters)?.0.vehicle();
    }
    let parameters = Value::Mapping(parameters);
    let mut sections = Vec::new();
    collect_sections(&parameters, "", &mut sections);
    let vehicle = match sections.iter().find(|section| section.has("wheel_base")) {
        Some(section) => section.read::<VehicleInfo>()?.vehicle()?,
        None => nav2_robot(&sections)?,
    };
    vehicle.validate().map(|()| vehicle)
}

/// One mapping of the file. Nodes, namespaces and plugins have names of the user's choice, so a
/// section is known by its keys.
struct Section<'a> {
    /// The keys that lead to it, each followed by a dot.
    path: String,
    entries: &'a Mapping,
}

fn collect_sections<'a>(value: &'a Value, path: &str, sections: &mut Vec<Section<'a>>) {
    let Some(entries) = value.as_mapping() else { return };
    sections.push(Section { path: path.to_owned(), entries });
    for (key, inner) in entries.iter().filter(|entry| entry.1.is_mapping()) {
        let key: String = key.as_str().unwrap_or_default().chars().take(60).collect();
        collect_sections(inner, &format!("{path}{key}."), sections);
    }
}

impl Section<'_> {
    fn has(&self, key: &str) -> bool {
        self.entries.get(key).is_some_and(|value| !value.is_null())
    }

    fn read<T: serde::de::DeserializeOwned>(&self) -> Result<T, Error> {
        yaml::read("vehicle", self.entries.clone())
    }
}

#[derive(Deserialize)]
struct VehicleInfo {
    wheel_base: Number,
    wheel_tread: Number,
    front_overhang: Number,
    rear_overhang: Number,
    left_overhang: Number,
    right_overhang: Number,
    max_steer_angle: Number,
}

impl VehicleInfo {
    fn vehicle(&self) -> Result<Vehicle, Error> {
        let (wheelbase, angle) = (self.wheel_base.0, self.max_steer_angle.0);
        require_within("wheel_base", wheelbase, 1e-3..=100.0)?;
        require_within("max_steer_angle (radians)", angle, 1e-3..=FRAC_PI_2)?;
        let (front, rear) = (self.front_overhang.0, self.rear_overhang.0);
        let sides = [self.left_overhang, self.right_overhang];
        let [left, right] = sides.map(|overhang| self.wheel_tread.0 / 2.0 + overhang.0);
        let curvature = libm::tan(angle) / wheelbase;
        if left == right {
            return Ok(Vehicle::new(wheelbase, front, rear, 2.0 * left, curvature));
        }
        let (nose, tail) = (wheelbase + front, -rear);
        let body = Footprint::new(&[[tail, -right], [nose, -right], [nose, left], [tail, left]])?;
        Ok(Vehicle::with_footprint(wheelbase, body, curvature))
    }
}

#[derive(Deserialize)]
struct Costmap {
    footprint: Option<Corners>,
    robot_radius: Option<Number>,
    footprint_padding: Option<Number>,
}

/// A footprint's corners. Nav2 has them in a string, since ROS 2 parameters cannot nest lists.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
struct Corners(Vec<[f64; 2]>);

impl TryFrom<Value> for Corners {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        let list = match value {
            Value::String(text) => yaml::value(&text).ok(),
            list => Some(list),
        };
        let corners = list.and_then(|list| Option::<Vec<[Number; 2]>>::deserialize(list).ok());
        let corners = corners.ok_or("give the corners as \"[[x, y], [x, y], …]\", in metres")?;
        Ok(Self(corners.into_iter().flatten().map(|corner| corner.map(|it| it.0)).collect()))
    }
}

impl Costmap {
    fn corners(self) -> Result<Vec<[f64; 2]>, Error> {
        if let Some(Corners(corners)) = self.footprint.filter(|it| !it.0.is_empty()) {
            return Ok(corners);
        }
        let Number(radius) = self.robot_radius.ok_or_else(no_body)?;
        require_within("robot_radius", radius, 1e-3..=50.0)?;
        let half_step = PI / f64::from(ROUND_CORNERS);
        let corner = |index| {
            let (sin, cos) = libm::sincos(half_step * f64::from(2 * index + 1));
            [cos, sin].map(|part| part * radius / libm::cos(half_step))
        };
        Ok((0..ROUND_CORNERS).map(corner).collect())
    }
}

/// The keys of planners and controllers that limit turning.
#[derive(Deserialize)]
struct Steering {
    minimum_turning_radius: Option<Number>,
    #[serde(alias = "min_turning_r")]
    min_turning_radius: Option<Number>,
}

#[derive(Deserialize)]
struct VelocitySmoother {
    max_velocity: Vec<Number>,
    #[serde(default)]
    min_velocity: Vec<Number>,
    #[serde(default)]
    max_accel: Vec<Number>,
}

fn nav2_robot(sections: &[Section<'_>]) -> Result<Vehicle, Error> {
    let costmaps = sections.iter().filter(|it| it.has("footprint") || it.has("robot_radius"));
    let rank = |section: &&Section<'_>| {
        ["global_costmap", "local_costmap"].map(|name| !section.path.contains(name))
    };
    let costmap: Costmap = costmaps.min_by_key(rank).ok_or_else(no_body)?.read()?;
    let margin = costmap.footprint_padding.map_or(FOOTPRINT_PADDING, |padding| padding.0);
    require_within("footprint_padding", margin, 0.0..=100.0)?;
    let footprint = Footprint::new(&costmap.corners()?)?;
    let [[tail, right], [nose, left]] = footprint.extent();
    let wheelbase = FRONT_AXLE * if nose > 0.01 { nose } else { nose - tail };
    let mut vehicle = Vehicle::with_footprint(wheelbase, footprint, 1.0 / radius(sections)?);
    vehicle.margin = margin;
    let is_corner = |&[x, y]: &[f64; 2]| (x == tail || x == nose) && y.abs() == left;
    let is_rectangle = footprint.points().len() == 4 && footprint.points().iter().all(is_corner);
    if is_rectangle && left == -right && tail <= 0.0 && nose >= wheelbase {
        vehicle.footprint = None;
    }
    let is_smoother = |it: &&Section<'_>| it.path.contains("smoother") && it.has("max_velocity");
    if let Some(section) = sections.iter().find(is_smoother) {
        let smoother: VelocitySmoother = section.read()?;
        let along = |limits: &[Number]| limits.first().map(|it| it.0.abs()).filter(|&it| it > 0.0);
        vehicle.max_speed = along(&smoother.max_velocity);
        vehicle.max_reverse_speed = along(&smoother.min_velocity);
        vehicle.max_accel = along(&smoother.max_accel).unwrap_or(vehicle.max_accel);
    }
    Ok(vehicle)
}

/// The largest of the planners' radii, or else of the controllers'.
fn radius(sections: &[Section<'_>]) -> Result<f64, Error> {
    let (mut planners, mut controllers) = (Vec::new(), Vec::new());
    let keys = ["minimum_turning_radius", "min_turning_radius", "min_turning_r"];
    for section in sections.iter().filter(|section| keys.iter().any(|key| section.has(key))) {
        let Steering { minimum_turning_radius, min_turning_radius } = section.read()?;
        planners.extend(minimum_turning_radius);
        controllers.extend(min_turning_radius);
    }
    let radii = if planners.is_empty() { controllers } else { planners };
    let radius = radii.iter().map(|it| it.0).reduce(f64::max).ok_or_else(|| {
        Error::invalid(
            keys[0],
            "missing; give the robot's least turning radius, as in Nav2's Smac Hybrid-A* planner",
        )
    })?;
    require_within(keys[0], radius, 0.01..=1e3).map(|()| radius)
}

fn no_body() -> Error {
    Error::invalid(
        "vehicle",
        "these parameters have no body; give a Nav2 costmap's `footprint` or `robot_radius`, or \
         Autoware's `wheel_base` and the rest of its vehicle_info",
    )
}

//! The arguments that name a scene, a map or a TPCAP case, and what to put in it.

use std::path::{Path, PathBuf};

use lattice_planner::{Error, FileKind, Import, Imported, OccupancyGrid, Pose, Scene, Vehicle};

use crate::failure::{Failure, InFile};
use crate::{console, files};

#[derive(clap::Args)]
pub struct SceneArgs {
    /// A scene (JSON), a ROS map (YAML), a TPCAP case (CSV) or a CommonRoad scenario (XML); `-` reads standard input
    #[arg(value_name = "SCENE")]
    pub file: PathBuf,
    /// The start, in place of the file's. The heading is radians, or ends in `deg`
    #[arg(long, value_name = "X,Y,HEADING", value_parser = pose, allow_hyphen_values = true)]
    start: Option<Pose>,
    /// The goal, likewise
    #[arg(long, value_name = "X,Y,HEADING", value_parser = pose, allow_hyphen_values = true)]
    goal: Option<Pose>,
    /// A scene's `vehicle` object, Nav2's parameters or Autoware's `vehicle_info`, in place of the
    /// file's vehicle
    #[arg(long, value_name = "FILE")]
    vehicle: Option<PathBuf>,
    /// A Nav2 keepout mask to lay over the scene
    #[arg(long, value_name = "MASK.yaml")]
    keepout: Option<PathBuf>,
    /// Treat a map's unknown cells as free
    #[arg(long)]
    allow_unknown: bool,
}

impl SceneArgs {
    pub fn read(&self) -> Result<Scene, Failure> {
        Ok(self.import()?.scene)
    }

    pub fn import(&self) -> Result<Imported, Failure> {
        let mut import = Import::default();
        import.start = self.start;
        import.goal = self.goal;
        import.vehicle = self.vehicle.as_deref().map(read_vehicle).transpose()?;
        import.keepout = self.keepout.as_deref().map(read_mask).transpose()?;
        import.allow_unknown = self.allow_unknown;
        read_scene(&self.file, &import)
    }

    /// Whether a flag replaces the file's start, goal or vehicle.
    pub fn replaces_a_part(&self) -> bool {
        self.start.or(self.goal).is_some() || self.vehicle.is_some()
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        [&self.file].into_iter().chain(&self.vehicle).chain(&self.keepout).map(PathBuf::as_path)
    }
}

/// Reads any kind of scene, and prints its warnings.
pub fn read_scene(file: &Path, import: &Import) -> Result<Imported, Failure> {
    let image = |name: &str| read_image(file, name);
    let (name, bytes) = (file.to_string_lossy(), files::read(file)?);
    let imported =
        import.read(&name, &bytes, image).map_err(|it| with_remedy(&it)).in_file(file)?;
    if import.allow_unknown && FileKind::of(&name, &bytes) != FileKind::Map {
        console::say("warning: --allow-unknown: it has no effect but on a map; leave it out");
    }
    warn(file, &imported.warnings);
    for end in &imported.ends_on_unknown {
        let remedy = "which are blocked; move it, or add --allow-unknown";
        warn(file, &[format!("{end}: the vehicle is on unknown cells, {remedy}")]);
    }
    Ok(imported)
}

pub fn read_vehicle(file: &Path) -> Result<Vehicle, Failure> {
    Vehicle::from_bytes(&files::read(file)?).in_file(file)
}

fn read_mask(file: &Path) -> Result<OccupancyGrid, Failure> {
    let mask = OccupancyGrid::from_yaml(&files::read(file)?, |name| read_image(file, name));
    mask.in_file(file).inspect(|mask| warn(file, mask.warnings()))
}

fn read_image(yaml: &Path, name: &str) -> Result<Vec<u8>, String> {
    files::read(&find_image(yaml, name)).map_err(|why| why.to_string())
}

fn warn(file: &Path, warnings: &[String]) {
    for warning in warnings {
        console::say(format_args!("warning: {}: {warning}", file.display()));
    }
}

fn with_remedy(error: &Error) -> String {
    let Error::Missing { fields, .. } = error else { return error.to_string() };
    let flag = |&field: &&str| match field {
        "vehicle" => "--vehicle FILE".to_owned(),
        end => format!("--{end} X,Y,HEADING"),
    };
    format!("{error}; add {}", fields.iter().map(flag).collect::<Vec<_>>().join(" "))
}

/// A map that was copied from another machine often names its image by a folder that is gone, or
/// in another letter case. Then the one of that name beside the YAML is used, with a warning.
fn find_image(yaml: &Path, name: &str) -> PathBuf {
    let folder = yaml.parent().unwrap_or(Path::new(""));
    let stated = folder.join(name.replace('\\', "/"));
    if stated.exists() {
        return stated;
    }
    let wanted = stated.file_name().unwrap_or_default();
    let beside = folder.join(".").read_dir().into_iter().flatten().flatten();
    let matches: Vec<_> =
        beside.map(|entry| entry.file_name()).filter(|n| n.eq_ignore_ascii_case(wanted)).collect();
    let [only] = matches.as_slice() else { return stated };
    let found = folder.join(only);
    let warning =
        format!("image: there is no {}, so {} is used", stated.display(), found.display());
    warn(yaml, &[warning]);
    found
}

fn pose(text: &str) -> Result<Pose, String> {
    let text = text.trim_matches(['(', ')', '[', ']', ' ']).replace('−', "-").to_lowercase();
    let parts: Vec<_> = text.split(',').map(str::trim).collect();
    let [x, y, heading] = parts[..] else {
        return Err("give three numbers with commas between them, such as -2.5,4,90deg".into());
    };
    let number = |part: &str| {
        let value = part.trim().parse().ok().filter(|value: &f64| value.is_finite());
        value.ok_or_else(|| format!("`{part}` is not a number"))
    };
    let heading = match heading.strip_suffix("deg").or(heading.strip_suffix('°')) {
        // Whole turns are dropped, or they would draw the warning about degrees.
        Some(degrees) => (number(degrees)? % 360.0).to_radians(),
        None => number(heading.strip_suffix("rad").unwrap_or(heading))?,
    };
    Ok(Pose::new(number(x)?, number(y)?, heading))
}

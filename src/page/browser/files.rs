//! Opening whatever the command line reads.

use js_sys::Uint8Array;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::opened::Opened;
use crate::bindings::javascript::scene::VehicleObject;
use crate::bindings::javascript::thrown::Thrown;
use crate::control_set::{ControlSet, Spec};
use crate::formats::{FileKind, Import, text};
use crate::geometry::Pose;
use crate::page::editor::place_ends;
use crate::vehicle::Vehicle;

/// Reads one of the files that were chosen together. A map finds its image among the others, and
/// is driven by a vehicle among them, or else by `vehicle`, if there is room for it.
#[wasm_bindgen(js_name = readFile)]
pub fn read_file(
    index: usize,
    names: Vec<String>,
    contents: Vec<Uint8Array>,
    vehicle: &VehicleObject,
) -> Result<Ts<Opened>, Thrown> {
    let (name, bytes) = (&names[index], contents[index].to_vec());
    let with_map = names.iter().any(|name| FileKind::of(name, &[]) == FileKind::Map);
    let opened = match FileKind::of(name, &bytes) {
        FileKind::Vehicle => Opened::Vehicle { json: Vehicle::from_bytes(&bytes)?.to_json() },
        FileKind::ControlSet => ControlSet::from_bytes(&bytes).map(|_| Opened::ControlSet)?,
        FileKind::Spec => {
            Spec::from_toml(&bytes)?;
            Opened::Spec { toml: text::decode(&bytes)?.into_owned() }
        }
        FileKind::MapImage if with_map => Opened::MapImage,
        kind => {
            let mut import = Import::default();
            if kind == FileKind::Map {
                import.vehicle =
                    Some(companion(&names, &contents).map_or_else(|| vehicle.read(), Ok)?);
                (import.start, import.goal) = (Some(Pose::default()), Some(Pose::default()));
            }
            let mut read = import.read(name, &bytes, |path| image(path, &names, &contents))?;
            if kind == FileKind::Map {
                read.warnings.push(place_ends(&mut read.scene).to_owned());
            }
            Opened::Scene { json: read.scene.to_json(), warnings: read.warnings }
        }
    };
    Ok(opened.into_ts()?)
}

/// The vehicle among the files. A faulty one is reported when its own turn comes.
fn companion(names: &[String], contents: &[Uint8Array]) -> Option<Vehicle> {
    let mut files = names.iter().zip(contents.iter().map(Uint8Array::to_vec));
    let (_, bytes) = files.find(|(name, bytes)| FileKind::of(name, bytes) == FileKind::Vehicle)?;
    Vehicle::from_bytes(&bytes).ok()
}

/// A browser knows files by their names alone, without folders.
fn image(path: &str, names: &[String], contents: &[Uint8Array]) -> Result<Vec<u8>, String> {
    let wanted = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let found = names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase());
    let found = found.ok_or_else(|| format!("choose or drop {wanted} together with this file"))?;
    Ok(contents[found].to_vec())
}

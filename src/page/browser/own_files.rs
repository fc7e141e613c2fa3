//! Scenes and control sets, which the planner's module reads without the other file readers.

use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::opened::Opened;
use crate::bindings::javascript::thrown::Thrown;
use crate::control_set::ControlSet;
use crate::scene::Scene;

/// Reads a sound scene file. It gives nothing for any other, whose fault `readFile` names best.
#[wasm_bindgen(js_name = readScene)]
pub fn read_scene(bytes: &[u8]) -> Result<Option<Ts<Opened>>, Thrown> {
    let scene = str::from_utf8(bytes).ok().and_then(|_| Scene::from_json(bytes).ok());
    let opened = scene.map(|it| Opened::Scene { json: it.to_json(), warnings: it.warnings() });
    Ok(opened.map(|opened| opened.into_ts()).transpose()?)
}

/// Refuses bytes that are no control set.
#[wasm_bindgen(js_name = checkControlSet)]
pub fn check_control_set(bytes: &[u8]) -> Result<(), Thrown> {
    Ok(ControlSet::from_bytes(bytes).map(drop)?)
}

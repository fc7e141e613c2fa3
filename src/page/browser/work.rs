//! The work that a reload restores and a link carries: the scene, its bays and the settings.

use js_sys::{JSON, Reflect};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::layers::Layers;
use crate::bindings::javascript::thrown::Thrown;
use crate::bindings::options::PlanOptions;
use crate::control_set::ControlSet;
use crate::draw::{Bay, find_bays};
use crate::error::Error;
use crate::formats::text;
use crate::page::editor::Document;
use crate::scene::Scene;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize, Tsify)]
pub struct Settings {
    options: PlanOptions,
    layers: Layers,
    /// A shipped set's name, or `custom`. When left out, the set that suits the scene.
    #[tsify(optional)]
    control_set: Option<String>,
    /// The file of the user's own set, in base64.
    #[tsify(optional)]
    custom_set: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Work {
    version: u32,
    /// The text of a scene file.
    scene: String,
    /// Left out while they are the ones that the scene implies.
    bays: Option<Vec<Bay>>,
    settings: Settings,
}

pub fn write(Document { scene, bays }: &Document, settings: Settings) -> String {
    let bays = (*bays != find_bays(scene)).then(|| bays.clone());
    let work = Work { version: VERSION, scene: scene.to_json(), bays, settings };
    serde_json::to_string(&work).expect("finite numbers and text always serialize")
}

pub fn read(text: &str) -> Result<(Document, Settings), Error> {
    // Only the page writes this, so the browser's parser will do, and none need be downloaded.
    let work = JSON::parse(text).map_err(|_| damaged("not JSON"))?;
    let version = Reflect::get(&work, &"version".into()).ok().and_then(|it| it.as_f64());
    if version.is_some_and(|version| version > VERSION.into()) {
        return Err(Error::invalid("version", "it is newer than this page; reload the page"));
    }
    let Work { scene, bays, settings, .. } =
        serde_wasm_bindgen::from_value(work).map_err(|error| damaged(&error.to_string()))?;
    let scene = Scene::from_json(scene.as_bytes())?;
    settings.options.resolve()?.validate()?;
    let known = match settings.control_set.as_deref() {
        Some("custom") => settings.custom_set.is_some(),
        name => name.is_none_or(|name| ControlSet::shipped_names().contains(&name)),
    };
    if !known {
        return Err(Error::invalid("settings.control_set", "it names a set that is not here"));
    }
    Ok((Document { bays: bays.unwrap_or_else(|| find_bays(&scene)), scene }, settings))
}

fn damaged(fault: &str) -> Error {
    let fault = text::quoted(fault.trim_start_matches("Error: "));
    Error::invalid("work", format!("it is damaged ({fault}); ask for it again"))
}

/// The settings of what `SceneStage.work` wrote. It throws if any of the work is faulty.
#[wasm_bindgen(js_name = readSettings)]
pub fn read_settings(text: &str) -> Result<Ts<Settings>, Thrown> {
    Ok(read(text)?.1.into_ts()?)
}

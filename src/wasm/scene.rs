//! Scenes cross the boundary as the objects of their file format, and go through its one reader.

use js_sys::JSON;
use wasm_bindgen::prelude::*;

use super::thrown::Thrown;
use crate::{Error, Scene};

#[wasm_bindgen(typescript_custom_section)]
const SCENE_TYPES: &str = include_str!("scene.d.ts");

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Scene")]
    pub type SceneObject;

    #[wasm_bindgen(typescript_type = "Vehicle")]
    pub type VehicleObject;
}

impl SceneObject {
    pub fn read(&self) -> Result<Scene, Thrown> {
        Ok(Scene::from_json(json_of("scene", self)?.as_bytes())?)
    }
}

pub fn json_of(field: &str, value: &JsValue) -> Result<String, Thrown> {
    let text = JsValue::from(JSON::stringify(value)?).as_string();
    Ok(text.ok_or_else(|| Error::invalid(field, "missing; give an object"))?)
}

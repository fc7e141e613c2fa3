//! Scenes cross the boundary as the objects of their file format, and go through its one reader.

use js_sys::JSON;
use wasm_bindgen::prelude::*;

use super::thrown::Thrown;
use crate::error::Error;
use crate::scene::Scene;
use crate::vehicle::Vehicle;

#[wasm_bindgen(typescript_custom_section)]
const SCENE_TYPES: &str = include_str!("scene.d.ts");

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Scene<Vehicle | FootprintVehicle>")]
    pub type SceneObject;

    #[wasm_bindgen(typescript_type = "Vehicle | FootprintVehicle")]
    pub type VehicleObject;
}

impl SceneObject {
    pub fn read(&self) -> Result<Scene, Thrown> {
        read_object("scene", self, |text| Scene::from_json(text.as_bytes()))
    }
}

impl VehicleObject {
    pub fn read(&self) -> Result<Vehicle, Thrown> {
        read_object("vehicle", self, |text| Vehicle::from_json(text.as_bytes()))
    }
}

/// Gives an object to the reader of its file format, so that a misspelt key is refused here too.
pub fn read_object<T>(
    field: &str,
    object: &JsValue,
    read: impl FnOnce(&str) -> Result<T, Error>,
) -> Result<T, Thrown> {
    read(&json_of(field, object)?).map_err(|mut error| {
        // The caller never saw the text in which this place is.
        if let Error::Invalid { message, .. } = &mut error {
            message.truncate(message.rfind(" (line 1 column ").unwrap_or(message.len()));
        }
        error.into()
    })
}

fn json_of(field: &str, value: &JsValue) -> Result<String, Thrown> {
    let mut text = JsValue::from(JSON::stringify(value)?).as_string();
    // NaN and the infinities are written as `null`, which would pass for a value left out.
    if text.as_ref().is_some_and(|text| text.contains("null")) {
        let replacer = Closure::<dyn Fn(JsValue, JsValue) -> JsValue>::new(|_, value: JsValue| {
            let unwritable = value.as_f64().filter(|number| !number.is_finite());
            unwritable.map_or(value, |number| number.to_string().into())
        });
        text = JSON::stringify_with_replacer(value, replacer.as_ref())?.as_string();
    }
    Ok(text.ok_or_else(|| Error::invalid(field, "missing; give an object"))?)
}

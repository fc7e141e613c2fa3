//! Errors as JavaScript sees them.

use js_sys::Object;
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wasm_bindgen::{JsCast, JsValue};

use crate::error::Error;
use crate::scene::End;

/// The properties of the `Error` that is thrown for bad input.
#[derive(Debug, Clone, Default, Serialize, Deserialize, Tsify)]
pub struct InputFault {
    /// What is wrong, and what to do about it.
    pub message: String,
    /// The value at fault, such as `vehicle.width`.
    #[tsify(optional)]
    pub field: Option<String>,
    /// The end that is blocked or out of bounds.
    #[tsify(optional)]
    pub end: Option<End>,
    /// The index of the obstacle that blocks it.
    #[tsify(optional)]
    pub obstacle: Option<usize>,
    /// The index of the via point that is blocked.
    #[tsify(optional)]
    pub via: Option<usize>,
}

impl From<Error> for InputFault {
    fn from(error: Error) -> Self {
        let mut fault = Self { message: error.to_string(), ..Self::default() };
        match error {
            Error::Invalid { field, blocked_via, .. } => {
                (fault.field, fault.via) = (Some(field), blocked_via);
            }
            Error::EndBlocked { end, obstacle, .. } => {
                (fault.end, fault.obstacle) = (Some(end), Some(obstacle));
            }
            Error::EndOutOfBounds { end } => fault.end = Some(end),
            _ => {}
        }
        fault
    }
}

pub struct Thrown(JsValue);

impl From<Error> for Thrown {
    fn from(error: Error) -> Self {
        let fault = InputFault::from(error);
        let thrown = js_sys::Error::new(&fault.message);
        thrown.set_name("InputError");
        if let Ok(properties) = serde_wasm_bindgen::to_value(&fault) {
            Object::assign(&thrown, properties.unchecked_ref::<Object>());
        }
        Self(thrown.into())
    }
}

impl From<tsify::Error> for Thrown {
    fn from(error: tsify::Error) -> Self {
        Self(js_sys::TypeError::new(&error.to_string()).into())
    }
}

impl From<JsValue> for Thrown {
    fn from(value: JsValue) -> Self {
        Self(value)
    }
}

impl From<Thrown> for JsValue {
    fn from(thrown: Thrown) -> Self {
        thrown.0
    }
}

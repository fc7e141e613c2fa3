//! What the stages are shown on, and the colours that the rest of the page shares with them.

use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::layers::{FAULT, PRIMITIVE, RIVALS, SHORTCUT};
use crate::bindings::javascript::thrown::Thrown;
use crate::draw::{Camera, Canvas, Ink, Painter, Theme};
use crate::geometry::Vector;

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize, Tsify)]
pub struct Screen {
    pub width: f64,
    pub height: f64,
    /// Device pixels to a CSS pixel.
    pub density: f64,
    pub dark: bool,
}

impl Screen {
    pub fn size(self) -> Vector {
        Vector::new(self.width, self.height)
    }

    /// Clears a canvas to draw on.
    pub(super) fn painter(self, canvas: &mut Canvas, camera: Camera) -> Painter<'_> {
        canvas.clear(self.size(), self.density);
        Painter::new(canvas, camera, Theme { dark: self.dark })
    }
}

/// Names, and their colours in CSS.
#[derive(Serialize, Tsify)]
pub struct Palette(Vec<(String, String)>);

#[wasm_bindgen]
pub fn palette(dark: bool) -> Result<Ts<Palette>, Thrown> {
    let inks = [
        ("forward", Ink::FORWARD),
        ("reverse", Ink::REVERSE),
        ("goal", Ink::GOAL),
        ("line", Ink::TEXT),
        ("fault", FAULT),
        ("primitive", PRIMITIVE),
        ("shortcut", SHORTCUT),
        ("traffic", Ink::TRAFFIC),
        ("paper", RIVALS[0].ink),
        ("hybrid-astar", RIVALS[1].ink),
        ("smoothed-hybrid-astar", RIVALS[2].ink),
    ];
    let colours = inks.map(|(name, ink)| (name.to_owned(), ink.on(Theme { dark }).hex));
    Ok(Palette(colours.to_vec()).into_ts()?)
}

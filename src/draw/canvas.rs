//! The canvas back end.

use js_sys::Array;
use wasm_bindgen::{JsCast, JsError, JsValue};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::ink::Colour;
use super::surface::{Outline, Segment, Surface};
use crate::geometry::{Point, Vector};

pub(crate) struct Canvas {
    element: HtmlCanvasElement,
    context: CanvasRenderingContext2d,
}

// The calls whose results are dropped fail only on numbers that are not finite, and then draw
// nothing.
impl Canvas {
    pub fn new(element: HtmlCanvasElement) -> Result<Self, JsValue> {
        let context = element.get_context("2d").ok().flatten().and_then(|it| it.dyn_into().ok());
        let context = context.ok_or_else(|| JsError::new("this browser has no 2-D canvas"))?;
        Ok(Self { element, context })
    }

    /// Makes it blank and `size` CSS pixels large, with `density` device pixels to each.
    pub fn clear(&mut self, size: Vector, density: f64) {
        let (width, height) =
            ((size.x * density).round() as u32, (size.y * density).round() as u32);
        if (self.element.width(), self.element.height()) != (width, height) {
            self.element.set_width(width);
            self.element.set_height(height);
        }
        let _ = self.context.set_transform(density, 0.0, 0.0, density, 0.0, 0.0);
        self.context.clear_rect(0.0, 0.0, size.x + 1.0, size.y + 1.0);
        self.context.set_line_cap("round");
        self.context.set_line_join("round");
        self.context.set_text_align("center");
    }

    fn trace(&self, outline: &Outline) {
        self.context.begin_path();
        for segment in &outline.segments {
            match segment {
                Segment::Move(to) => self.context.move_to(to.x, to.y),
                Segment::Line(to) => self.context.line_to(to.x, to.y),
                Segment::Curve(via, to) => {
                    self.context.quadratic_curve_to(via.x, via.y, to.x, to.y);
                }
                Segment::Close => self.context.close_path(),
            }
        }
    }

    fn fill_with(&self, colour: &Colour) {
        self.context.set_global_alpha(colour.opacity);
        self.context.set_fill_style_str(&colour.hex);
    }
}

impl Surface for Canvas {
    fn fill(&mut self, outline: &Outline, colour: &Colour) {
        self.trace(outline);
        self.fill_with(colour);
        self.context.fill();
    }

    fn stroke(&mut self, outline: &Outline, colour: &Colour, width: f64, dash: Option<[f64; 2]>) {
        self.trace(outline);
        let dash: Array = dash.into_iter().flatten().map(JsValue::from_f64).collect();
        let _ = self.context.set_line_dash(&dash);
        self.context.set_global_alpha(colour.opacity);
        self.context.set_stroke_style_str(&colour.hex);
        self.context.set_line_width(width);
        self.context.stroke();
    }

    fn text(&mut self, text: &str, at: Point, size: f64, colour: &Colour) {
        self.fill_with(colour);
        self.context.set_font(&format!("600 {size}px Inter, system-ui, sans-serif"));
        let _ = self.context.fill_text(text, at.x, at.y + 0.35 * size);
    }
}

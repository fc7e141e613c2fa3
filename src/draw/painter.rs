//! A surface seen through a camera, in a theme.

use super::{Camera, Ink, Outline, Pen, Surface, Theme};
use crate::geometry::{Point, Vector};

pub(crate) struct Painter<'a> {
    surface: &'a mut dyn Surface,
    pub camera: Camera,
    theme: Theme,
    /// Applies to all that is drawn from now on.
    pub opacity: f64,
}

impl<'a> Painter<'a> {
    pub fn new(surface: &'a mut dyn Surface, camera: Camera, theme: Theme) -> Self {
        Self { surface, camera, theme, opacity: 1.0 }
    }

    pub fn fill(&mut self, outline: &Outline, ink: Ink) {
        if !outline.segments.is_empty() {
            self.surface.fill(outline, &ink.faded(self.opacity).on(self.theme));
        }
    }

    pub fn stroke(&mut self, outline: &Outline, pen: Pen) {
        if !outline.segments.is_empty() {
            let colour = pen.ink.faded(self.opacity).on(self.theme);
            self.surface.stroke(outline, &colour, pen.width, pen.dash);
        }
    }

    pub fn fill_and_stroke(&mut self, outline: &Outline, ink: Ink, pen: Pen) {
        self.fill(outline, ink);
        self.stroke(outline, pen);
    }

    /// One line of text centred on a pixel.
    pub fn text(&mut self, text: &str, at: Point, size: f64, ink: Ink) {
        self.surface.text(text, at, size, &ink.faded(self.opacity).on(self.theme));
    }

    /// Covers the whole picture.
    pub fn background(&mut self, ink: Ink) {
        let size = self.camera.size;
        let corners = [[0.0, 0.0], [size.x, 0.0], [size.x, size.y], [0.0, size.y]];
        self.fill(Outline::default().polygon(corners.map(Point::from)), ink);
    }

    /// Strokes curves that are given in metres.
    pub fn curves<'c>(&mut self, curves: impl IntoIterator<Item = &'c Vec<[f64; 2]>>, pen: Pen) {
        let mut outline = Outline::default();
        for curve in curves {
            outline.polyline(curve.iter().map(|&point| self.camera.pixel(point)));
        }
        self.stroke(&outline, pen);
    }

    /// A bar of a round length, in the bottom left corner.
    pub fn scale_bar(&mut self) {
        let most = 110.0 / self.camera.scale;
        let exponent = libm::log10(most).floor();
        let decade = libm::exp10(exponent);
        let metres = decade * [5.0, 2.0].into_iter().find(|n| n * decade <= most).unwrap_or(1.0);
        let left = Point::new(18.0, self.camera.size.y - 14.0);
        let (along, tick) = (Vector::new(metres * self.camera.scale, 0.0), Vector::new(0.0, -5.0));
        let bar = [left + tick, left, left + along, left + along + tick];
        self.stroke(Outline::default().polyline(bar), Pen::solid(Ink::TEXT, 1.5));
        let label = format!("{metres:.*} m", (-exponent).max(0.0) as usize);
        self.text(&label, left + along / 2.0 + 2.0 * tick, 11.0, Ink::TEXT);
    }
}

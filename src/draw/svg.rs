//! The SVG back end.

use std::fmt::Write;

use super::ink::Colour;
use super::surface::{Outline, Segment, Surface};
use crate::geometry::{Point, Vector};

pub(crate) struct Svg {
    text: String,
}

impl Svg {
    pub fn new(size: Vector, title: &str) -> Self {
        let (width, height, title) = (size.x.ceil(), size.y.ceil(), escape(title));
        let text = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" stroke-linecap=\"round\" stroke-linejoin=\"round\" \
             font-family=\"Inter, Helvetica, Arial, sans-serif\" font-weight=\"600\" \
             text-anchor=\"middle\">\n<title>{title}</title>\n"
        );
        Self { text }
    }

    pub fn finish(self) -> String {
        self.text + "</svg>\n"
    }

    // Writing to a string cannot fail, here or below.
    fn path(&mut self, outline: &Outline, style: &str) {
        self.text.push_str("<path d=\"");
        for segment in &outline.segments {
            let _ = match segment {
                Segment::Move(to) => write!(self.text, "M{:.2} {:.2}", to.x, to.y),
                Segment::Line(to) => write!(self.text, "L{:.2} {:.2}", to.x, to.y),
                Segment::Curve(via, to) => {
                    write!(self.text, "Q{:.2} {:.2} {:.2} {:.2}", via.x, via.y, to.x, to.y)
                }
                Segment::Close => write!(self.text, "Z"),
            };
        }
        let _ = writeln!(self.text, "\" {style}/>");
    }
}

impl Surface for Svg {
    fn fill(&mut self, outline: &Outline, colour: &Colour) {
        self.path(outline, &paint("fill", colour));
    }

    fn stroke(&mut self, outline: &Outline, colour: &Colour, width: f64, dash: Option<[f64; 2]>) {
        let mut style =
            format!("fill=\"none\" {} stroke-width=\"{width:.2}\"", paint("stroke", colour));
        if let Some([dash, gap]) = dash {
            let _ = write!(style, " stroke-dasharray=\"{dash:.2} {gap:.2}\"");
        }
        self.path(outline, &style);
    }

    fn text(&mut self, text: &str, at: Point, size: f64, colour: &Colour) {
        let (x, y, fill) = (at.x, at.y + 0.35 * size, paint("fill", colour));
        let _ = writeln!(
            self.text,
            "<text x=\"{x:.2}\" y=\"{y:.2}\" font-size=\"{size}\" {fill}>{}</text>",
            escape(text)
        );
    }
}

fn paint(attribute: &str, colour: &Colour) -> String {
    let Colour { hex, opacity } = colour;
    if *opacity < 1.0 {
        format!("{attribute}=\"{hex}\" {attribute}-opacity=\"{opacity:.2}\"")
    } else {
        format!("{attribute}=\"{hex}\"")
    }
}

/// Keeps text from being read as markup, and replaces the characters that XML cannot hold.
fn escape(text: &str) -> String {
    let unwritable =
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}'..='\u{ffff}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(unwritable, " ")
}

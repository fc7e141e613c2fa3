//! An XML element, with errors that say where it is.

use roxmltree::Node;

use crate::error::Error;
use crate::formats::text;
use crate::geometry::Point;

/// The limit on any coordinate, speed or step in a scenario.
const LARGEST: f64 = 1e9;

#[derive(Debug, Clone, Copy)]
pub(super) struct Element<'a>(pub Node<'a, 'a>);

impl<'a> Element<'a> {
    pub fn name(self) -> &'a str {
        self.0.tag_name().name()
    }

    pub fn elements(self) -> impl Iterator<Item = Self> {
        self.0.children().filter(Node::is_element).map(Self)
    }

    pub fn all(self, name: &'a str) -> impl Iterator<Item = Self> {
        self.elements().filter(move |child| child.name() == name)
    }

    pub fn optional(self, name: &'a str) -> Option<Self> {
        self.all(name).next()
    }

    pub fn child(self, name: &'a str) -> Result<Self, Error> {
        self.optional(name).ok_or_else(|| self.fault(&format!("it has no <{name}>; add one")))
    }

    pub fn attribute(self, name: &str) -> Result<&'a str, Error> {
        let value = self.0.attribute(name).map(str::trim);
        value.ok_or_else(|| self.fault(&format!("it has no attribute `{name}`; add one")))
    }

    pub fn text(self) -> &'a str {
        let mut parts = self.0.children().filter(Node::is_text).filter_map(|part| part.text());
        parts.find(|part| !part.trim().is_empty()).unwrap_or("").trim()
    }

    pub fn number(self) -> Result<f64, Error> {
        self.parse(self.text())
    }

    pub fn parse(self, text: &str) -> Result<f64, Error> {
        text.parse().ok().filter(|value: &f64| value.abs() <= LARGEST).ok_or_else(|| {
            let text = text::quoted(text);
            self.fault(&format!("{text} is not a number up to {LARGEST:e}; write one such as -1.5"))
        })
    }

    pub fn point(self) -> Result<Point, Error> {
        Ok(Point::new(self.child("x")?.number()?, self.child("y")?.number()?))
    }

    pub fn points(self) -> Result<Vec<Point>, Error> {
        self.all("point").map(Self::point).collect()
    }

    /// An exact value or an interval, as its two ends.
    pub fn range(self) -> Result<[f64; 2], Error> {
        if let Some(exact) = self.optional("exact") {
            return Ok([exact.number()?; 2]);
        }
        let [low, high] =
            [self.child("intervalStart")?.number()?, self.child("intervalEnd")?.number()?];
        if low > high {
            return Err(self.fault("its interval ends before it starts; swap the two"));
        }
        Ok([low, high])
    }

    /// An error that names the element by its path and line.
    pub fn fault(self, message: &str) -> Error {
        let step = |node: Node<'_, '_>| match node.attribute("id") {
            Some(id) => format!("{} {}", node.tag_name().name(), text::quoted(id)),
            None => node.tag_name().name().to_owned(),
        };
        let mut path: Vec<_> = self.0.ancestors().filter(Node::is_element).map(step).collect();
        path.truncate(path.len().saturating_sub(1).clamp(1, 8));
        path.reverse();
        let line = self.0.document().text_pos_at(self.0.range().start).row;
        Error::invalid(format!("line {line}, {}", path.join(" / ")), message)
    }
}

//! What a back end must be able to draw. Everything here is in pixels, y down.

use super::ink::Colour;
use crate::geometry::{Point, Vector, length};

pub(crate) trait Surface {
    /// Overlapping parts of the same winding are filled once.
    fn fill(&mut self, outline: &Outline, colour: &Colour);
    /// With round caps and joins.
    fn stroke(&mut self, outline: &Outline, colour: &Colour, width: f64, dash: Option<[f64; 2]>);
    /// One line of text, centred on `at`.
    fn text(&mut self, text: &str, at: Point, size: f64, colour: &Colour);
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Segment {
    Move(Point),
    Line(Point),
    /// A quadratic curve: its control point, then its end.
    Curve(Point, Point),
    Close,
}

/// Any number of open and closed figures, drawn in one go.
#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub segments: Vec<Segment>,
}

impl Outline {
    pub fn polyline(&mut self, points: impl IntoIterator<Item = Point>) -> &mut Self {
        let mut points = points.into_iter();
        self.segments.extend(points.next().map(Segment::Move));
        self.segments.extend(points.map(Segment::Line));
        self
    }

    pub fn polygon(&mut self, points: impl IntoIterator<Item = Point>) -> &mut Self {
        self.polyline(points).segments.push(Segment::Close);
        self
    }

    /// A polygon with each corner cut back by its radius.
    pub fn rounded(&mut self, corners: &[(Point, f64)]) -> &mut Self {
        for (index, &(corner, radius)) in corners.iter().enumerate() {
            let towards = |offset: usize| {
                let side = corners[(index + offset) % corners.len()].0 - corner;
                corner + side * (radius / length(side)).min(0.5)
            };
            let entry = towards(corners.len() - 1);
            self.segments.push(if index == 0 {
                Segment::Move(entry)
            } else {
                Segment::Line(entry)
            });
            self.segments.push(Segment::Curve(corner, towards(1)));
        }
        self.segments.push(Segment::Close);
        self
    }

    /// A square two pixels wide.
    pub fn dot(&mut self, centre: Point) -> &mut Self {
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        self.polygon(corners.map(|corner| centre + Vector::from(corner)))
    }

    pub fn circle(&mut self, centre: Point, radius: f64) -> &mut Self {
        // A regular octagon rounded to the full is within 0.4% of its inscribed circle.
        let (a, b) = (radius, radius * (std::f64::consts::SQRT_2 - 1.0));
        let octagon = [(a, b), (b, a), (-b, a), (-a, b), (-a, -b), (-b, -a), (b, -a), (a, -b)];
        self.rounded(&octagon.map(|(x, y)| (centre + Vector::new(x, y), radius)))
    }
}

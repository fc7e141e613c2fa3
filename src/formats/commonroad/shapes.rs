//! Rectangles, circles and polygons, as corners.

use std::f64::consts::{PI, TAU};

use super::element::Element;
use crate::error::Error;
use crate::geometry::{Point, Pose, Vector, rotation};
use crate::polygon::edges;

const CIRCLE_CORNERS: u32 = 16;

/// A polygon around its own centre, about which CommonRoad turns it.
#[derive(Debug, Clone)]
pub(super) struct Shape {
    pub centre: Point,
    pub corners: Vec<Vector>,
}

/// Which side of a circle its polygon errs on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Inside,
    Around,
}

impl Shape {
    /// Every shape among the children of an element, and in its groups.
    pub fn all(parent: Element<'_>, fit: Fit) -> Result<Vec<Self>, Error> {
        let grouped = parent.all("shapeGroup").flat_map(Element::elements);
        let shapes = parent.elements().chain(grouped).filter_map(|element| match element.name() {
            "rectangle" => Some(Self::rectangle(element)),
            "circle" => Some(Self::circle(element, fit)),
            "polygon" => Some(Self::polygon(element)),
            _ => None,
        });
        shapes.collect()
    }

    fn rectangle(element: Element<'_>) -> Result<Self, Error> {
        let half = Vector::new(size(element, "length")?, size(element, "width")?) / 2.0;
        let turn = element.optional("orientation").map_or(Ok(0.0), Element::number)?;
        let corners = box_corners(half).map(|corner| rotation(turn) * corner);
        Ok(Self { centre: centre(element)?, corners: corners.into() })
    }

    fn circle(element: Element<'_>, fit: Fit) -> Result<Self, Error> {
        let count = f64::from(CIRCLE_CORNERS);
        let inner = if fit == Fit::Around { rotation(PI / count).re } else { 1.0 };
        let spoke = Vector::x() * (size(element, "radius")? / inner);
        let corners =
            (0..CIRCLE_CORNERS).map(|index| rotation(TAU * f64::from(index) / count) * spoke);
        Ok(Self { centre: centre(element)?, corners: corners.collect() })
    }

    fn polygon(element: Element<'_>) -> Result<Self, Error> {
        let points = element.points()?;
        let &[first, _, _, ..] = &points[..] else {
            return Err(element.fault("give at least 3 points"));
        };
        let (area, moment) =
            edges(&points).fold((0.0, Vector::zeros()), |(area, moment), [a, b]| {
                let twice = (a - first).perp(&(b - first));
                (area + twice, moment + ((a - first) + (b - first)) * twice)
            });
        let centre = if area.abs() > 1e-9 { first + moment / (3.0 * area) } else { first };
        Ok(Self { centre, corners: points.iter().map(|point| point - centre).collect() })
    }

    /// The corners, turned about the centre by the pose's heading and then moved by its position.
    pub fn placed(&self, pose: Pose) -> Vec<[f64; 2]> {
        let (centre, turn) = (self.centre + pose.position().coords, rotation(pose.heading));
        self.corners.iter().map(|corner| (centre + turn * corner).into()).collect()
    }

    /// Half the sides of the least box around its centre that holds it, turned by `turn`.
    pub fn half_sides(&self, turn: f64) -> Vector {
        self.corners.iter().fold(Vector::zeros(), |half, at| half.sup(&(rotation(turn) * at).abs()))
    }
}

pub(super) fn box_corners(half: Vector) -> [Vector; 4] {
    [-half, Vector::new(half.x, -half.y), half, Vector::new(-half.x, half.y)]
}

fn centre(element: Element<'_>) -> Result<Point, Error> {
    element.optional("center").map_or(Ok(Point::origin()), Element::point)
}

fn size(element: Element<'_>, name: &'static str) -> Result<f64, Error> {
    let element = element.child(name)?;
    let size = element.number()?;
    if size < 0.0 { Err(element.fault("it is negative; give a size in metres")) } else { Ok(size) }
}

//! A body of any outline.

use std::fmt;

use crate::error::{Error, require_within};
use crate::geometry::{Point, Vector};

/// A body as a simple polygon, convex or not, of points `[forward, left]` from the rear axle.
#[derive(Clone, Copy, PartialEq)]
pub struct Footprint {
    points: [[f64; 2]; Self::MAX_POINTS],
    count: usize,
}

impl Footprint {
    /// The most corners that a footprint may have.
    pub const MAX_POINTS: usize = 32;

    /// A footprint from its corners in either winding, with the first repeated or not.
    ///
    /// # Errors
    ///
    /// If there are under 3 or over 32 corners, or the outline crosses or touches itself.
    pub fn new(corners: &[[f64; 2]]) -> Result<Self, Error> {
        const FIELD: &str = "vehicle.footprint";
        for (index, value) in corners.as_flattened().iter().enumerate() {
            require_within(&format!("{FIELD}[{}]", index / 2), *value, -200.0..=200.0)?;
        }
        let mut corners = corners.to_vec();
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        let (count, most) = (corners.len(), Self::MAX_POINTS);
        if !(3..=most).contains(&count) {
            let fault = format!("it has {count} distinct corners; give from 3 to {most}");
            return Err(Error::invalid(FIELD, fault));
        }
        if let Some([first, second]) = meeting_edges(&corners) {
            let fault = format!(
                "it crosses itself, at the edges from {first:?} and from {second:?}; \
                 list the corners in order around the outline"
            );
            return Err(Error::invalid(FIELD, fault));
        }
        let area = signed_area(&corners);
        if area.abs() < 1e-6 {
            return Err(Error::invalid(FIELD, "it has no area; give the body's outline in metres"));
        }
        if area < 0.0 {
            corners.reverse();
        }
        Ok(Self::from_valid(&corners))
    }

    /// From corners that are known to be distinct, simple and counter-clockwise.
    pub(crate) fn from_valid(corners: &[[f64; 2]]) -> Self {
        let mut points = [[0.0; 2]; Self::MAX_POINTS];
        points[..corners.len()].copy_from_slice(corners);
        Self { points, count: corners.len() }
    }

    /// The corners, counter-clockwise, with none repeated.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.points[..self.count]
    }

    /// The least and the greatest `[forward, left]`.
    pub(crate) fn extent(&self) -> [[f64; 2]; 2] {
        self.points().iter().fold([[f64::MAX; 2], [f64::MIN; 2]], |[min, max], &[x, y]| {
            [[min[0].min(x), min[1].min(y)], [max[0].max(x), max[1].max(y)]]
        })
    }
}

impl fmt::Debug for Footprint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Footprint").field(&self.points()).finish()
    }
}

fn signed_area(corners: &[[f64; 2]]) -> f64 {
    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
    edges.map(|(&a, &b)| Vector::from(a).perp(&Vector::from(b))).sum::<f64>() / 2.0
}

/// The first corners of two edges that are not neighbours and yet share a point.
fn meeting_edges(corners: &[[f64; 2]]) -> Option<[[f64; 2]; 2]> {
    let count = corners.len();
    let edge = |index: usize| [corners[index], corners[(index + 1) % count]].map(Point::from);
    let reaches = |[from, to]: [Point; 2], ends: [Point; 2]| {
        let [first, second] = ends.map(|end| (to - from).perp(&(end - from)));
        first * second <= 0.0 && from.inf(&to) <= ends[0].sup(&ends[1])
    };
    (0..count)
        .flat_map(|a| (a + 2..count - usize::from(a == 0)).map(move |b| (a, b)))
        .find(|&(a, b)| reaches(edge(a), edge(b)) && reaches(edge(b), edge(a)))
        .map(|(a, b)| [corners[a], corners[b]])
}

//! A motion between two cells of a map.

use crate::curve::{Gear, Shape};

#[derive(Clone)]
pub(super) struct GridMotion {
    /// Indexes of the headings at its two ends.
    pub headings: [usize; 2],
    /// Where it ends, in cells of the map.
    pub end: [i32; 2],
    pub gear: Gear,
    pub shape: Shape,
}

impl GridMotion {
    /// The radius of its tightest turn, above zero if the first turn is to the left.
    /// A straight has none, though steering may give it turns the size of a rounding error.
    pub fn radius(&self) -> Option<f64> {
        let turns = |curvature: &f64| curvature.abs() * self.shape.length() > 1e-4;
        let first = self.shape.knots().iter().map(|knot| knot.curvature).find(turns)?;
        Some(self.shape.peak_curvature().recip().copysign(first))
    }

    /// The same curve, driven back in reverse.
    pub fn undone(&self) -> Self {
        Self {
            headings: [self.headings[1], self.headings[0]],
            end: self.end.map(|cells| -cells),
            gear: Gear::Reverse,
            shape: self.shape.reversed(),
        }
    }
}

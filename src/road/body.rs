//! The box around the body, which the search and the optimisers keep clear. Only the final check
//! uses the footprint itself.

use crate::geometry::{Compare, Point};
use crate::vehicle::Vehicle;

#[derive(Debug, Clone, Copy)]
pub(super) struct Body {
    /// The tail's x and the nose's.
    pub ends: [f64; 2],
    /// The right side's y and the left side's.
    pub sides: [f64; 2],
    pub length: f64,
    pub width: f64,
    pub margin: f64,
    /// The room to keep beyond the margin, where there is any.
    pub clearance: f64,
    /// The scale of its manoeuvres: its length, or its turning radius if that is more.
    pub size: f64,
}

impl Body {
    pub fn of(vehicle: &Vehicle) -> Self {
        let [[tail, right], [nose, left]] = vehicle.outline().extent();
        let (margin, width) = (vehicle.margin, left - right);
        Self {
            ends: [tail, nose],
            sides: [right, left],
            length: nose - tail,
            width,
            margin,
            clearance: vehicle.preferred_clearance.map_or(0.3 * width, |it| (it - margin).max(0.0)),
            size: (nose - tail).max(vehicle.limits().turning_room()),
        }
    }

    /// The x of the tail and the nose, with the margin.
    pub fn span(&self) -> [f64; 2] {
        [self.ends[0] - self.margin, self.ends[1] + self.margin]
    }

    /// The room beyond the margin between one side and an edge that lies beside the body.
    #[inline]
    pub fn room_beside(&self, [a, b]: [Point; 2]) -> f64 {
        (a.y.lesser(b.y) - self.sides[1]).greater(self.sides[0] - a.y.greater(b.y)) - self.margin
    }
}

/// The part of an edge whose x lies in `span`, with x rising.
#[inline]
pub(super) fn clip([a, b]: [Point; 2], [from, to]: [f64; 2]) -> Option<[Point; 2]> {
    let [a, b] = if a.x <= b.x { [a, b] } else { [b, a] };
    if b.x < from || a.x > to {
        return None;
    }
    let at = |x: f64| Point::new(x, a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x));
    Some([if a.x < from { at(from) } else { a }, if b.x > to { at(to) } else { b }])
}

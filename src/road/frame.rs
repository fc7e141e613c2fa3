//! The Frenet frame of station and offset along a reference line, and what stands in it.

use super::attempt::RoadAttempt;
use super::polyline::clip;
use super::problem::RoadProblem;
use super::spline::CurvatureSpline;
use crate::geometry::{Compare, Point, Pose, Vector, rotation};
use crate::world::Body;

/// The slices into which the body is cut along its length, so that it can stand askew.
const SLICES: usize = 3;
/// The stations in a body length, and the fewest intervals of a frame. Each is shorter than a slice.
const STATIONS_IN_LENGTH: f64 = 4.0;
/// The bits of a mask in a body width, which is two for each cell of the finest lattice.
const BITS_IN_WIDTH: f64 = 12.0;
/// The bit of offset 0.
const MIDDLE: f64 = 64.0;
/// The least value of the Frenet frame's metric, 1 − κ · offset. Nearer a bend's centre, it folds.
pub(super) const LEAST_METRIC: f64 = 0.3;

/// The distance that the frame reaches to either side.
pub(super) fn band(body: &Body) -> f64 {
    (MIDDLE - 1.0) * body.width() / BITS_IN_WIDTH
}

/// The reference line at one station, and the offsets that are blocked there.
#[derive(Debug, Clone, Copy)]
pub(super) struct CrossSection {
    pub pose: Pose,
    pub tangent: Vector,
    pub curvature: f64,
    pub rate: f64,
    /// A mask of the blocked offsets, for each slice of a body that is parallel to the line.
    blocked: [u128; SLICES],
}

impl CrossSection {
    #[inline]
    pub fn point(&self, along: f64, offset: f64) -> Point {
        let normal = Vector::new(-self.tangent.y, self.tangent.x);
        self.pose.position() + self.tangent * along + normal * offset
    }
}

#[derive(Debug, Clone)]
pub(super) struct FrenetFrame {
    /// The cross sections, evenly spaced from one end of the line to the other.
    pub stations: Vec<CrossSection>,
    pub spacing: f64,
    /// The x of each slice's middle.
    slices: [f64; SLICES],
    bits_per_metre: f64,
}

impl FrenetFrame {
    pub fn new(road: &RoadProblem, line: &CurvatureSpline, attempt: &RoadAttempt) -> Self {
        let body = road.body();
        let count =
            (STATIONS_IN_LENGTH * line.length() / body.length()).ceil().max(STATIONS_IN_LENGTH);
        let (spacing, [tail, nose]) = (line.length() / count, body.span());
        let slice = (nose - tail) / SLICES as f64;
        let mut frame = Self {
            stations: Vec::with_capacity(count as usize + 1),
            spacing,
            slices: std::array::from_fn(|index| tail + (index as f64 + 0.5) * slice),
            bits_per_metre: BITS_IN_WIDTH / body.width(),
        };
        // Half a bit is forgiven, so that rounding blocks nothing that is free.
        let grown = body.margin + attempt.min_clearance * body.width() - 0.5 / frame.bits_per_metre;
        for index in 0..=count as u32 {
            let node = line.at(f64::from(index) * spacing);
            let (placed, mut blocked) = (node.pose.frame(), [0; SLICES]);
            road.edges_beside(&placed, [tail, nose], band(body), |edge| {
                for (mask, middle) in blocked.iter_mut().zip(frame.slices) {
                    if let Some([a, b]) = clip(edge, [middle - slice / 2.0, middle + slice / 2.0]) {
                        let low = a.y.lesser(b.y) - body.extent.max.y - grown;
                        *mask |= frame.bits(low, a.y.greater(b.y) - body.extent.min.y + grown);
                    }
                }
            });
            frame.stations.push(CrossSection {
                pose: node.pose,
                tangent: rotation(node.pose.heading) * Vector::x(),
                curvature: node.piece.curvature,
                rate: node.piece.rate,
                blocked,
            });
        }
        frame
    }

    /// The mask of the offsets between two.
    fn bits(&self, low: f64, high: f64) -> u128 {
        let [low, high] = [low, high].map(|offset| offset * self.bits_per_metre + MIDDLE);
        let below = |bit: f64| 1_u128.checked_shl((bit + 1.0) as u32).unwrap_or(0).wrapping_sub(1);
        below(high) & !below(low)
    }

    pub fn length(&self) -> f64 {
        (self.stations.len() - 1) as f64 * self.spacing
    }

    /// The index of the nearest station.
    #[inline]
    pub fn index(&self, station: f64) -> usize {
        ((station / self.spacing + 0.5) as u32 as usize).min(self.stations.len() - 1)
    }

    /// The position at a station and offset, and the direction of a path with this slope there.
    #[inline]
    pub fn place(&self, station: f64, offset: f64, slope: f64) -> (Point, Vector) {
        let index = self.index(station);
        let (nearest, along) = (&self.stations[index], station - index as f64 * self.spacing);
        let (metric, turn) = (1.0 - nearest.curvature * offset, nearest.curvature * along);
        let direction = nearest.point(metric, slope + turn) - nearest.pose.position();
        let point = nearest.point(along * metric, offset + turn * along / 2.0);
        (point, direction / crate::geometry::length(direction))
    }

    /// The station, the offset and the heading from the line's, of a pose near one station.
    pub fn locate(&self, pose: Pose, index: usize) -> Pose {
        let local = pose.relative_to(self.stations[index].pose);
        Pose { x: local.x + index as f64 * self.spacing, ..local }
    }

    /// The clearance to the sides of the body, to within a bit, or `None` if it is blocked.
    #[inline]
    pub fn clearance(&self, index: usize, offset: f64, slope: f64) -> Option<f64> {
        let mut least = u128::BITS;
        for (mask, x) in self.stations[index].blocked.into_iter().zip(self.slices) {
            let bit = ((offset + slope * x) * self.bits_per_metre + MIDDLE + 0.5) as i32;
            if !(0..128).contains(&bit) {
                return None;
            }
            least = least
                .min((mask >> bit).trailing_zeros())
                .min((mask << (127 - bit)).leading_zeros());
        }
        (least > 0).then(|| f64::from(least - 1) / self.bits_per_metre)
    }
}

//! The shortest motions that join the cells of a map's own grid.

use super::motion::GridMotion;
use super::reach::cells_per_reached;
use crate::curve::{Gear, Motion, Shape, ramp_length};
use crate::geometry::{Pose, wrap};
use crate::steer::Steering;
use crate::vehicle::Limits;

/// The longest motion taken, as a multiple of the straight distance. A quarter turn needs 1.12.
const PRUNE: f64 = 1.2;
/// The number of cells that are tried to either side of the line that halves a turn's headings,
/// on which the shortest turn ends.
const SIDEWAYS: i32 = 2;
/// The farthest that a short motion reaches, in turning radii, or in cells where those are larger.
const MAX_REACH: f64 = 16.0;

/// For each heading, the shortest turn to either neighbour, and a straight that is at least
/// `straight_share` of the shortest turn, or less if that is needed to reach every cell.
///
/// Turns by two headings would shorten paths a little, but in Nav2 longer motions cross walls.
pub(super) fn motions(
    limits: Limits,
    resolution: f64,
    headings: &[f64],
    straight_share: f64,
) -> Option<Vec<GridMotion>> {
    let (grid, count) =
        (Grid { steering: Steering::new(limits), resolution, headings }, headings.len());
    let pairs = (0..count).flat_map(|from| [1, count - 1].map(|on| [from, (from + on) % count]));
    let turns: Vec<_> = pairs.map(|pair| grid.shortest(pair, 1)).collect::<Option<_>>()?;
    let shortest = turns.iter().map(|turn| turn.shape.length()).fold(f64::MAX, f64::min);
    let longest_straight = (straight_share * shortest / resolution).max(1.0) as i32;
    (1..=longest_straight).rev().find_map(|cells| {
        let straights = (0..count).map(|heading| grid.shortest([heading; 2], cells));
        let all: Vec<_> =
            straights.chain(turns.iter().cloned().map(Some)).collect::<Option<_>>()?;
        (cells_per_reached(&all, count) == Some(1)).then_some(all)
    })
}

struct Grid<'a> {
    steering: Steering,
    resolution: f64,
    headings: &'a [f64],
}

impl Grid<'_> {
    /// The shortest motion between two headings that ends on a cell at least `least` cells away,
    /// with the wheel straight at both ends.
    fn shortest(&self, headings: [usize; 2], least: i32) -> Option<GridMotion> {
        let [from, to] = headings.map(|index| self.headings[index]);
        let (sin, cos) = libm::sincos(from + wrap(to - from) / 2.0);
        // Each step is one column or one row on, whichever the line crosses more often.
        let longer = sin.abs().max(cos.abs());
        let radius = self.steering.limits().turning_room() / self.resolution;
        let turn = (from != to).then(|| Turn::new(self.steering.limits(), wrap(to - from)));
        let (mut best, mut best_length) = (None, f64::MAX);
        for step in 1..=(MAX_REACH * radius.max(1.0)) as i32 {
            if best_length <= f64::from(step) * self.resolution {
                break;
            }
            let [x, y] = [cos, sin].map(|part| (f64::from(step) * part / longer).round() as i32);
            for side in -SIDEWAYS..=SIDEWAYS {
                let end = if cos.abs() == longer { [x, y + side] } else { [x + side, y] };
                if end[0].pow(2) + end[1].pow(2) < least.pow(2) {
                    continue;
                }
                let [x, y] = end.map(|cells| f64::from(cells) * self.resolution);
                let target = Pose::new(x, y, to).relative_to(Pose::new(0.0, 0.0, from));
                let limit = best_length.min(PRUNE * libm::hypot(x, y));
                let shape = match &turn {
                    Some(turn) => turn.between_straights(target).filter(|it| it.length() < limit),
                    None => self.steering.shortest(Some(0.0), target, Some(0.0), limit),
                };
                if let Some(shape) = shape {
                    best_length = shape.length();
                    best = Some(GridMotion { headings, end, gear: Gear::Forward, shape });
                }
            }
        }
        best
    }
}

/// The shortest turn by an angle, from a straight wheel to a straight wheel. Steering would end on a
/// cell beside its line by a second turn, where a straight before or after it is a quarter shorter.
struct Turn {
    limits: Limits,
    peak: f64,
    hold: f64,
    end: Pose,
}

impl Turn {
    fn new(limits: Limits, angle: f64) -> Self {
        // The two ramps together turn by the peak times the length of one.
        let (mut peak, mut too_high) = (0.0, limits.curvature);
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = f64::midpoint(peak, too_high);
            let fits = middle * ramp_length(limits, middle) <= angle.abs();
            *(if fits { &mut peak } else { &mut too_high }) = middle;
        }
        let hold = (angle.abs() / peak - ramp_length(limits, peak)).max(0.0);
        let turn = Self { limits, peak: peak.copysign(angle), hold, end: Pose::default() };
        let alone = Motion::new(Pose::default(), Gear::Forward, turn.shape(0.0, 0.0));
        Self { end: alone.pose_at(alone.length()), ..turn }
    }

    fn shape(&self, before: f64, after: f64) -> Shape {
        Shape::arc(self.limits, 0.0, before).then(self.peak, self.hold).then(0.0, after)
    }

    /// The turn with the straights that bring it to `target`, unless one would go backwards.
    fn between_straights(&self, target: Pose) -> Option<Shape> {
        let (sin, cos) = libm::sincos(self.end.heading);
        let after = (target.y - self.end.y) / sin;
        let before = target.x - self.end.x - after * cos;
        (before >= 0.0 && after >= 0.0).then(|| self.shape(before, after))
    }
}

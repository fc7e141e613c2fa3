//! The clothoid between two nearby poses.

use crate::curve::{Gear, Motion, Piece, Shape};
use crate::geometry::{Pose, bearing, length, wrap};
use crate::vehicle::Limits;

/// The share of a ramp's length that its rounded ends take, which is so small that it is a
/// clothoid.
const ROUNDING: f64 = 1e-10;

/// The clothoid between two poses, unless they are too far from facing along the line between them.
pub(super) fn between(start: Pose, end: Pose, gear: Gear) -> Option<Motion> {
    // Reversing is driving forward with x and heading mirrored.
    let target = end.relative_to(start);
    let target = Pose::new(gear.sign() * target.x, target.y, gear.sign() * target.heading);
    let (chord, turn) = (target.position().coords, target.heading);
    let direction = bearing(chord);
    // At unit length, heading is turn·t + bow·(t² − t), and its mean is about the chord's direction.
    let mut bow = 3.0 * turn - 6.0 * direction;
    for _ in 0..8 {
        let unit = Piece { length: 1.0, curvature: turn - bow, rate: 2.0 * bow, accel: 0.0 };
        let reached = unit.offset(1.0);
        let miss = wrap(bearing(reached) - direction);
        if miss.abs() < 1e-9 {
            let span = length(chord) / length(reached);
            let (from, to) = ((turn - bow) / span, (turn + bow) / span);
            let rate = (to - from).abs() / span;
            let accel = rate / (ROUNDING * span);
            let limits = Limits { curvature: from.abs().max(to.abs()), rate, accel };
            let hold = if from == to { span } else { 0.0 };
            return Some(Motion::new(start, gear, Shape::arc(limits, from, hold).then(to, 0.0)));
        }
        bow += 6.0 * miss;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn it_ends_on_its_target_in_either_gear() {
        let mut random = Random::new(7);
        for _ in 0..2000 {
            let start = Pose::new(3.0, -2.0, random.between(-4.0, 4.0));
            let gear = [Gear::Forward, Gear::Reverse][random.below(2)];
            let [y, heading] = [(); 2].map(|()| [0.0, random.between(-0.2, 0.2)][random.below(2)]);
            let end = start.compose(Pose::new(gear.sign(), y, heading));
            let reached = between(start, end, gear).unwrap().end();
            assert!(
                reached.distance(end) < 1e-8 && wrap(reached.heading - end.heading).abs() < 1e-8
            );
        }
    }
}

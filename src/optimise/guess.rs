//! An initial guess that needs no search: one clothoid from the start to the goal. Steering finds no
//! such motion, since its curvature returns to zero between turns.

use super::knots::{self, PathKnot};
use crate::curve::Gear;
use crate::geometry::{bearing, length, wrap};
use crate::search::Problem;
use crate::steer::VehicleState;

/// The number of the guess's knots, besides those that the ends demand.
const KNOTS: u32 = 3;

/// Knots along a clothoid, unless that is far sharper than the vehicle can turn.
pub(super) fn clothoid(
    problem: &Problem,
    [from, to]: [&VehicleState; 2],
    gear: Gear,
) -> Option<Vec<PathKnot>> {
    let chord = (to.pose.position() - from.pose.position()) * gear.sign();
    let [first, last] = [from, to].map(|end| wrap(end.pose.heading - bearing(chord)));
    // The end angles split into a bend, which an arc would make, and a swerve, which a cubic would.
    let (bend, swerve) = ((last - first) / 2.0, f64::midpoint(last, first));
    let total = length(chord)
        * if bend.abs() > 1e-6 { bend / libm::sin(bend) } else { 1.0 }
        * (1.0 + swerve * swerve / 10.0);
    let curvature =
        |share: f64| gear.sign() * (2.0 * bend + 6.0 * swerve * (2.0 * share - 1.0)) / total;
    // Two arcs at full lock swerve half as much again as a clothoid that just reaches it.
    let sharpest = (2.0 * bend.abs() + 4.0 * swerve.abs()) / total;
    if !(sharpest < 1.15 * problem.limits.curvature && first.abs().max(last.abs()) < 2.0) {
        return None;
    }
    let part = total / f64::from(2 * KNOTS - 1);
    let ramp = Some(part);
    let inner = (0..KNOTS).map(|index| {
        let middle = f64::from(2 * index) * part / total + part / total / 2.0;
        PathKnot {
            ramp: ramp.filter(|_| index > 0),
            ..PathKnot::new(gear, curvature(middle), part)
        }
    });
    let mut knots: Vec<PathKnot> = inner.collect();
    if let Some(curvature) = from.curvature {
        (knots[0].ramp, knots[0].hold) = (ramp, 0.0);
        knots.insert(0, PathKnot::fixed(gear, curvature));
    }
    if let Some((curvature, last)) = to.curvature.zip(knots.last_mut()) {
        last.hold = 0.0;
        knots.push(PathKnot { ramp, ..PathKnot::fixed(gear, curvature) });
    }
    knots::clamp(&mut knots, problem.limits);
    Some(knots)
}

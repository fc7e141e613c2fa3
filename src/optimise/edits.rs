//! Changes to a path's structure, which no small step can make. Each leaves the path missing its end a
//! little, for the SQP to correct.

use super::knots::{self, PathKnot};
use crate::curve::ramp_length;
use crate::order::sort_by_number;
use crate::search::Problem;

/// The knots with a ramp in place of each stop at which the gear stays, or of the `only` one. `None`
/// if there is no such stop.
pub(super) fn with_ramps(
    problem: &Problem,
    knots: &[PathKnot],
    only: Option<usize>,
) -> Option<Vec<PathKnot>> {
    let mut edited = None;
    for index in (1..knots.len()).filter(|&index| only.is_none_or(|it| it == index)) {
        if knots[index].ramp.is_some() || knots[index - 1].gear != knots[index].gear {
            continue;
        }
        let edited = edited.get_or_insert_with(|| knots.to_vec());
        let (before, after) = (edited[index - 1], edited[index]);
        let half = ramp_length(problem.limits, after.curvature - before.curvature) / 2.0;
        // The ramp takes half of its length from each hold, or more from the one that can spare it.
        let from_before = before.hold.min(half + (half - after.hold).max(0.0));
        edited[index - 1].hold -= from_before;
        edited[index].hold = (after.hold + from_before - 2.0 * half).max(0.0);
        edited[index].ramp = Some(2.0 * half);
    }
    knots::clamp(edited.as_mut()?, problem.limits);
    edited
}

/// Each way to remove a stop, the likeliest first: by a ramp in its place, or by dropping a short leg.
pub(super) fn with_fewer_stops(problem: &Problem, knots: &[PathKnot]) -> Vec<Vec<PathKnot>> {
    let stops = knots::legs(knots).skip(1).map(|leg| leg.start);
    let mut edits: Vec<_> = stops.filter_map(|at| with_ramps(problem, knots, Some(at))).collect();
    let mut legs: Vec<_> =
        knots::legs(knots).map(|leg| (knots::length(&knots[leg.clone()]), leg)).collect();
    sort_by_number(&mut legs, |leg| leg.0);
    for (length, leg) in legs {
        let is_needed = leg.len() == knots.len()
            || knots[leg.clone()].iter().any(|knot| knot.is_fixed || knot.via.is_some());
        if length < problem.tuning.short_leg * problem.unit && !is_needed {
            let shorter = [&knots[..leg.start], &knots[leg.end..]].concat();
            edits.push(with_ramps(problem, &shorter, Some(leg.start)).unwrap_or(shorter));
        }
    }
    edits
}

/// Adds degrees of freedom without changing the path: a ramp within each leg that is one arc, and one
/// of some length after each via point.
pub(super) fn add_freedom(problem: &Problem, knots: &mut Vec<PathKnot>) {
    let arcs: Vec<_> = knots::legs(knots).filter(|leg| leg.len() == 1).collect();
    for leg in arcs.into_iter().rev() {
        let knot = knots[leg.start];
        let third = knot.hold / 3.0;
        let ramped = PathKnot { ramp: Some(third), hold: third, ..knot };
        if knot.hold > 0.0 && knot.is_fixed {
            let first = PathKnot { hold: 0.0, via: None, ..knot };
            let middle = PathKnot { is_fixed: false, via: None, ..ramped };
            knots.splice(leg, [first, middle, PathKnot { hold: 0.0, ..ramped }]);
        } else if knot.hold > problem.unit * problem.tuning.long_arc {
            knots.splice(leg, [PathKnot { hold: third, via: None, ..knot }, ramped]);
        }
    }
    for knot in knots.iter_mut().filter(|knot| knot.ramp == Some(0.0)) {
        let length = (knot.hold / 2.0).min(problem.unit);
        (knot.ramp, knot.hold) = (Some(length), knot.hold - length);
    }
}

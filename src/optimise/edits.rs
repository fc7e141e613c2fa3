//! Changes to a path's form, which no derivative can make. Each leaves it missing its ends a little,
//! for the optimiser to mend.

use super::knots::{self, Knot};
use crate::curve::ramp_length;
use crate::order::sort_by_number;
use crate::search::Problem;

/// The same knots, with a ramp for each stop at which the gear stays; or with `only`, for that one.
pub(super) fn rolling(problem: &Problem, knots: &[Knot], only: Option<usize>) -> Option<Vec<Knot>> {
    // Each knot, and whether it is to have a ramp in place of its stop.
    let is_due = |index: usize| {
        index > 0 && knots[index].ramp.is_none() && knots[index - 1].gear == knots[index].gear
    };
    let mut edited: Vec<(Knot, bool)> = (0..knots.len())
        .map(|index| (knots[index], is_due(index) && only.is_none_or(|it| it == index)))
        .collect();
    edited.iter().any(|it| it.1).then_some(())?;
    let half_ramp = |edited: &[(Knot, bool)], index: usize| {
        let change = edited
            .get(index)
            .filter(|it| it.1)
            .map(|it| it.0.curvature - edited[index - 1].0.curvature);
        change.map_or(0.0, |change| ramp_length(problem.limits, change) / 2.0)
    };
    for index in 1..edited.len() {
        let half = half_ramp(&edited, index);
        if let Ok([(before, _), (after, true)]) = edited.get_disjoint_mut([index - 1, index]) {
            // The hold that has length to spare gives what the other lacks.
            let early = before.hold.min(half + (half - after.hold).max(0.0));
            (before.hold, after.hold, after.ramp) =
                (before.hold - early, (after.hold + early - 2.0 * half).max(0.0), Some(2.0 * half));
        }
    }
    let mut edited: Vec<Knot> = edited.into_iter().map(|(knot, _)| knot).collect();
    knots::clamp(&mut edited, problem.limits);
    Some(edited)
}

/// Each way to do without a stop, the likeliest first: by rolling through it, or by dropping a short leg.
pub(super) fn with_fewer_stops(problem: &Problem, knots: &[Knot]) -> Vec<Vec<Knot>> {
    let mut legs: Vec<_> = knots::legs(knots)
        .map(|leg| (knots[leg.clone()].iter().map(Knot::length).sum::<f64>(), leg))
        .collect();
    let mut edits: Vec<_> = legs
        .iter()
        .skip(1)
        .filter_map(|(_, leg)| rolling(problem, knots, Some(leg.start)))
        .collect();
    sort_by_number(&mut legs, |leg| leg.0);
    for (length, leg) in legs {
        let is_needed = leg.len() == knots.len()
            || knots[leg.clone()].iter().any(|knot| knot.is_fixed || knot.via.is_some());
        if length < problem.tuning.short_leg * problem.unit && !is_needed {
            let shorter = [&knots[..leg.start], &knots[leg.end..]].concat();
            edits.push(rolling(problem, &shorter, Some(leg.start)).unwrap_or(shorter));
        }
    }
    edits
}

/// Gives the knots freedom that their form lacks: a ramp within each leg that is one arc, and one of
/// some length after each via point.
pub(super) fn loosen(problem: &Problem, knots: &mut Vec<Knot>) {
    for leg in knots::legs(knots).collect::<Vec<_>>().into_iter().rev() {
        let knot = knots[leg.start];
        if leg.len() == 1 && knot.hold > 0.0 && knot.is_fixed {
            let (third, fixed) = (knot.hold / 3.0, Knot { hold: 0.0, via: None, ..knot });
            let middle = Knot { ramp: Some(third), hold: third, is_fixed: false, ..fixed };
            knots.splice(leg, [fixed, middle, Knot { ramp: Some(third), via: knot.via, ..fixed }]);
        } else if leg.len() == 1 && knot.hold > problem.unit * problem.tuning.long_arc {
            let third = knot.hold / 3.0;
            knots.splice(
                leg,
                [
                    Knot { hold: third, via: None, ..knot },
                    Knot { ramp: Some(third), hold: third, ..knot },
                ],
            );
        }
    }
    for knot in knots.iter_mut().filter(|knot| knot.ramp == Some(0.0)) {
        let length = (knot.hold / 2.0).min(problem.unit);
        (knot.ramp, knot.hold) = (Some(length), knot.hold - length);
    }
}

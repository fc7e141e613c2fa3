//! The first motions from a start at which the wheel is still turning.

use super::problem::Problem;
use crate::curve::{Motion, Shape, ramp_pieces};
use crate::geometry::wrap;
use crate::world::Exemption;

/// Each clear way to finish the turn of the wheel: as soon as can be; at the centre, at half lock or
/// at full lock; or on the arc that then reaches a near goal's heading.
pub(super) fn leads(problem: &Problem) -> Vec<Vec<Motion>> {
    let (limits, start, momentum) = (problem.limits, &problem.start, &problem.momentum);
    let (Some(own), Some(gear)) = (start.at.curvature, momentum.gear) else { return Vec::new() };
    let side = momentum.rate.signum();
    // A rate that would carry the wheel past its lock is as much as does not.
    let overshoot =
        (momentum.rate * momentum.rate / (2.0 * limits.accel)).min(limits.curvature - side * own);
    let soonest = own + side * overshoot;
    let further = [-0.5, 0.0, 0.5, 1.0].map(|share| side * share * limits.curvature);
    // The quickest ramp passes through the start's state if it begins as far back as it overshoots.
    let pieces_to = |end: f64| {
        let [rising, steady, falling] = ramp_pieces(limits, own - side * overshoot, end);
        [rising.after((2.0 * overshoot / limits.accel).sqrt()), steady, falling]
    };
    let goal = problem.goals[0].at.pose;
    let (turn, chord) = (wrap(goal.heading - start.at.pose.heading), start.at.pose.distance(goal));
    let arc = chord * (1.0 + turn * turn / 24.0);
    let aimed = (0..4).try_fold(soonest, |end, _| {
        let pieces = pieces_to(end);
        let turned: f64 = pieces.iter().map(|piece| piece.turn_at(piece.length)).sum();
        let left = arc - pieces.iter().map(|piece| piece.length).sum::<f64>();
        let next = (gear.sign() * turn - turned) / left;
        let is_useful = left > 0.0 && chord < problem.unit && next.abs() < limits.curvature;
        (is_useful && side * (next - soonest) > 0.0).then_some(next)
    });
    let further = further.into_iter().chain(aimed).filter(|end| side * (end - soonest) > 1e-9);
    let leads = [soonest].into_iter().chain(further).map(|end| {
        let placed = pieces_to(end).into_iter().filter(|piece| piece.length > 1e-9).scan(
            start.at.pose,
            |pose, piece| {
                let motion = Motion::new(*pose, gear, Shape::piece(limits, piece));
                *pose = motion.end();
                Some(motion)
            },
        );
        placed.collect::<Vec<_>>()
    });
    let is_drivable = |lead: &Vec<Motion>| {
        let mut driven = 0.0;
        let is_slow_enough = lead.iter().all(|motion| {
            driven += motion.length();
            momentum.allows(motion, driven - motion.length())
        });
        is_slow_enough && problem.are_clear(lead, [start.exemption, Exemption::default()])
    };
    leads.filter(is_drivable).collect()
}

//! Lead-ins: the first motions from a start at which the curvature is still changing.

use super::problem::Problem;
use crate::curve::{Gear, Motion, Piece, Shape, ramp_pieces};
use crate::geometry::wrap;
use crate::world::Exemption;

/// Each clear way to finish the start's ramp: as soon as possible; at the centre, at half lock or at
/// full lock; or on the arc that then reaches a near goal's heading.
pub(super) fn leads(problem: &Problem) -> Vec<Vec<Motion>> {
    let (limits, start, initial_state) = (problem.limits, &problem.start, &problem.initial_state);
    let (Some(own), Some(gear)) = (start.at.curvature, initial_state.gear) else {
        return Vec::new();
    };
    let side = initial_state.rate.signum();
    // The curvature changes by this much while its rate falls to zero, but never passes full lock.
    let overshoot = (initial_state.rate * initial_state.rate / (2.0 * limits.accel))
        .min(limits.curvature - side * own);
    let soonest = own + side * overshoot;
    // The quickest ramp passes through the start's state if it begins as far back as it overshoots.
    let ramp_to = |end: f64| {
        let [rising, steady, falling] = ramp_pieces(limits, own - side * overshoot, end);
        [rising.after((2.0 * overshoot / limits.accel).sqrt()), steady, falling]
    };
    let aimed = (0..4).try_fold(soonest, |end, _| {
        arc_to_goal(problem, gear, &ramp_to(end)).filter(|next| side * (next - soonest) > 0.0)
    });
    let usual = [-0.5, 0.0, 0.5, 1.0].map(|share| side * share * limits.curvature);
    let further = usual.into_iter().chain(aimed).filter(|end| side * (end - soonest) > 1e-9);
    [soonest]
        .into_iter()
        .chain(further)
        .filter_map(|end| drive(problem, gear, ramp_to(end)))
        .collect()
}

/// The curvature that reaches the goal's heading after a ramp, if the goal is near.
fn arc_to_goal(problem: &Problem, gear: Gear, ramp: &[Piece]) -> Option<f64> {
    let (start, goal) = (problem.start.at.pose, problem.goals[0].at.pose);
    let (turn, chord) = (wrap(goal.heading - start.heading), start.distance(goal));
    let arc_length = chord * (1.0 + turn * turn / 24.0);
    let turned: f64 = ramp.iter().map(|piece| piece.turn_at(piece.length)).sum();
    let left = arc_length - ramp.iter().map(|piece| piece.length).sum::<f64>();
    let curvature = (gear.sign() * turn - turned) / left;
    (left > 0.0 && chord < problem.unit && curvature.abs() < problem.limits.curvature)
        .then_some(curvature)
}

/// A ramp's motions from the start, if they are clear and the vehicle can be slow enough for them.
fn drive(problem: &Problem, gear: Gear, ramp: [Piece; 3]) -> Option<Vec<Motion>> {
    let (mut motions, mut pose, mut driven) = (Vec::new(), problem.start.at.pose, 0.0);
    for piece in ramp.into_iter().filter(|piece| piece.length > 1e-9) {
        let motion = Motion::new(pose, gear, Shape::piece(problem.limits, piece));
        (pose, driven) = (motion.end(), driven + motion.length());
        problem.initial_state.allows(&motion, driven - motion.length()).then_some(())?;
        motions.push(motion);
    }
    problem.are_clear(&motions, [problem.start.exemption, Exemption::default()]).then_some(motions)
}

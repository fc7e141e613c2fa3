//! Where a manoeuvre leads, worked out without building its motion.

use super::node::{Manoeuvre, PracNode};
use crate::curve::{Gear, Motion, Piece, Shape};
use crate::geometry::{Pose, Rotation, Vector, rotation};
use crate::search::problem::Problem;

/// The end of a ramp that is driven forward from the origin.
#[derive(Debug, Clone, Copy)]
struct Ramp {
    end: Pose,
    rotation: Rotation,
    length: f64,
    /// What its steering adds to the score.
    steering: f64,
}

impl Ramp {
    fn new(problem: &Problem, from: f64, to: f64) -> Self {
        let shape = Shape::arc(problem.limits, from, 0.0).then(to, 0.0);
        let (length, steering) = (shape.length(), problem.objective.steering(&shape));
        let end = Motion::new(Pose::default(), Gear::Forward, shape).end();
        Self { end, rotation: rotation(end.heading), length, steering }
    }
}

/// The ramps between the two locks and the centre, which most manoeuvres use.
#[derive(Debug)]
pub(crate) struct Ramps([[Ramp; 3]; 3]);

impl Ramps {
    pub fn new(problem: &Problem) -> Self {
        let usual = [-problem.limits.curvature, 0.0, problem.limits.curvature];
        Self(usual.map(|from| usual.map(|to| Ramp::new(problem, from, to))))
    }

    /// The pose and the facing vector at a manoeuvre's end, its length, and the score there.
    #[inline]
    pub fn follow(
        &self,
        problem: &Problem,
        from: &PracNode,
        outward: Gear,
        manoeuvre: &Manoeuvre,
    ) -> (Pose, Vector, f64, f64) {
        let (lock, to) = (problem.limits.curvature, manoeuvre.curvature);
        let hold = f64::from(manoeuvre.hold);
        let (mut offset, mut turn) = (Piece::arc(to, hold).offset(hold), to * hold);
        let (mut turned, mut length, mut steering) = (rotation(turn), hold, 0.0);
        let turning_from = from.at.curvature.filter(|&own| own != to);
        if let Some(own) = turning_from.filter(|_| manoeuvre.jumps) {
            steering = problem.jump_score(to - own, [from.held.into(), hold]);
        } else if let Some(own) = turning_from {
            let index = |curvature: f64| [-lock, 0.0, lock].iter().position(|&it| it == curvature);
            let known = index(own).zip(index(to)).map(|(own, to)| self.0[own][to]);
            let ramp = known.unwrap_or_else(|| Ramp::new(problem, own, to));
            offset = ramp.end.position().coords + ramp.rotation * offset;
            (turn, turned) = (turn + ramp.end.heading, ramp.rotation * turned);
            (length, steering) = (length + ramp.length, ramp.steering);
        }
        let (sign, ahead) = (outward.sign(), from.facing);
        let left = Vector::new(-ahead.y, ahead.x);
        let position = from.at.pose.position() + ahead * (sign * offset.x) + left * offset.y;
        let pose = Pose::at(position, from.at.pose.heading + sign * turn);
        let score = from.score + length * problem.penalties().per_metre(manoeuvre.gear) + steering;
        (pose, ahead * turned.re + left * (sign * turned.im), length, score)
    }
}

//! The arcs and straights that Hybrid A* drives, and what they cost.

use crate::curve::{Gear, Motion, Penalties, Piece, Shape};
use crate::geometry::Pose;
use crate::scene::End;
use crate::search::Problem;
use crate::steer::reeds_shepp::{Segment, Word, for_each_word};
use crate::vehicle::Limits;

/// Extra cost per metre at full lock, and per change of lock in turning radii. Without them the
/// search weaves along a straight.
const TURNING_COST: f64 = 0.1;
const STEERING_COST: f64 = 0.04;

#[derive(Debug, Clone, Copy)]
pub(super) struct Moves {
    pub limits: Limits,
    pub penalties: Penalties,
    pub forward_only: bool,
    /// Where the search begins. From the goal, its forward is the vehicle's reverse.
    pub root: End,
}

impl Moves {
    pub fn radius(self) -> f64 {
        self.limits.turning_radius()
    }

    pub fn driven_gear(self, segment: Segment) -> Gear {
        if self.root == End::Goal { gear_of(segment).opposite() } else { gear_of(segment) }
    }

    fn allows(self, segment: Segment) -> bool {
        !self.forward_only || self.driven_gear(segment) == Gear::Forward
    }

    /// Every move of this length.
    pub fn all(self, length: f64) -> impl Iterator<Item = Segment> {
        let moves =
            [length, -length].map(|length| [0.0, 1.0, -1.0].map(|side| Segment { side, length }));
        moves.into_iter().flatten().filter(move |segment| self.allows(*segment))
    }

    pub fn motion(self, start: Pose, segment: Segment) -> Motion {
        let shape =
            Shape::arc(self.limits, segment.side * self.limits.curvature, segment.length.abs());
        Motion::new(start, gear_of(segment), shape)
    }

    pub fn end(self, start: Pose, segment: Segment) -> Pose {
        let arc = Piece::arc(segment.side * self.limits.curvature, segment.length.abs());
        arc.advance(start, gear_of(segment), arc.length)
    }

    /// The segments end to end.
    fn placed(self, start: Pose, segments: &[Segment]) -> impl Iterator<Item = Motion> {
        segments.iter().scan(start, move |pose, &segment| {
            let motion = self.motion(*pose, segment);
            *pose = self.end(*pose, segment);
            Some(motion)
        })
    }

    /// Of `next` after `previous`, which has no length at the root.
    pub fn cost(self, previous: Segment, next: Segment) -> f64 {
        let per_metre = self.penalties.per_metre(self.driven_gear(next));
        let joint = if previous.length == 0.0 {
            0.0
        } else if gear_of(previous) == gear_of(next) {
            STEERING_COST * self.radius() * (next.side - previous.side).abs()
        } else {
            self.penalties.stop
        };
        joint + next.length.abs() * (per_metre + TURNING_COST * next.side.abs())
    }

    /// The cheapest Reeds-Shepp word to the other end, if it is clear.
    pub fn shot(self, problem: &Problem, from: Pose, arrival: Segment) -> Option<Word> {
        let (mut least, mut best) = (f64::INFINITY, None);
        for target in problem.ends(self.root.opposite()) {
            for_each_word(target.pose.relative_to(from), self.radius(), |word| {
                let add = |(sum, previous), &next| (sum + self.cost(previous, next), next);
                let (cost, _) = word.iter().fold((0.0, arrival), add);
                if cost < least && word.iter().all(|segment| self.allows(*segment)) {
                    (least, best) = (cost, Some(word.clone()));
                }
            });
        }
        best.filter(|word| {
            !self.placed(from, word).any(|arc| problem.is_surely_blocked(&arc))
                && self.placed(from, word).all(|arc| problem.world.is_clear(&arc))
        })
    }

    /// The search's segments from `root` as the vehicle drives them, with like ones joined.
    pub fn driven(self, root: Pose, segments: &[Segment]) -> Vec<Motion> {
        let alike = |a: &Segment, b: &Segment| a.side == b.side && gear_of(*a) == gear_of(*b);
        let joined = segments.chunk_by(alike).map(|run| Segment {
            side: run[0].side,
            length: run.iter().map(|segment| segment.length).sum(),
        });
        let mut arcs: Vec<_> = self.placed(root, &joined.collect::<Vec<_>>()).collect();
        if self.root == End::Goal {
            arcs = arcs.iter().rev().map(|arc| arc.reversed(arc.end())).collect();
        }
        arcs
    }
}

fn gear_of(segment: Segment) -> Gear {
    if segment.length < 0.0 { Gear::Reverse } else { Gear::Forward }
}

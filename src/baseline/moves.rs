//! The arcs and straights that Hybrid A* drives, and what they cost.

use arrayvec::ArrayVec;

use crate::motion::{Gear, Motion, Penalties, Piece, Shape};
use crate::search::Problem;
use crate::steer::reeds_shepp::{Segment, Word, for_each_word};
use crate::vehicle::Limits;
use crate::{End, Pose, tune};

/// Extra cost per metre at full lock, and per change of lock in turning radii. Without them the
/// search weaves along a straight.
const TURNING_COST: f64 = 0.1;
const STEERING_COST: f64 = 0.04;
/// How many of the cheapest Reeds-Shepp words are tried, and how much dearer than the first.
const SHOTS: usize = 3;
const DEAREST_SHOT: f64 = 1.2;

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
            tune!("HSTEER", STEERING_COST) * self.radius() * (next.side - previous.side).abs()
        } else {
            self.penalties.stop
        };
        joint + next.length.abs() * (per_metre + tune!("HTURN", TURNING_COST) * next.side.abs())
    }

    /// The few cheapest ways to `target` with no obstacles, cheapest first, with their costs.
    fn cheapest_words(
        self,
        from: Pose,
        arrival: Segment,
        target: Pose,
    ) -> ArrayVec<(f64, Word), SHOTS> {
        let mut best = ArrayVec::<(f64, Word), SHOTS>::new();
        for_each_word(target.relative_to(from), self.radius(), |word| {
            if !word.iter().all(|segment| self.allows(*segment)) {
                return;
            }
            let add = |(sum, previous), &next| (sum + self.cost(previous, next), next);
            let (cost, _) = word.iter().fold((0.0, arrival), add);
            let place = best.partition_point(|(other, _)| *other < cost - 1e-9);
            if place < SHOTS && best.get(place).is_none_or(|(other, _)| *other > cost + 1e-9) {
                best.truncate(SHOTS - 1);
                best.insert(place, (cost, word.clone()));
            }
        });
        let dearest = best.first().map_or(0.0, |(cost, _)| tune!("HDEAR", DEAREST_SHOT) * cost);
        best.retain(|(cost, _)| *cost <= dearest);
        best
    }

    /// A cheap Reeds-Shepp word that leads clear to the other end.
    pub fn shot(self, problem: &Problem, from: Pose, arrival: Segment) -> Option<Word> {
        let targets = problem.ends(self.root.opposite()).iter();
        let clear = targets.filter_map(|target| {
            self.cheapest_words(from, arrival, target.pose).into_iter().find(|(_, word)| {
                !self.placed(from, word).any(|arc| problem.is_surely_blocked(&arc))
                    && self.placed(from, word).all(|arc| problem.world.is_clear(&arc))
            })
        });
        clear.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, word)| word)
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

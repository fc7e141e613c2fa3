//! A path under repair, and the score by which its motions are judged.

use crate::curve::{Gear, Motion, is_stop};
use crate::geometry::Pose;
use crate::search::Problem;
use crate::steer::Waypoint;

/// In half widths: 35 cm for a car, and on a road 60 cm.
const ROOM: f64 = 0.38;
const ROOM_ON_A_ROAD: f64 = 0.65;
/// In half widths too. For a car, having half of that room is as bad as a detour of 70 cm.
const CROWDING: f64 = 3.0;
/// In turning radii. For a car, a ramp from centre to full lock is then worth about a metre.
const STEERING: f64 = 0.06;
/// In turning radii. Without it, a straight is cut into wobbles that gain a millimetre each.
const JOINT: f64 = 0.04;
/// The gentlest that keeps full lock.
const GENTLE_RUNG: usize = 2;

/// A clear motion.
#[derive(Debug, Clone)]
pub(super) struct Rated {
    pub motion: Motion,
    pub cost: f64,
    /// The cost, and a little for steering and for passing close to things.
    pub score: f64,
    /// The part of the score that is for passing close.
    pub crowding: f64,
}

pub(super) struct Judge<'a> {
    pub problem: &'a Problem,
    /// The room that a good driver keeps.
    room: f64,
    /// What a motion with no room at all adds to the score.
    crowding: f64,
    /// What squared jerk adds, per unit.
    steering: f64,
}

impl<'a> Judge<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (radius, body) = (problem.turning_radius(), problem.world.body());
        let room = if problem.driver.is_road() { ROOM_ON_A_ROAD } else { ROOM };
        Self {
            problem,
            room: room * body.core_radius(),
            crowding: CROWDING * body.core_radius(),
            steering: STEERING * problem.unit() * radius * radius * radius,
        }
    }

    /// Rates a motion as if nothing were near it.
    pub fn unchecked(&self, motion: Motion, cost: f64) -> Rated {
        let bending = motion.shape.bending();
        let peak = motion.shape.peak_curvature();
        let steered = bending.squared_rate + peak * peak * bending.squared_curvature;
        Rated {
            motion,
            cost,
            score: cost + self.steering * steered + JOINT * self.problem.unit(),
            crowding: 0.0,
        }
    }

    /// Adds what passing close costs; `None` on a collision, or if the score is then not under `budget`.
    pub fn checked(&self, rated: Rated, budget: f64) -> Option<Rated> {
        if rated.score >= budget {
            return None;
        }
        let needed = self.room * (1.0 - ((budget - rated.score) / self.crowding).sqrt()).max(0.0);
        let room = self.problem.world.room_along(&rated.motion, needed, self.room)?;
        Some(self.crowded(rated, room))
    }

    /// Rates a motion that is known to be clear.
    pub fn trusted(&self, motion: Motion) -> Rated {
        let room = self.problem.world.room_along(&motion, 0.0, self.room).unwrap_or(0.0);
        let cost = self.problem.driver.motion_cost(&motion);
        self.crowded(self.unchecked(motion, cost), room)
    }

    fn crowded(&self, rated: Rated, room: f64) -> Rated {
        let share = room / self.room;
        // The last centimetres count several times over.
        let weight = self.crowding * (1.0 + 0.08 / (share + 0.02));
        let crowding = weight * (1.0 - share) * (1.0 - share);
        Rated { score: rated.score + crowding, crowding, ..rated }
    }

    /// The crowding of a motion that lacks a fifth of the room.
    pub fn slight_crowding(&self) -> f64 {
        self.crowding / 25.0
    }

    /// A clear motion that scores under `budget`, steered gently if there is room for that.
    pub fn shortcut(&self, ends: [&Waypoint; 2], gear: Gear, budget: f64) -> Option<Rated> {
        let sharp = self.steer(ends, gear, budget, 0)?;
        if self.problem.is_surely_blocked(&sharp.motion) {
            return None;
        }
        let rung = (!self.problem.driver.is_road()).then_some(GENTLE_RUNG);
        let gentle = rung.and_then(|rung| self.steer(ends, gear, sharp.score, rung));
        gentle.into_iter().chain([sharp]).find_map(|rated| self.checked(rated, budget))
    }

    /// The unchecked motion on a rung of the steering ladder, if it scores under `budget`.
    pub fn steer(
        &self,
        ends: [&Waypoint; 2],
        gear: Gear,
        budget: f64,
        rung: usize,
    ) -> Option<Rated> {
        let driver = &self.problem.driver;
        let (motion, cost) =
            driver.connect_gently(ends, gear, budget / driver.penalties().per_metre(gear), rung)?;
        Some(self.unchecked(motion, cost)).filter(|rated| rated.score < budget && rated.cost > 0.0)
    }

    /// The gears in which a motion between two poses is worth steering.
    pub fn gears(&self, from: Pose, to: Pose) -> impl Iterator<Item = Gear> + use<> {
        let (leaving, arriving) = (to.relative_to(from).x, -from.relative_to(to).x);
        let gears = self.problem.driver.gears().iter().copied();
        gears.filter(move |gear| gear.sign() * (leaving + arriving) > -0.3 * from.distance(to))
    }
}

/// Motions end to end, none of them empty.
#[derive(Debug, Clone)]
pub(super) struct Chain {
    pub links: Vec<Rated>,
    /// The one of the problem's goals that it reaches.
    pub goal: Waypoint,
}

impl Chain {
    pub fn new(judge: &Judge, motions: &[Motion]) -> Self {
        let end = motions.last().map(Motion::end).unwrap_or_default();
        let miss = |goal: &Waypoint| end.relative_to(goal.pose).heading.abs();
        let goals = &judge.problem.goals;
        let goal = goals
            .iter()
            .fold(goals[0], |best, goal| if miss(goal) < miss(&best) { *goal } else { best });
        let moving = motions.iter().filter(|motion| motion.length() > 0.0);
        Self { links: moving.map(|motion| judge.trusted(motion.clone())).collect(), goal }
    }

    /// The state between link `index` and the one before it; the last is the goal.
    pub fn joint(&self, problem: &Problem, index: usize) -> Waypoint {
        let before = index.checked_sub(1).map(|index| &self.links[index].motion);
        let as_driven = |end: &Waypoint, driven: f64| Waypoint {
            curvature: end.curvature.filter(|demanded| (demanded - driven).abs() <= 1e-12),
            ..*end
        };
        match (before, self.links.get(index).map(|link| &link.motion)) {
            (None, None) => problem.start,
            (None, Some(after)) => as_driven(&problem.start, after.shape.start_curvature()),
            (Some(before), None) => as_driven(&self.goal, before.shape.end_curvature()),
            (Some(before), Some(after)) => Waypoint {
                pose: after.start,
                curvature: (!is_stop(before, after)).then(|| after.shape.start_curvature()),
                speed: after.speeds.map_or(0.0, |[entry, _]| entry),
            },
        }
    }

    /// What the stop at a joint costs, if there is one. An end with a free wheel is no stop.
    pub fn stop_cost(&self, problem: &Problem, index: usize) -> f64 {
        let is_free = (index == 0 && problem.start.curvature.is_none())
            || (index == self.links.len() && self.goal.curvature.is_none());
        if is_free || self.joint(problem, index).curvature.is_some() {
            0.0
        } else {
            problem.driver.penalties().stop
        }
    }

    pub fn cost(&self, problem: &Problem) -> f64 {
        let stops = (0..=self.links.len()).map(|index| self.stop_cost(problem, index));
        self.links.iter().map(|link| link.cost).chain(stops).sum()
    }

    pub fn length(&self) -> f64 {
        self.links.iter().map(|link| link.motion.length()).sum()
    }

    /// Of the motions, without the stops.
    pub fn score(&self) -> f64 {
        self.links.iter().map(|link| link.score).sum()
    }

    pub fn into_motions(self, problem: &Problem) -> Vec<Motion> {
        problem.with_ends(self.links.into_iter().map(|link| link.motion).collect())
    }
}

//! G3 steering: turn-straight-turn, or three turns.
//!
//! At full lock a turn is a circle, so tangents between circles give each candidate's deflections.
//! They are exact unless a turn is too small to reach full lock, and then seed a root search.

use std::borrow::Cow;
use std::f64::consts::{PI, TAU};

use arrayvec::ArrayVec;
use nalgebra::{Matrix2, Vector2};

use super::turn::{Turn, Turns};
use crate::curve::Shape;
use crate::geometry::{Pose, Vector, bearing, length, rotation, wrap, wrap_positive};
use crate::vehicle::Limits;

/// The most by which a motion may miss its target, in turning radii.
const TOLERANCE: f64 = 2e-10;
/// The most that a circle may turn the wrong way, in radians, and stand for a small turn and not a
/// loop.
const WRONG_WAY: f64 = 0.2;
/// The difference, in radians, within which two guesses lead to the same root.
const SAME_ROOT: f64 = 0.25;
const SIDES: [f64; 2] = [1.0, -1.0];

/// Solves two-point boundary problems within one set of limits.
#[derive(Debug, Clone)]
pub(crate) struct Steering {
    limits: Limits,
    free: Turns,
    straight: Turns,
    locked: [Turns; 2],
}

/// The deflections of a motion's first and last turns, and about how long it is.
#[derive(Debug, Clone, Copy)]
struct Guess {
    first: f64,
    last: f64,
    length: f64,
}

type Guesses = ArrayVec<Guess, 17>;

impl Steering {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            free: Turns::new(limits, None),
            straight: Turns::new(limits, Some(0.0)),
            locked: SIDES.map(|side| Turns::new(limits, Some(side * limits.curvature))),
        }
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// The shortest forward motion from the origin to `target`, if one is at most `max_length`.
    ///
    /// `from` and `to` are the curvatures at its ends; `None` leaves one free, as at a stop.
    pub fn shortest(
        &self,
        from: Option<f64>,
        target: Pose,
        to: Option<f64>,
        max_length: f64,
    ) -> Option<Shape> {
        let offset = target.position().coords;
        let radius = self.limits.turning_radius();
        let turn = wrap(target.heading);
        if length(offset).max(turn.abs() * radius) > max_length {
            return None;
        }
        let (first, last) = (self.turns(from)?, self.turns(to)?);
        let mut problem = BoundaryProblem {
            steering: self,
            first: &first,
            last: &last,
            offset,
            turn,
            max_length,
            best: None,
        };
        problem.try_one_arc(from, to);
        if problem.best.is_none() {
            problem.try_two_turns();
            if problem.best.is_none() || problem.max_length > PI * radius {
                problem.try_three_turns();
            }
        }
        problem.best
    }

    fn turns(&self, outer: Option<f64>) -> Option<Cow<'_, Turns>> {
        let Some(curvature) = outer else { return Some(Cow::Borrowed(&self.free)) };
        let lock = self.limits.curvature;
        if curvature == 0.0 {
            Some(Cow::Borrowed(&self.straight))
        } else if curvature.abs() == lock {
            Some(Cow::Borrowed(&self.locked[usize::from(curvature < 0.0)]))
        } else {
            (curvature.abs() <= lock * (1.0 + 1e-9))
                .then(|| Cow::Owned(Turns::new(self.limits, outer)))
        }
    }
}

/// The search for the shortest motion to one target.
struct BoundaryProblem<'a> {
    steering: &'a Steering,
    first: &'a Turns,
    last: &'a Turns,
    offset: Vector,
    turn: f64,
    /// The longest motion that is of use, which falls to the length of `best`.
    max_length: f64,
    best: Option<Shape>,
}

impl BoundaryProblem<'_> {
    fn radius(&self) -> f64 {
        self.steering.limits.turning_radius()
    }

    /// Whether a guess is worth solving; small turns make its length a little wrong.
    fn may_improve(&self, guess: &Guess) -> bool {
        guess.length - 0.03 * self.radius() < self.max_length
    }

    fn offer(&mut self, length: f64, shape: impl FnOnce(Limits) -> Shape) {
        if length <= self.max_length {
            self.max_length = length;
            self.best = Some(shape(self.steering.limits));
        }
    }

    /// Tries a single arc, for a target on the circle that the vehicle already follows.
    fn try_one_arc(&mut self, from: Option<f64>, to: Option<f64>) {
        let square = self.offset.norm_squared();
        let tolerance = 10.0 * TOLERANCE * self.radius();
        let lock = self.steering.limits.curvature;
        let curvature = from.or(to).unwrap_or((2.0 * self.offset.y / square).clamp(-lock, lock));
        let off_circle = (curvature * square / 2.0 - self.offset.y).abs();
        let on_circle = off_circle < tolerance && curvature.abs() > 1e-6 * lock;
        if !on_circle || to.is_some_and(|to| to != curvature) {
            return;
        }
        let half_turn = bearing(self.offset);
        // From the chord: a slight arc's angles are too inexact to be divided by its curvature.
        let length = square.sqrt() * half_turn / libm::sin(half_turn);
        let misses = [wrap(2.0 * half_turn - self.turn), curvature * length - 2.0 * half_turn];
        if half_turn * curvature > 0.0 && misses.iter().all(|miss| miss.abs() < 1e-8) {
            self.offer(length, |limits| Shape::arc(limits, curvature, length));
        }
    }

    /// The centres of the full-lock circles at the two ends, for a turn to the left and right.
    fn centres(&self) -> ([Vector; 2], [Vector; 2]) {
        let arrival = rotation(self.turn);
        let first = SIDES.map(|side| mirrored(self.first.full_lock(side).spoke));
        let last = SIDES.map(|side| self.offset - arrival * self.last.full_lock(side).spoke);
        (first, last)
    }

    /// Visits each way in which the end circles can turn by these angles, with a length `between`
    /// them.
    fn guesses(
        &self,
        sides: [f64; 2],
        angles: [f64; 2],
        between: f64,
        mut keep: impl FnMut(Guess),
    ) {
        let ways = |turns: &Turns, side: f64, angle: f64| {
            let beyond = wrap_positive(side * (angle - turns.neutral) + WRONG_WAY) - WRONG_WAY;
            let deflection = turns.neutral + side * beyond;
            let length = turns.full_lock(side).least_length + turns.arc_length(side, deflection);
            let looped = (deflection + side * TAU, length + TAU * self.radius());
            [(deflection, length), looped].into_iter().take(if beyond < WRONG_WAY { 2 } else { 1 })
        };
        for (first, first_length) in ways(self.first, sides[0], angles[0]) {
            for (last, last_length) in ways(self.last, sides[1], angles[1]) {
                let guess = Guess { first, last, length: first_length + between + last_length };
                if self.may_improve(&guess) {
                    keep(guess);
                }
            }
        }
    }

    /// Tries each turn-straight-turn, from the shortest guess on.
    fn try_two_turns(&mut self) {
        let mut guesses = self.tangent_guesses();
        guesses.sort_unstable_by(|a, b| a.length.total_cmp(&b.length));
        let (x, y) = (self.offset.x, self.offset.y);
        if x >= 2.0 * y.abs() && self.turn.abs() < 1.0 {
            // Nearly straight ahead the circles may overlap, yet two small turns fit.
            let first = 1.5 * y / x.max(f64::MIN_POSITIVE) - self.turn / 4.0;
            let guess = Guess { first, last: self.turn - first, length: length(self.offset) };
            guesses.insert(if x < self.radius() { 0 } else { guesses.len() }, guess);
        }
        let mut tried = Guesses::new();
        for guess in guesses {
            let near = |other: &Guess| {
                (other.first - guess.first).abs().max((other.last - guess.last).abs()) < SAME_ROOT
            };
            if self.may_improve(&guess) && !tried.iter().any(near) && self.solve_two_turns(guess) {
                tried.push(guess);
            }
        }
    }

    /// The guesses from the tangents between the full-lock circles at the two ends.
    fn tangent_guesses(&self) -> Guesses {
        let (mut guesses, (first_centres, last_centres)) = (Guesses::new(), self.centres());
        let centre = self.steering.straight.full_lock(1.0).centre;
        for (first, last) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let sides = [SIDES[first], SIDES[last]];
            let line = last_centres[last] - first_centres[first];
            let across = (sides[1] - sides[0]) * centre.y;
            let along = (line.norm_squared() - across * across).sqrt();
            if along.is_nan() {
                continue;
            }
            let heading =
                libm::atan2(line.y * along - line.x * across, line.x * along + line.y * across);
            let straight = along - 2.0 * centre.x;
            self.guesses(sides, [heading, self.turn - heading], straight, |guess| {
                let both_full = self.first.arc_length(sides[0], guess.first) >= 0.0
                    && self.last.arc_length(sides[1], guess.last) >= 0.0;
                if straight >= -TOLERANCE || !both_full {
                    guesses.push(guess);
                }
            });
        }
        guesses
    }

    /// Finds the straight's heading by the secant method. Returns whether there is a root, usable
    /// or not.
    fn solve_two_turns(&mut self, guess: Guess) -> bool {
        let (total, tolerance) = (guess.first + guess.last, TOLERANCE * self.radius());
        let mut heading = guess.first;
        let mut previous = None;
        for _ in 0..12 {
            let (first, last) =
                (self.first.deflecting(heading), self.last.deflecting(total - heading));
            let gap = rotation(-heading) * self.offset - mirrored(first.offset) - last.offset;
            if gap.y.abs() < tolerance {
                if gap.x > -tolerance {
                    let straight = gap.x.max(0.0);
                    self.offer(first.length + straight + last.length, |limits| {
                        let shape = leading(limits, &first).then(0.0, straight);
                        shape.then(last.peak, last.hold).then(last.outer, 0.0)
                    });
                }
                return true;
            }
            // Near the root the straight is known well enough to drop a motion with no space for it.
            if gap.y.abs() < 1e-3 * self.radius() && gap.x < -0.2 * self.radius() {
                return true;
            }
            let ramp = self.steering.straight.full_lock(1.0).centre.x;
            let lever = |turn: &Turn| (0.4 * turn.length).min(ramp);
            let slope = match previous {
                Some((before, miss)) => (gap.y - miss) / (heading - before),
                None => -(gap.x + lever(&first) + lever(&last)).max(1e-3 * self.radius()),
            };
            previous = Some((heading, gap.y));
            heading -= (gap.y / slope).clamp(-0.4, 0.4);
            if !heading.is_finite() {
                break;
            }
        }
        false
    }

    fn try_three_turns(&mut self) {
        let (first_centres, last_centres) = self.centres();
        let middle = &self.steering.straight;
        let centre = middle.full_lock(1.0).centre;
        let mut guesses = ArrayVec::<(Guess, f64), 16>::new();
        for (index, side) in SIDES.into_iter().enumerate() {
            let line = last_centres[index] - first_centres[index];
            let spread = libm::acos(length(line) / (4.0 * length(centre)));
            if spread.is_nan() {
                continue;
            }
            let (direction, slant) = (bearing(line), side * bearing(centre));
            for bulge in [spread, -spread] {
                let (leave, enter) = (direction + bulge + slant, direction - bulge - slant);
                let deflection = -side * wrap_positive(side * (leave - enter));
                let between =
                    middle.full_lock(-side).least_length + middle.arc_length(-side, deflection);
                self.guesses([side; 2], [leave, self.turn - enter], between, |guess| {
                    guesses.push((guess, deflection));
                });
            }
        }
        guesses.sort_unstable_by(|a, b| a.0.length.total_cmp(&b.0.length));
        for (guess, middle) in guesses {
            if self.may_improve(&guess) {
                self.solve_three_turns(guess, middle);
            }
        }
    }

    /// Finds the first two deflections by Newton's method.
    fn solve_three_turns(&mut self, guess: Guess, middle: f64) {
        const NUDGE: f64 = 1e-7;
        let total = guess.first + middle + guess.last;
        let evaluate = |at: Vector2<f64>| {
            let first = self.first.deflecting(at.x);
            let middle = self.steering.straight.deflecting(at.y);
            let last = self.last.deflecting(total - at.x - at.y);
            let reached = mirrored(first.offset) + middle.offset + rotation(at.y) * last.offset;
            (rotation(at.x) * reached - self.offset, [first, middle, last])
        };
        let mut at = Vector2::new(guess.first, middle);
        let mut least_miss = f64::INFINITY;
        for round in 0..10 {
            let (miss, [first, middle, last]) = evaluate(at);
            if length(miss) < TOLERANCE * self.radius() {
                return self.offer(first.length + middle.length + last.length, |limits| {
                    let shape =
                        leading(limits, &first).then(0.0, 0.0).then(middle.peak, middle.hold);
                    shape.then(0.0, 0.0).then(last.peak, last.hold).then(last.outer, 0.0)
                });
            }
            if round >= 2 && length(miss) > 0.5 * least_miss {
                return;
            }
            least_miss = least_miss.min(length(miss));
            let columns = [Vector2::x(), Vector2::y()]
                .map(|axis| (evaluate(at + axis * NUDGE).0 - miss) / NUDGE);
            let Some(inverse) = Matrix2::from_columns(&columns).try_inverse() else { return };
            let step = inverse * miss;
            at -= step * (0.5 / length(step)).min(1.0);
        }
    }
}

/// A turn's offset when it is driven from its outer end on to the straight.
fn mirrored(offset: Vector) -> Vector {
    Vector::new(offset.x, -offset.y)
}

fn leading(limits: Limits, turn: &Turn) -> Shape {
    Shape::arc(limits, turn.outer, 0.0).then(turn.peak, turn.hold)
}

#[cfg(test)]
mod tests;

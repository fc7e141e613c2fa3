//! Paths of full-lock arcs and straights, on which the curvature jumps: Reeds-Shepp and Dubins.
//!
//! Every word begins and ends on a full-lock circle. What lies between fixes the line from one
//! centre to the other, and turning that line on to the true one gives the first and last arcs.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use arrayvec::ArrayVec;

use crate::curve::{Gear, Motion, Shape};
use crate::geometry::{Pose, Vector, bearing, length, rotation, wrap, wrap_positive};
use crate::vehicle::Limits;

/// An arc or a straight.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Segment {
    /// The steering: 1 for full left lock, −1 for full right lock, and 0 for straight.
    pub side: f64,
    /// The length in metres, which is negative in reverse.
    pub length: f64,
}

impl Segment {
    pub fn gear(self) -> Gear {
        if self.length < 0.0 { Gear::Reverse } else { Gear::Forward }
    }

    pub fn motion(self, start: Pose, limits: Limits) -> Motion {
        let shape = Shape::arc(limits, self.side * limits.curvature, self.length.abs());
        Motion::new(start, self.gear(), shape)
    }
}

/// The motions of segments that are laid end to end.
pub(crate) fn placed(
    start: Pose,
    segments: &[Segment],
    limits: Limits,
) -> impl Iterator<Item = Motion> {
    segments.iter().scan(start, move |pose, segment| {
        let motion = segment.motion(*pose, limits);
        *pose = motion.end();
        Some(motion)
    })
}

/// A path of up to five segments, none of them empty.
pub(crate) type Word = ArrayVec<Segment, 5>;

/// Visits every Reeds-Shepp word from the origin to `target`, and the Dubins words in either gear.
pub(crate) fn for_each_word(target: Pose, radius: f64, visit: impl FnMut(&Word)) {
    let mut words = Words { radius, turn: target.heading, sides: [0.0; 2], visit };
    let leftward = rotation(target.heading) * Vector::y();
    for sides @ [first, last] in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
        let line = target.position().coords / radius + leftward * last - Vector::y() * first;
        let (distance, direction) = (length(line), bearing(line));
        words.sides = sides;
        words.with_straight(distance, direction);
        if first == last {
            words.three_arcs(distance, direction);
        } else {
            words.four_arcs(distance, direction);
        }
    }
}

/// The enumeration of the words to one target, at unit radius.
struct Words<Visit> {
    radius: f64,
    turn: f64,
    /// The sides of the first and last arcs.
    sides: [f64; 2],
    visit: Visit,
}

impl<Visit: FnMut(&Word)> Words<Visit> {
    /// Visits the word with these inner segments. `leave` is the heading after the first arc. With
    /// a `gear`, both end arcs are driven in it.
    fn emit<const N: usize>(&mut self, leave: f64, inner: &[Segment; N], gear: Option<f64>) {
        let enter = leave + inner.iter().map(|segment| segment.side * segment.length).sum::<f64>();
        let arc = |side: f64, angle: f64| {
            let short = wrap(side * angle);
            let length = match gear {
                Some(gear) if short.abs() > 1e-9 => gear * wrap_positive(gear * short),
                _ => short,
            };
            Segment { side, length }
        };
        let (first, last) = (arc(self.sides[0], leave), arc(self.sides[1], self.turn - enter));
        let mut word = Word::new();
        let mut push = |segment: Segment| {
            if segment.length.abs() > 1e-9 {
                word.push(Segment { side: segment.side, length: segment.length * self.radius });
            }
        };
        push(first);
        inner.iter().copied().for_each(&mut push);
        push(last);
        (self.visit)(&word);
    }

    /// Visits the words with a straight, with or without a quarter circle before it and after it.
    fn with_straight(&mut self, distance: f64, direction: f64) {
        let [first, last] = self.sides;
        let crossing = (distance * distance - 4.0).sqrt();
        let crossing_slant = libm::atan2(2.0, crossing);
        for (lead_in, lead_out) in [(false, false), (true, false), (false, true), (true, true)] {
            let (before, after) =
                (if lead_in { -first } else { first }, if lead_out { -last } else { last });
            let (along, slant) =
                if before == after { (distance, 0.0) } else { (crossing, after * crossing_slant) };
            let straight = along - 2.0 * f64::from(u8::from(lead_in) + u8::from(lead_out));
            if straight.is_nan() || straight < 0.0 || (lead_in && lead_out && before == after) {
                continue;
            }
            for (gear, heading) in [(1.0, direction - slant), (-1.0, direction + slant - PI)] {
                let quarter = |used: bool, side| Segment {
                    side,
                    length: if used { gear * FRAC_PI_2 } else { 0.0 },
                };
                let inner = [
                    quarter(lead_in, before),
                    Segment { side: 0.0, length: gear * straight },
                    quarter(lead_out, after),
                ];
                let leave = heading - before * inner[0].length;
                self.emit(leave, &inner, None);
                if !lead_in && !lead_out {
                    self.emit(leave, &inner, Some(gear));
                }
            }
        }
    }

    fn three_arcs(&mut self, distance: f64, direction: f64) {
        if distance > 4.0 {
            return;
        }
        let side = -self.sides[0];
        let middle = 2.0 * libm::asin(distance / 4.0);
        for gear in [1.0, -1.0] {
            for (arc, only) in [(middle, None), (TAU - middle, Some(gear))] {
                let backwards = if gear > 0.0 { 0.0 } else { PI };
                let leave = direction - side * gear * arc / 2.0 + backwards;
                self.emit(leave, &[Segment { side, length: gear * arc }], only);
            }
        }
    }

    /// Visits the words with two equal middle arcs, with or without a cusp between them.
    fn four_arcs(&mut self, distance: f64, direction: f64) {
        let side = self.sides[0];
        for (cosine, second_gear) in
            [((2.0 + distance) / 4.0, -1.0), ((20.0 - distance * distance) / 16.0, 1.0)]
        {
            if !(0.0..=1.0).contains(&cosine) {
                continue;
            }
            let size = libm::acos(cosine);
            for arc in [size, -size] {
                let inner = [
                    Segment { side: -side, length: arc },
                    Segment { side, length: second_gear * arc },
                ];
                let hop = Vector::y() * (-2.0 * side);
                let line = hop - rotation(-side * arc) * hop
                    + rotation(side * (second_gear - 1.0) * arc) * hop;
                self.emit(direction - bearing(line), &inner, None);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Piece;
    use crate::random::Random;

    fn drive(word: &[Segment], radius: f64) -> Pose {
        word.iter().fold(Pose::default(), |pose, segment| {
            let gear = if segment.length > 0.0 { Gear::Forward } else { Gear::Reverse };
            Piece::arc(segment.side / radius, segment.length.abs()).advance(
                pose,
                gear,
                segment.length.abs(),
            )
        })
    }

    fn total(word: &[Segment]) -> f64 {
        word.iter().map(|segment| segment.length.abs()).sum()
    }

    #[test]
    fn every_word_arrives_and_no_random_drive_is_shorter() {
        let mut random = Random::new(3);
        for _ in 0..20_000 {
            let driven: Vec<_> = (0..=random.below(5))
                .map(|_| Segment {
                    side: random.below(3) as f64 - 1.0,
                    length: random.between(-4.0, 4.0),
                })
                .collect();
            let target = drive(&driven, 2.0);
            let (mut shortest, mut has_forward_word) = (f64::INFINITY, false);
            for_each_word(target, 2.0, |word| {
                let miss = drive(word, 2.0).relative_to(target);
                assert!(length(miss.position().coords) + miss.heading.abs() < 1e-6, "{word:?}");
                shortest = shortest.min(total(word));
                has_forward_word |= word.iter().all(|segment| segment.length > 0.0);
            });
            assert!(has_forward_word && shortest <= total(&driven) + 1e-6, "{driven:?}");
        }
    }
}

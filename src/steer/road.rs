//! Road steering: the shape that is cheapest to drive between two speeds.
//!
//! The search is over how much of the limits on κ, σ and ρ a motion uses. Its candidates are
//! ever gentler vehicles, each a scaled copy of the real one. The cheapest is usually the
//! gentlest that still reaches the target, and a small-angle model says which that is, so most
//! calls solve one or two boundary problems.

use super::comfort::{Comfort, Cost};
use super::g3::Steering;
use super::turn::peak_of_ramp;
use crate::curve::{Shape, ramp_length};
use crate::geometry::{Pose, bearing, length, wrap};
use crate::vehicle::Limits;

/// The factor by which each vehicle's turns are longer than those of the one before.
const SCALE_RATIO: f64 = 1.08;
/// The number of vehicles, which reaches 64 times the turning radius.
const SCALES: usize = 55;
const REFINEMENTS: usize = 4;

/// Solves two-point boundary problems for the least [`Comfort`] cost.
#[derive(Debug, Clone)]
pub(crate) struct RoadSteering {
    comfort: Comfort,
    /// The ever gentler vehicles, of which the first has the real limits.
    scaled: Vec<Steering>,
}

impl RoadSteering {
    pub fn new(limits: Limits, comfort: Comfort) -> Self {
        let scales = std::iter::successors(Some(1.0), |scale| Some(scale * SCALE_RATIO));
        let scaled = scales.take(SCALES).map(|scale| Steering::new(limits.scaled(scale))).collect();
        Self { comfort, scaled }
    }

    /// The cheapest forward motion from the origin to `target` and its cost, if one is at most
    /// `max_length` and keeps the limits. `from` and `to` are the curvatures at its ends.
    pub fn cheapest(
        &self,
        from: f64,
        target: Pose,
        to: f64,
        speeds: [f64; 2],
        max_length: f64,
    ) -> Option<(Shape, f64)> {
        let chord = Chord::to(target);
        if chord.length > max_length {
            return None;
        }
        self.comfort.speed_change_cost(max_length, speeds)?;
        let steer = |level: usize| {
            // A vehicle too gentle for the target still gets there, by a loop.
            let most = if level == 0 { max_length } else { max_length.min(chord.longest_direct()) };
            let shape = self.scaled[level].shortest(Some(from), target, Some(to), most)?;
            let cost = self.comfort.itemised(&shape, speeds);
            Some((shape, cost))
        };

        // Begin at the model's guess, and go ever more quickly to sharper vehicles until one arrives.
        let outer = from.abs().max(to.abs());
        let mut too_gentle = self.scaled.partition_point(|level| level.limits().curvature >= outer);
        let guess = levels_for(chord.gentlest_scale(self.scaled[0].limits()));
        let (mut level, mut drop) = ((guess as usize).min(too_gentle.saturating_sub(1)), 1);
        let (mut shape, mut cost) = loop {
            match steer(level) {
                Some(found) => break found,
                None if level == 0 => return None,
                None => (too_gentle, level, drop) = (level, level.saturating_sub(drop), 4 * drop),
            }
        };

        // Then rescale towards the least cost, while that pays.
        let total = |cost: Option<Cost>| cost.map_or(f64::INFINITY, Cost::total);
        for _ in 0..REFINEMENTS {
            let wanted = cost.map_or(f64::INFINITY, |cost| best_rescale(cost, chord.length));
            let change = levels_for(wanted.min(most_rescale(&shape)));
            let next = ((level as f64 + change.trunc()) as usize).min(level.midpoint(too_gentle));
            if next == level {
                break;
            }
            match steer(next) {
                Some(found) if total(found.1) < total(cost) || cost.is_none() => {
                    (level, (shape, cost)) = (next, found);
                }
                _ if next > level => too_gentle = next,
                _ => break,
            }
        }
        Some((shape, cost?.total()))
    }
}

fn levels_for(scale: f64) -> f64 {
    libm::log(scale) / libm::log(SCALE_RATIO)
}

/// The factor on a motion's scale that minimises its cost, if its length beyond the chord grows in
/// proportion to that scale.
fn best_rescale(cost: Cost, chord: f64) -> f64 {
    let Cost { length, turning, steering, .. } = cost;
    let detour = length - chord;
    if detour <= 1e-9 * chord {
        return 1.0;
    }
    ((turning + (turning * turning + 12.0 * detour * steering).sqrt()) / (2.0 * detour)).sqrt()
}

/// The factor by which the turns can grow before they use up the straight between them, roughly.
fn most_rescale(shape: &Shape) -> f64 {
    let straights = shape.knots().iter().filter(|knot| knot.curvature == 0.0);
    let straight: f64 = straights.map(|knot| knot.hold).sum();
    // Longer turns also have to deflect more, which takes about half of the straight.
    1.0 + 0.5 * straight / (shape.length() - straight)
}

/// The straight line to a target.
struct Chord {
    length: f64,
    /// The turns from the start's heading on to it, and from it on to the target's heading.
    angles: [f64; 2],
}

impl Chord {
    fn to(target: Pose) -> Self {
        let offset = target.position().coords;
        let direction = bearing(offset);
        Self { length: length(offset), angles: [direction, wrap(target.heading - direction)] }
    }

    fn longest_direct(&self) -> f64 {
        let [first, last] = self.angles;
        self.length * (1.05 + (first * first + last * last) / 4.0)
    }

    /// The scale at which two turns from and to zero curvature leave no straight between, roughly.
    fn gentlest_scale(&self, limits: Limits) -> f64 {
        let [first, last] = self.angles;
        let (mut share, mut turning) = (0.5, 0.0);
        for _ in 0..3 {
            // The heading where the turns meet, relative to the chord.
            let middle = first * share - last * (1.0 - share);
            let lengths = [first + middle, last - middle].map(|turn| turn_length(limits, turn));
            turning = lengths[0] + lengths[1];
            if turning == 0.0 {
                return 1.0;
            }
            share = lengths[0] / turning;
        }
        self.length / turning
    }
}

/// The length of the quickest turn by `deflection` between two straights.
fn turn_length(limits: Limits, deflection: f64) -> f64 {
    let deflection = deflection.abs();
    let peak = peak_of_ramp(limits, deflection / 2.0).min(limits.curvature);
    if peak == 0.0 { 0.0 } else { deflection / peak + ramp_length(limits, peak) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::{Gear, Motion};
    use crate::random::Random;
    use crate::vehicle::Vehicle;

    const LIMITS: Limits = Limits::PAPER;

    fn any_target(random: &mut Random) -> Pose {
        let (ahead, spread) = (random.between(3.0, 50.0), [0.05, 0.3, 0.8][random.below(3)]);
        Pose::new(ahead, ahead * random.between(-spread, spread), random.between(-spread, spread))
    }

    #[test]
    fn motions_are_exact_and_nearly_the_cheapest_at_any_scale() {
        let (mut random, comfort) = (Random::new(3), Comfort::default());
        let road = RoadSteering::new(LIMITS, comfort);
        let mut ratios = Vec::new();
        for _ in 0..3000 {
            let target = any_target(&mut random);
            let [from, to] =
                [(); 2].map(|()| [0.0, 0.0, random.between(-0.1, 0.1)][random.below(3)]);
            let speeds = [(); 2].map(|()| random.between(4.2, 5.5));
            let most = 1.2 * target.distance(Pose::default());
            let shapes = road
                .scaled
                .iter()
                .filter_map(|level| level.shortest(Some(from), target, Some(to), most));
            let least = shapes.filter_map(|shape| comfort.cost(&shape, speeds)).reduce(f64::min);
            let Some((shape, cost)) = road.cheapest(from, target, to, speeds, most) else {
                ratios.extend(least.map(|_| f64::INFINITY));
                continue;
            };
            assert_eq!(comfort.cost(&shape, speeds), Some(cost));
            assert_eq!([shape.start_curvature(), shape.end_curvature()], [from, to]);
            assert!(shape.length() <= most + 1e-9 && cost >= shape.length() - 1e-9);
            let miss = Motion::new(Pose::default(), Gear::Forward, shape).end().relative_to(target);
            assert!(miss.distance(Pose::default()) < 1e-6 && miss.heading.abs() < 1e-8);
            ratios.push(cost / least.unwrap());
        }
        ratios.sort_by(f64::total_cmp);
        let quantile = |percent: usize| ratios[ratios.len() * percent / 100];
        assert!(ratios.len() > 2000 && quantile(50) < 1.005 && quantile(99) < 1.05);
    }

    #[test]
    fn a_change_of_lane_uses_the_room_it_has() {
        let road = RoadSteering::new(LIMITS, Comfort::default());
        let (shape, _) =
            road.cheapest(0.0, Pose::new(20.0, 3.5, 0.0), 0.0, [5.0; 2], 99.0).unwrap();
        assert!(shape.peak_curvature() < 0.075 && shape.bending().squared_curvature < 0.04);
    }

    #[test]
    fn with_no_weights_the_cheapest_motion_is_the_shortest() {
        let weightless = Comfort {
            accel_weight: 0.0,
            jerk_weight: 0.0,
            curvature_weight: 0.0,
            ..Comfort::default()
        };
        let target = Pose::new(20.0, 6.0, 0.2);
        let road = RoadSteering::new(LIMITS, weightless);
        let shortest = Steering::new(LIMITS).shortest(Some(0.0), target, Some(0.0), 99.0);
        assert_eq!(road.cheapest(0.0, target, 0.0, [5.0; 2], 99.0).map(|found| found.0), shortest);
    }

    #[test]
    fn motions_that_break_a_limit_are_refused() {
        let comfort = Comfort { max_lateral_accel: Some(2.0), ..Comfort::default() };
        let slow = Vehicle { max_speed: Some(14.0), max_accel: 0.5, ..Vehicle::default() };
        let road = RoadSteering::new(LIMITS, comfort.tightened(&slow));
        let drives =
            |x, y, speeds| road.cheapest(0.0, Pose::new(x, y, 0.0), 0.0, speeds, 99.0).is_some();
        assert!(drives(60.0, 3.5, [14.0; 2]) && !drives(30.0, 3.5, [14.0; 2]));
        assert!(drives(15.1, 0.0, [4.5, 5.5]) && !drives(14.9, 0.0, [4.5, 5.5]));
        assert!(!drives(60.0, 0.0, [14.0, 14.1]) && !drives(60.0, 0.0, [0.0; 2]));
    }
}

//! Shuffles: Reeds-Shepp arcs with a stop between each two, for poses too close for a G3 motion.

use arrayvec::ArrayVec;

use super::reeds_shepp::{Segment, Word, for_each_word};
use super::{Driver, Waypoint};
use crate::curve::{Gear, Motion, Shape};
use crate::geometry::Pose;

const TRIES: usize = 2;

impl Driver {
    /// The cheapest few that cost less than `budget`, with their costs. Each end has the gear in
    /// which it is passed, if any, and a stop there is counted where the shuffle needs one.
    pub fn shuffles(
        &self,
        [from, to]: [(Waypoint, Option<Gear>); 2],
        budget: f64,
    ) -> ArrayVec<(f64, Word), TRIES> {
        let (limits, penalties) = (self.limits(), self.penalties());
        let mut cheapest = ArrayVec::<(f64, Word), TRIES>::new();
        if !self.gears().contains(&Gear::Reverse) {
            return cheapest;
        }
        let joint = |(at, gear): (Waypoint, Option<Gear>), segment: &Segment| {
            let rolls_on = gear.is_none_or(|gear| gear == gear_of(segment))
                && at.curvature.is_none_or(|own| own == segment.side * limits.curvature);
            if rolls_on { 0.0 } else { penalties.stop }
        };
        for_each_word(to.0.pose.relative_to(from.0.pose), limits.turning_radius(), |word| {
            let Some((first, last)) = word.first().zip(word.last()) else { return };
            let driving = word
                .iter()
                .map(|segment| segment.length.abs() * penalties.per_metre(gear_of(segment)));
            let cost = driving.sum::<f64>()
                + joint(from, first)
                + joint(to, last)
                + (word.len() - 1) as f64 * penalties.stop;
            let place = cheapest.partition_point(|known| known.0 < cost);
            if cost < budget && place < TRIES && !cheapest.iter().any(|known| known.0 == cost) {
                cheapest.truncate(TRIES - 1);
                cheapest.insert(place, (cost, word.clone()));
            }
        });
        cheapest
    }

    /// A shuffle's motions.
    pub fn arcs(&self, from: Pose, word: Word) -> impl Iterator<Item = Motion> + use<> {
        let limits = self.limits();
        word.into_iter().scan(from, move |pose, segment| {
            let shape = Shape::arc(limits, segment.side * limits.curvature, segment.length.abs());
            let motion = Motion::new(*pose, gear_of(&segment), shape);
            *pose = motion.end();
            Some(motion)
        })
    }
}

fn gear_of(segment: &Segment) -> Gear {
    if segment.length > 0.0 { Gear::Forward } else { Gear::Reverse }
}

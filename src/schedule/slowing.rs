//! Letting traffic pass by driving more slowly, with no stop.

use super::course::{Block, Course, Station};
use crate::trajectory::{Pace, Profile, SpeedLimit, quickest, stopping_distance};

/// Below this share of the top speed a driver would rather stop.
const SLOWEST: f64 = 0.25;
/// Each of these halves the doubt about the speed, which ends under 1% of the top speed.
const BISECTIONS: u32 = 7;
/// How many blocks one drive may slow down for.
const MAX_SLOWINGS: u32 = 5;

/// A drive from `from` to rest at `to` on the same leg, begun at `time`, that meets no known block.
/// It is slow early, so as to be back at full speed as each block ends.
pub(super) fn slowed(
    course: &Course,
    [from, to]: [Station; 2],
    start: Pace,
    time: f64,
) -> Option<Profile> {
    let (vehicle, gear) = (&course.vehicle, course.legs()[from.leg].leg.gear);
    let mut limits = course.limits[from.leg].clone();
    let top = limits[0].speed;
    let drive =
        |limits: &[SpeedLimit]| quickest(limits, from.distance..to.distance, start, vehicle);
    let passing =
        |profile: &Profile, block: &Block| time + profile.at_distance(block.at.s - from.s).time;
    let run_up = stopping_distance(Pace::new(top, 0.0), gear, vehicle);
    // Slowing to a crawl can take a little farther than stopping.
    let braked = from.distance + 1.1 * stopping_distance(start, gear, vehicle);

    let mut profile = drive(&limits)?;
    for _ in 0..MAX_SLOWINGS {
        let met = course.between(from.s, to.s).iter().filter_map(|block| {
            let passing = passing(&profile, block);
            let slowness = (block.times[1] - time) / (passing - time);
            (block.times[0] <= passing && passing <= block.times[1]).then_some((block, slowness))
        });
        let Some((block, _)) = met.max_by(|a, b| a.1.total_cmp(&b.1)) else { return Some(profile) };
        let until = (from.distance + block.at.s - from.s - run_up)
            .max(braked + (block.at.s - from.s) / 2.0);
        limits.push(SpeedLimit { from: braked, to: until, speed: top });
        let mut late_enough = |speed: f64| {
            limits.last_mut()?.speed = speed;
            drive(&limits).filter(|profile| passing(profile, block) > block.times[1])
        };
        let (mut slow, mut quick) = (SLOWEST * top, top);
        profile = late_enough(slow)?;
        for _ in 0..BISECTIONS {
            let middle = slow.midpoint(quick);
            match late_enough(middle) {
                Some(quicker) => (slow, profile) = (middle, quicker),
                None => quick = middle,
            }
        }
        limits.last_mut()?.speed = slow;
    }
    None
}

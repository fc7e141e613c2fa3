//! Where a path passes the via points.

use super::ends::MISS;
use super::rows::Subject;
use super::violation::{Rule, Violations};
use crate::geometry::{Pose, wrap};
use crate::scene::{Scene, Via};
use crate::trajectory::Leg;

/// A pass is sure to be found if it is within this share of the slack.
const FOUND_WITHIN: f64 = 0.8;

pub(super) fn check(scene: &Scene, path: &Subject, found: &mut Violations) {
    let passed = passes(path.legs.iter().map(|it| &it.leg), path.origin, &scene.via, MISS);
    if passed.len() < scene.via.len() {
        let (field, s) = (format!("via[{}]", passed.len()), passed.last().copied().unwrap_or(0.0));
        found.add(Rule::Via, &field, s, "it is not passed from here on");
    }
}

/// The distances at which legs in the frame of `origin` first come within `slack` of each via
/// point's tolerance. The list ends before the first point that they miss.
pub(crate) fn passes<'a>(
    legs: impl IntoIterator<Item = &'a Leg>,
    origin: Pose,
    via: &[Via],
    slack: f64,
) -> Vec<f64> {
    let (mut passed, mut driven) = (Vec::new(), 0.0);
    for leg in legs {
        let mut along = 0.0;
        while let Some(next) = via.get(passed.len())
            && let Some(pass) = first_pass(leg, along, (next, origin), slack)
        {
            along = pass;
            passed.push(driven + pass);
        }
        driven += leg.length;
    }
    passed
}

/// Conservative advancement: each step is too short to skip over the tolerance.
fn first_pass(leg: &Leg, mut s: f64, (via, origin): (&Via, Pose), slack: f64) -> Option<f64> {
    let wanted = Pose::new(via.x, via.y, via.heading.unwrap_or(0.0)).relative_to(origin);
    let [_, sharpest, _] = leg.curvature_bounds(s..leg.length);
    loop {
        let pose = leg.at(s).pose;
        let distance = pose.distance(wanted) - via.tolerance.position;
        let turn = via.heading.map_or(0.0, |_| wrap(pose.heading - wanted.heading).abs());
        let turn = turn - via.tolerance.heading;
        if distance <= slack && turn <= slack {
            return Some(s);
        } else if s >= leg.length {
            return None;
        }
        let sure = FOUND_WITHIN * slack;
        s = (s + (distance - sure).max((turn - sure) / sharpest)).min(leg.length);
    }
}

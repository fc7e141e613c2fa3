//! Where a leg lies in zones that have a speed limit.

use crate::geometry::{Point, Pose, length};
use crate::polygon::{contains, edges, to_edge};
use crate::scene::Zone;
use crate::trajectory::{Leg, SpeedLimit};

/// A zone counts as this much larger, in metres, so that steps this long miss no corner of it.
const FRINGE: f64 = 2e-3;
/// How exactly its edge is found.
const PRECISION: f64 = 1e-9;

/// The limits that `zones` put on a leg whose frame lies at `origin`.
pub(super) fn zone_limits(zones: &[Zone], origin: Pose, leg: &Leg) -> Vec<SpeedLimit> {
    let (mut limits, turn) = (Vec::new(), origin.frame().rotation);
    for zone in zones {
        let Some(speed) = zone.max_speed else { continue };
        let corners: Vec<Point> =
            zone.polygon.iter().map(|&it| Point::from(it) - origin.position().coords).collect();
        let gap = |s: f64| signed_distance(&corners, turn * leg.at(s).pose.position()) - FRINGE;
        let (mut s, mut here) = (0.0, gap(0.0));
        let mut entry = (here < 0.0).then_some(0.0);
        while s < leg.length {
            let next = (s + here.abs().max(FRINGE)).min(leg.length);
            here = gap(next);
            if (here < 0.0) != entry.is_some() {
                let edge = first_where([s, next], |s| (gap(s) < 0.0) != entry.is_some());
                match entry.take() {
                    Some(from) => limits.push(SpeedLimit { from, to: edge, speed }),
                    None => entry = Some(edge),
                }
            }
            s = next;
        }
        limits.extend(entry.map(|from| SpeedLimit { from, to: leg.length, speed }));
    }
    limits
}

fn first_where([mut before, mut after]: [f64; 2], holds: impl Fn(f64) -> bool) -> f64 {
    while after - before > PRECISION {
        let middle = before.midpoint(after);
        *(if holds(middle) { &mut after } else { &mut before }) = middle;
    }
    after
}

/// Negative inside.
fn signed_distance(corners: &[Point], point: Point) -> f64 {
    let nearest =
        edges(corners).map(|[a, b]| length(to_edge(point, a, b))).fold(f64::MAX, f64::min);
    if contains(corners, point) { -nearest } else { nearest }
}

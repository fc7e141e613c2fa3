//! A path as the optimiser sees it: curvatures that are held, joined by ramps or by stops.

use crate::curve::{Gear, Motion, Shape, is_stop, ramp_length};
use crate::geometry::Pose;
use crate::vehicle::Limits;

/// A curvature, the ramp that leads to it, and the distance for which it is then held.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct PathKnot {
    pub gear: Gear,
    /// The length of the ramp from the knot before. `None` after a stop, and for the first.
    pub ramp: Option<f64>,
    pub curvature: f64,
    pub hold: f64,
    /// Whether an end demands its curvature.
    pub is_fixed: bool,
    /// Whether its hold may be negative, which starts the path that far into the ramp after it.
    /// That is allowed at a start at rest, where the curvature's rate is free.
    pub starts_mid_ramp: bool,
    /// The via point that its hold ends on.
    pub via: Option<usize>,
}

impl PathKnot {
    /// A free knot that begins a leg.
    pub fn new(gear: Gear, curvature: f64, hold: f64) -> Self {
        Self {
            gear,
            ramp: None,
            curvature,
            hold,
            is_fixed: false,
            starts_mid_ramp: false,
            via: None,
        }
    }

    /// A knot of no length, for the curvature that an end demands.
    pub fn fixed(gear: Gear, curvature: f64) -> Self {
        Self { is_fixed: true, ..Self::new(gear, curvature, 0.0) }
    }

    pub fn length(&self) -> f64 {
        self.ramp.unwrap_or(0.0) + self.hold
    }
}

pub(super) fn length(knots: &[PathKnot]) -> f64 {
    knots.iter().map(PathKnot::length).sum()
}

/// The knots of a path. `via` has, for each via point, the number of motions before it.
pub(super) fn from_motions(motions: &[Motion], via: &[usize]) -> Vec<PathKnot> {
    let mut knots: Vec<PathKnot> = Vec::with_capacity(3 * motions.len());
    for (index, motion) in motions.iter().enumerate() {
        let mut is_joined = index > 0 && !is_stop(&motions[index - 1], motion);
        for (place, own) in motion.shape.knots().iter().enumerate() {
            let knot = PathKnot::new(motion.gear, own.curvature, own.hold);
            match knots.last_mut().filter(|_| is_joined) {
                Some(last) if place == 0 && last.via.is_none() => last.hold += own.hold,
                Some(last) => {
                    let change = if place == 0 { 0.0 } else { own.curvature - last.curvature };
                    let ramp = Some(ramp_length(motion.shape.limits(), change));
                    knots.push(PathKnot { ramp, ..knot });
                }
                None => knots.push(knot),
            }
            is_joined = true;
        }
        for point in (0..via.len()).filter(|&point| via[point] == index + 1) {
            let Some(last) = knots.last_mut() else { continue };
            if last.via.is_none() {
                last.via = Some(point);
            } else {
                let again = PathKnot { ramp: Some(0.0), hold: 0.0, via: Some(point), ..*last };
                knots.push(again);
            }
        }
    }
    knots
}

/// The pose at which the first ramp would begin, if it is cut and so begins before the start.
pub(super) fn before_start(start: Pose, knots: &[PathKnot], limits: Limits) -> Option<Pose> {
    let [first, PathKnot { ramp: Some(length), curvature, .. }, ..] = *knots else { return None };
    (first.hold < 0.0).then(|| {
        let ramp = Shape::ramp(limits, [first.curvature, curvature], length, 0.0);
        let cut = Motion::new(Pose::default(), first.gear, ramp).pose_at(-first.hold);
        start.compose(Pose::default().relative_to(cut))
    })
}

/// The path of the knots: one motion for each, unless the first ramp is cut.
pub(super) fn to_motions(start: Pose, knots: &[PathKnot], limits: Limits) -> Vec<Motion> {
    let Some(earlier) = before_start(start, knots, limits) else {
        return placed(start, knots, limits).collect();
    };
    let whole = [&[PathKnot { hold: 0.0, ..knots[0] }], &knots[1..]].concat();
    let mut motions: Vec<Motion> = placed(earlier, &whole, limits).collect();
    let rest = motions[1].part(-knots[0].hold, f64::INFINITY);
    motions.splice(..2, rest);
    motions
}

fn placed(start: Pose, knots: &[PathKnot], limits: Limits) -> impl Iterator<Item = Motion> {
    knots.iter().scan((start, 0.0), move |(pose, before), knot| {
        let shape = match knot.ramp {
            Some(length) => Shape::ramp(limits, [*before, knot.curvature], length, knot.hold),
            None => Shape::arc(limits, knot.curvature, knot.hold),
        };
        let motion = Motion::new(*pose, knot.gear, shape);
        (*pose, *before) = (motion.end(), knot.curvature);
        Some(motion)
    })
}

/// The knots from each stop to the next, as ranges.
pub(super) fn legs(knots: &[PathKnot]) -> impl Iterator<Item = std::ops::Range<usize>> {
    knots.chunk_by(|_, next| next.ramp.is_some()).scan(0, |first, leg| {
        *first += leg.len();
        Some(*first - leg.len()..*first)
    })
}

/// Brings every knot back within the limits.
pub(super) fn clamp(knots: &mut [PathKnot], limits: Limits) {
    let mut before = 0.0;
    for knot in knots {
        knot.curvature = knot.curvature.clamp(-limits.curvature, limits.curvature);
        knot.hold = if knot.starts_mid_ramp { knot.hold } else { knot.hold.max(0.0) };
        knot.ramp =
            knot.ramp.map(|length| length.max(ramp_length(limits, knot.curvature - before)));
        before = knot.curvature;
    }
}

/// Joins knots whose curvatures have met, and drops legs of no length. Returns whether it did
/// either.
pub(super) fn prune(knots: &mut Vec<PathKnot>, limits: Limits) -> bool {
    let count = knots.len();
    knots.dedup_by(|next, knot| {
        let change = (next.curvature - knot.curvature).abs();
        let is_same = next.ramp.is_some()
            && knot.via.is_none()
            && change <= if knot.is_fixed && next.is_fixed { 0.0 } else { 1e-6 * limits.curvature };
        if is_same {
            knot.curvature = if next.is_fixed { next.curvature } else { knot.curvature };
            knot.hold += next.length();
            knot.is_fixed |= next.is_fixed;
            knot.via = next.via;
        }
        is_same
    });
    let is_empty = |knot: &PathKnot| {
        knot.length() < 1e-6 * limits.turning_radius() && !knot.is_fixed && knot.via.is_none()
    };
    let empty_leg = |knots: &[PathKnot]| {
        legs(knots).find(|leg| leg.len() < knots.len() && knots[leg.clone()].iter().all(is_empty))
    };
    while let Some(leg) = empty_leg(knots) {
        knots.drain(leg);
    }
    clamp(knots, limits);
    knots.len() < count
}

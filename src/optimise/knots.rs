//! A path as the optimiser sees it: curvatures that are held, joined by ramps or by stops.

use crate::curve::{Gear, Motion, Shape, is_stop, ramp_length};
use crate::geometry::Pose;
use crate::vehicle::Limits;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Knot {
    pub gear: Gear,
    /// The length of the ramp from the knot before. `None` after a stop, and for the first.
    pub ramp: Option<f64>,
    pub curvature: f64,
    pub hold: f64,
    /// Whether an end demands its curvature.
    pub is_fixed: bool,
    /// Whether its hold may be negative, which cuts that much off the ramp after it. At a start at
    /// rest the curvature's rate is free, and the rest of a quickest ramp can be matched no other way.
    pub may_cut: bool,
    /// The via point that its hold ends on.
    pub via: Option<usize>,
}

impl Knot {
    pub fn length(&self) -> f64 {
        self.ramp.unwrap_or(0.0) + self.hold
    }
}

/// `via` has, for each via point, the number of motions before it.
pub(super) fn from_motions(motions: &[Motion], via: &[usize]) -> Vec<Knot> {
    let mut knots: Vec<Knot> = Vec::with_capacity(3 * motions.len());
    for (index, motion) in motions.iter().enumerate() {
        let mut is_joined = index > 0 && !is_stop(&motions[index - 1], motion);
        for (place, own) in motion.shape.knots().iter().enumerate() {
            let knot = Knot {
                gear: motion.gear,
                ramp: None,
                curvature: own.curvature,
                hold: own.hold,
                is_fixed: false,
                may_cut: false,
                via: None,
            };
            match knots.last_mut().filter(|_| is_joined) {
                Some(last) if place == 0 && last.via.is_none() => last.hold += own.hold,
                Some(last) => {
                    let change = if place == 0 { 0.0 } else { own.curvature - last.curvature };
                    knots.push(Knot {
                        ramp: Some(ramp_length(motion.shape.limits(), change)),
                        ..knot
                    });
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
                let again = Knot { ramp: Some(0.0), hold: 0.0, via: Some(point), ..*last };
                knots.push(again);
            }
        }
    }
    knots
}

/// Where the first ramp begins, if that is before the start.
pub(super) fn before_start(start: Pose, knots: &[Knot], limits: Limits) -> Option<Pose> {
    let [first, Knot { ramp: Some(length), curvature, .. }, ..] = *knots else { return None };
    (first.hold < 0.0).then(|| {
        let ramp = Shape::ramp(limits, [first.curvature, curvature], length, 0.0);
        let cut = Motion::new(Pose::default(), first.gear, ramp).pose_at(-first.hold);
        start.compose(Pose::default().relative_to(cut))
    })
}

/// One motion for each knot, unless the first ramp is cut.
pub(super) fn to_motions(start: Pose, knots: &[Knot], limits: Limits) -> Vec<Motion> {
    let Some(earlier) = before_start(start, knots, limits) else {
        return placed(start, knots, limits).collect();
    };
    let whole = [&[Knot { hold: 0.0, ..knots[0] }], &knots[1..]].concat();
    let mut motions: Vec<Motion> = placed(earlier, &whole, limits).collect();
    let rest = motions[1].part(-knots[0].hold, f64::INFINITY);
    motions.splice(..2, rest);
    motions
}

fn placed(start: Pose, knots: &[Knot], limits: Limits) -> impl Iterator<Item = Motion> {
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
pub(super) fn legs(knots: &[Knot]) -> impl Iterator<Item = std::ops::Range<usize>> {
    knots.chunk_by(|_, next| next.ramp.is_some()).scan(0, |first, leg| {
        *first += leg.len();
        Some(*first - leg.len()..*first)
    })
}

/// Brings every knot back within the limits.
pub(super) fn clamp(knots: &mut [Knot], limits: Limits) {
    let mut before = 0.0;
    for knot in knots {
        knot.curvature = knot.curvature.clamp(-limits.curvature, limits.curvature);
        knot.hold = if knot.may_cut { knot.hold } else { knot.hold.max(0.0) };
        knot.ramp =
            knot.ramp.map(|length| length.max(ramp_length(limits, knot.curvature - before)));
        before = knot.curvature;
    }
}

/// Joins knots whose curvatures have met, and drops legs that have shrunk to nothing. Returns
/// whether there were any.
pub(super) fn prune(knots: &mut Vec<Knot>, limits: Limits) -> bool {
    let count = knots.len();
    knots.dedup_by(|next, knot| {
        let change = (next.curvature - knot.curvature).abs();
        let is_same = next.ramp.is_some()
            && knot.via.is_none()
            && change <= if knot.is_fixed && next.is_fixed { 0.0 } else { 1e-6 * limits.curvature };
        if is_same {
            let curvature = if next.is_fixed { next.curvature } else { knot.curvature };
            *knot = Knot {
                curvature,
                hold: knot.hold + next.length(),
                is_fixed: knot.is_fixed || next.is_fixed,
                via: next.via,
                ..*knot
            };
        }
        is_same
    });
    let is_empty = |knot: &Knot| {
        knot.length() < 1e-6 * limits.turning_radius() && !knot.is_fixed && knot.via.is_none()
    };
    loop {
        let Some(leg) = legs(knots)
            .find(|leg| leg.len() < knots.len() && knots[leg.clone()].iter().all(is_empty))
        else {
            break;
        };
        knots.drain(leg);
    }
    clamp(knots, limits);
    knots.len() < count
}

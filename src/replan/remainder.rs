//! What is left of a path, and where things lie along it.

use crate::check;
use crate::curve::{Motion, is_stop};
use crate::geometry::Pose;
use crate::scene::Via;
use crate::trajectory::{Leg, Path};
use crate::vehicle::Limits;

/// States this near are the same, in metres, radians and shares of a limit. It is a tenth of what
/// the path file promises for its ends.
pub(super) const SAME: f64 = 1e-4;
/// A shorter part of a motion is a rounding error, in metres.
const SLIVER: f64 = 1e-9;
/// The work of optimising grows with the cube of the number of motions.
pub(super) const MAX_OPTIMISED: usize = 60;

pub(super) fn length(motions: &[Motion]) -> f64 {
    motions.iter().map(Motion::length).sum()
}

pub(super) fn stops(motions: &[Motion]) -> usize {
    motions.windows(2).filter(|pair| is_stop(&pair[0], &pair[1])).count()
}

/// The path from `s` on, in the frame of `origin`.
pub(super) fn after(path: &Path, s: f64, origin: Pose) -> Vec<Motion> {
    let mut motions = between(path.motions(), s, f64::INFINITY);
    if origin != path.origin() {
        let shift = path.origin().relative_to(origin);
        for motion in &mut motions {
            motion.start = shift.compose(motion.start);
        }
    }
    motions
}

/// What lies between two distances. Of the motions of no length, only one at the very end stays.
pub(super) fn between(motions: &[Motion], from: f64, to: f64) -> Vec<Motion> {
    let (mut parts, mut driven) = (Vec::with_capacity(motions.len()), 0.0);
    // So that a cut where a ramp ends leaves the ramp whole.
    let (from, to) = (from - SLIVER / 10.0, to + SLIVER / 10.0);
    for (index, motion) in motions.iter().enumerate() {
        let length = motion.length();
        if from <= driven && driven + length <= to {
            let is_last = to.is_infinite() && index + 1 == motions.len();
            parts.extend((length > 0.0 || is_last).then(|| motion.clone()));
        } else if from < driven + length && driven < to {
            let cut = motion.part(from - driven, to - driven);
            parts.extend(cut.into_iter().filter(|part| part.length() > SLIVER));
        }
        driven += length;
    }
    parts
}

/// The distances nearest to `s`, before it and after it, at which the wheel is still. There a
/// path can be left or joined. Its two ends count as such.
pub(super) fn joints_around(motions: &[Motion], s: f64) -> [f64; 2] {
    let (mut before, mut driven) = (0.0, 0.0);
    for piece in motions.iter().flat_map(|motion| motion.shape.pieces()) {
        if piece.rate == 0.0 {
            let held = if piece.accel == 0.0 { piece.length } else { 0.0 };
            let joint = s.clamp(driven, driven + held);
            if joint <= s {
                before = joint;
            }
            if joint >= s {
                return [before, joint];
            }
        }
        driven += piece.length;
    }
    [before, driven]
}

/// The distances at which motions in the frame of `origin` pass the via points, up to the first
/// that they miss.
pub(super) fn passes(motions: &[Motion], origin: Pose, via: &[Via]) -> Vec<f64> {
    if via.is_empty() { Vec::new() } else { check::passes(&Leg::split(motions), origin, via, SAME) }
}

/// Whether motions are near enough to drivable for the optimiser to begin from.
pub(super) fn is_nearly_drivable(motions: &[Motion], limits: Limits) -> bool {
    let is_joined =
        |pair: &[Motion]| pair[0].end().distance(pair[1].start) < 0.1 * limits.turning_radius();
    motions.len() <= MAX_OPTIMISED
        && motions.iter().all(|motion| motion.shape.peak_curvature() <= 1.1 * limits.curvature)
        && motions.windows(2).all(is_joined)
}

//! Where on its path a vehicle is. One that is near enough counts as being on it.

use super::remainder::{SAME, between, length};
use crate::curve::is_stop;
use crate::geometry::{Pose, wrap};
use crate::scene::{Endpoint, Scene, Tolerance};
use crate::schedule::{hardest_braking, timed};
use crate::trajectory::{CurveState, Leg, Path};
use crate::vehicle::Vehicle;

/// A wheel that is off by more than this share of its lock is not following the path.
const WHEEL: f64 = 0.25;
/// Where the nearest point is too late to brake from, others are tried, by these shares of the
/// tolerance: a measured speed and a measured pose never quite agree.
const SHIFTS: [f64; 4] = [0.0, -0.5, 0.5, -1.0];

/// A point of a path, on one of the legs between its stops. Waits do not count as stops.
#[derive(Debug, Clone)]
pub(super) struct Place {
    pub leg: Leg,
    /// The distances along the path at which the leg begins and ends.
    ends: [f64; 2],
    /// Along the leg.
    along: f64,
    origin: Pose,
    /// Whether the vehicle is within the tolerance of it.
    is_near: bool,
}

impl Place {
    /// The first leg that passes within the tolerance, since legs overlap in a shuffle; or else the
    /// nearest. A rolling vehicle is on a leg in its own gear.
    pub fn of(
        path: &Path,
        start: &Endpoint,
        vehicle: &Vehicle,
        tolerance: Tolerance,
    ) -> Option<Self> {
        let (origin, local) = (path.origin(), start.pose.relative_to(path.origin()));
        let [position, heading] = [tolerance.position, tolerance.heading].map(|it| it.max(SAME));
        let turn = |on: Pose| wrap(on.heading - local.heading).abs();
        let (mut from, mut best) = (0.0, None::<(f64, Self)>);
        for run in path.motions().chunk_by(|before, after| !is_stop(before, after)) {
            let (begins, leg) = (from, Leg::new(run));
            from += length(run);
            if start.is_rolling()
                && (leg.length == 0.0 || start.direction == Some(leg.gear.opposite()))
            {
                continue;
            }
            let miss = |on: Pose| on.distance(local) + vehicle.wheelbase * turn(on);
            let (along, miss) = leg.nearest(local.position(), miss);
            let on = leg.at(along);
            let wheel =
                start.curvature.filter(|_| start.is_rolling()).map_or(0.0, |it| it - on.curvature);
            let is_near = on.pose.distance(local) <= position
                && turn(on.pose) <= heading
                && wheel.abs() <= WHEEL * vehicle.max_curvature;
            // One that is pulling away from a stop has left the leg before, if another will do.
            let is_leaving =
                start.accel.is_some_and(|it| it > 0.0) && leg.length - along <= position;
            let place = Self { leg, ends: [begins, from], along, origin, is_near };
            if is_near && !is_leaving {
                return Some(place);
            }
            let miss = if is_near { -1.0 } else { miss };
            if best.as_ref().is_none_or(|best| miss < best.0) {
                best = Some((miss, place));
            }
        }
        best.map(|(_, place)| place)
    }

    /// The distance along the path.
    pub fn s(&self) -> f64 {
        if self.along < self.leg.length { self.ends[0] + self.along } else { self.ends[1] }
    }

    /// The same of the next stop.
    pub fn stop(&self) -> f64 {
        self.ends[1]
    }

    /// In the path's own frame.
    pub fn state(&self) -> CurveState {
        self.leg.at(self.along)
    }

    /// In the scene's frame.
    pub fn pose(&self) -> Pose {
        self.origin.compose(self.state().pose)
    }

    /// Moves the scene's start on to the path if it is near, and this place with it. Its speed and
    /// acceleration stay its own.
    pub fn take_start(&mut self, scene: &mut Scene, path: &Path, tolerance: Tolerance) {
        let (measured, nearest, slack) = (scene.start, self.along, tolerance.position);
        if self.is_near && !measured.is_rolling() && self.leg.length - nearest <= slack.max(SAME) {
            self.along = self.leg.length;
        }
        if !self.is_near || slack == 0.0 {
            return;
        } else if !measured.is_rolling() {
            scene.start.pose = self.pose();
            return;
        }
        let latest = self.leg.length - hardest_braking(scene).length();
        let is_exact = self.pose().distance(measured.pose) < 1e-9 && nearest <= latest + 1e-9;
        for shift in SHIFTS {
            self.along = (nearest + shift * slack).min(latest).max(0.0);
            let CurveState { curvature, rate, .. } = self.state();
            let (curvature, curvature_rate) = (Some(curvature), Some(rate));
            scene.start = Endpoint { pose: self.pose(), curvature, curvature_rate, ..measured };
            let leg = between(path.motions(), self.s(), self.stop());
            let can_follow =
                !leg.is_empty() && (is_exact || timed(scene, self.origin, leg).is_some());
            if can_follow && (self.along - nearest).abs() <= slack {
                return;
            }
        }
        (scene.start, self.along) = (measured, nearest);
        // All but at rest on the stop.
        if self.leg.length - latest < 1e-6 && self.leg.length - nearest <= slack {
            self.along = self.leg.length;
            scene.start = Endpoint { pose: self.pose(), speed: Some(0.0), accel: None, ..measured };
        }
    }
}

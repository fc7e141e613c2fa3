//! Making a path from the start out of the one that is being driven.

use super::remainder::{self, SAME, is_nearly_drivable, passes};
use super::repair::PathReuse;
use super::tracking::Place;
use crate::curve::Motion;
use crate::geometry::wrap;
use crate::planner::Outcome;
use crate::schedule::timed;
use crate::search::Problem;
use crate::trajectory::Path;

/// In turning radii: a start or a goal farther than this from the old path has left it.
const NEAR: f64 = 0.5;

/// The path that is being driven.
#[derive(Debug, Clone)]
pub(super) struct Driven {
    pub path: Path,
    /// Whether it is known to join up and keep within the limits.
    pub is_drivable: bool,
    /// Whether it is known to be clear of the still obstacles as they are now.
    pub is_clear: bool,
    /// The distances at which it passes the scene's via points, if it was planned for them.
    pub passes: Vec<f64>,
    pub lattice_share: f64,
}

/// A path that goes on from the one being driven. It is yet to be checked.
pub(super) struct Kept {
    pub outcome: Outcome,
    /// If it was blocked, what it would have cost otherwise.
    pub cost_unblocked: Option<f64>,
}

impl PathReuse<'_> {
    /// Keeps the driven path from `place`, which is the start's. Unless it `may_repair`, the curve
    /// stays as it is, since the problem's obstacles are out of date.
    pub fn keep(&self, driven: &Driven, place: &Place, may_repair: bool) -> Option<Kept> {
        let (problem, old, start) = (self.problem, &driven.path, &self.scene.start);
        if place.pose().distance(start.pose) > NEAR * problem.unit {
            return None;
        }
        let motions = self.remainder(old, place.s());
        let is_allowed =
            |it: &Motion| it.length() == 0.0 || problem.penalties().gears().contains(&it.gear);
        let (goal, ends_on_goal) =
            self.goal_of(&motions).filter(|_| motions.iter().all(is_allowed))?;
        let problem = &Problem { goals: vec![problem.goals[goal].clone()], ..problem.clone() };
        let reuse = PathReuse { problem, ..*self };
        if driven.is_drivable && ends_on_goal {
            return reuse.follow(driven, motions, may_repair);
        }
        // The optimiser has to move the whole path, and it is not told of via points.
        let is_fit =
            may_repair && self.scene.via.is_empty() && is_nearly_drivable(&motions, problem.limits);
        reuse.kept(driven, is_fit.then(|| reuse.attach(&motions, f64::INFINITY, &[]))??, None)
    }

    /// Follows drivable motions that end on the goal: round any block, and from the start's state.
    fn follow(&self, driven: &Driven, mut motions: Vec<Motion>, may_repair: bool) -> Option<Kept> {
        let via = |motions: &[Motion]| {
            let passes = passes(motions, self.problem.origin, &self.scene.via);
            (passes.len() == self.scene.via.len()).then_some(passes)
        };
        let (old_passes, mut cost_unblocked) = (via(&motions)?, None);
        if let Some(blocked) = (!driven.is_clear).then(|| self.blocked(&motions)).flatten() {
            cost_unblocked = Some(self.problem.cost(&motions));
            let is_from_start;
            (motions, is_from_start) = self.repair(&motions, blocked, &old_passes)?;
            if is_from_start {
                return self.kept(driven, motions, cost_unblocked);
            }
        }
        let kept = |motions| self.kept(driven, motions, cost_unblocked);
        let as_it_is = || kept(self.with_wheel_turned(motions.clone()));
        // Moving only the first metres is quicker, and leaves the rest as it was.
        let attached = || {
            let passes = via(&motions).filter(|_| may_repair)?;
            let attach = |until| kept(self.attach(&motions, until, &passes)?);
            attach(0.0).or_else(|| attach(f64::INFINITY))
        };
        self.begins_on_start(&motions).then(as_it_is).flatten().or_else(attached)
    }

    /// The motions as a timed path, unless the start is too fast to follow them.
    fn kept(
        &self,
        driven: &Driven,
        motions: Vec<Motion>,
        cost_unblocked: Option<f64>,
    ) -> Option<Kept> {
        let (cost, goal_index) = (self.problem.cost(&motions), self.problem.goals[0].index);
        let unchanged = driven.path.fingerprint().filter(|_| cost_unblocked.is_none());
        let path = timed(self.scene, self.problem.origin, motions)?.with_fingerprint(unchanged);
        let outcome = Outcome::found(path, cost, goal_index, driven.lattice_share);
        Some(Kept { outcome, cost_unblocked })
    }

    /// The old path from a distance on, in the problem's frame. It has at least one motion.
    fn remainder(&self, old: &Path, from: f64) -> Vec<Motion> {
        let mut motions = remainder::after(old, from, self.problem.origin);
        if let Some(last) = old.motions().last().filter(|_| motions.is_empty()) {
            let end = old.origin().relative_to(self.problem.origin).compose(last.end());
            let wheel = self
                .scene
                .start
                .curvature
                .filter(|_| self.scene.goals().all(|it| it.curvature.is_none()));
            motions.push(self.problem.standstill(
                end,
                last.gear,
                wheel.unwrap_or(last.shape.end_curvature()),
            ));
        }
        motions
    }

    /// The problem's goal that the motions end nearest to, if that is near; and whether they meet it.
    fn goal_of(&self, motions: &[Motion]) -> Option<(usize, bool)> {
        let (last, unit) = (motions.last()?, self.problem.unit);
        let end = last.end();
        let misses = self.problem.goals.iter().enumerate().map(|(index, goal)| {
            let (nearest, wheel) = (goal.clamp(end), last.shape.end_curvature());
            let turn = wrap(nearest.heading - end.heading).abs();
            let is_met = nearest.distance(end).max(turn) <= SAME
                && goal.at.curvature.is_none_or(|it| (it - wheel).abs() <= SAME);
            (nearest.distance(end) + unit * turn, index, is_met)
        });
        let (miss, index, is_met) = misses.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (miss <= NEAR * unit).then_some((index, is_met))
    }
}

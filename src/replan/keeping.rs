//! Making a path from the start out of the one that is being driven.

use super::mending::Mender;
use super::remainder::{self, SAME, is_nearly_drivable, passes};
use super::tracking::Place;
use crate::curve::Motion;
use crate::geometry::wrap;
use crate::planner::{Options, Planner};
use crate::scene::Scene;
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

pub(super) struct Kept {
    pub path: Path,
    pub cost: f64,
    pub goal_index: usize,
    /// If it was blocked, what it would have cost otherwise.
    pub cost_unblocked: Option<f64>,
}

pub(super) struct Keeper<'a> {
    pub planner: &'a Planner,
    pub scene: &'a Scene,
    pub options: &'a Options,
    pub problem: &'a Problem,
    /// False if the problem's obstacles are out of date, so that the curve must stay as it is.
    pub may_mend: bool,
}

impl Keeper<'_> {
    /// `place` is the start's on the driven path.
    pub fn keep(&self, driven: &Driven, place: &Place) -> Option<Kept> {
        let (problem, old, start) = (self.problem, &driven.path, &self.scene.start);
        if place.pose().distance(start.pose) > NEAR * problem.unit {
            return None;
        }
        let motions = self.remainder(old, place.s());
        let is_allowed =
            |it: &Motion| it.length() == 0.0 || problem.penalties().gears().contains(&it.gear);
        let (goal, ends_on_goal) =
            self.goal_of(&motions).filter(|_| motions.iter().all(is_allowed))?;
        let mender = Mender {
            planner: self.planner,
            scene: self.scene,
            options: self.options,
            problem,
            goal,
        };
        let via = |motions: &[Motion]| passes(motions, problem.origin, &self.scene.via);
        let kept = |motions: Vec<Motion>, cost_unblocked| {
            let (cost, goal_index) = (problem.cost(&motions), problem.goals[goal].index);
            Some(Kept {
                path: timed(self.scene, problem.origin, motions)?,
                cost,
                goal_index,
                cost_unblocked,
            })
        };
        if !(driven.is_drivable && ends_on_goal) {
            // The optimiser is not told of via points.
            let is_fit = self.may_mend
                && self.scene.via.is_empty()
                && is_nearly_drivable(&motions, problem.limits);
            return kept(is_fit.then(|| mender.attach(&motions, f64::INFINITY, &[]))??, None);
        }

        let (mut motions, mut cost_unblocked) = (motions, None);
        let old_passes = via(&motions)?;
        if let Some(blocked) = (!driven.is_clear).then(|| mender.blocked(&motions)).flatten() {
            cost_unblocked = Some(problem.cost(&motions));
            let is_from_start;
            (motions, is_from_start) = mender.repair(&motions, blocked, &old_passes)?;
            if is_from_start {
                return kept(motions, cost_unblocked);
            }
        }
        let as_it_is = || kept(mender.with_wheel_turned(motions.clone()), cost_unblocked);
        // Moving only the first metres is quicker, and leaves the rest as it was.
        let attached = || {
            let passes = via(&motions).filter(|_| self.may_mend)?;
            let attach = |until| kept(mender.attach(&motions, until, &passes)?, cost_unblocked);
            attach(0.0).or_else(|| attach(f64::INFINITY))
        };
        mender.begins_on_start(&motions).then(as_it_is).flatten().or_else(attached)
    }

    /// At least one motion.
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

//! The best valid path that a round has, whichever stage it is in.

use crate::curve::Motion;
use crate::search::{Problem, Solution};

#[derive(Debug, Default)]
pub(super) struct Best {
    /// The best from the search or from smoothing, whose score has only an estimate of clearance.
    smoothed: Option<(Solution, f64)>,
    /// The best from the optimiser, whose score measures clearance and so is not comparable.
    optimised: Option<(Solution, f64)>,
}

impl Best {
    /// Offers the search's own path, which any smoothed one replaces.
    pub fn offer_found(&mut self, solution: Solution) {
        self.smoothed = Some((solution, f64::INFINITY));
    }

    /// Offers a smoothed path, and returns whether the vehicle can drive it. Smoothing changes the
    /// distances from the ends, so braking and the margins near the ends are tested again.
    pub fn offer_smoothed(&mut self, problem: &Problem, solution: Solution, score: f64) -> bool {
        let exemptions = solution.exemptions(problem);
        let is_valid = problem.initial_state.allows_path(&solution.motions)
            && (exemptions.iter().all(|it| it.metres == 0.0)
                || problem.are_clear(&solution.motions, exemptions));
        if is_valid {
            keep_better(&mut self.smoothed, Some((solution, score)));
        }
        is_valid
    }

    pub fn offer_optimised(&mut self, result: Option<(Solution, f64)>) {
        keep_better(&mut self.optimised, result);
    }

    pub fn optimised_score(&self) -> f64 {
        self.optimised.as_ref().map_or(f64::INFINITY, |it| it.1)
    }

    /// The optimised path's score without its clearance penalty, which is how the search scores.
    pub fn optimised_driving(&self, problem: &Problem) -> f64 {
        let steering = |motions: &[Motion]| {
            motions.iter().map(|it| problem.objective.steering(&it.shape)).sum::<f64>()
        };
        self.optimised
            .as_ref()
            .map_or(f64::INFINITY, |(it, _)| problem.cost(&it.motions) + steering(&it.motions))
    }

    pub fn take(&mut self) -> Option<Solution> {
        self.optimised.take().or(self.smoothed.take()).map(|(solution, _)| solution)
    }
}

fn keep_better(best: &mut Option<(Solution, f64)>, new: Option<(Solution, f64)>) {
    if new.as_ref().is_some_and(|new| best.as_ref().is_none_or(|best| new.1 < best.1)) {
        *best = new;
    }
}

//! The best valid path that a round has, whichever stage it is in.

use crate::curve::Motion;
use crate::search::{Problem, Solution};

#[derive(Debug, Default)]
pub(super) struct Best {
    /// Of the search or of smoothing, which estimate room roughly; and of the optimiser, which measures it.
    smoothed: Option<(Solution, f64)>,
    optimised: Option<(Solution, f64)>,
}

impl Best {
    /// The search's own path, which any smoothed one replaces.
    pub fn offer_found(&mut self, solution: Solution) {
        self.smoothed = Some((solution, f64::INFINITY));
    }

    /// Returns whether the vehicle can drive it. Smoothing tests what depends on the distance from
    /// an end by the route as it was, so that is tested again.
    pub fn offer_smoothed(&mut self, problem: &Problem, solution: Solution, score: f64) -> bool {
        let exemptions = solution.exemptions(problem);
        let is_valid = problem.momentum.allows_path(&solution.motions)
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

    /// The same without its lack of room, which is how the search would score it.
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

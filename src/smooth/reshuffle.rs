//! Replacing the motions between two standstills by a shuffle with fewer stops.
//!
//! A many-point turn is arcs too short for any G3 shortcut, so the DAG leaves it as it is.

use super::chain::{Chain, Judge, Rated};

/// The most links that one shuffle replaces.
const WINDOW: usize = 8;

/// It never raises the cost.
pub(super) fn reshuffle(judge: &Judge, chain: &mut Chain) {
    let mut first = 0;
    while first < chain.links.len() {
        let mut lasts = (first + 3..=chain.links.len().min(first + WINDOW)).rev();
        if let Some((last, links)) =
            lasts.find_map(|last| Some((last, cheaper(judge, chain, first, last)?)))
        {
            chain.links.splice(first..last, links);
        }
        first += 1;
    }
}

/// A clear shuffle between two joints that both scores and costs less than what lies between them.
fn cheaper(judge: &Judge, chain: &Chain, first: usize, last: usize) -> Option<Vec<Rated>> {
    let (problem, old) = (judge.problem, &chain.links[first..last]);
    let ends = [first, last].map(|joint| chain.joint(problem, joint));
    let stops: f64 = (first + 1..last).map(|joint| chain.stop_cost(problem, joint)).sum();
    if ends.iter().any(|end| end.curvature.is_some()) || stops == 0.0 {
        return None;
    }
    let [cost, score] =
        old.iter().fold([stops; 2], |[cost, score], link| [cost + link.cost, score + link.score]);
    let shuffles = problem.driver.shuffles(ends.map(|end| (end, None)), cost - 1e-6);
    shuffles.into_iter().find_map(|(_, word)| {
        let mut budget = score - (word.len() - 1) as f64 * problem.driver.penalties().stop;
        let links = problem.driver.arcs(ends[0].pose, word).map(|arc| {
            let cost = problem.driver.motion_cost(&arc);
            let link = judge.checked(judge.unchecked(arc, cost), budget)?;
            budget -= link.score;
            (budget > 0.0).then_some(link)
        });
        links.collect()
    })
}

//! Easing: steering each motion again, as gently as pays.

use arrayvec::ArrayVec;

use super::chain::{Chain, Judge, Rated};
use crate::steer::Ladder;

/// The cost does not rise beyond `ceiling`.
pub(super) fn ease(judge: &Judge, chain: &mut Chain, ceiling: f64) {
    let problem = judge.problem;
    let mut spare = ceiling - chain.cost(problem) - 1e-9;
    for index in 0..if problem.driver.is_road() { 0 } else { chain.links.len() } {
        let [from, to] = [index, index + 1].map(|joint| chain.joint(problem, joint));
        let link = &chain.links[index];
        let rungs = problem.driver.rung_of(&link.motion) + 1..Ladder::RUNGS;
        let gentler =
            rungs.map_while(|rung| judge.steer([&from, &to], link.motion.gear, link.score, rung));
        let mut gentler: ArrayVec<Rated, { Ladder::RUNGS }> =
            gentler.filter(|new| new.cost - link.cost <= spare).collect();
        gentler.sort_by(|a, b| a.score.total_cmp(&b.score));
        if let Some(new) = gentler.into_iter().find_map(|new| judge.checked(new, link.score)) {
            spare -= new.cost - link.cost;
            chain.links[index] = new;
        }
    }
}

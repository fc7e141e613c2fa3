//! The greedy shortcut that the paper compares with.

use super::chain::{Chain, Judge};

/// How many vertices ahead a shortcut may end, unless it goes the whole way. Keeps long paths quick.
const WINDOW: usize = 16;

pub(super) fn shorten(judge: &Judge, chain: &Chain) -> Chain {
    let (problem, last) = (judge.problem, chain.links.len());
    let stop = problem.driver.penalties().stop;
    let mut links = Vec::new();
    let mut at = 0;
    while at < last {
        let from = chain.joint(problem, at);
        let ends = (at == 0 && last > WINDOW)
            .then_some(last)
            .into_iter()
            .chain((at + 1..=last.min(at + WINDOW)).rev());
        let shortcut = ends.into_iter().find_map(|end| {
            let (to, replaced) = (chain.joint(problem, end), &chain.links[at..end]);
            let stops: f64 = (at + 1..end).map(|joint| chain.stop_cost(problem, joint)).sum();
            let [cost, score] = replaced
                .iter()
                .fold([stops; 2], |[cost, score], link| [cost + link.cost, score + link.score]);
            // The DAG may cost no more than this path, so it could not buy back room given away here.
            let crowding = replaced.iter().fold(0.0, |most, link| link.crowding.max(most))
                + judge.slight_crowding();
            judge.gears(from.pose, to.pose).find_map(|gear| {
                // Changing gear where the input rolls through takes a new stop.
                let rolling =
                    [(at, &from, &replaced[0]), (end, &to, &replaced[replaced.len() - 1])];
                let changes = rolling.iter().filter(|(joint, state, link)| {
                    state.curvature.is_some()
                        && link.motion.gear != gear
                        && (1..last).contains(joint)
                });
                let extra: f64 = changes.map(|_| stop).sum();
                let rated = judge
                    .steer([&from, &to], gear, score - extra, 0)
                    .filter(|rated| rated.cost + extra < cost - 1e-9)
                    .filter(|rated| !problem.is_surely_blocked(&rated.motion))?;
                let budget = (score - extra).min(rated.score + crowding);
                judge
                    .checked(rated, budget)
                    .filter(|rated| rated.score < budget)
                    .map(|rated| (end, rated))
            })
        });
        let (end, link) = shortcut.unwrap_or_else(|| (at + 1, chain.links[at].clone()));
        links.push(link);
        at = end;
    }
    Chain { links, goal: chain.goal }
}

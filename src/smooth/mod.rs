//! Smoothing: shortcuts between points of a path, and small adjustments of its joints.

mod chain;
mod dag;
mod ease;
mod greedy;
mod polish;
mod reshuffle;
mod vertices;

use chain::{Chain, Judge};

use crate::curve::Motion;
use crate::random::Random;
use crate::search::Problem;

/// In turning radii. A longer way through a lot gets three rounds, and any other two.
const LONG: f64 = 7.0;
/// In turning radii. A short way that gains less from its first polishing has settled.
const SETTLED: f64 = 0.1;
/// Of polishing, for each joint in each round.
const TRIALS: u32 = 6;

/// Takes the farthest shortcut from each vertex in turn. It never raises the cost.
pub(crate) fn greedy(problem: &Problem, motions: &[Motion]) -> Vec<Motion> {
    let judge = Judge::new(problem);
    greedy::shorten(&judge, &Chain::new(&judge, motions)).into_motions(problem)
}

/// The paper's DAG smoothing, in rounds with polishing between them.
///
/// It keeps room from obstacles and spares the wheel where that costs little, but its result never
/// costs more than the greedy one. `shortcuts` receives the clear shortcuts of the first round.
pub(crate) fn dag(
    problem: &Problem,
    motions: &[Motion],
    random: &mut Random,
    shortcuts: Option<&mut Vec<Motion>>,
) -> Vec<Motion> {
    let judge = Judge::new(problem);
    let input = Chain::new(&judge, motions);
    let rival = greedy::shorten(&judge, &input);
    let ceiling = rival.cost(problem);
    let chain = refine(&judge, dag::shorten(&judge, &input, random, shortcuts), ceiling, random, 1);
    let chain = if chain.cost(problem) <= ceiling {
        chain
    } else {
        refine(&judge, rival, ceiling, random, 1)
    };
    chain.into_motions(problem)
}

/// More rounds on a path that is already smooth, with `effort` times the usual polishing.
pub(crate) fn again(
    problem: &Problem,
    motions: &[Motion],
    random: &mut Random,
    effort: u32,
) -> Vec<Motion> {
    let judge = Judge::new(problem);
    let chain = Chain::new(&judge, motions);
    let ceiling = chain.cost(problem);
    refine(&judge, chain, ceiling, random, effort).into_motions(problem)
}

/// Never takes the cost above `ceiling`, or higher if it is above it already.
fn refine(
    judge: &Judge,
    mut chain: Chain,
    ceiling: f64,
    random: &mut Random,
    effort: u32,
) -> Chain {
    let (unit, is_parking) = (judge.problem.unit(), !judge.problem.driver.is_road());
    let is_long = is_parking && chain.length() > LONG * unit;
    let may_settle = is_parking && !is_long && effort == 1;
    for round in 0..2 + u32::from(is_long) {
        if round > 0 {
            let shortened = dag::shorten(judge, &chain, random, None);
            if shortened.cost(judge.problem) <= ceiling.max(chain.cost(judge.problem)) {
                chain = shortened;
            }
        }
        let unpolished = chain.score();
        reshuffle::reshuffle(judge, &mut chain);
        polish::polish(judge, &mut chain, ceiling, random, effort * TRIALS);
        if may_settle && unpolished - chain.score() < SETTLED * unit {
            break;
        }
    }
    ease::ease(judge, &mut chain, ceiling);
    chain
}

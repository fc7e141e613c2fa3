//! The paper's smoothing: the cheapest chain of shortcuts between the vertices of a way.

use super::cost;
use super::layout::Layout;
use super::links::link;
use super::motion::{Motion, State};
use super::occupancy::Occupancy;
use super::primitives::Primitives;
use super::problem::Problem;

/// The longest shortcut, in ticks. A bound keeps the work linear in the length of the road.
const LONGEST: f64 = 8.5;

/// Takes at least one motion. A greedy search leaves detours that it had no need of.
pub(super) fn smooth(
    problem: &Problem,
    (layout, primitives): (&Layout, &Primitives),
    occupancy: &mut Occupancy,
    motions: &[Motion],
) -> Vec<Motion> {
    // By motion: the cost of the cheapest chain to its end, and where that chain's last one begins.
    let mut best: Vec<(f64, usize)> = Vec::with_capacity(motions.len());
    for (last, &Motion { to, .. }) in motions.iter().enumerate() {
        let mut cheapest = (f64::INFINITY, last);
        for first in (0..=last).rev() {
            let motion = Motion { from: motions[first].from, to };
            if first < last && motion.duration() > LONGEST * layout.scale.tick {
                break;
            }
            let before = first.checked_sub(1).map_or(0.0, |earlier| best[earlier].0);
            let total = link(layout, primitives, motion).and_then(|(_, effort)| {
                let plain = before + effort + cost::plain(problem, layout, &motion);
                let surcharge = || cost::surcharge(problem, layout, occupancy, &motion);
                Some(plain + (plain < cheapest.0).then(surcharge)??)
            });
            // The way's own motions are known to do.
            let total = total.unwrap_or(if first == last { before } else { f64::INFINITY });
            if total < cheapest.0 {
                cheapest = (total, first);
            }
        }
        best.push(cheapest);
    }
    let lasts = std::iter::successors(Some(motions.len() - 1), |&last| best[last].1.checked_sub(1));
    let mut chain: Vec<_> = lasts
        .map(|last| Motion { from: motions[best[last].1].from, to: motions[last].to })
        .collect();
    chain.reverse();
    for index in 1..chain.len() {
        straighten(problem, (layout, primitives), occupancy, &mut chain[index - 1..=index]);
    }
    chain
}

/// Moves the vertex between two motions to the offset of a neighbour, if that is cheaper.
fn straighten(
    problem: &Problem,
    (layout, primitives): (&Layout, &Primitives),
    occupancy: &mut Occupancy,
    pair: &mut [Motion],
) {
    let (from, between, to) = (pair[0].from, pair[0].to, pair[1].to);
    let through = |offset: f64| {
        let between = State { offset, ..between };
        [Motion { from, to: between }, Motion { from: between, to }]
    };
    let mut cost = |offset: f64| {
        let costs = through(offset).map(|motion| {
            let effort = link(layout, primitives, motion)?.1;
            let surcharge = cost::surcharge(problem, layout, occupancy, &motion)?;
            Some(effort + cost::plain(problem, layout, &motion) + surcharge)
        });
        Some(costs[0]? + costs[1]?)
    };
    let nearest = if from.offset.abs() < to.offset.abs() { from.offset } else { to.offset };
    if nearest.abs() < between.offset.abs()
        && cost(nearest).is_some_and(|new| cost(between.offset).is_none_or(|old| new < old))
    {
        pair.copy_from_slice(&through(nearest));
    }
}

//! The paper's smoothing: the cheapest chain of shortcuts between the vertices of a way.

use super::cost;
use super::lattice::RoadLattice;
use super::links::link;
use super::motion::{FrenetMotion, FrenetState};
use super::occupancy::Occupancy;
use super::primitives::RoadPrimitives;
use super::problem::RoadProblem;

/// The longest shortcut, in ticks. A bound keeps the work linear in the length of the road.
const LONGEST: f64 = 8.5;

/// Takes at least one motion. A greedy search leaves detours that it had no need of.
pub(super) fn smooth(
    road: &RoadProblem,
    (lattice, primitives): (&RoadLattice, &RoadPrimitives),
    occupancy: &mut Occupancy,
    motions: &[FrenetMotion],
) -> Vec<FrenetMotion> {
    // By motion: the cost of the cheapest chain to its end, and where that chain's last one begins.
    let mut best: Vec<(f64, usize)> = Vec::with_capacity(motions.len());
    for (last, &FrenetMotion { to, .. }) in motions.iter().enumerate() {
        let mut cheapest = (f64::INFINITY, last);
        for first in (0..=last).rev() {
            let motion = FrenetMotion { from: motions[first].from, to };
            if first < last && motion.duration() > LONGEST * lattice.scale.tick {
                break;
            }
            let before = first.checked_sub(1).map_or(0.0, |earlier| best[earlier].0);
            let total = link(lattice, primitives, motion).and_then(|(_, effort)| {
                let plain = before + effort + cost::plain(road, lattice, &motion);
                let surcharge = || cost::surcharge(road, lattice, occupancy, &motion);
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
        .map(|last| FrenetMotion { from: motions[best[last].1].from, to: motions[last].to })
        .collect();
    chain.reverse();
    for index in 1..chain.len() {
        straighten(road, (lattice, primitives), occupancy, &mut chain[index - 1..=index]);
    }
    chain
}

/// Moves the vertex between two motions to the offset of a neighbour, if that is cheaper.
fn straighten(
    road: &RoadProblem,
    (lattice, primitives): (&RoadLattice, &RoadPrimitives),
    occupancy: &mut Occupancy,
    pair: &mut [FrenetMotion],
) {
    let (from, between, to) = (pair[0].from, pair[0].to, pair[1].to);
    let through = |offset: f64| {
        let between = FrenetState { offset, ..between };
        [FrenetMotion { from, to: between }, FrenetMotion { from: between, to }]
    };
    let mut cost = |offset: f64| {
        let costs = through(offset).map(|motion| {
            let effort = link(lattice, primitives, motion)?.1;
            let surcharge = cost::surcharge(road, lattice, occupancy, &motion)?;
            Some(effort + cost::plain(road, lattice, &motion) + surcharge)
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

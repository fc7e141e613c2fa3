//! Algorithm 1: motions from a configuration off the lattice to the vertices around it.
//!
//! The paper stores them for a grid of configurations Q, and so misses an end by up to its
//! tolerance. Here Q is the one configuration that is asked about, and nothing is left to steer.

use crate::curve::{Gear, Motion};
use crate::scene::End;
use crate::search::graph::{Graph, Vertex};
use crate::search::problem::Problem;
use crate::steer::VehicleState;

/// The greatest length of a motion over the straight line. A longer one has a loop.
const LONGEST: f64 = 1.25;

/// Lines 8 to 13: the cheapest motion from `q` to `p`, which is where a primitive of Round(`q`) ends,
/// or to a neighbour of `p` that is no closer. For the goal's tree it runs backwards in time.
pub(crate) fn connect(
    problem: &Problem,
    graph: &Graph,
    (end, q): (End, &VehicleState),
    p: Vertex,
    gear: Gear,
) -> Option<(Vertex, Motion)> {
    let away = graph.state_at(p).pose.position() - q.pose.position();
    let [dx, dy] = [away.x, away.y].map(|along| i32::from(along > 1e-9) - i32::from(along < -1e-9));
    let shifts = [[0, 0], [dx, 0], [0, dy], [dx, dy]];
    let mut cheapest: Option<(f64, Vertex, Motion)> = None;
    for (_, [x, y]) in
        shifts.iter().enumerate().filter(|&(place, shift)| !shifts[..place].contains(shift))
    {
        let vertex = Vertex { cells: [p.cells[0] + x, p.cells[1] + y], ..p };
        let (target, least) =
            (graph.state_at(vertex), cheapest.as_ref().map_or(f64::INFINITY, |it| it.0));
        let ends = if end == End::Start { [q, &target] } else { [&target, q] };
        let longest = least.min(LONGEST * target.pose.distance(q.pose));
        let Some(motion) = problem.connect(ends, gear, longest) else { continue };
        let cost = problem.model.cost(&motion.shape, motion.speeds);
        if cost < least {
            let outward = if end == End::Start { motion } else { motion.reversed(q.pose) };
            cheapest = Some((cost, vertex, outward));
        }
    }
    cheapest.map(|(_, vertex, motion)| (vertex, motion))
}

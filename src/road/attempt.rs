//! The settings of one try at a road, and the order in which they are tried.

use super::dynamics::Dynamics;
use super::problem::{Goal, RoadProblem};

/// The line that the lattice is laid along.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Line {
    /// The route, with its noise taken out.
    Route,
    /// A line near the route that leaves from the start and cuts corners, as far as walls allow.
    Racing,
    /// A line from the start to the goal that is found in the free space.
    Centre,
}

/// The settings of one try at a road.
#[derive(Debug, Clone, Copy)]
pub(super) struct Attempt {
    pub dynamics: Dynamics,
    pub line: Line,
    /// The divisor of the spacing of the lattice's offsets, of the spline's nodes and of time steps.
    pub fineness: f64,
    /// The share of the limit on acceleration that the lattice uses. Its acceleration jumps, so
    /// the rest is needed to keep the limit on jerk.
    pub accel_share: f64,
    /// The factor by which the lattice may exceed the lateral limit, since the optimiser widens
    /// its turns.
    pub overdrive: f64,
    /// The clearance that the lattice keeps, in widths. Below zero it may graze.
    pub spare: f64,
    /// The most vertices expanded at one tick and in one band of speeds. It makes the work linear
    /// in the road's length.
    pub beam: u32,
    /// Whether the search may go back by more ticks than it takes to stop.
    pub is_thorough: bool,
}

/// The quick one first. The next has more room, for when the optimisers could not follow the
/// lattice; the last has less, for when the lattice found nothing.
pub(super) fn attempts(road: &RoadProblem, goal: &Goal) -> Vec<Attempt> {
    let quick = Attempt {
        dynamics: road.dynamics,
        line: if road.route.is_empty() { Line::Centre } else { Line::Route },
        fineness: 1.0,
        accel_share: 0.8,
        overdrive: 1.2,
        spare: 0.0,
        beam: 25,
        is_thorough: false,
    };
    let careful = Attempt {
        fineness: 2.0,
        accel_share: 0.6,
        overdrive: 1.0,
        spare: 0.1,
        beam: 100,
        is_thorough: true,
        ..quick
    };
    let bold = Attempt {
        fineness: 2.0,
        accel_share: 1.0,
        overdrive: 2.5,
        spare: -0.1,
        beam: 300,
        is_thorough: true,
        ..quick
    };
    let mut all = Vec::new();
    if road.cruise_speed.is_some() {
        let [easy, firm] = [1.0, 1.7].map(|times| road.dynamics.eased(times));
        all.push(Attempt { dynamics: easy, ..quick });
        all.push(Attempt { dynamics: easy, overdrive: 2.0, fineness: 2.0, spare: -0.05, ..quick });
        all.push(Attempt { dynamics: firm, overdrive: 1.5, ..quick });
    }
    // A route is only a guide.
    let line = if matches!(goal, Goal::Pose(..)) { Line::Centre } else { Line::Racing };
    let off_route = |attempt: Attempt| (quick.line != line).then_some(Attempt { line, ..attempt });
    if line == Line::Racing {
        all.push(quick);
        all.extend(off_route(Attempt { overdrive: 1.6, ..quick }));
        all.extend([careful, bold]);
    } else {
        all.extend([quick, careful, bold]);
        all.extend(off_route(quick));
    }
    all.extend(off_route(bold));
    all
}

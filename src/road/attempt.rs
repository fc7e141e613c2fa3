//! The settings of one try at a road, and the order in which they are tried.

use super::dynamics::Dynamics;
use super::problem::{Goal, RoadProblem};
use crate::scene::Endpoint;

/// The multiple of a comfortable acceleration that a cruising car tries before its own limits.
const FIRM_DRIVING: f64 = 1.7;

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
pub(super) struct RoadAttempt {
    pub dynamics: Dynamics,
    pub line: Line,
    /// The divisor of the spacing of the lattice's offsets, of the spline's nodes and of time steps.
    pub fineness: f64,
    /// The share of the limit on acceleration that the lattice uses. Its acceleration jumps, so
    /// the rest is needed to keep the limit on jerk.
    pub accel_share: f64,
    /// The factor by which the lattice may exceed the limits on lateral acceleration, curvature
    /// and a zone's speed, and may be late, since the optimisers can make that up.
    pub relaxation: f64,
    /// The clearance that the lattice keeps, in widths. Below zero it may graze.
    pub min_clearance: f64,
    /// The most vertices expanded at one tick and in one band of speeds. It makes the work linear
    /// in the road's length.
    pub beam: u32,
    /// Whether the search may go back by more ticks than it takes to stop.
    pub is_thorough: bool,
    /// Whether it is a last resort, at a lower top speed.
    pub is_slowed: bool,
}

impl RoadAttempt {
    /// The attempt that solves most roads. It is coarse and narrow.
    fn quick(road: &RoadProblem) -> Self {
        Self {
            dynamics: road.dynamics,
            line: if road.route.is_empty() { Line::Centre } else { Line::Route },
            fineness: 1.0,
            accel_share: 0.8,
            relaxation: 1.2,
            min_clearance: 0.0,
            beam: 25,
            is_thorough: false,
            is_slowed: false,
        }
    }

    /// A finer attempt with more slack, for when the optimisers could not follow the lattice.
    fn careful(self) -> Self {
        let finer = Self { fineness: 2.0, is_thorough: true, ..self };
        Self { accel_share: 0.6, relaxation: 1.0, min_clearance: 0.1, beam: 100, ..finer }
    }

    /// A finer attempt with no slack, for when the lattice search found nothing.
    fn bold(self) -> Self {
        Self { accel_share: 1.0, relaxation: 2.5, min_clearance: -0.1, beam: 300, ..self.careful() }
    }

    /// The attempts that come first at a cruising speed: in comfort, the same with less slack, and
    /// then more firmly.
    fn cruising(self) -> [Self; 3] {
        let [easy, firm] = [1.0, FIRM_DRIVING].map(|times| self.dynamics.eased(times));
        [
            Self { dynamics: easy, ..self },
            Self { dynamics: easy, relaxation: 2.0, fineness: 2.0, min_clearance: -0.05, ..self },
            Self { dynamics: firm, relaxation: 1.5, ..self },
        ]
    }

    /// The last attempts, at a half and a quarter of the speed that the car could reach. A path
    /// under stricter limits is still a path, and a slower lattice is finer in speed and station.
    /// The first also changes speed gently, which leaves the speed optimiser most of its limits.
    fn slowed(self, road: &RoadProblem, goal: &Endpoint) -> [Self; 2] {
        let at_ends = road.start_speed().max(goal.speed.unwrap_or(0.0));
        let gain = self.dynamics.accel * goal.pose.distance(road.start_pose());
        let reachable = (at_ends * at_ends + gain).sqrt().min(self.dynamics.speed);
        let slowed = |share: f64| {
            let mut dynamics = self.dynamics;
            dynamics.speed = (share * reachable).max(at_ends);
            Self {
                dynamics,
                is_slowed: true,
                min_clearance: 0.0,
                beam: self.bold().beam,
                ..self.careful()
            }
        };
        [Self { accel_share: 0.3, fineness: 1.0, ..slowed(0.5) }, slowed(0.25)]
    }
}

/// The attempts at a goal, in order.
pub(super) fn attempts(road: &RoadProblem, goal: &Goal) -> Vec<RoadAttempt> {
    let quick = RoadAttempt::quick(road);
    let mut all = road.cruise_speed.map_or_else(Vec::new, |_| quick.cruising().into());
    // A route is only a guide, so some attempts leave it.
    let off_route = |line, attempt| (quick.line != line).then_some(RoadAttempt { line, ..attempt });
    if let Goal::Pose(_, end) = goal {
        all.extend([quick, quick.careful(), quick.bold()]);
        all.extend([quick, quick.bold()].into_iter().filter_map(|it| off_route(Line::Centre, it)));
        all.extend(quick.slowed(road, end).into_iter().filter(|it| it.dynamics.speed > 0.0));
    } else {
        all.push(quick);
        all.extend(off_route(Line::Racing, RoadAttempt { relaxation: 1.6, ..quick }));
        all.extend([quick.careful(), quick.bold()]);
        all.extend(off_route(Line::Racing, quick.bold()));
    }
    all
}

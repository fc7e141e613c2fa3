//! The graph that smoothing searches: a route's joints, its own motions, and direct ones between them.
//!
//! What a joint costs depends on the gear and the wheel on both sides, so each vertex has two
//! states: rolling through as the route arrives, or standing, with gear and wheel free.

use std::fmt::Debug;

use crate::curve::{Gear, Motion, Shape, is_stop};
use crate::geometry::{Compare, Vector, rotation, wrap};
use crate::search::{Problem, Route};
use crate::steer::VehicleState;

pub(super) const ROLLING: usize = 0;
pub(super) const STANDING: usize = 1;

/// A vertex and its state.
pub(super) type State = [usize; 2];

/// A resumable smoothing of one route.
pub(crate) trait Smooth: Debug + Send {
    /// Deals with one vertex, and returns the new route after the last.
    fn step(&mut self, problem: &Problem) -> Option<Route>;

    /// The clear shortcuts that it has chosen among.
    fn shortcuts(&self) -> Vec<Motion>;
}

#[derive(Debug)]
struct Vertex {
    at: VehicleState,
    nose: Vector,
    /// The gear in which it can be rolled through; `None` at an end where either will do.
    gear: Option<Gear>,
    /// Whether the route stands still here.
    is_stop: bool,
    /// What the route's own motion adds for beginning with a jump of the wheel, in place of a stop.
    jump: f64,
    /// The route's metres from here on.
    left: f64,
}

/// A motion that may be an edge.
#[derive(Debug, Clone, Copy)]
pub(super) struct Candidate {
    pub from: State,
    pub to: State,
    pub gear: Gear,
    /// Whether it is the route's own.
    pub is_own: bool,
}

#[derive(Debug)]
pub(crate) struct Shortcuts {
    route: Route,
    vertices: Vec<Vertex>,
    /// The most vertices that a shortcut passes, unless it goes the whole way.
    window: usize,
}

impl Shortcuts {
    pub fn new(problem: &Problem, mut route: Route, window: usize) -> Self {
        // A joint within one arc offers little that its ends do not.
        route.motions.dedup_by(|next, first| {
            let is_arc =
                |motion: &Motion| motion.shape.knots().len() == 1 && motion.speeds.is_none();
            let is_same = is_arc(first) && is_arc(next) && !is_stop(first, next);
            if is_same {
                first.shape = Shape::arc(
                    first.shape.limits(),
                    first.shape.end_curvature(),
                    first.length() + next.length(),
                );
            }
            is_same
        });
        let ([start, goal], motions) = (&route.roots, &route.motions);
        let mut left: f64 = motions.iter().map(Motion::length).sum();
        let vertex = |at: VehicleState, gear, is_stop, left| Vertex {
            at,
            nose: rotation(at.pose.heading) * Vector::x(),
            gear,
            is_stop,
            jump: 0.0,
            left,
        };
        let differs = |at: &VehicleState, gear: Option<Gear>, motion: &Motion, curvature: f64| {
            at.curvature.is_none_or(|own| (own - curvature).abs() > 1e-12)
                || gear.is_some_and(|gear| gear != motion.gear)
        };
        let leaves = motions
            .first()
            .is_none_or(|it| differs(&start.at, start.gear, it, it.shape.start_curvature()));
        let mut vertices = vec![vertex(start.at, start.gear, leaves, left)];
        for (index, motion) in motions.iter().enumerate() {
            left -= motion.length();
            let curvature = motion.shape.end_curvature();
            vertices.push(match motions.get(index + 1) {
                None => {
                    vertex(goal.at, goal.gear, differs(&goal.at, goal.gear, motion, curvature), 0.0)
                }
                Some(next) => {
                    let speed = next.speeds.map_or(0.0, |[entry, _]| entry);
                    let at = VehicleState { pose: next.start, curvature: Some(curvature), speed };
                    let jumps = problem.allows_curvature_jumps
                        && is_stop(motion, next)
                        && motion.gear == next.gear;
                    let jump = problem.jump_score(
                        next.shape.start_curvature() - curvature,
                        [motion.length(), next.length()],
                    );
                    Vertex {
                        jump: if jumps { jump } else { 0.0 },
                        ..vertex(at, Some(motion.gear), is_stop(motion, next) && !jumps, left)
                    }
                }
            });
        }
        Self { route, vertices, window }
    }

    pub(super) fn last(&self) -> usize {
        self.vertices.len() - 1
    }

    /// The state that every way begins in, and the metres driven by then.
    pub(super) fn source(&self) -> (State, f64) {
        ([0, usize::from(self.vertices[0].at.curvature.is_none())], self.route.roots[0].driven)
    }

    /// What standing at a vertex costs, `driven` metres from the start. An end with a free wheel is no stop.
    pub(super) fn stop_cost(&self, problem: &Problem, vertex: usize, driven: f64) -> f64 {
        if driven < problem.momentum.stopping_distance {
            f64::INFINITY
        } else if self.vertices[vertex].at.curvature.is_none() {
            0.0
        } else {
            problem.penalties().stop
        }
    }

    /// The route's own motion from a vertex to the next.
    pub(super) fn own(&self, from: usize) -> Candidate {
        let arrives = from + 1 == self.last() && self.vertices[from + 1].is_stop;
        let (to, gear) = ([from + 1, usize::from(arrives)], self.route.motions[from].gear);
        Candidate { from: [from, usize::from(self.vertices[from].is_stop)], to, gear, is_own: true }
    }

    /// The shortcuts that are worth steering between two vertices.
    pub(super) fn between(
        &self,
        problem: &Problem,
        u: usize,
        v: usize,
    ) -> impl Iterator<Item = Candidate> {
        let (from, to) = (&self.vertices[u], &self.vertices[v]);
        let chord = to.at.pose.position() - from.at.pose.position();
        let (along, slack) =
            (chord.dot(&(from.nose + to.nose)), 0.3 * from.at.pose.distance(to.at.pose));
        let is_in_reach = v - u <= self.window || (u, v) == (0, self.last());
        let gears = problem
            .penalties()
            .gears()
            .iter()
            .filter(move |gear| is_in_reach && gear.sign() * along > -slack);
        gears.flat_map(move |&gear| {
            let rolls = move |vertex: &Vertex| {
                vertex.at.curvature.is_some() && vertex.gear.is_none_or(|own| own == gear)
            };
            let leaving = [ROLLING, STANDING]
                .into_iter()
                .filter(move |&state| state == STANDING || rolls(from));
            // Where the route rolls on, a free wheel would not be worth the stop.
            let arriving = [ROLLING, STANDING]
                .into_iter()
                .filter(move |&state| if state == STANDING { to.is_stop } else { rolls(to) });
            leaving.flat_map(move |a| {
                arriving.clone().map(move |b| Candidate {
                    from: [u, a],
                    to: [v, b],
                    gear,
                    is_own: false,
                })
            })
        })
    }

    /// The first vertex from which a shortcut may lead to `v`, besides the start.
    pub(super) fn earliest(&self, v: usize) -> usize {
        v.saturating_sub(self.window)
    }

    /// A lower bound on a candidate's score.
    pub(super) fn least_score(&self, problem: &Problem, candidate: &Candidate) -> f64 {
        let [from, to] =
            [candidate.from, candidate.to].map(|[vertex, _]| self.vertices[vertex].at.pose);
        let turning = wrap(to.heading - from.heading).abs() * problem.limits.turning_radius();
        from.distance(to).greater(turning) * problem.penalties().per_metre(candidate.gear)
    }

    /// A candidate's motion and its score if nothing is near it, unless that is `budget` or more.
    pub(super) fn steer(
        &self,
        problem: &Problem,
        candidate: &Candidate,
        driven: f64,
        budget: f64,
    ) -> Option<(Motion, f64)> {
        let motion = if candidate.is_own {
            self.route.motions[candidate.from[0]].clone()
        } else {
            let [from, to] = [candidate.from, candidate.to].map(|[vertex, state]| {
                let at = self.vertices[vertex].at;
                if state == STANDING { at.standing() } else { at }
            });
            // Anything much longer than the route itself has a loop.
            let span = self.vertices[candidate.from[0]].left - self.vertices[candidate.to[0]].left;
            let longest =
                (budget / problem.penalties().per_metre(candidate.gear)).lesser(1.2 * span);
            let motion = problem.connect([&from, &to], candidate.gear, longest)?;
            Some(motion).filter(|it| it.length() > 0.0 && problem.momentum.allows(it, driven))?
        };
        let score = problem.motion_score(&motion, motion.gear)
            + if candidate.is_own { self.vertices[candidate.from[0]].jump } else { 0.0 };
        (score < budget).then_some((motion, score))
    }

    /// What lack of room adds to that score; `None` on a collision.
    pub(super) fn test(
        &self,
        problem: &Problem,
        candidate: &Candidate,
        motion: &Motion,
        driven: f64,
    ) -> Option<f64> {
        let [start, goal] = &self.route.roots;
        let exemptions = [
            start.exemption.after(driven),
            goal.exemption.after(self.vertices[candidate.to[0]].left),
        ];
        let lack = problem.clearance_penalty(motion, exemptions);
        // The search has tested the route's own, in other pieces.
        lack.or(candidate.is_own.then(|| problem.objective.clearance_penalty(0.0)))
    }

    pub(super) fn route(&self) -> &Route {
        &self.route
    }
}

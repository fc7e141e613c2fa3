//! The graph that smoothing searches: a route's joints, its own motions, and direct ones between them.
//!
//! What a joint costs depends on the gear and the wheel on both sides, so each vertex has two
//! states: rolling through as the route arrives, or standing, with gear and wheel free.

use std::fmt::Debug;

use super::dag::{Dag, ROLLING, STANDING, Shortcut, ShortcutGraph, VertexState};
use crate::curve::{Gear, Motion, Shape, is_stop};
use crate::geometry::{Compare, Vector, rotation, wrap};
use crate::search::{Problem, SectionPath};
use crate::steer::VehicleState;

/// The share of its chord by which a shortcut may lead against its gear.
const BACKWARDS: f64 = 0.3;
/// The longest shortcut, as a multiple of the part that it replaces. A longer one has a loop.
const LONGEST: f64 = 1.2;

/// A resumable smoothing of one route.
pub(crate) trait Smooth: Debug + Send {
    /// Deals with one vertex, and returns the new route after the last.
    fn step(&mut self, problem: &Problem) -> Option<SectionPath>;

    /// The clear shortcuts that it has chosen among.
    fn shortcuts(&self) -> Vec<Motion>;
}

/// A joint or an end of the route.
#[derive(Debug)]
struct RouteJoint {
    at: VehicleState,
    nose: Vector,
    /// The gear in which it can be rolled through; `None` at an end where either will do.
    gear: Option<Gear>,
    /// Whether the route stands still here.
    is_stop: bool,
    /// The score that the route's own motion adds for beginning with a jump of the wheel, in place of a stop.
    jump: f64,
    /// The route's metres from here on.
    left: f64,
}

/// A route in the plane as a graph of shortcuts.
#[derive(Debug)]
pub(crate) struct Shortcuts {
    route: SectionPath,
    vertices: Vec<RouteJoint>,
    /// The most vertices that a shortcut passes, unless it goes the whole way.
    window: usize,
}

impl Shortcuts {
    pub fn new(problem: &Problem, mut route: SectionPath, window: usize) -> Self {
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
        let vertex = |at: VehicleState, gear, is_stop, left| RouteJoint {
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
                    RouteJoint {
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

    /// The shortcuts that are worth steering between two vertices.
    pub(super) fn between(
        &self,
        problem: &Problem,
        u: usize,
        v: usize,
    ) -> impl Iterator<Item = Shortcut> {
        let (from, to) = (&self.vertices[u], &self.vertices[v]);
        let chord = to.at.pose.position() - from.at.pose.position();
        let (along, slack) =
            (chord.dot(&(from.nose + to.nose)), BACKWARDS * from.at.pose.distance(to.at.pose));
        let is_in_reach = v - u <= self.window || (u, v) == (0, self.last());
        let gears = problem
            .penalties()
            .gears()
            .iter()
            .filter(move |gear| is_in_reach && gear.sign() * along > -slack);
        gears.flat_map(move |&gear| {
            let rolls = move |vertex: &RouteJoint| {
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
                arriving.clone().map(move |b| Shortcut {
                    from: [u, a],
                    to: [v, b],
                    gear,
                    is_own: false,
                })
            })
        })
    }

    pub(super) fn route(&self) -> &SectionPath {
        &self.route
    }
}

impl ShortcutGraph for Shortcuts {
    type Problem = Problem;
    type Motion = Motion;

    fn source(&self) -> (VertexState, f64) {
        ([0, usize::from(self.vertices[0].at.curvature.is_none())], self.route.roots[0].driven)
    }

    fn stop_cost(&self, problem: &Problem, vertex: usize, driven: f64) -> f64 {
        if driven < problem.initial_state.stopping_distance {
            f64::INFINITY
        } else if self.vertices[vertex].at.curvature.is_none() {
            // An end with a free wheel is no stop.
            0.0
        } else {
            problem.penalties().stop
        }
    }

    fn own(&self, from: usize) -> Shortcut {
        let arrives = from + 1 == self.last() && self.vertices[from + 1].is_stop;
        let (to, gear) = ([from + 1, usize::from(arrives)], self.route.motions[from].gear);
        Shortcut { from: [from, usize::from(self.vertices[from].is_stop)], to, gear, is_own: true }
    }

    fn leading_to(&self, problem: &Problem, to: usize) -> impl Iterator<Item = Shortcut> {
        let earliest = to.saturating_sub(self.window);
        let sources = (earliest..to).chain((earliest > 0).then_some(0));
        sources.flat_map(move |from| self.between(problem, from, to))
    }

    fn least_score(&self, problem: &Problem, shortcut: &Shortcut) -> f64 {
        let [from, to] =
            [shortcut.from, shortcut.to].map(|[vertex, _]| self.vertices[vertex].at.pose);
        let turning = wrap(to.heading - from.heading).abs() * problem.limits.turning_radius();
        from.distance(to).greater(turning) * problem.penalties().per_metre(shortcut.gear)
    }

    fn steer(
        &self,
        problem: &Problem,
        shortcut: &Shortcut,
        driven: f64,
        budget: f64,
    ) -> Option<(Motion, f64)> {
        let motion = if shortcut.is_own {
            self.route.motions[shortcut.from[0]].clone()
        } else {
            let [from, to] = [shortcut.from, shortcut.to].map(|[vertex, state]| {
                let at = self.vertices[vertex].at;
                if state == STANDING { at.standing() } else { at }
            });
            let span = self.vertices[shortcut.from[0]].left - self.vertices[shortcut.to[0]].left;
            let longest =
                (budget / problem.penalties().per_metre(shortcut.gear)).lesser(LONGEST * span);
            let motion = problem.connect([&from, &to], shortcut.gear, longest)?;
            Some(motion)
                .filter(|it| it.length() > 0.0 && problem.initial_state.allows(it, driven))?
        };
        let score = problem.motion_score(&motion, motion.gear)
            + if shortcut.is_own { self.vertices[shortcut.from[0]].jump } else { 0.0 };
        (score < budget).then_some((motion, score))
    }

    fn test(
        &self,
        problem: &Problem,
        shortcut: &Shortcut,
        motion: &Motion,
        driven: f64,
    ) -> Option<f64> {
        let [start, goal] = &self.route.roots;
        let exemptions = [
            start.exemption.after(driven),
            goal.exemption.after(self.vertices[shortcut.to[0]].left),
        ];
        let penalty = problem.clearance_penalty(motion, exemptions);
        // The search has tested the route's own, in other pieces.
        penalty.or(shortcut.is_own.then(|| problem.objective.clearance_penalty(0.0)))
    }

    fn length(motion: &Motion) -> f64 {
        motion.length()
    }
}

impl Smooth for Dag<Shortcuts> {
    fn step(&mut self, problem: &Problem) -> Option<SectionPath> {
        if self.reached() < self.graph.last() {
            self.relax_next(problem);
            return None;
        }
        let route = self.graph.route();
        let Some((motions, score)) = self.best() else { return Some(route.clone()) };
        Some(SectionPath { roots: route.roots.clone(), motions, score, lengths: route.lengths })
    }

    fn shortcuts(&self) -> Vec<Motion> {
        self.clear.clone().unwrap_or_default()
    }
}

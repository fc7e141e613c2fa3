//! What one search joins: the start or a via point, to the next via point or the goals.

use super::lead::leads;
use super::problem::Problem;
use super::required_state::RequiredState;
use crate::curve::{Gear, Motion, Shape, is_stop};
use crate::geometry::{Pose, bearing, wrap};
use crate::scene::End;
use crate::steer::VehicleState;
use crate::world::Exemption;

/// A state that a tree grows from.
#[derive(Debug, Clone)]
pub(crate) struct Root {
    pub at: VehicleState,
    /// The gear that it is passed in; `None` at a standstill.
    pub gear: Option<Gear>,
    /// What choosing it adds to the score.
    pub score: f64,
    /// Metres from the start, or at the other end 0.
    pub driven: f64,
    /// Counted from the path's own end.
    pub exemption: Exemption,
    /// Which of the problem's goals it is in.
    pub goal: usize,
    /// The motions that bring a rolling start's curvature rate to zero.
    pub lead: Vec<Motion>,
}

impl Root {
    fn on(target: &RequiredState, pose: Pose, goal: usize) -> Self {
        let at = VehicleState { pose, ..target.at };
        Self {
            at,
            gear: target.gear,
            score: 0.0,
            driven: 0.0,
            exemption: target.exemption,
            goal,
            lead: Vec::new(),
        }
    }
}

/// Motions from one root to another.
#[derive(Debug, Clone)]
pub(crate) struct SectionPath {
    pub roots: [Root; 2],
    /// Each has a positive length. There are none if the two roots coincide.
    pub motions: Vec<Motion>,
    pub score: f64,
    /// The metres of primitives, and of all motions, when the search found it.
    pub lengths: [f64; 2],
}

#[derive(Debug, Clone)]
pub(crate) struct Section {
    /// At its start, and at its end.
    pub roots: [Vec<Root>; 2],
    /// Whether the roots are all the poses that would do, so that cutting them off proves that
    /// there is no path.
    pub covers_all_poses: bool,
    /// Whether it begins at the start.
    is_first: bool,
}

impl Section {
    /// The one that follows the routes found so far.
    pub fn after(problem: &Problem, routes: &[SectionPath]) -> Self {
        let starts = match routes.last() {
            None => starts(problem),
            Some(SectionPath { roots: [from, to], motions, .. }) => {
                let driven = from.driven + motions.iter().map(Motion::length).sum::<f64>();
                vec![Root { score: 0.0, driven, exemption: from.exemption, ..to.clone() }]
            }
        };
        let Some(via) = problem.via.get(routes.len()) else {
            let goals = problem.goals.iter().enumerate();
            let goals = goals.flat_map(|(index, goal)| {
                goal.poses.iter().map(move |&pose| Root::on(goal, pose, index))
            });
            let covers_all_poses =
                problem.goals.iter().chain(&problem.via).all(RequiredState::has_no_tolerance);
            return Self {
                roots: [starts, goals.collect()],
                covers_all_poses,
                is_first: routes.is_empty(),
            };
        };
        // A via point is best passed facing the next.
        let next = problem.via.get(routes.len() + 1).unwrap_or(&problem.goals[0]).at.pose;
        let passes = problem.penalties().gears().iter().flat_map(|&gear| {
            via.poses.iter().map(move |&pose| {
                let turn =
                    wrap(bearing((next.position() - pose.position()) * gear.sign()) - pose.heading)
                        .abs();
                let shifting = if gear == Gear::Reverse { problem.penalties().stop } else { 0.0 };
                let score = shifting + problem.limits.turning_radius() * (turn - libm::sin(turn));
                Root { gear: Some(gear), score, ..Root::on(via, pose, 0) }
            })
        });
        let covers_all_poses =
            problem.via[..=routes.len()].iter().all(RequiredState::has_no_tolerance);
        Self { roots: [starts, passes.collect()], covers_all_poses, is_first: routes.is_empty() }
    }

    /// Whether a rolling start can follow a path through this section, and brake for its first stop.
    pub fn suits_start(
        &self,
        problem: &Problem,
        route: impl FnOnce() -> Option<SectionPath>,
    ) -> bool {
        let Some(route) =
            (self.is_first && problem.initial_state.gear.is_some()).then(route).flatten()
        else {
            return true;
        };
        let [_, end] = route.roots.clone();
        let mut motions = Solution::of(problem, &[route]).motions;
        if let Some(gear) = end.gear.filter(|_| !problem.via.is_empty()) {
            // The vehicle need not stop on a via point, so it may go on braking beyond it.
            let onward = Shape::arc(problem.limits, 0.0, problem.initial_state.stopping_distance);
            motions.push(Motion::new(end.at.pose, gear, onward));
        }
        problem.initial_state.allows_path(&motions)
    }

    pub fn roots(&self, end: End) -> &[Root] {
        &self.roots[end as usize]
    }
}

/// The start, or where it leads if the wheel is still turning there.
fn starts(problem: &Problem) -> Vec<Root> {
    let (start, initial_state) = (&problem.start, &problem.initial_state);
    let root = Root { gear: initial_state.gear, ..Root::on(start, start.at.pose, 0) };
    if initial_state.rate == 0.0 {
        return vec![root];
    }
    let leads = leads(problem).into_iter().map(|lead| {
        let Some(last) = lead.last() else { return root.clone() };
        let at = VehicleState {
            pose: last.end(),
            curvature: Some(last.shape.end_curvature()),
            ..root.at
        };
        let score = lead.iter().map(|motion| problem.motion_score(motion, motion.gear)).sum();
        Root { at, score, driven: lead.iter().map(Motion::length).sum(), lead, ..root.clone() }
    });
    leads.collect()
}

/// A whole path, from the start to a goal.
#[derive(Debug, Clone)]
pub(crate) struct Solution {
    /// At least one. A motion of no length stands for the wheel's angle that an end demands.
    pub motions: Vec<Motion>,
    /// For each via point, the number of motions before it. The optimiser needs this, and drops it.
    pub via: Vec<usize>,
    /// Among the problem's goals.
    pub goal: usize,
    pub lattice_share: f64,
}

impl Solution {
    /// Joins the routes through every section.
    pub fn of(problem: &Problem, routes: &[SectionPath]) -> Self {
        let ([start, _], [_, goal]) = (&routes[0].roots, &routes[routes.len() - 1].roots);
        let (mut motions, mut via) = (start.lead.clone(), Vec::new());
        let first = routes.iter().find_map(|route| route.motions.first());
        let wheel = start.at.curvature.or(goal.at.curvature).unwrap_or(0.0);
        let gear = start.gear.or(first.map(|motion| motion.gear)).unwrap_or(Gear::Forward);
        let before = problem.standstill(start.at.pose, gear, wheel);
        if motions.is_empty()
            && first.is_none_or(|first| start.at.curvature.is_some() && is_stop(&before, first))
        {
            motions.push(before);
        }
        for route in routes {
            motions.extend(route.motions.iter().cloned());
            via.push(motions.len());
        }
        via.pop();
        if let Some((last, wheel)) = motions.last().zip(goal.at.curvature) {
            let after = problem.standstill(goal.at.pose, goal.gear.unwrap_or(last.gear), wheel);
            motions.extend(is_stop(last, &after).then_some(after));
        }
        let [on_lattice, length] =
            [0, 1].map(|kind| routes.iter().map(|it| it.lengths[kind]).sum::<f64>());
        let lattice_share = if length > 0.0 { (on_lattice / length).min(1.0) } else { 0.0 };
        Self { motions, via, goal: goal.goal, lattice_share }
    }

    pub fn exemptions(&self, problem: &Problem) -> [Exemption; 2] {
        [problem.start.exemption, problem.goals[self.goal].exemption]
    }
}

//! The step from a round's motions to a timed path and its cost.

use super::outcome::{Cause, Outcome};
use super::round::RoundSettings;
use crate::curve::Motion;
use crate::scene::Scene;
use crate::schedule;
use crate::search::{Problem, Solution};
use crate::trajectory::Path;

pub(super) fn timed(
    scene: &Scene,
    problem: &Problem,
    settings: &RoundSettings,
    Solution { motions, goal, lattice_share, .. }: Solution,
) -> Outcome {
    let timed = if settings.options.algorithm.is_baseline() {
        Some(baseline(scene, problem, settings, motions))
    } else if problem.model.may_stop() {
        let cost = problem.cost(&motions);
        schedule::timed(scene, problem.origin, motions).map(|path| (path, cost))
    } else {
        let cost = problem.cost(&motions);
        Some((Path::new(problem.origin, motions, &scene.vehicle), cost))
    };
    timed.map_or(Outcome::failed(Cause::TooFast), |(path, cost)| {
        Outcome::found(path, cost, problem.goals[goal].index, lattice_share)
    })
}

/// A baseline sets its wheel at once, so it has no motions at a standstill, and stops only to
/// change gear.
fn baseline(
    scene: &Scene,
    problem: &Problem,
    RoundSettings { baseline_penalties: penalties, .. }: &RoundSettings,
    mut motions: Vec<Motion>,
) -> (Path, f64) {
    let standstill = motions[0].clone();
    motions.retain(|motion| motion.length() > 0.0);
    motions.extend(motions.is_empty().then_some(standstill));
    let driving: f64 = motions
        .iter()
        .map(|it| (it.length() + problem.zones.surcharge(it)) * penalties.per_metre(it.gear))
        .sum();
    let speeds = [problem.start.at.speed; 2];
    let motions = motions.into_iter().map(|motion| problem.model.at_speeds(motion, speeds));
    let path = Path::with_wheel_jumps(problem.origin, motions.collect(), &scene.vehicle);
    let cost = driving + penalties.stop * path.stops() as f64;
    (path, cost)
}

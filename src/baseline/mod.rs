//! The planners that PrAC is compared with: Hybrid A*, and its smoothed variant (Dolgov et al.).
//!
//! Both use PrAC's collision checker and heuristic. They plan a path alone, on which the wheel
//! jumps, so they ignore the limits on σ and ρ and the curvatures and speeds at the ends.

mod banded;
mod clothoid;
mod hybrid;
mod moves;
mod smoother;
mod spline;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use hybrid::{Expansion, Hybrid};
use moves::Moves;
use smoother::Smoother;

use crate::curve::{Gear, Motion, Penalties, Shape};
use crate::scene::End;
use crate::search::{CostTable, Guide, Problem};
use crate::steer::reeds_shepp::Segment;
use crate::trajectory::Path;

/// The finest search has cells of 2.4 cm for a car.
const FINEST_LEVEL: u32 = 5;

/// What a slice of work came to.
pub(crate) enum Step {
    Working,
    /// The path and its cost.
    Found(Path, f64),
    /// The search from this end is exhausted at its finest resolution.
    Enclosed(End),
    OutOfMemory,
}

/// A resumable run of either baseline.
#[derive(Debug)]
pub(crate) struct Baseline {
    moves: Moves,
    guide: Guide,
    level: u32,
    smooths: bool,
    stage: Stage,
}

#[derive(Debug)]
enum Stage {
    Searching(Hybrid),
    Smoothing(Smoother),
}

impl Baseline {
    pub fn new(
        problem: &Problem,
        table: Option<Arc<CostTable>>,
        penalties: Penalties,
        forward_only: bool,
        smooths: bool,
    ) -> Self {
        let forward_only = forward_only || problem.driver.is_road();
        let from = |root| Moves { limits: problem.vehicle.limits(), penalties, forward_only, root };
        // Leaving a tight place is far easier than hitting it with a Reeds-Shepp curve.
        let is_goal_tighter =
            freedom(problem, from(End::Goal)) < freedom(problem, from(End::Start));
        let moves = from(if is_goal_tighter { End::Goal } else { End::Start });
        let guide = Guide::new(problem, table, moves.root, false);
        Self {
            moves,
            guide,
            level: 0,
            smooths,
            stage: Stage::Searching(Hybrid::new(problem, moves, 0)),
        }
    }

    /// Whether it has a path, and only smoothing is left.
    pub fn is_smoothing(&self) -> bool {
        matches!(self.stage, Stage::Smoothing(_))
    }

    pub fn advance(&mut self, problem: &Problem, budget: u32) -> Step {
        let search = match &mut self.stage {
            Stage::Searching(search) => search,
            Stage::Smoothing(smoother) => {
                let smoothed = smoother.step(&problem.world, budget);
                return smoothed.map_or(Step::Working, |motions| self.found(problem, motions));
            }
        };
        let mut expansions = (0..budget).map(|_| search.advance(problem, &mut self.guide));
        match expansions.find(|expansion| !matches!(expansion, Expansion::Working)) {
            None | Some(Expansion::Working) => {}
            Some(Expansion::Found(arcs)) if self.smooths => {
                self.stage = Stage::Smoothing(Smoother::new(&arcs, self.moves.limits));
            }
            Some(Expansion::Found(arcs)) => return self.found(problem, arcs),
            Some(Expansion::Exhausted) if self.level < FINEST_LEVEL => {
                self.level += 1;
                self.stage = Stage::Searching(Hybrid::new(problem, self.moves, self.level));
            }
            Some(Expansion::Exhausted) => return Step::Enclosed(self.moves.root),
            Some(Expansion::OutOfMemory) => return Step::OutOfMemory,
        }
        Step::Working
    }

    fn found(&self, problem: &Problem, mut motions: Vec<Motion>) -> Step {
        if motions.is_empty() {
            let still = Shape::arc(self.moves.limits, 0.0, 0.0);
            motions.push(Motion::new(problem.start.pose, Gear::Forward, still));
        }
        for motion in &mut motions {
            motion.speeds = problem.driver.is_road().then_some([problem.start.speed; 2]);
        }
        let penalties = self.moves.penalties;
        let driving: f64 =
            motions.iter().map(|motion| motion.length() * penalties.per_metre(motion.gear)).sum();
        let path = Path::with_wheel_jumps(problem.origin, motions, &problem.vehicle);
        let cost = driving + penalties.stop * path.stops() as f64;
        Step::Found(path, cost)
    }
}

/// How far the search can turn away from its root at full lock, summed over the ways to do so.
fn freedom(problem: &Problem, moves: Moves) -> f64 {
    let pose = problem.ends(moves.root)[0].pose;
    let turns = moves.all(moves.radius()).filter(|segment| segment.side != 0.0);
    let free =
        |turn: Segment| problem.world.free_length(&moves.motion(pose, turn), 0.02 * moves.radius());
    turns.map(free).sum()
}

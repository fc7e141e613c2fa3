//! What the trees grow in, and what the search adds to costs so as to drive well.

use super::{Graph, Problem, Settings};
use crate::curve::Motion;

/// In half widths: the room that the search likes, and what having none adds. Smoothing can only
/// trade cost for room up to a point, so the search must leave it some.
const ROOM: f64 = 0.25;
const CROWDING: f64 = 5.0;
/// In body lengths. Parking takes this much, and more is shunned.
const USUAL_REVERSING: f64 = 2.5;
/// About what it costs, in turning radii: the most that shunning adds.
const TURNING_ROUND: f64 = 2.0;

/// What does not change while the trees grow.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub problem: &'a Problem,
    pub graph: &'a Graph,
    pub settings: &'a Settings,
    /// Nothing that costs this much is of use.
    pub bound: f64,
}

impl Context<'_> {
    /// What the search adds to a motion's cost for passing close to things; `None` on a collision.
    #[inline]
    pub fn crowding(self, motion: &Motion) -> Option<f64> {
        let world = &self.problem.world;
        if self.settings.is_exact() {
            return world.is_clear(motion).then_some(0.0);
        }
        let half_width = world.body().core_radius();
        let wanted = half_width * if self.problem.driver.is_road() { 2.0 * ROOM } else { ROOM };
        let lack = 1.0 - world.room_along(motion, 0.0, wanted)? / wanted;
        Some(CROWDING * half_width * lack * lack)
    }

    /// What the search adds to the cost of a path that reverses a long way, as no driver would
    /// who could turn round for about the same cost.
    #[inline]
    pub fn aversion(self, reversed: f64) -> f64 {
        let too_far = reversed - USUAL_REVERSING * self.problem.world.body().length();
        self.settings.aversion * too_far.max(0.0).min(TURNING_ROUND * self.problem.turning_radius())
    }
}

//! The index of the obstacles between calls, and what has changed since it was built.

use rustc_hash::FxHashSet;

use crate::curve::Motion;
use crate::geometry::Pose;
use crate::planner::obstacle_fingerprint;
use crate::scene::{Obstacle, Scene};
use crate::search::Indexes;
use crate::world::World;

#[derive(Debug, Clone, Default)]
pub(super) struct Surroundings {
    pub indexes: Option<Indexes>,
    /// Whether still obstacles have come or gone since. The indexes then serve only to keep a path
    /// as it is.
    pub is_stale: bool,
    /// The still ones that have come since the path was last found clear.
    pub unchecked: Vec<Obstacle>,
}

impl Surroundings {
    /// Takes note of a change of obstacles, and returns whether any has gone.
    pub fn note(&mut self, old: &[Obstacle], new: &[Obstacle]) -> bool {
        let same = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[same..], &new[same..]);
        let set = |all: &[Obstacle]| all.iter().map(obstacle_fingerprint).collect::<FxHashSet<_>>();
        let (before, now) = (set(old), set(new));
        let is_still = |obstacle: &&Obstacle| obstacle.as_moving().is_none();
        let come =
            new.iter().filter(is_still).filter(|it| !before.contains(&obstacle_fingerprint(it)));
        self.unchecked.extend(come.cloned());
        self.is_stale |= old.iter().chain(new).any(|it| is_still(&it));
        // With this many, indexing them alone saves little.
        if 2 * self.unchecked.len() > same + new.len() {
            *self = Self::default();
        }
        !before.is_subset(&now)
    }

    /// Whether motions from the scene's start, in the frame of `origin`, keep clear of all that has come.
    pub fn leave_clear(&self, scene: &Scene, origin: Pose, motions: &[Motion]) -> bool {
        if self.unchecked.is_empty() {
            return true;
        }
        let mut alone = Scene::new(scene.vehicle, scene.bounds, scene.start, scene.goal);
        alone.obstacles.clone_from(&self.unchecked);
        World::new(&alone, origin).is_ok_and(|world| motions.iter().all(|it| world.is_clear(it)))
    }
}

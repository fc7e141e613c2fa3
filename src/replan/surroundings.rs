//! The index of the obstacles between calls, and whether they have changed since it was built.

use rustc_hash::FxHashSet;

use crate::planner::obstacle_fingerprint;
use crate::scene::Obstacle;
use crate::search::IndexedScene;

#[derive(Debug, Clone, Default)]
pub(super) struct Surroundings {
    pub indexes: Option<IndexedScene>,
    /// Whether still obstacles have come or gone since. The indexes then serve only to keep a path
    /// as it is, and the check decides whether that is still clear.
    pub is_stale: bool,
}

impl Surroundings {
    /// Takes note of a change of obstacles, and returns whether any has gone.
    pub fn note(&mut self, old: &[Obstacle], new: &[Obstacle]) -> bool {
        let same = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[same..], &new[same..]);
        self.is_stale |= old.iter().chain(new).any(|it| it.as_moving().is_none());
        let now: FxHashSet<_> = new.iter().map(obstacle_fingerprint).collect();
        old.iter().any(|it| !now.contains(&obstacle_fingerprint(it)))
    }
}

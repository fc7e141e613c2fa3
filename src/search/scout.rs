//! Scouting: a sparse, quick spread over new ground, for when the heuristic misleads.
//!
//! The heuristic cannot see that a corner is too sharp, or that the nearest place to turn round is
//! far away. A best-first search would fill all that looks closer before it tried the real way. So a
//! search that drags on gives a share of its turns to tasks that reach a patch with no node on it.

use std::f64::consts::TAU;

use rustc_hash::FxHashSet;

use super::context::Context;
use super::primitives::stretched;
use super::queue::{Action, Task};
use super::tree::{Node, Tree};
use crate::geometry::{Pose, wrap_positive};

/// In strides of a manoeuvre. The longest one must get from any patch to the next.
const PATCH_SIDE: f64 = 1.7;
const PATCH_HEADINGS: f64 = 8.0;

/// The patches, of position and heading, that hold a node.
#[derive(Debug)]
pub(super) struct Ground {
    claimed: FxHashSet<[i32; 3]>,
    patches_per_metre: f64,
}

impl Ground {
    pub fn new(stride: f64) -> Self {
        Self { claimed: FxHashSet::default(), patches_per_metre: 1.0 / (PATCH_SIDE * stride) }
    }

    /// Returns whether the pose is the first on its patch.
    pub fn claim(&mut self, pose: Pose) -> bool {
        self.claimed.insert(self.patch(pose))
    }

    fn patch(&self, pose: Pose) -> [i32; 3] {
        let [x, y] = [pose.x, pose.y].map(|along| (along * self.patches_per_metre).floor() as i32);

        // The lattice's axes lie in the middle of a patch.
        [
            x,
            y,
            (wrap_positive(pose.heading + TAU / 2.0 / PATCH_HEADINGS) * (PATCH_HEADINGS / TAU))
                as i32,
        ]
    }
}

impl Node {
    /// Pioneers scout, with all but their finer manoeuvres.
    #[inline]
    pub fn may_scout(&self, action: Action) -> bool {
        self.is_pioneer && !matches!(action, Action::Cast { level } if level > self.level)
    }
}

impl Tree {
    /// The best task that may reach new ground. Those passed over wait for their usual turn.
    pub fn scouting_task(&mut self, context: Context) -> Option<Task> {
        loop {
            let task = self.queue.pop_scouting()?;
            let patch = self.destination(context, task).map(|pose| self.ground.patch(pose));
            if !patch.is_some_and(|patch| self.ground.claimed.contains(&patch)) {
                return Some(task);
            }
            self.queue.push(task, false);
        }
    }

    /// Where the task leads, if it is a motion.
    fn destination(&self, Context { graph, .. }: Context, task: Task) -> Option<Pose> {
        let from = self.node(task.node);
        let (step, stretch) = match task.action {
            Action::Halt { ray, hold, .. } => {
                return Some(self.rays[ray as usize].pose(hold.into()));
            }
            Action::Step(step) => (step, 1),
            Action::Enter { step, stretch } => (step, stretch),
            Action::Expand(_) | Action::Cast { .. } | Action::Stop => return None,
        };
        let vertex = from.vertex.unwrap_or_else(|| graph.nearest(&from.at));
        Some(graph.waypoint(stretched(vertex, graph.step(step), stretch)).pose)
    }
}

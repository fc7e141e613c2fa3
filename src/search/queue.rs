//! The things that a tree has yet to try, by score.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::graph::Pace;
use super::tree::NodeId;

/// Past this many tasks, the worse half is dropped.
const MAX_TASKS: usize = 3_000_000;

/// Something to try from a node. Nothing is checked for collision until it leaves the queue.
#[derive(Debug, Clone, Copy)]
pub(super) enum Action {
    /// Queue its primitives, or its ways on to the lattice.
    Expand(Pace),
    Step(u32),
    /// Steer to where this step ends, `stretch` times as far away.
    Enter {
        step: u32,
        stretch: u8,
    },
    Stop,
    /// Drive its manoeuvres at this resolution.
    Cast {
        level: u8,
    },
    /// Make a node of a place on a manoeuvre, if it is new at this resolution.
    Halt {
        ray: u32,
        hold: f32,
        level: u8,
    },
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Task {
    pub score: f32,
    pub node: NodeId,
    pub action: Action,
}

#[derive(Debug)]
pub(super) struct Queue {
    /// Those that may lead to new ground, kept apart so that they can be done out of turn.
    scouting: BinaryHeap<Task>,
    others: BinaryHeap<Task>,
    has_dropped_tasks: bool,
}

impl Queue {
    pub fn new() -> Self {
        Self {
            scouting: BinaryHeap::with_capacity(1024),
            others: BinaryHeap::with_capacity(1024),
            has_dropped_tasks: false,
        }
    }

    pub fn len(&self) -> usize {
        self.scouting.len() + self.others.len()
    }

    /// If so, running empty proves nothing.
    pub fn has_dropped_tasks(&self) -> bool {
        self.has_dropped_tasks
    }

    #[inline]
    pub fn push(&mut self, task: Task, is_scouting: bool) {
        let heap = if is_scouting { &mut self.scouting } else { &mut self.others };
        heap.push(task);
        if heap.len() > MAX_TASKS {
            drop_worse_half(heap);
            self.has_dropped_tasks = true;
        }
    }

    /// The task with the lowest score.
    #[inline]
    pub fn pop(&mut self) -> Option<Task> {
        if self.scouting.peek() > self.others.peek() {
            self.scouting.pop()
        } else {
            self.others.pop()
        }
    }

    pub fn pop_scouting(&mut self) -> Option<Task> {
        self.scouting.pop()
    }
}

#[cold]
fn drop_worse_half(heap: &mut BinaryHeap<Task>) {
    let mut tasks = std::mem::take(heap).into_vec();
    tasks.select_nth_unstable_by(MAX_TASKS / 2, |a, b| b.cmp(a));
    tasks.truncate(MAX_TASKS / 2);
    *heap = tasks.into();
}

impl Ord for Task {
    /// The lowest score is the greatest task. Scores are positive, so their bits order them.
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.score.to_bits().cmp(&self.score.to_bits())
    }
}

impl PartialOrd for Task {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Task {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Task {}

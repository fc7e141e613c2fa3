//! The best-first loop: take the most promising task from the queue, visit it, and count the work.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::tree::{NodeId, Tree};

/// What a visit comes to: the search's result, or the units of work that it took.
pub(crate) type Visit<Found> = ControlFlow<Found, u32>;

/// The reason for which a search ends with nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum NotFound {
    /// The queue is empty.
    Exhausted,
    /// The tree and the queue have reached their limit, with tasks still untried.
    OutOfMemory,
}

/// The state of a best-first search. A task is a node to expand, or an edge still to be worked out.
#[derive(Debug)]
pub(crate) struct Exploration<Node, Task = NodeId> {
    pub tree: Tree<Node>,
    /// The cells of the state space in which a node has been expanded.
    pub closed: FxHashSet<[i32; 4]>,
    open: BinaryHeap<Reverse<(u64, Task)>>,
    /// The most nodes, and the most tasks, that it may hold.
    capacity: usize,
}

impl<Node, Task: Ord> Exploration<Node, Task> {
    pub fn new(capacity: usize) -> Self {
        let (tree, closed, open) = Default::default();
        Self { tree, closed, open, capacity }
    }

    /// Queues a task. The lowest priority goes first, and among equals the least task.
    #[inline]
    pub fn push(&mut self, priority: f64, task: Task) {
        // Numbers that are not negative are ordered as their bits are.
        self.open.push(Reverse((priority.abs().to_bits(), task)));
    }
}

/// A resumable best-first search, whose visits may use a `Context` that it does not own.
pub(crate) trait BestFirst<Context> {
    type Node;
    type Task: Ord;
    type Found;

    fn exploration(&mut self) -> &mut Exploration<Self::Node, Self::Task>;

    /// Deals with the task that has left the queue, and queues those that follow from it.
    fn visit(
        &mut self,
        context: &mut Context,
        priority: f64,
        task: Self::Task,
    ) -> Visit<Self::Found>;

    /// Visits tasks and adds their work to `work`. Gives `Ok(None)` when that reaches `until`.
    #[inline]
    fn run(
        &mut self,
        mut context: Context,
        work: &mut u64,
        until: u64,
    ) -> Result<Option<Self::Found>, NotFound> {
        while *work < until {
            let Exploration { tree, open, capacity, .. } = self.exploration();
            if tree.len().max(open.len()) > *capacity {
                return Err(NotFound::OutOfMemory);
            }
            let Reverse((priority, task)) = open.pop().ok_or(NotFound::Exhausted)?;
            match self.visit(&mut context, f64::from_bits(priority), task) {
                Visit::Continue(units) => *work += u64::from(units),
                Visit::Break(found) => return Ok(Some(found)),
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The fewest steps from 1 to a goal, where a step adds one or doubles, up to 100.
    struct Doubling(Exploration<i32>);

    impl BestFirst<i32> for Doubling {
        type Node = i32;
        type Task = NodeId;
        type Found = Vec<i32>;

        fn exploration(&mut self) -> &mut Exploration<i32> {
            &mut self.0
        }

        fn visit(&mut self, goal: &mut i32, steps: f64, id: NodeId) -> Visit<Vec<i32>> {
            let number = self.0.tree[id];
            if number == *goal {
                return Visit::Break(self.0.tree.path_to(id).into_iter().copied().collect());
            }
            if number < 100 && self.0.closed.insert([number, 0, 0, 0]) {
                for next in [number + 1, 2 * number] {
                    let child = self.0.tree.add(Some(id), next);
                    self.0.push(steps + 1.0, child);
                }
            }
            Visit::Continue(1)
        }
    }

    fn search(goal: i32, capacity: usize, slice: u64) -> Result<Vec<i32>, NotFound> {
        let (mut search, mut work) = (Doubling(Exploration::new(capacity)), 0);
        let root = search.0.tree.add(None, 1);
        search.0.push(0.0, root);
        loop {
            let until = work + slice;
            if let Some(found) = search.run(goal, &mut work, until)? {
                return Ok(found);
            }
            assert_eq!(work, until);
        }
    }

    #[test]
    fn it_resumes_and_tells_an_empty_queue_from_a_full_one() {
        for slice in [1, 1000] {
            assert_eq!(search(11, 1000, slice), Ok(vec![1, 2, 4, 5, 10, 11]));
            assert_eq!(search(0, 1000, slice), Err(NotFound::Exhausted));
            assert_eq!(search(99, 10, slice), Err(NotFound::OutOfMemory));
        }
    }
}

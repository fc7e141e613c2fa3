//! A search tree: states, each with its parent.

use std::ops::Index;

use crate::memory::preallocated;

pub(crate) type NodeId = u32;

#[derive(Debug)]
pub(crate) struct Tree<State> {
    /// A root is its own parent.
    nodes: Vec<(NodeId, State)>,
}

impl<State> Default for Tree<State> {
    fn default() -> Self {
        Self { nodes: Vec::new() }
    }
}

impl<State> Tree<State> {
    pub fn preallocated(capacity: usize) -> Self {
        Self { nodes: preallocated(capacity) }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
    }

    #[inline]
    pub fn add(&mut self, parent: Option<NodeId>, state: State) -> NodeId {
        let id = self.nodes.len() as NodeId;
        self.nodes.push((parent.unwrap_or(id), state));
        id
    }

    #[inline]
    pub fn parent(&self, id: NodeId) -> Option<NodeId> {
        Some(self.nodes[id as usize].0).filter(|&parent| parent != id)
    }

    /// A node, and then its ancestors up to its root.
    pub fn lineage(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&id| self.parent(id))
    }

    /// The states from a root to a node.
    pub fn path_to(&self, id: NodeId) -> Vec<&State> {
        let mut path: Vec<_> = self.lineage(id).map(|id| &self[id]).collect();
        path.reverse();
        path
    }
}

impl<State> Index<NodeId> for Tree<State> {
    type Output = State;

    #[inline]
    fn index(&self, id: NodeId) -> &State {
        &self.nodes[id as usize].1
    }
}

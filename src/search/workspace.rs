//! The memory that a scene changes, and the face that every search has.

use std::fmt::Debug;

use super::frontier::Frontier;
use super::heuristic::Fields;
use super::problem::Problem;
use super::section::Route;
use crate::curve::Motion;
use crate::scene::End;

/// It is kept from one plan to the next, since fresh memory takes longer to touch than to fill.
#[derive(Debug, Default)]
pub(crate) struct Workspace {
    pub fields: Fields,
    pub(super) frontiers: [Frontier; 2],
}

impl Workspace {
    /// Whether it holds no more than a few megabytes, and so is worth keeping.
    pub fn is_small(&self) -> bool {
        self.fields.work() < 200_000 && self.frontiers.iter().all(|it| it.tree.len() < 20_000)
    }
}

/// Why a search is over.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// It has looked for as long as it pays.
    Satisfied,
    /// One tree has nothing left to try that could beat the best route, if there is one.
    Exhausted,
    OutOfMemory,
}

/// An edge of a tree, for drawing.
pub(crate) struct Branch {
    pub root: End,
    pub is_primitive: bool,
    pub motion: Motion,
}

/// A resumable search of one section, whose fields are in the workspace.
pub(crate) trait SectionSearch: Debug + Send {
    /// Does one small piece of work, and returns about how many microseconds such a piece takes.
    fn step(&mut self, problem: &Problem, workspace: &mut Workspace) -> Result<u32, Ending>;

    /// The best routes so far that go different ways, the best first.
    fn routes(&self, problem: &Problem, workspace: &Workspace) -> Vec<Route>;

    /// The first `most` edges of its trees, in the order they grew.
    fn branches(&self, problem: &Problem, workspace: &Workspace, most: usize) -> Vec<Branch>;
}

/// The numbers of two trees' nodes, each with its tree's side, taking turns.
pub(super) fn interleaved(sizes: [usize; 2]) -> impl Iterator<Item = (usize, u32)> {
    let ids = (0..sizes[0].max(sizes[1])).flat_map(|id| [(0, id), (1, id)]);
    ids.filter(move |&(side, id)| id < sizes[side]).map(|(side, id)| (side, id as u32))
}

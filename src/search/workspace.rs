//! The interface that every search has, and the memory that it works in.

use std::fmt::Debug;

use super::frontier::SearchTree;
use super::heuristic::Fields;
use super::problem::Problem;
use super::section::SectionPath;
use crate::curve::Motion;
use crate::scene::End;

/// A search's memory. It is kept between plans, since fresh memory takes longer to map than to
/// fill.
#[derive(Debug, Default)]
pub(crate) struct Workspace {
    pub fields: Fields,
    pub(super) frontiers: [SearchTree; 2],
}

impl Workspace {
    /// Whether it holds no more than a few megabytes, and so is worth keeping.
    pub fn is_small(&self) -> bool {
        self.fields.work() < 200_000 && self.frontiers.iter().all(|it| it.nodes.len() < 20_000)
    }
}

/// The reason for which a search is over.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The search has a route, and looking for a better one no longer pays.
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

    /// The best routes so far, each with a different number of stops, the best first.
    fn routes(&self, problem: &Problem, workspace: &Workspace) -> Vec<SectionPath>;

    /// The first `most` edges of its trees, in the order they grew.
    fn branches(&self, problem: &Problem, workspace: &Workspace, most: usize) -> Vec<Branch>;
}

/// The first `most` branches of two trees of these sizes, which take turns. `edge` gives the motion
/// into a node of either tree, and whether it is a primitive.
pub(super) fn branches(
    sizes: [usize; 2],
    most: usize,
    edge: impl Fn(usize, u32) -> Option<(Motion, bool)>,
) -> Vec<Branch> {
    let ids = (0..sizes[0].max(sizes[1])).flat_map(|id| [(End::Start, id), (End::Goal, id)]);
    let branches = ids.filter(|&(root, id)| id < sizes[root as usize]).filter_map(|(root, id)| {
        let (motion, is_primitive) = edge(root as usize, id as u32)?;
        Some(Branch { root, is_primitive, motion })
    });
    branches.take(most).collect()
}

//! What planning gives back.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::scene::End;
use crate::trajectory::Path;

/// How planning ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// There is a path.
    Found,
    /// The ends are cut off from each other, or the search is exhausted at its finest resolution.
    NoPath,
    /// No path was found in the time given, or before the search filled its share of memory.
    TimeLimit,
}

/// What one step of planning achieved.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Progress {
    /// Nothing new yet.
    Working,
    /// There is a first path, or a cheaper one.
    BetterPath,
    /// Further steps change nothing.
    Done,
}

/// The result of planning.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// Whether there is a path, and if not, why.
    pub status: Status,
    /// The cheapest path found.
    pub path: Option<Path>,
    /// That path's cost: forward metres plus the penalties, or on a road the control set's own.
    pub cost: Option<f64>,
    /// The part of the path's length, before smoothing, that is control-set primitives: 0 to 1.
    pub lattice_share: f64,
    /// With [`Status::NoPath`], the end that obstacles are proved to cut off from the other. Where a
    /// wall parts the two, it is the one with less ground.
    pub enclosed: Option<End>,
    /// With [`Status::NoPath`], whether no path exists at any resolution.
    pub proved: bool,
    /// With [`Status::NoPath`], whether the start is rolling too fast to stop short of what is ahead.
    pub cannot_stop: bool,
    /// Whether a limit on time or memory ended the work on a first path early. That path is valid,
    /// but may be dearer than usual, and with λ = 1 is not known to be the cheapest on the lattice.
    pub cut_short: bool,
    /// Which goal the path reaches: 0 for the scene's `goal`, and 1 for the first of its `other_goals`.
    pub goal_index: Option<usize>,
    /// Sentences for the user, such as that a track later crosses the parked vehicle.
    pub warnings: Vec<String>,
    /// All work that depends on the scene.
    pub planning_time: Duration,
    /// The work that depends only on the control set, the vehicle and the penalties.
    pub setup_time: Duration,
    /// The method's intermediate steps, if [`Options::trace`](crate::Options::trace) was set.
    pub trace: Option<Trace>,
}

impl Outcome {
    /// With no path yet.
    pub(crate) fn pending(planning_time: Duration, setup_time: Duration) -> Self {
        Self {
            status: Status::TimeLimit,
            path: None,
            cost: None,
            lattice_share: 0.0,
            enclosed: None,
            proved: false,
            cannot_stop: false,
            cut_short: false,
            goal_index: None,
            warnings: Vec::new(),
            planning_time,
            setup_time,
            trace: None,
        }
    }
}

/// The steps to the first path, for drawing. Curves are `[x, y]` points in the scene's frame.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The edges of both search trees in the order they grew; the first 20,000 at most.
    pub tree: Vec<TreeEdge>,
    /// The path before smoothing.
    pub unsmoothed: Option<Path>,
    /// The clear shortcuts that smoothing chose among.
    pub shortcuts: Vec<Vec<[f64; 2]>>,
}

/// One edge of a search tree.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TreeEdge {
    /// The end at which its tree is rooted.
    pub root: End,
    /// Whether it is a control-set primitive rather than a manoeuvre or a way on to the lattice.
    pub on_lattice: bool,
    /// Its curve.
    pub points: Vec<[f64; 2]>,
}

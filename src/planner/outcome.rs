//! What planning gives back.

use std::fmt;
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
    /// The planner has nothing left to try. [`Outcome::cause`] says why.
    NoPath,
    /// No path was found in the time given, or before the search filled its share of memory.
    TimeLimit,
}

/// Why there is no path. It displays as a clause for the user.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cause {
    /// Time ran out, or planning is not done yet.
    TimeLimit,
    /// The search filled its share of memory.
    MemoryLimit,
    /// It is proved that no path leaves the start.
    StartEnclosed,
    /// It is proved that no path reaches a goal.
    GoalEnclosed,
    /// It is proved that no path reaches a via point.
    ViaEnclosed,
    /// The search tried every way at its finest resolution.
    Exhausted,
    /// No way leads through the poses that were tried at the via points and in a goal's tolerance.
    PosesTried,
    /// The start is rolling too fast to follow the ways that were found.
    TooFast,
    /// There is a way past the still obstacles, but none that was tried avoids the moving ones.
    Traffic,
    /// Each of the road planner's attempts failed.
    Road,
    /// The path that was found failed [`Path::check`]. The warnings say how.
    Rejected,
}

impl fmt::Display for Cause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::TimeLimit => "the time limit was reached",
            Self::MemoryLimit => "the search reached its limit on memory",
            Self::StartEnclosed => "the start is cut off from the goal",
            Self::GoalEnclosed => "the goal is cut off from the start",
            Self::ViaEnclosed => "a via point is cut off from the start",
            Self::Exhausted => "the search tried every way at its finest resolution",
            Self::PosesTried => {
                "no way leads through the poses that were tried at the via points and the goal"
            }
            Self::TooFast => "the vehicle is rolling too fast to follow the ways that were found",
            Self::Traffic => "no way and timing that was tried keeps clear of the moving obstacles",
            Self::Road => {
                "no way along the road that was tried keeps the limits and clear of the obstacles"
            }
            Self::Rejected => "the path that was found failed the final check",
        })
    }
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
    /// Whether there is a path.
    pub status: Status,
    /// Why there is no path, if there is none.
    pub cause: Option<Cause>,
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
    /// With no path, whether even the hardest stop touches something, still or moving.
    pub cannot_stop: bool,
    /// Whether a limit on time or memory ended the work on a first path early. That path is valid,
    /// but may be dearer than usual, and with λ = 1 is not known to be the cheapest on the lattice.
    pub cut_short: bool,
    /// Which goal the path reaches: 0 for the scene's `goal`, and 1 for the first of its `other_goals`.
    pub goal_index: Option<usize>,
    /// Sentences for the user, such as that an option has no effect, or that a track later crosses
    /// the parked vehicle.
    pub warnings: Vec<String>,
    /// All work that depends on the scene.
    pub planning_time: Duration,
    /// The work that depends only on the control set, the vehicle and the penalties.
    pub setup_time: Duration,
    /// The method's intermediate steps, if [`Options::trace`](crate::Options::trace) was set.
    pub trace: Option<Trace>,
}

impl Outcome {
    /// An outcome with a path, and no time spent.
    pub(crate) fn found(path: Path, cost: f64, goal_index: usize, lattice_share: f64) -> Self {
        Self {
            status: Status::Found,
            cause: None,
            path: Some(path),
            cost: Some(cost),
            goal_index: Some(goal_index),
            lattice_share,
            ..Self::failed(Cause::TimeLimit)
        }
    }

    /// An outcome with no path, and no time spent.
    pub(crate) fn failed(cause: Cause) -> Self {
        let is_limit = matches!(cause, Cause::TimeLimit | Cause::MemoryLimit);
        let enclosed = match cause {
            Cause::StartEnclosed => Some(End::Start),
            Cause::GoalEnclosed | Cause::ViaEnclosed => Some(End::Goal),
            _ => None,
        };
        Self {
            status: if is_limit { Status::TimeLimit } else { Status::NoPath },
            cause: Some(cause),
            path: None,
            cost: None,
            lattice_share: 0.0,
            enclosed,
            proved: enclosed.is_some(),
            cannot_stop: false,
            cut_short: false,
            goal_index: None,
            warnings: Vec::new(),
            planning_time: Duration::ZERO,
            setup_time: Duration::ZERO,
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

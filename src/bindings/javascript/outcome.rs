//! The result of planning as plain data, which needs no freeing and can be posted to a worker.

use serde::Serialize;
use tsify::Tsify;

use crate::error::Error;
use crate::planner::{Cause, Status};
use crate::scene::End;
use crate::trajectory::{Figures, Sample};

/// The result of planning.
#[derive(Serialize, Tsify)]
pub struct Outcome {
    /// Whether there is a path.
    status: Status,
    /// Why there is no path, if there is none.
    #[tsify(optional)]
    cause: Option<Cause>,
    /// The cheapest path found.
    #[tsify(optional, type = "Path")]
    path: Option<Path>,
    /// The end that is proved to be cut off from the other, if the status is `no-path`.
    #[tsify(optional)]
    enclosed: Option<End>,
    /// Whether it is proved that no path exists at any resolution.
    proved: bool,
    /// Whether there is no path, and even the hardest stop touches something, still or moving.
    cannot_stop: bool,
    /// Whether a limit ended the work on a first path early, so that it may be dearer than usual.
    cut_short: bool,
    /// Which goal the path reaches: 0 for `goal`, and 1 for the first of `other_goals`.
    #[tsify(optional)]
    goal_index: Option<usize>,
    /// The part of the path's length, before smoothing, that is control-set primitives: 0 to 1.
    lattice_share: f64,
    /// Sentences for the user, such as that a track later crosses the parked vehicle.
    warnings: Vec<String>,
    /// The time for all work that depends on the scene.
    planning_ms: f64,
    /// The time for the work that depends only on the control set and the vehicle.
    setup_ms: f64,
}

/// A drivable path from the start to the goal.
#[derive(Serialize, Tsify)]
pub struct Path {
    /// Metres driven, in either gear.
    length: f64,
    /// The number of changes of gear.
    cusps: usize,
    /// The number of halts on the way, to change gear or to turn the wheel.
    stops: usize,
    /// The cost: forward metres plus the penalties, or on a road the control set's own.
    cost: f64,
    /// Whether a vehicle could follow `t` and `speed`. It is false for the baselines.
    timed: bool,
    figures: Figures,
    samples: Vec<Sample>,
}

impl Outcome {
    pub(crate) fn new(
        outcome: &crate::planner::Outcome,
        sample: impl FnOnce(&crate::trajectory::Path) -> Result<Vec<Sample>, Error>,
    ) -> Result<Self, Error> {
        let path = outcome.path.as_ref().zip(outcome.cost).map(|(path, cost)| {
            sample(path).map(|samples| Path {
                length: path.length(),
                cusps: path.cusps(),
                stops: path.stops(),
                cost,
                timed: path.is_timed(),
                figures: path.figures(),
                samples,
            })
        });
        Ok(Self {
            status: outcome.status,
            cause: outcome.cause,
            path: path.transpose()?,
            enclosed: outcome.enclosed,
            proved: outcome.proved,
            cannot_stop: outcome.cannot_stop,
            cut_short: outcome.cut_short,
            goal_index: outcome.goal_index,
            warnings: outcome.warnings.clone(),
            lattice_share: outcome.lattice_share,
            planning_ms: outcome.planning_time.as_secs_f64() * 1e3,
            setup_ms: outcome.setup_time.as_secs_f64() * 1e3,
        })
    }
}

//! The reasons for which an attempt at a road fails.

use thiserror::Error;

/// The stage at which an attempt was given up, from the earliest to the latest.
///
/// None of them proves that there is no path: the searches are coarse and pruned, and the
/// optimisers are local.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Error)]
pub(crate) enum RoadFailure {
    #[error("the route does not lead from the start, past the via points, to the goal")]
    OffRoute,
    #[error("a coarse search found no line to the goal that is clear of the still obstacles")]
    NoCentreLine,
    #[error("the line that was found could not be made smooth and clear of the still obstacles")]
    NoReferenceLine,
    #[error(
        "none of the ways along the road that were tried keeps the limits and clear of obstacles"
    )]
    NoLatticePath,
    #[error(
        "a rough way was found, but no smooth path along it that keeps the limits and the margin"
    )]
    NoSmoothPath,
    #[error(
        "a path was found, but no speeds along it that keep the limits and clear of any traffic"
    )]
    NoSpeeds,
    #[error("a timed path was found, but it misses the goal or a via point")]
    MissesGoal,
    /// It comes last, so that an attempt that was not finished is never hidden by one that was.
    #[error("the search reached its limit on memory")]
    OutOfMemory,
}

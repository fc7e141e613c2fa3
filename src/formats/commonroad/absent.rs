//! What a build without the reader says of a scenario.

use super::solution::CommonRoadProblem;
use crate::error::Error;
use crate::formats::site::Site;

pub(in crate::formats) fn read(
    _: &[u8],
    _: &mut Vec<String>,
) -> Result<(Site, CommonRoadProblem), Error> {
    let fault = "this build reads no CommonRoad scenario; turn on the `commonroad` feature, or \
                 make a scene of it with `lattice-planner convert`";
    Err(Error::invalid("file", fault))
}

//! CommonRoad scenarios in, and solutions out. The reader is the `commonroad` feature.

#[cfg(not(feature = "commonroad"))]
mod absent;
#[cfg(feature = "commonroad")]
mod boundary;
#[cfg(feature = "commonroad")]
mod element;
#[cfg(feature = "commonroad")]
mod lanelets;
#[cfg(feature = "commonroad")]
mod obstacles;
#[cfg(feature = "commonroad")]
mod route;
#[cfg(feature = "commonroad")]
mod scenario;
#[cfg(feature = "commonroad")]
mod shapes;
mod solution;

#[cfg(not(feature = "commonroad"))]
pub(super) use absent::read;
#[cfg(feature = "commonroad")]
pub(super) use scenario::read;
pub use solution::CommonRoadProblem;

//! The gradient smoothing of Dolgov et al., for the smoothed Hybrid A* baseline.

mod banded;
mod clothoid;
mod smoother;
mod spline;

pub(crate) use smoother::{CURVATURE_SLACK, Smoother};

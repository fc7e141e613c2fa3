//! What is asked: a vehicle, its ends, and what is in the way.

mod endpoint;
mod goal_region;
mod obstacle;
mod request;
mod validate;
mod warnings;
mod zone;

pub use endpoint::{Endpoint, Tolerance, Via};
pub use goal_region::GoalRegion;
pub use obstacle::{MovingObstacle, Obstacle, TimedPose};
pub use request::{Bounds, Scene};
pub(crate) use validate::{MAX_OBSTACLES, MAX_POINTS};
pub(crate) use warnings::degrees_warning;
pub use zone::Zone;

pub use crate::end::End;

//! The motion between two states when nothing is in the way.

mod comfort;
mod g3;
pub(crate) mod reeds_shepp;
mod road;
mod state;
mod turn;

pub(crate) use comfort::Comfort;
pub(crate) use g3::Steering;
pub(crate) use road::RoadSteering;
pub(crate) use state::VehicleState;

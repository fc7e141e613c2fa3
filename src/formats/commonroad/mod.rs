//! The reader of CommonRoad scenarios.

mod boundary;
mod element;
mod lanelets;
mod obstacles;
mod route;
mod scenario;
mod shapes;

pub(super) use scenario::read;

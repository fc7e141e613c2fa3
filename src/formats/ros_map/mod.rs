//! ROS occupancy maps: a grid of cells, and the YAML file and image that store one.

mod grid;
mod image;
mod map_file;
mod outlines;

pub use grid::OccupancyGrid;

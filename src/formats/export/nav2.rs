//! The lattice file of Nav2's Smac planner. It lists forward motions, and reverses by driving
//! those of the opposite heading.

use serde::Serialize;

use super::grid_set::{GridSet, rounded, unfit};
use super::motion::GridMotion;
use crate::error::Error;
use crate::formats::json_layout;
use crate::geometry::wrap;

/// A straight's length as a share of the shortest turn's. Nav2 ends on a curve of its own, so it
/// needs no fine steps, and those of one cell took it twice as long on average.
pub(super) const STRAIGHT_SHARE: f64 = 0.5;
/// The shortest arc that Nav2 does not take for a straight.
const LEAST_ARC: f64 = 0.001;

#[derive(Serialize)]
struct LatticeFile<'a> {
    version: f64,
    /// The date, which is left empty so that the same set always gives the same file.
    date_generated: &'a str,
    lattice_metadata: Metadata<'a>,
    primitives: Vec<Trajectory>,
}

#[derive(Serialize)]
struct Metadata<'a> {
    motion_model: &'a str,
    turning_radius: f64,
    grid_resolution: f64,
    /// A setting of Nav2's own generator, which the planner does not read.
    stopping_threshold: u32,
    num_of_headings: usize,
    heading_angles: &'a [f64],
    number_of_trajectories: usize,
}

#[derive(Serialize)]
struct Trajectory {
    #[serde(rename = "trajectory_id")]
    id: usize,
    start_angle_index: usize,
    end_angle_index: usize,
    left_turn: bool,
    #[serde(rename = "trajectory_radius")]
    radius: f64,
    #[serde(rename = "trajectory_length")]
    length: f64,
    arc_length: f64,
    straight_length: f64,
    poses: Vec<[f64; 3]>,
}

pub(super) fn write(set: &GridSet) -> Result<String, Error> {
    let count = set.headings.len();
    if !count.is_multiple_of(2) {
        return Err(unfit(format!(
            "Nav2 needs the opposite of every heading, and {count} headings have none; generate \
             it with an even number"
        )));
    }
    let motions = set.by_heading.iter().flatten().enumerate();
    let primitives: Vec<_> = motions.map(|(id, motion)| trajectory(set, id, motion)).collect();
    let lattice_metadata = Metadata {
        motion_model: "ackermann",
        turning_radius: rounded(set.turning_radius),
        grid_resolution: set.resolution,
        stopping_threshold: 0,
        num_of_headings: count,
        heading_angles: &set.headings,
        number_of_trajectories: primitives.len(),
    };
    let file = LatticeFile { version: 1.0, date_generated: "", lattice_metadata, primitives };
    Ok(json_layout::document(&file))
}

fn trajectory(set: &GridSet, id: usize, motion: &GridMotion) -> Trajectory {
    let [start, end] = motion.headings;
    let (length, radius) = (motion.shape.length(), motion.radius());
    let straights = motion.shape.knots().iter().filter(|knot| knot.curvature == 0.0);
    let turning = length - straights.map(|knot| knot.hold).sum::<f64>();
    let arc_length = radius.map_or(0.0, |_| turning.max(LEAST_ARC));
    let deflection = wrap(set.headings[end] - set.headings[start]);
    // A change of lane or a half turn goes by its first turn.
    let undecided = start == end || start.abs_diff(end) == set.headings.len() / 2;
    let poses = set.poses(motion, set.resolution).into_iter().skip(1);
    Trajectory {
        id,
        start_angle_index: start,
        end_angle_index: end,
        left_turn: if undecided { radius.is_none_or(|it| it > 0.0) } else { deflection > 0.0 },
        radius: rounded(radius.map_or(0.0, f64::abs)),
        length: rounded(length),
        arc_length: rounded(arc_length),
        straight_length: rounded((length - arc_length).max(0.0)),
        poses: poses.map(|pose| [rounded(pose.x), rounded(pose.y), pose.heading]).collect(),
    }
}

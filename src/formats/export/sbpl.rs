//! SBPL's `.mprim` file, whose reader expects each token in its place.

use std::f64::consts::TAU;
use std::fmt::{self, Write};

use super::grid_set::{GridSet, rounded, unfit};
use super::motion::GridMotion;
use crate::curve::Gear;
use crate::error::Error;

/// A straight's length as a share of the shortest turn's: the least, as SBPL must hit one cell.
pub(super) const STRAIGHT_SHARE: f64 = 0.0;
/// The limits of SBPL, which keeps an action's number, end cell and headings in one byte each.
const MAX_ACTIONS: usize = 255;
const MAX_CELLS: i32 = 127;
const MAX_HEADINGS: usize = 128;
/// The factor on the cost of reversing, which has to be whole.
const REVERSE_COST: u32 = 2;

pub(super) fn write(set: &GridSet) -> Result<String, Error> {
    let mut actions = set.by_heading.clone();
    for motion in set.by_heading.iter().flatten() {
        actions[motion.headings[1]].push(motion.undone());
    }
    let width = actions.iter().map(Vec::len).max().unwrap_or(0);
    let reach = actions.iter().flatten().flat_map(|motion| motion.end).max().unwrap_or(0);
    if actions.len() > MAX_HEADINGS {
        let count = actions.len();
        return Err(unfit(format!("it has {count} headings, and SBPL takes {MAX_HEADINGS}")));
    }
    if width > MAX_ACTIONS {
        return Err(unfit(format!(
            "a heading has {width} motions with the reverse ones, and SBPL takes {MAX_ACTIONS}; \
             generate it with a larger t, a lower prune or fewer headings"
        )));
    }
    if reach > MAX_CELLS {
        // The advice leaves a few cells to spare, since the ends fall differently on another grid.
        let least = f64::from(reach) * set.resolution / f64::from(MAX_CELLS - 3);
        let fault = format!(
            "a motion ends {reach} cells away, and SBPL takes {MAX_CELLS}; use a resolution of \
             {} m or more",
            (least * 1e3).ceil() / 1e3
        );
        return Err(Error::invalid("resolution", fault));
    }
    // Every heading needs the same count, and repeating its shortest motion changes no path.
    for motions in &mut actions {
        motions.resize(width, motions[0].clone());
    }
    let mut text = String::new();
    write_actions(&mut text, set, &actions).expect("a string takes all text");
    Ok(text)
}

fn write_actions(out: &mut String, set: &GridSet, actions: &[Vec<GridMotion>]) -> fmt::Result {
    let GridSet { resolution, turning_radius, headings, .. } = set;
    let gap = TAU / headings.len() as f64;
    let uneven = headings.windows(2).any(|pair| (pair[1] - pair[0] - gap).abs() > 1e-9);
    writeln!(out, "resolution_m: {resolution}")?;
    if uneven {
        writeln!(out, "min_turning_radius_m: {turning_radius:.6}")?;
    }
    writeln!(out, "numberofangles: {}", headings.len())?;
    if uneven {
        for (index, angle) in headings.iter().enumerate() {
            writeln!(out, "angle:{index} {angle:.8}")?;
        }
    }
    writeln!(out, "totalnumberofprimitives: {}", actions.iter().flatten().count())?;
    for (id, motion) in actions.iter().flat_map(|motions| motions.iter().enumerate()) {
        let GridMotion { headings: [from, to], end: [x, y], gear, .. } = *motion;
        let cost = if gear == Gear::Reverse { REVERSE_COST } else { 1 };
        writeln!(out, "primID: {id}\nstartangle_c: {from}\nendpose_c: {x} {y} {to}")?;
        writeln!(out, "additionalactioncostmult: {cost}")?;
        if uneven {
            writeln!(out, "turning_radius: {:.4}", motion.radius().unwrap_or(0.0))?;
        }
        let poses = set.poses(motion, resolution / 2.0);
        writeln!(out, "intermediateposes: {}", poses.len())?;
        for pose in poses {
            writeln!(out, "{:.6} {:.6} {:.6}", rounded(pose.x), rounded(pose.y), pose.heading)?;
        }
    }
    Ok(())
}

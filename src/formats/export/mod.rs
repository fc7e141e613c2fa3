//! Control sets for other planners, which know only positions on a grid and headings.

mod nav2;
mod sbpl;

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::control_set::ControlSet;
use crate::curve::{Gear, Motion, Shape};
use crate::error::{Error, require_within};
use crate::geometry::{Pose, wrap_positive};
use crate::lattice::{Lattice, Primitive};
use crate::vehicle::Vehicle;

/// Map cells along all primitives together. A file takes about 60 bytes for each.
const MAX_CELLS_DRIVEN: f64 = 2e6;

/// Another planner's file of motion primitives.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ExportFormat {
    /// The JSON of Nav2's Smac lattice planner.
    Nav2,
    /// SBPL's `.mprim`.
    Sbpl,
}

/// What [`ControlSet::export`] made.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Exported {
    /// The file's content.
    pub text: String,
    /// The map cells to one step of the lattice, in x and y.
    pub cells_per_step: [u32; 2],
    /// The least turning radius of the scaled set, in metres. Never below the vehicle's.
    pub turning_radius: f64,
}

impl ControlSet {
    /// The set in another planner's format, for a map with cells of `resolution` metres.
    ///
    /// It is scaled to `vehicle`, if one is given, and then up to a whole number of cells for each
    /// step of the lattice.
    ///
    /// # Errors
    ///
    /// If the format cannot carry this set at this resolution. The message says why.
    pub fn export(
        &self,
        format: ExportFormat,
        resolution: f64,
        vehicle: Option<&Vehicle>,
    ) -> Result<Exported, Error> {
        require_within("resolution", resolution, 1e-3..=100.0)?;
        vehicle.map(Vehicle::validate).transpose()?;
        let set = GridSet::new(self, resolution, vehicle)?;
        let text = match format {
            ExportFormat::Nav2 => nav2::write(&set)?,
            ExportFormat::Sbpl => sbpl::write(&set)?,
        };
        let GridSet { cells_per_step, turning_radius, .. } = set;
        Ok(Exported { text, cells_per_step, turning_radius })
    }
}

/// A control set scaled on to a map's grid.
struct GridSet {
    resolution: f64,
    cells_per_step: [u32; 2],
    turning_radius: f64,
    headings: Vec<f64>,
    /// The forward motions from each heading, shortest first. Every heading has some.
    by_heading: Vec<Vec<GridMotion>>,
}

#[derive(Clone)]
struct GridMotion {
    /// Indexes of the headings at its two ends.
    headings: [usize; 2],
    /// In cells of the map.
    end: [i32; 2],
    gear: Gear,
    shape: Shape,
}

impl GridSet {
    fn new(set: &ControlSet, resolution: f64, vehicle: Option<&Vehicle>) -> Result<Self, Error> {
        let lattice = set.lattice();
        if !lattice.speeds.is_empty() || lattice.curvatures.len() > 1 {
            let state = if lattice.speeds.is_empty() { "curvature" } else { "speed" };
            return Err(unfit(format!(
                "its vertices have a {state}, which neither Nav2 nor SBPL keeps track of; export \
                 `zero-curvature`, or generate a set with curvatures = 1 and no speeds"
            )));
        }
        let least_scale = vehicle.map_or(1.0, |it| lattice.limits.scale_to_fit(it.limits()));
        let cells_per_step = cells_per_step(lattice, least_scale / resolution)?;
        let scale = cells_per_step[0] * resolution / lattice.spacing[0];
        let length: f64 = set.primitives().map(|primitive| primitive.shape.length()).sum();
        if length * scale / resolution > MAX_CELLS_DRIVEN {
            let fault = format!(
                "at {resolution} m the primitives cross over {MAX_CELLS_DRIVEN} cells in all; use \
                 a coarser resolution or a smaller set"
            );
            return Err(Error::invalid("resolution", fault));
        }

        let mut by_heading = vec![Vec::new(); lattice.headings.len()];
        for Primitive { from, to, cells, shape, .. } in set.primitives() {
            by_heading[usize::from(from.heading)].push(GridMotion {
                headings: [from.heading.into(), to.heading.into()],
                end: [0, 1].map(|axis| cells[axis] * cells_per_step[axis] as i32),
                gear: Gear::Forward,
                shape: shape.scaled(scale),
            });
        }
        for (heading, motions) in by_heading.iter_mut().enumerate() {
            if motions.is_empty() {
                return Err(unfit(format!(
                    "no motion leaves heading {heading}, and the format needs one for each; \
                     generate it with a larger window"
                )));
            }
            motions.sort_by(|a, b| a.shape.length().total_cmp(&b.shape.length()));
        }
        Ok(Self {
            resolution,
            cells_per_step: cells_per_step.map(|cells| cells as u32),
            turning_radius: lattice.limits.turning_radius() * scale,
            headings: lattice.headings.clone(),
            by_heading,
        })
    }

    /// Evenly spaced poses at most `step` apart, in the map's axes with headings in [0, 2π).
    /// The first and the last are exactly the vertices.
    fn poses(&self, motion: &GridMotion, step: f64) -> Vec<Pose> {
        let [first, last] = motion.headings.map(|heading| self.headings[heading]);
        let [x, y] = motion.end.map(|cells| f64::from(cells) * self.resolution);
        let driven = Motion::new(Pose::new(0.0, 0.0, first), motion.gear, motion.shape.clone());
        let steps = (driven.length() / step - 1e-6).ceil().max(1.0);
        let between = (1..steps as u32).map(|index| {
            let pose = driven.pose_at(driven.length() * f64::from(index) / steps);
            let heading = wrap_positive(pose.heading);
            Pose { heading: if heading < TAU - 1e-6 { heading } else { 0.0 }, ..pose }
        });
        [driven.start].into_iter().chain(between).chain([Pose::new(x, y, last)]).collect()
    }
}

impl GridMotion {
    /// The radius of its tightest turn, above zero if the first turn is to the left.
    /// `None` for a straight, which steering may give with turns the size of a rounding error.
    fn radius(&self) -> Option<f64> {
        let turns = |curvature: &f64| curvature.abs() * self.shape.length() > 1e-4;
        let first = self.shape.knots().iter().map(|knot| knot.curvature).find(turns)?;
        Some(self.shape.peak_curvature().recip().copysign(first))
    }
}

/// The fewest whole cells for a step in x and y, given the least cells to a metre of the lattice.
fn cells_per_step(lattice: &Lattice, density: f64) -> Result<[f64; 2], Error> {
    let [x, y] = lattice.spacing;
    let least = (x * density * (1.0 - 1e-9)).ceil();
    let mut choices = (0..16).map(|extra| least + f64::from(extra)).map(|n| [n, n * y / x]);
    let whole = choices.find(|&[_, cells]| (cells - cells.round()).abs() < 1e-6 * cells);
    whole.map(|cells| cells.map(f64::round)).ok_or_else(|| {
        unfit(format!(
            "its spacings {x} and {y} are not both whole numbers of square cells at any scale \
             near this one; generate it with equal spacings"
        ))
    })
}

/// To a micrometre, and never −0.
fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6 + 0.0
}

fn unfit(reason: impl Into<String>) -> Error {
    Error::invalid("control set", reason)
}

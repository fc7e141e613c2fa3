//! Control sets for other planners, which know only positions on a grid and headings.

mod grid_set;
mod motion;
mod nav2;
mod reach;
mod sbpl;
mod short;

use grid_set::GridSet;
use serde::{Deserialize, Serialize};

use crate::control_set::ControlSet;
use crate::error::{Error, require_within};
use crate::vehicle::Vehicle;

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
    /// The map cells to one step of the lattice, in x and y: always 1, since the lattice is the
    /// map's own grid.
    pub cells_per_step: [u32; 2],
    /// The least turning radius of the motions, in metres. It is never below the vehicle's.
    pub turning_radius: f64,
    /// Whether the motions are the set's own, and not short ones made for the grid.
    pub has_own_motions: bool,
    /// The length of the longest motion, in metres.
    pub longest_motion: f64,
}

impl ControlSet {
    /// Motions in another planner's format, by which it can reach every heading in every cell of a
    /// map with cells of `resolution` metres.
    ///
    /// They are the set's own if its spacing is `resolution` and `vehicle` can drive them.
    /// Otherwise they are made for that grid: from each of the set's headings, a straight and the
    /// shortest turn to either neighbour, within the limits of `vehicle` or else of the set.
    ///
    /// # Errors
    ///
    /// If the set cannot turn, or the format cannot carry it at this resolution.
    pub fn export(
        &self,
        format: ExportFormat,
        resolution: f64,
        vehicle: Option<&Vehicle>,
    ) -> Result<Exported, Error> {
        require_within("resolution", resolution, 1e-3..=100.0)?;
        vehicle.map(Vehicle::validate).transpose()?;
        let (straight_share, write): (_, fn(&GridSet) -> _) = match format {
            ExportFormat::Nav2 => (nav2::STRAIGHT_SHARE, nav2::write),
            ExportFormat::Sbpl => (sbpl::STRAIGHT_SHARE, sbpl::write),
        };
        let set = GridSet::new(self, resolution, vehicle, straight_share)?;
        let lengths = set.by_heading.iter().flatten().map(|motion| motion.shape.length());
        Ok(Exported {
            text: write(&set)?,
            cells_per_step: [1, 1],
            turning_radius: set.turning_radius,
            has_own_motions: set.is_own,
            longest_motion: lengths.fold(0.0, f64::max),
        })
    }
}

//! The few numbers that define a lattice.

use serde::{Deserialize, Serialize};

use super::headings::HeadingLayout;
use crate::error::{Error, require_within};
use crate::steer::Comfort;
use crate::vehicle::Limits;

const MAX_SPEEDS: usize = 32;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub limits: Limits,
    pub spacing: [f64; 2],
    /// The number of cells on either side of the start.
    pub window: [u16; 2],
    pub headings: u16,
    pub heading_layout: HeadingLayout,
    pub curvatures: u16,
    /// The longest motion kept, as a multiple of the straight distance.
    pub prune: f64,
    /// The speeds, rising. There are none for parking.
    pub speeds: Vec<f64>,
    /// The weights and limits of a road's cost, which are present exactly when there are speeds.
    pub comfort: Option<Comfort>,
}

impl Settings {
    /// Checks each number, naming it as a spec does.
    pub fn validate(&self) -> Result<(), Error> {
        let Limits { curvature, rate, accel } = self.limits;
        require_within("vehicle.max_curvature", curvature, 1e-3..=100.0)?;
        require_within("vehicle.max_curvature_rate", rate, 1e-6..=1e9)?;
        require_within("vehicle.max_curvature_accel", accel, 1e-10..=1e12)?;
        for axis in 0..2 {
            require_within(
                "lattice.spacing",
                self.spacing[axis],
                1e-3..=(20.0 / curvature).ceil(),
            )?;
            require_within("lattice.window", self.window[axis].into(), 1.0..=10_000.0)?;
        }
        if self.headings == 1 {
            self.validate_route()?;
        } else {
            require_within("lattice.headings", self.headings.into(), 4.0..=360.0)?;
        }
        require_within("lattice.curvatures", self.curvatures.into(), 1.0..=31.0)?;
        require_within("lattice.prune", self.prune, 1.0..=100.0)?;
        let fits_grid = self.headings == 4 || self.headings.is_multiple_of(8);
        if self.heading_layout == HeadingLayout::Grid && !fits_grid {
            let fault = "the grid layout has 4, 8, 16, 24, ... headings; give one of those, or \
                         set heading_layout = \"uniform\"";
            return Err(Error::invalid("lattice.headings", fault));
        }
        if self.curvatures.is_multiple_of(2) {
            let fault =
                "an even number leaves out zero, and so driving straight; give 1, 3, 5, ...";
            return Err(Error::invalid("lattice.curvatures", fault));
        }
        self.validate_speeds()
    }

    /// Checks a lattice with one heading, which is laid along a route.
    fn validate_route(&self) -> Result<(), Error> {
        let step = self.speeds.get(1).copied().unwrap_or(0.0);
        let is_even = (0..)
            .zip(&self.speeds)
            .all(|(at, speed)| (speed - f64::from(at) * step).abs() <= 1e-6 * step);
        if self.speeds.len() < 5 || !is_even || self.curvatures != 1 {
            let fault = "with 1, the lattice lies along a route, and needs curvatures = 1 and 5 or \
                         more evenly spaced speeds from 0; give those, or 4 or more headings";
            return Err(Error::invalid("lattice.headings", fault));
        }
        Ok(())
    }

    fn validate_speeds(&self) -> Result<(), Error> {
        for &speed in self.speeds.iter().skip(usize::from(self.headings == 1)) {
            require_within("lattice.speeds", speed, 0.01..=200.0)?;
        }
        if self.speeds.len() > MAX_SPEEDS || !self.speeds.is_sorted_by(|a, b| a < b) {
            let fault = format!("give up to {MAX_SPEEDS} speeds, each higher than the one before");
            return Err(Error::invalid("lattice.speeds", fault));
        }
        if self.comfort.is_some() == self.speeds.is_empty() {
            let fault = "comfort and speeds go together; give lattice.speeds, or drop [comfort]";
            return Err(Error::invalid("comfort", fault));
        }
        self.comfort.map_or(Ok(()), |comfort| comfort.validate())
    }
}

//! What a scene must satisfy before anything is computed from it.

use super::{End, Endpoint, Obstacle, Scene};
use crate::error::{Error, require_within};

pub(crate) const MAX_OBSTACLES: usize = 500_000;
/// Of all obstacles together.
pub(crate) const MAX_POINTS: usize = 2_000_000;
/// Here neighbouring `f64` values are still only 15 µm apart.
const MAX_COORDINATE: f64 = 1e11;
/// The longest side of the bounds, in metres.
const MAX_EXTENT: f64 = 1e5;
const MAX_HEADING: f64 = 1e9;

impl Scene {
    /// Checks every number and shape, but not whether the ends are clear.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        self.vehicle.validate()?;
        self.validate_end(End::Start, self.start)?;
        self.validate_end(End::Goal, self.goal)?;
        self.validate_bounds()?;
        self.validate_obstacles()
    }

    fn validate_bounds(&self) -> Result<(), Error> {
        for (axis, name) in ["x", "y"].into_iter().enumerate() {
            let (min, max) = (self.bounds.min[axis], self.bounds.max[axis]);
            require_coordinate(&format!("bounds ({name}_min)"), min)?;
            require_coordinate(&format!("bounds ({name}_max)"), max)?;
            let extent = max - min;
            let fault = if extent <= 0.0 {
                format!(
                    "{name}_max ({max}) is not above {name}_min ({min}); \
                     give [x_min, y_min, x_max, y_max]"
                )
            } else if extent > MAX_EXTENT {
                format!(
                    "they span {extent} m in {name}, over the limit of {MAX_EXTENT} m; \
                     narrow them, and check that the unit is metres"
                )
            } else {
                continue;
            };
            return Err(Error::invalid("bounds", fault));
        }
        Ok(())
    }

    fn validate_end(&self, end: End, endpoint: Endpoint) -> Result<(), Error> {
        let field = |name: &str| format!("{end}.{name}");
        require_coordinate(&field("x"), endpoint.pose.x)?;
        require_coordinate(&field("y"), endpoint.pose.y)?;
        require_within(&field("heading"), endpoint.pose.heading, -MAX_HEADING..=MAX_HEADING)?;
        if let Some(curvature) = endpoint.curvature {
            let limit = self.vehicle.max_curvature;
            require_within(&field("curvature"), curvature, -limit..=limit)?;
        }
        let Some(speed) = endpoint.speed else { return Ok(()) };
        require_within(&field("speed"), speed, 0.0..=200.0)?;
        let fault = match self.vehicle.max_speed {
            Some(limit) if speed > limit => {
                format!("{speed} m/s is over vehicle.max_speed, {limit} m/s; change either")
            }
            _ if speed > 0.0 && !self.is_road() => "a path that starts at rest ends at rest; \
                 leave this speed out, or give the start one to make the scene a road"
                .to_owned(),
            _ => return Ok(()),
        };
        Err(Error::invalid(field("speed"), fault))
    }

    fn validate_obstacles(&self) -> Result<(), Error> {
        let points = self.obstacles.iter().map(|obstacle| obstacle.points().len()).sum();
        let counts =
            [(self.obstacles.len(), MAX_OBSTACLES, "obstacles"), (points, MAX_POINTS, "points")];
        for (count, limit, what) in counts {
            if count > limit {
                let fault = format!("{count} {what} are over the limit of {limit}; crop the scene");
                return Err(Error::invalid("obstacles", fault));
            }
        }
        self.obstacles.iter().enumerate().try_for_each(|(index, obstacle)| {
            let (kind, least) = match obstacle {
                Obstacle::Polygon(_) => ("polygon", 3),
                Obstacle::Polyline(_) => ("polyline", 2),
            };
            let points = obstacle.points();
            if points.len() < least {
                let fault = format!("give at least {least} points, not {}", points.len());
                return Err(Error::invalid(format!("obstacles[{index}].{kind}"), fault));
            }
            // Looked for first, so that a sound scene builds no field names.
            let flat = points.as_flattened();
            flat.iter().position(|value| value.is_nan() || value.abs() > MAX_COORDINATE).map_or(
                Ok(()),
                |at| {
                    require_coordinate(&format!("obstacles[{index}].{kind}[{}]", at / 2), flat[at])
                },
            )
        })
    }
}

fn require_coordinate(field: &str, value: f64) -> Result<(), Error> {
    require_within(field, value, -MAX_COORDINATE..=MAX_COORDINATE)
}

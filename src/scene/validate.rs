//! What a scene must satisfy before anything is computed from it.

use std::f64::consts::PI;

use super::endpoint::{Endpoint, Tolerance};
use super::goal_region::GoalRegion;
use super::obstacle::{MovingObstacle, Obstacle};
use super::request::Scene;
use crate::curve::Gear;
use crate::error::{Error, require_within};

pub(crate) const MAX_OBSTACLES: usize = 500_000;
/// Of all obstacles together, and again of all zones.
pub(crate) const MAX_POINTS: usize = 2_000_000;
const MAX_ZONES: usize = 100_000;
const MAX_OTHER_GOALS: usize = 1_000;
const MAX_VIA: usize = 100;
const MAX_ROUTE_POINTS: usize = 200_000;
/// Of all tracks together.
const MAX_TRACK_ROWS: usize = 1_000_000;
/// Here neighbouring `f64` values are still only 15 µm apart.
const MAX_COORDINATE: f64 = 1e11;
/// The longest side of the bounds, in metres.
const MAX_EXTENT: f64 = 1e5;
const MAX_HEADING: f64 = 1e9;
/// Either side of the start, in seconds. It refuses clock times, which would never meet the path.
const MAX_TIME: f64 = 1e7;
/// The share by which a row of a path, once rounded, may exceed a limit and still be a start.
const ROUNDING: f64 = 1e-6;

impl Scene {
    /// Checks every number and shape, but not whether the ends are clear.
    ///
    /// # Errors
    ///
    /// With the first value that planning would refuse.
    pub fn validate(&self) -> Result<(), Error> {
        self.vehicle.validate()?;
        self.validate_start(&self.start)?;
        self.validate_goal("goal", &self.goal)?;
        require_count("other_goals", self.other_goals.len(), MAX_OTHER_GOALS, "goals")?;
        for (index, goal) in self.other_goals.iter().enumerate() {
            self.validate_goal(&format!("other_goals[{index}]"), goal)?;
        }
        self.validate_via()?;
        self.validate_bounds()?;
        self.validate_zones()?;
        if !self.route.is_empty() {
            require_count("route", self.route.len(), MAX_ROUTE_POINTS, "points")?;
            require_points(|| "route".into(), &self.route, 2)?;
            if self.route.iter().all(|point| *point == self.route[0]) {
                return Err(Error::invalid("route", "it has no length; give distinct points"));
            }
        }
        self.validate_road()?;
        validate_obstacles(&self.obstacles)
    }

    fn validate_road(&self) -> Result<(), Error> {
        require_within("cruise_speed", self.cruise_speed.unwrap_or(1.0), 1e-3..=200.0)?;
        if self.cruise_speed.is_some() && !self.is_road() {
            return Err(Error::invalid(
                "cruise_speed",
                "it is for roads; give a route, or leave it out",
            ));
        }
        if !self.goal_regions.is_empty() && self.route.is_empty() {
            return Err(Error::invalid("goal_regions", "they lie along a route; give one"));
        }
        require_count("goal_regions", self.goal_regions.len(), GoalRegion::MAX_COUNT, "regions")?;
        self.goal_regions.iter().enumerate().try_for_each(|(index, region)| {
            let name = format!("goal_regions[{index}]");
            require_count(&name, region.polygon.len(), MAX_ROUTE_POINTS, "points")?;
            if !region.polygon.is_empty() {
                require_points(|| format!("{name}.polygon"), &region.polygon, 3)?;
            }
            region.validate(&name)
        })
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

    /// What a start and a goal have in common.
    fn validate_end(&self, name: &str, end: &Endpoint) -> Result<(), Error> {
        let field = |key: &str| format!("{name}.{key}");
        require_coordinate(&field("x"), end.pose.x)?;
        require_coordinate(&field("y"), end.pose.y)?;
        require_heading(&field("heading"), end.pose.heading)?;
        require_size(&field("curvature"), end.curvature, self.vehicle.max_curvature)?;
        let Some(speed) = end.speed else { return Ok(()) };
        require_within(&field("speed"), speed, 0.0..=200.0)?;
        let top =
            if self.is_road() { self.vehicle.max_speed } else { Some(self.vehicle.top_speed()) };
        let reverse =
            self.vehicle.max_reverse_speed.filter(|_| end.direction == Some(Gear::Reverse));
        for (key, limit) in [("max_speed", top), ("max_reverse_speed", reverse)] {
            if let Some(limit) = limit.filter(|limit| speed > limit * (1.0 + ROUNDING)) {
                let fault =
                    format!("{speed} m/s is over vehicle.{key}, {limit} m/s; change either");
                return Err(Error::invalid(field("speed"), fault));
            }
        }
        Ok(())
    }

    pub(crate) fn validate_start(&self, start: &Endpoint) -> Result<(), Error> {
        self.validate_end("start", start)?;
        require_size("start.accel", start.accel, self.vehicle.max_accel)?;
        require_size("start.curvature_rate", start.curvature_rate, self.vehicle.limits().rate)?;
        if start.tolerance != Tolerance::default() {
            return Err(Error::invalid("start.tolerance", "only a goal has one; leave it out"));
        }
        if start.direction == Some(Gear::Reverse) && self.is_road() {
            let fault = "a road is driven forward only; give 1, or leave out the route and \
                         the goal's speed to make the scene a lot";
            return Err(Error::invalid("start.direction", fault));
        }
        Ok(())
    }

    fn validate_goal(&self, name: &str, goal: &Endpoint) -> Result<(), Error> {
        self.validate_end(name, goal)?;
        validate_tolerance(name, goal.tolerance)?;
        let of_a_start = [
            ("direction", goal.direction.is_some()),
            ("accel", goal.accel.is_some()),
            ("curvature_rate", goal.curvature_rate.is_some()),
        ];
        if let Some((key, _)) = of_a_start.iter().find(|(_, is_given)| *is_given) {
            let fault = "only the start has one; leave it out";
            return Err(Error::invalid(format!("{name}.{key}"), fault));
        }
        if goal.is_rolling() && !self.is_road() {
            let fault = "a path in a lot ends at rest; leave this speed out, \
                         or give `goal` one to make the scene a road";
            return Err(Error::invalid(format!("{name}.speed"), fault));
        }
        Ok(())
    }

    fn validate_via(&self) -> Result<(), Error> {
        require_count("via", self.via.len(), MAX_VIA, "points")?;
        self.via.iter().enumerate().try_for_each(|(index, via)| {
            let name = format!("via[{index}]");
            require_coordinate(&format!("{name}.x"), via.x)?;
            require_coordinate(&format!("{name}.y"), via.y)?;
            require_heading(&format!("{name}.heading"), via.heading.unwrap_or(0.0))?;
            validate_tolerance(&name, via.tolerance)
        })
    }

    fn validate_zones(&self) -> Result<(), Error> {
        require_count("zones", self.zones.len(), MAX_ZONES, "zones")?;
        let points = self.zones.iter().map(|zone| zone.polygon.len()).sum();
        require_count("zones", points, MAX_POINTS, "points")?;
        self.zones.iter().enumerate().try_for_each(|(index, zone)| {
            let field = |key: &str| format!("zones[{index}].{key}");
            require_points(|| field("polygon"), &zone.polygon, 3)?;
            let (costs, speeds) = (1.0..=1e6, 1e-3..=200.0);
            let speed = zone.max_speed.unwrap_or(1.0);
            if costs.contains(&zone.cost) && speeds.contains(&speed) {
                return Ok(());
            }
            require_within(&field("cost"), zone.cost, costs)?;
            require_within(&field("max_speed"), speed, speeds)
        })
    }
}

fn validate_tolerance(name: &str, tolerance: Tolerance) -> Result<(), Error> {
    require_within(&format!("{name}.tolerance.position"), tolerance.position, 0.0..=MAX_EXTENT)?;
    let (field, heading) = (format!("{name}.tolerance.heading"), tolerance.heading);
    // Up to a full turn is a natural way to write "any".
    if heading > 2.0 * PI + 0.02 && heading.is_finite() {
        let fault = format!(
            "{heading} looks like degrees; give radians: {heading}° is {:.4}, and π is any heading",
            heading.to_radians()
        );
        return Err(Error::invalid(field, fault));
    }
    require_within(&field, heading, 0.0..=6.31)
}

fn validate_obstacles(obstacles: &[Obstacle]) -> Result<(), Error> {
    require_count("obstacles", obstacles.len(), MAX_OBSTACLES, "obstacles")?;
    let points = obstacles.iter().map(|obstacle| obstacle.points().len()).sum();
    require_count("obstacles", points, MAX_POINTS, "points")?;
    let rows = obstacles.iter().filter_map(Obstacle::as_moving).map(|it| it.track.len()).sum();
    require_count("obstacles", rows, MAX_TRACK_ROWS, "track rows")?;
    obstacles.iter().enumerate().try_for_each(|(index, obstacle)| {
        let (kind, least) = match obstacle {
            Obstacle::Polygon(_) | Obstacle::Moving(_) => ("polygon", 3),
            Obstacle::Polyline(_) => ("polyline", 2),
        };
        require_points(|| format!("obstacles[{index}].{kind}"), obstacle.points(), least)?;
        obstacle.as_moving().map_or(Ok(()), |moving| validate_track(index, moving))
    })
}

fn validate_track(index: usize, moving: &MovingObstacle) -> Result<(), Error> {
    if moving.track.len() < 2 {
        let fault = format!(
            "give at least 2 rows, not {}; leave the track out for an obstacle that stands still",
            moving.track.len()
        );
        return Err(Error::invalid(format!("obstacles[{index}].track"), fault));
    }
    if moving.polygon.as_flattened().iter().any(|value| value.abs() > MAX_EXTENT) {
        let fault = "with a track, give the corners in the obstacle's own frame";
        return Err(Error::invalid(format!("obstacles[{index}].polygon"), fault));
    }
    let mut before = f64::MIN;
    for (at, row) in moving.track.iter().enumerate() {
        let field = || format!("obstacles[{index}].track[{at}]");
        let sizes = [
            (row.t, MAX_TIME),
            (row.pose.x, MAX_COORDINATE),
            (row.pose.y, MAX_COORDINATE),
            (row.pose.heading, MAX_HEADING),
        ];
        for (value, limit) in sizes {
            if value.is_nan() || value.abs() > limit {
                require_within(&field(), value, -limit..=limit)?;
            }
        }
        if row.t <= before {
            let fault = format!(
                "its time, {}, is not after {before}; give rows of [t, x, y, heading] with t rising",
                row.t
            );
            return Err(Error::invalid(field(), fault));
        }
        before = row.t;
    }
    Ok(())
}

/// The field's name is lazy, so that a sound scene builds none.
fn require_points(
    field: impl Fn() -> String,
    points: &[[f64; 2]],
    least: usize,
) -> Result<(), Error> {
    if points.len() < least {
        let fault = format!("give at least {least} points, not {}", points.len());
        return Err(Error::invalid(field(), fault));
    }
    let flat = points.as_flattened();
    let faulty = flat.iter().position(|value| value.is_nan() || value.abs() > MAX_COORDINATE);
    faulty.map_or(Ok(()), |at| require_coordinate(&format!("{}[{}]", field(), at / 2), flat[at]))
}

fn require_count(field: &str, count: usize, limit: usize, what: &str) -> Result<(), Error> {
    if count <= limit {
        return Ok(());
    }
    let remedy = if field == "obstacles" { "crop the scene" } else { "give fewer" };
    Err(Error::invalid(field, format!("{count} {what} are over the limit of {limit}; {remedy}")))
}

fn require_size(field: &str, value: Option<f64>, limit: f64) -> Result<(), Error> {
    value.map_or(Ok(()), |value| {
        let is_within = value.abs() <= limit * (1.0 + ROUNDING);
        if is_within { Ok(()) } else { require_within(field, value, -limit..=limit) }
    })
}

fn require_coordinate(field: &str, value: f64) -> Result<(), Error> {
    require_within(field, value, -MAX_COORDINATE..=MAX_COORDINATE)
}

fn require_heading(field: &str, value: f64) -> Result<(), Error> {
    require_within(field, value, -MAX_HEADING..=MAX_HEADING)
}

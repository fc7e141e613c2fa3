//! A road scene in the planner's frame, which has the scene's axes and its origin at the start.

use super::body::{Body, clip};
use super::dynamics::Dynamics;
use crate::error::Error;
use crate::geometry::{Frame, Point, Pose, Vector};
use crate::scene::{End, Endpoint, GoalRegion, Scene, Via};
use crate::vehicle::{Limits, Vehicle};
use crate::world::tracks::Traffic;
use crate::world::{self, OrientedBox, World, Zones};

/// The longest road, in the body's lengths or turning radii: 100 km for a car.
const MAX_SIZES: f64 = 2e4;
/// A row of a path is a valid start, though rounding may have put it over a limit.
const ROUNDING: f64 = 1.0 + 1e-8;

/// Where a drive may end.
#[derive(Debug, Clone)]
pub(super) enum Goal {
    /// One of the scene's goals, and its index.
    Pose(usize, Endpoint),
    Regions(Vec<GoalRegion>),
}

#[derive(Debug)]
pub(super) struct Problem {
    pub origin: Pose,
    pub vehicle: Vehicle,
    pub body: Body,
    pub limits: Limits,
    pub dynamics: Dynamics,
    pub start: Endpoint,
    /// At least one, the nearest first.
    pub goals: Vec<Goal>,
    pub via: Vec<Via>,
    pub route: Vec<Point>,
    pub cruise_speed: Option<f64>,
    pub zones: Zones,
    pub world: World,
    pub traffic: Traffic,
}

impl Problem {
    /// `top_speed` is the limit of a vehicle that states none.
    pub fn new(scene: &Scene, top_speed: f64) -> Result<Self, Error> {
        let (vehicle, shift) = (scene.vehicle, scene.start.pose.position().coords);
        let (body, dynamics) =
            (Body::of(&vehicle), Dynamics::of(&vehicle, top_speed, scene.cruise_speed.is_some()));
        let origin = Pose::at(shift.into(), 0.0);
        let local = |end: &Endpoint| Endpoint { pose: shifted(end.pose, shift), ..*end };
        check_state("start", &scene.start, &dynamics)?;
        let mut goals = Vec::new();
        if scene.goal_regions.is_empty() {
            let mut poses: Vec<_> = scene.goals().map(local).enumerate().collect();
            for (index, goal) in &poses {
                let other = index.checked_sub(1).map(|other| format!("other_goals[{other}]"));
                check_state(other.as_deref().unwrap_or("goal"), goal, &dynamics)?;
            }
            let distance = |goal: &Endpoint| goal.pose.distance(Pose::default());
            poses.sort_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1)));
            check_length("goal", distance(&poses[0].1), &body)?;
            goals.extend(poses.into_iter().map(|(index, goal)| Goal::Pose(index, goal)));
        } else {
            let regions = scene.goal_regions.iter().map(|region| region.shifted(-shift));
            goals.push(Goal::Regions(regions.collect()));
        }
        let route: Vec<_> = scene.route.iter().map(|&at| Point::from(at) - shift).collect();
        let stretches = route.windows(2).map(|pair| crate::geometry::length(pair[1] - pair[0]));
        check_length("route", stretches.sum(), &body)?;
        let via =
            scene.via.iter().map(|via| Via { x: via.x - shift.x, y: via.y - shift.y, ..*via });
        Ok(Self {
            origin,
            vehicle,
            body,
            limits: vehicle.limits(),
            dynamics,
            start: local(&scene.start),
            goals,
            via: via.collect(),
            route,
            cruise_speed: scene.cruise_speed,
            zones: Zones::new(scene, origin, body.width / 4.0),
            world: world(scene, origin)?,
            traffic: Traffic::new(scene, origin),
        })
    }

    /// Visits the still edges, and those of the bounds, that lie within `beside` of the body's
    /// sides when it is at `frame`. Each is in that frame, and cut to the x in `span`.
    #[inline]
    pub fn edges_beside(
        &self,
        frame: &Frame,
        span: [f64; 2],
        beside: f64,
        mut visit: impl FnMut([Point; 2]),
    ) {
        let [x, y] = [span, self.body.sides].map(|[low, high]| 0.5 * (low + high));
        let region = OrientedBox {
            centre: frame * Point::new(x, y),
            axis: frame * Vector::x(),
            half_size: Vector::new(span[1] - x, self.body.width / 2.0 + self.body.margin + beside),
        };
        self.world.for_each_edge_in(&region, |edge| {
            let ends = [
                frame.inverse_transform_point(&edge.ends[0]),
                frame.inverse_transform_point(&edge.ends[1]),
            ];
            if let Some(part) = clip(ends, span) {
                visit(part);
            }
        });
    }

    pub fn start_speed(&self) -> f64 {
        self.start.speed.unwrap_or(0.0)
    }

    pub fn has_traffic(&self) -> bool {
        !self.traffic.movers().is_empty()
    }
}

fn shifted(pose: Pose, by: Vector) -> Pose {
    Pose::at(pose.position() - by, pose.heading)
}

/// The exact check of still obstacles. It refuses ends that are not clear.
fn world(scene: &Scene, origin: Pose) -> Result<World, Error> {
    let world = World::new(scene, origin)?;
    for (end, at) in [(End::Start, scene.start), (End::Goal, scene.goal)] {
        let strict = Endpoint { allow_inside_margin: false, ..at };
        if at.allow_inside_margin && world::check_end(scene, world.body(), end, &strict).is_err() {
            let fault = "on a road no end may lie inside the margin, as this one does; move it, \
                         or lower `vehicle.margin`";
            return Err(Error::invalid(format!("{end}.allow_inside_margin"), fault));
        }
    }
    Ok(world)
}

fn check_state(name: &str, end: &Endpoint, dynamics: &Dynamics) -> Result<(), Error> {
    let (speed, most) = (end.speed.unwrap_or(0.0), dynamics.speed);
    if speed > most * ROUNDING {
        let fault = format!(
            "{speed} m/s is over the top speed of {most:.2}; lower it, or raise `vehicle.max_speed`"
        );
        return Err(Error::invalid(format!("{name}.speed"), fault));
    }
    let lateral = speed * speed * end.curvature.unwrap_or(0.0).abs();
    if lateral > dynamics.lateral_accel * ROUNDING {
        let fault = format!(
            "at {speed} m/s it takes {lateral:.2} m/s² sideways, over the limit of {}; lower it, \
             or raise `vehicle.max_lateral_accel`",
            dynamics.lateral_accel
        );
        return Err(Error::invalid(format!("{name}.curvature"), fault));
    }
    Ok(())
}

fn check_length(field: &str, length: f64, body: &Body) -> Result<(), Error> {
    let most = MAX_SIZES * body.size;
    if length > most {
        let fault = format!(
            "the road is {length:.0} m long, and the most for this vehicle is {most:.0} m; \
             plan it in parts"
        );
        return Err(Error::invalid(field, fault));
    }
    Ok(())
}

//! A problem on a road: the one that every planner reads, and the part that only a road has.

use std::sync::Arc;

use super::dynamics::Dynamics;
use super::polyline::{clip, total_length};
use crate::error::Error;
use crate::geometry::{Frame, Point, Pose, Vector};
use crate::objective::{Model, Penalties};
use crate::scene::{End, Endpoint, GoalRegion, Scene};
use crate::search::Problem;
use crate::vehicle::Vehicle;
use crate::world::tracks::Traffic;
use crate::world::{Body, OrientedBox, check_end};

/// The longest road, in the body's sizes: 100 km for a car.
const MAX_SIZES: f64 = 2e4;
/// The factor by which an end may exceed a limit, so that a rounded row of a path is a valid start.
const ROUNDING: f64 = 1.0 + 1e-8;
/// The default preferred clearance, in body widths. It is about what a lane leaves beside a car.
const USUAL_CLEARANCE: f64 = 0.3;
/// The penalties of a road, which is driven forward only and with no jump of the wheel.
const FORWARD_ONLY: Penalties = Penalties { reverse: f64::INFINITY, stop: f64::INFINITY };

/// A place where a path may end.
#[derive(Debug, Clone)]
pub(super) enum Goal {
    /// One of the problem's goals, with its index. Its speed and curvature may be left free.
    Pose(usize, Endpoint),
    Regions(Vec<GoalRegion>),
}

/// The part of the start's state that a path on a road continues, beyond its pose and speed.
#[derive(Debug, Clone, Copy)]
pub(super) struct StartRates {
    pub accel: f64,
    /// The curvature, unless the planner may choose it.
    pub curvature: Option<f64>,
    pub curvature_rate: Option<f64>,
}

/// A problem, with what only a road needs. Its frame has the scene's axes and lies at the start.
#[derive(Debug)]
pub(super) struct RoadProblem {
    pub problem: Problem,
    pub vehicle: Vehicle,
    pub dynamics: Dynamics,
    /// The clearance to keep where there is space for it.
    pub preferred_clearance: f64,
    pub start: StartRates,
    /// The goals in the order in which they are tried, the nearest first. There is at least one.
    pub goals: Vec<Goal>,
    pub route: Vec<Point>,
    pub cruise_speed: Option<f64>,
    pub traffic: Traffic,
}

impl RoadProblem {
    /// Takes a valid scene. `top_speed` is the limit of a vehicle that states none.
    pub fn new(scene: &Scene, model: Arc<dyn Model>, top_speed: f64) -> Result<Self, Error> {
        let (vehicle, shift) = (scene.vehicle, scene.start.pose.position().coords);
        let dynamics = Dynamics::of(&vehicle, top_speed, scene.cruise_speed.is_some());
        let route: Vec<_> = scene.route.iter().map(|&at| Point::from(at) - shift).collect();
        let (body, origin) = (model.body(), Pose::at(shift.into(), 0.0));
        check_ends(scene, &dynamics, body)?;
        check_length("route", total_length(&route), body)?;
        let indexes = Problem::index(scene, origin)?;
        check_margins(scene, body)?;
        let preferred_clearance = (model.preferred_clearance())
            .map_or(USUAL_CLEARANCE * body.width(), |asked| (asked - body.margin).max(0.0));
        let problem = Problem::as_stated(scene, indexes, model, FORWARD_ONLY, false);
        let Endpoint { accel, curvature, curvature_rate, .. } = scene.start;
        Ok(Self {
            goals: goals_in_order(scene, &problem),
            problem,
            vehicle,
            dynamics,
            preferred_clearance,
            start: StartRates { accel: accel.unwrap_or(0.0), curvature, curvature_rate },
            route,
            cruise_speed: scene.cruise_speed,
            traffic: Traffic::new(scene, origin),
        })
    }

    /// The body. The search and the optimisers keep its whole box clear.
    #[inline]
    pub fn body(&self) -> &Body {
        self.problem.world.body()
    }

    pub fn start_pose(&self) -> Pose {
        self.problem.start.at.pose
    }

    pub fn start_speed(&self) -> f64 {
        self.problem.start.at.speed
    }

    pub fn has_traffic(&self) -> bool {
        !self.traffic.movers().is_empty()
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
        let (body, x) = (self.body(), 0.5 * (span[0] + span[1]));
        let region = OrientedBox {
            centre: frame * Point::new(x, body.centre().y),
            axis: frame * Vector::x(),
            half_size: Vector::new(span[1] - x, body.width() / 2.0 + body.margin + beside),
        };
        self.problem.world.for_each_edge_in(&region, |edge| {
            let ends = [
                frame.inverse_transform_point(&edge.ends[0]),
                frame.inverse_transform_point(&edge.ends[1]),
            ];
            if let Some(part) = clip(ends, span) {
                visit(part);
            }
        });
    }
}

fn goals_in_order(scene: &Scene, problem: &Problem) -> Vec<Goal> {
    if !scene.goal_regions.is_empty() {
        let back = -problem.origin.position().coords;
        return vec![Goal::Regions(scene.goal_regions.iter().map(|it| it.shifted(back)).collect())];
    }
    let mut goals: Vec<_> = problem.goals.iter().zip(scene.goals()).collect();
    crate::order::sort_by_number(&mut goals, |(goal, _)| goal.at.pose.distance(Pose::default()));
    let goals = goals.into_iter();
    goals
        .map(|(goal, end)| Goal::Pose(goal.index, Endpoint { pose: goal.at.pose, ..*end }))
        .collect()
}

/// Refuses ends that break a limit by themselves, or that are too far apart.
fn check_ends(scene: &Scene, dynamics: &Dynamics, body: &Body) -> Result<(), Error> {
    check_state("start", &scene.start, dynamics)?;
    if !scene.goal_regions.is_empty() {
        return Ok(());
    }
    check_state("goal", &scene.goal, dynamics)?;
    for (index, goal) in scene.other_goals.iter().enumerate() {
        check_state(&format!("other_goals[{index}]"), goal, dynamics)?;
    }
    let distances = scene.goals().map(|goal| goal.pose.distance(scene.start.pose));
    check_length("goal", distances.fold(f64::INFINITY, f64::min), body)
}

/// Refuses an end that makes use of `allow_inside_margin`.
fn check_margins(scene: &Scene, body: &Body) -> Result<(), Error> {
    for (end, at) in [(End::Start, scene.start), (End::Goal, scene.goal)] {
        let strict = Endpoint { allow_inside_margin: false, ..at };
        if at.allow_inside_margin && check_end(scene, body, end, &strict).is_err() {
            let fault = "on a road no end may lie inside the margin, as this one does; move it, \
                         or lower `vehicle.margin`";
            return Err(Error::invalid(format!("{end}.allow_inside_margin"), fault));
        }
    }
    Ok(())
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

//! A scene made ready for planning, in the frame of its goal.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::curve::{Gear, Motion, Shape};
use crate::error::Error;
use crate::geometry::{Point, Pose, Vector, wrap};
use crate::scene::{End, Endpoint, Scene};
use crate::steer::{Driver, Waypoint};
use crate::vehicle::Vehicle;
use crate::world::{ClearanceGrid, World};

/// A heading this near to an axis is that axis with a rounding error.
const HEADING_NOISE: f64 = 5e-7;

#[derive(Debug, Clone)]
pub(crate) struct Problem {
    /// The goal's pose in the scene. The lattice is laid on it, which makes that end a vertex and
    /// usually lines the lattice up with the aisles.
    pub origin: Pose,
    pub vehicle: Vehicle,
    pub world: World,
    pub grid: ClearanceGrid,
    pub driver: Driver,
    pub start: Waypoint,
    /// Any of them will do.
    pub goals: Vec<Waypoint>,
}

impl Problem {
    pub fn new(
        scene: &Scene,
        driver: Driver,
        grid_spacing: Vector,
        either_way: bool,
    ) -> Result<Self, Error> {
        let origin = Self::origin_of(scene);
        let world = World::new(scene, origin)?;
        let grid = ClearanceGrid::new(&world, grid_spacing);
        let lock = scene.vehicle.max_curvature;
        let waypoint = |end: &Endpoint| Waypoint {
            pose: tidied(end.pose).relative_to(origin),
            curvature: end
                .curvature
                .map(|given| given.clamp(-lock, lock))
                .or(scene.is_road().then_some(0.0)),
            speed: end.speed.or(scene.start.speed).unwrap_or(0.0),
        };
        let goal = Waypoint { pose: Pose::default(), ..waypoint(&scene.goal) };
        let body = world.body();
        let turned = Waypoint { pose: Pose::new(body.front + body.rear, 0.0, PI), ..goal };
        let goals = if either_way { vec![goal, turned] } else { vec![goal] };
        Ok(Self {
            origin,
            vehicle: scene.vehicle,
            start: waypoint(&scene.start),
            goals,
            world,
            grid,
            driver,
        })
    }

    pub fn origin_of(scene: &Scene) -> Pose {
        tidied(scene.goal.pose)
    }

    pub fn ends(&self, end: End) -> &[Waypoint] {
        match end {
            End::Start => std::slice::from_ref(&self.start),
            End::Goal => &self.goals,
        }
    }

    pub fn turning_radius(&self) -> f64 {
        self.driver.limits().turning_radius()
    }

    /// The length by which everything about the search is measured: the turning radius, unless the
    /// body dwarfs it.
    pub fn unit(&self) -> f64 {
        self.turning_radius().max(self.world.body().length() / 2.0)
    }

    /// Whether the grid proves that the front of the body collides at a pose with this `nose`.
    #[inline]
    pub fn is_nose_blocked(&self, pose: Pose, nose: Vector) -> bool {
        let body = self.world.body();
        self.grid.blocks_core_at(pose.position() + nose * (body.front - body.core_radius()))
    }

    /// Whether the grid proves a collision. It is far quicker than the exact test on long motions.
    pub fn is_surely_blocked(&self, motion: &Motion) -> bool {
        let body = self.world.body();
        let (stride, nose) =
            (1.2 * body.core_radius(), Point::new(body.front - body.core_radius(), 0.0));
        let (mut frame, mut next) = (motion.start.frame(), stride);
        motion.shape.pieces().any(|piece| {
            let start = frame;
            frame = piece.advance_frame(&start, motion.gear, piece.length);
            while next < piece.length {
                let core = piece.advance_frame(&start, motion.gear, next) * nose;
                if self.grid.blocks_core_at(core) {
                    return true;
                }
                next += stride;
            }
            next -= piece.length;
            false
        })
    }

    /// Adds the standstills at which the wheel is turned from and to the curvatures that the ends demand.
    pub fn with_ends(&self, mut motions: Vec<Motion>) -> Vec<Motion> {
        let still = |pose, gear, curvature| Motion {
            speeds: self.driver.is_road().then_some([self.start.speed; 2]),
            ..Motion::new(pose, gear, Shape::arc(self.driver.limits(), curvature, 0.0))
        };
        let (from, to) = (self.start.curvature, self.goals[0].curvature);
        let differs = |a: f64, b: f64| (a - b).abs() > 1e-12;
        motions.retain(|motion| motion.length() > 0.0);
        if motions.is_empty() {
            motions.push(still(self.start.pose, Gear::Forward, from.or(to).unwrap_or(0.0)));
        }
        if let Some(from) = from.filter(|&from| differs(from, motions[0].shape.start_curvature())) {
            motions.insert(0, still(self.start.pose, motions[0].gear, from));
        }
        let last = &motions[motions.len() - 1];
        if let Some(to) = to.filter(|&to| differs(to, last.shape.end_curvature())) {
            motions.push(still(last.end(), last.gear, to));
        }
        motions
    }
}

fn tidied(pose: Pose) -> Pose {
    let heading = wrap(pose.heading);
    let axis = (heading / FRAC_PI_2).round();
    let axis_heading = if axis == -2.0 { PI } else { axis * FRAC_PI_2 + 0.0 };
    Pose {
        heading: if (heading - axis * FRAC_PI_2).abs() < HEADING_NOISE {
            axis_heading
        } else {
            heading
        },
        ..pose
    }
}

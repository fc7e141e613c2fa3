//! A scene made ready for planning, in a lot or on a road.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;

use super::initial_state::InitialState;
use super::required_state::{self, RequiredState};
use crate::curve::{Gear, Motion, Shape, is_stop, ramp_length};
use crate::error::Error;
use crate::geometry::{Compare, Pose, wrap};
use crate::objective::{Model, Objective, Penalties, Tuning};
use crate::scene::Scene;
use crate::steer::VehicleState;
use crate::vehicle::Limits;
use crate::world::{Exemption, Query, World, Zones};

/// The distance from an axis within which a heading is that axis with a rounding error.
const HEADING_NOISE: f64 = 5e-7;

/// A frame, and a scene's still obstacles and zones as indexed in it.
pub(crate) type IndexedScene = (Pose, Arc<World>, Arc<Zones>);

/// A scene in a frame near one of its ends, with its obstacles indexed and its costs settled.
///
/// A path's *cost* is what the user sees: metres, with the penalties for reversing, stops and
/// zones. Its *score* is what planning lowers: the cost, plus penalties for steering and for too
/// little clearance.
#[derive(Debug, Clone)]
pub(crate) struct Problem {
    /// The frame's pose in the scene. A lattice in the plane is laid on the goal's frame, which
    /// makes the goal a vertex and usually lines the lattice up with the aisles.
    pub origin: Pose,
    pub world: Arc<World>,
    pub zones: Arc<Zones>,
    pub model: Arc<dyn Model>,
    pub objective: Objective,
    pub tuning: Tuning,
    pub limits: Limits,
    /// The length by which the search is measured: the turning radius, unless the body dwarfs it.
    pub unit: f64,
    /// Whether the optimiser comes after the search. The search then turns the wheel at once, which
    /// makes a valid path with a stop there, and scores the ramp that the optimiser will put in its place.
    pub allows_curvature_jumps: bool,
    pub start: RequiredState,
    pub initial_state: InitialState,
    pub via: Vec<RequiredState>,
    /// The goals, of which any will do.
    pub goals: Vec<RequiredState>,
}

impl Problem {
    /// The problem for a search in the plane, in the frame of the goal.
    pub fn new(
        scene: &Scene,
        model: Arc<dyn Model>,
        penalties: Penalties,
        either_way: bool,
    ) -> Result<Self, Error> {
        Self::within(
            scene,
            Self::index(scene, Self::origin_of(scene))?,
            model,
            penalties,
            either_way,
        )
    }

    /// Indexes a scene in the frame of `origin`, or refuses an end that is not clear.
    pub fn index(scene: &Scene, origin: Pose) -> Result<IndexedScene, Error> {
        let world = Arc::new(World::new(scene, origin)?);
        let zones = Arc::new(Zones::new(scene, origin, world.body().disc_radius / 2.0));
        Ok((origin, world, zones))
    }

    /// The problem for a search in the plane, with obstacles and zones that are indexed already.
    pub fn within(
        scene: &Scene,
        indexes: IndexedScene,
        model: Arc<dyn Model>,
        penalties: Penalties,
        either_way: bool,
    ) -> Result<Self, Error> {
        let mut problem = Self::as_stated(scene, indexes, model, penalties, either_way);
        let Self { world, start, via, goals, .. } = &mut problem;
        required_state::find_clear_poses(scene, world, start.at.pose, via, goals)?;
        Ok(problem)
    }

    /// The problem with its via points and goals as the scene states them, whether or not they are
    /// clear. A search along a route aims at their whole tolerance, and needs no poses within it.
    pub fn as_stated(
        scene: &Scene,
        (origin, world, zones): IndexedScene,
        model: Arc<dyn Model>,
        penalties: Penalties,
        either_way: bool,
    ) -> Self {
        let (limits, tuning, body) = (model.limits(), Tuning::DEFAULT, model.body());
        let local = |pose| tidied(pose).relative_to(origin);
        let (start, via, goals) = required_state::all(scene, &world, &local, &*model, either_way);
        Self {
            origin,
            objective: Objective::new(&*model, penalties, &tuning),
            tuning,
            limits,
            unit: limits.turning_radius().max(body.length() / 2.0),
            initial_state: if model.may_stop() {
                InitialState::of(scene)
            } else {
                InitialState::default()
            },
            allows_curvature_jumps: false,
            start,
            via,
            goals,
            model,
            world,
            zones,
        }
    }

    pub fn indexes(&self) -> IndexedScene {
        (self.origin, self.world.clone(), self.zones.clone())
    }

    pub fn origin_of(scene: &Scene) -> Pose {
        tidied(scene.goal.pose)
    }

    #[inline]
    pub fn penalties(&self) -> Penalties {
        self.objective.penalties
    }

    #[inline]
    pub fn connect(&self, ends: [&VehicleState; 2], gear: Gear, max_length: f64) -> Option<Motion> {
        self.model.connect(ends, gear, max_length)
    }

    /// The cost of a motion that is driven in `gear`, which is the opposite of its own if it was
    /// made backwards in time.
    #[inline]
    pub fn motion_cost(&self, motion: &Motion, gear: Gear) -> f64 {
        let forward = self.model.cost(&motion.shape, motion.speeds) + self.zones.surcharge(motion);
        if forward > 0.0 { forward * self.penalties().per_metre(gear) } else { 0.0 }
    }

    /// A motion's score if nothing is near it.
    #[inline]
    pub fn motion_score(&self, motion: &Motion, gear: Gear) -> f64 {
        self.motion_cost(motion, gear) + self.objective.steering(&motion.shape)
    }

    /// The penalty that a motion's clearance adds to its score, or `None` on a collision.
    #[inline]
    pub fn clearance_penalty(&self, motion: &Motion, exemptions: [Exemption; 2]) -> Option<f64> {
        let query = Query {
            precision: None,
            max_clearance: self.objective.preferred_clearance(),
            exemptions,
        };
        let swept = self.world.sweep(motion, &query);
        swept.contact.is_none().then(|| self.objective.clearance_penalty(swept.clearance))
    }

    /// The score of turning the wheel at once, between arcs in one gear of these lengths. It is a
    /// stop's as far as they leave no room for a ramp.
    #[inline]
    pub fn jump_score(&self, change: f64, [before, after]: [f64; 2]) -> f64 {
        let stop = self.penalties().stop;
        if !self.allows_curvature_jumps {
            return stop;
        }
        let half = ramp_length(self.limits, change) / 2.0;
        let shortfall = (1.0 - before.lesser(after) / half).greater(0.0);
        (self.objective.curvature_change_weight * change.abs()
            + self.tuning.cramped_jump_penalty * shortfall * shortfall * stop)
            .lesser(stop)
    }

    /// The cost of a whole path.
    pub fn cost(&self, motions: &[Motion]) -> f64 {
        let stops = motions.windows(2).filter(|pair| is_stop(&pair[0], &pair[1]));
        let driving = motions.iter().map(|motion| self.motion_cost(motion, motion.gear));
        // Stops are summed and not multiplied, since their penalty may be infinite.
        driving.chain(stops.map(|_| self.penalties().stop)).sum()
    }

    /// Whether motions are all clear, given what they are exempt from at their two ends.
    pub fn are_clear(&self, motions: &[Motion], [first, last]: [Exemption; 2]) -> bool {
        let (mut driven, total) = (0.0, motions.iter().map(Motion::length).sum::<f64>());
        motions.iter().all(|motion| {
            let first = first.after(driven);
            driven += motion.length();
            let query =
                Query { exemptions: [first, last.after(total - driven)], ..Query::default() };
            self.world.sweep(motion, &query).contact.is_none()
        })
    }

    /// A motion of no length, which stands for the wheel's angle at a standstill.
    pub fn standstill(&self, pose: Pose, gear: Gear, curvature: f64) -> Motion {
        let motion = Motion::new(pose, gear, Shape::arc(self.limits, curvature, 0.0));
        self.model.at_speeds(motion, [self.start.at.speed; 2])
    }
}

/// The pose with its heading wrapped, and put on an axis if only rounding keeps it off.
fn tidied(pose: Pose) -> Pose {
    let heading = wrap(pose.heading);
    let axis = (heading / FRAC_PI_2).round();
    let on_axis = if axis == -2.0 { PI } else { axis * FRAC_PI_2 + 0.0 };
    let is_on_axis = (heading - axis * FRAC_PI_2).abs() < HEADING_NOISE;
    Pose { heading: if is_on_axis { on_axis } else { heading }, ..pose }
}

//! The places that a path must meet: its start, its via points and its goals.

use std::f64::consts::{FRAC_PI_4, FRAC_PI_8, PI};

use crate::curve::Gear;
use crate::error::Error;
use crate::geometry::{Point, Pose, Vector, length, rotation, wrap};
use crate::objective::Model;
use crate::scene::{End, Endpoint, Scene, Tolerance, Via};
use crate::steer::VehicleState;
use crate::world::{Exemption, World, check_end};

/// In body lengths: how far along the path an end inside the margin is exempt from it.
const EXEMPT_LENGTHS: f64 = 3.0;

#[derive(Debug, Clone)]
pub(crate) struct RequiredState {
    pub at: VehicleState,
    /// The gear in which it must be rolled through; `None` at a standstill.
    pub gear: Option<Gear>,
    pub tolerance: Tolerance,
    pub exemption: Exemption,
    /// Among the scene's goals.
    pub index: usize,
    /// Clear poses within the tolerance, for the search to aim at; at least one.
    pub poses: Vec<Pose>,
}

impl RequiredState {
    pub fn is_exact(&self) -> bool {
        self.tolerance == Tolerance::default()
    }

    /// The nearest pose within the tolerance.
    pub fn clamp(&self, pose: Pose) -> Pose {
        let (centre, Tolerance { position, heading }) = (self.at.pose, self.tolerance);
        let offset = pose.position() - centre.position();
        let share = if length(offset) > position { position / length(offset) } else { 1.0 };
        let turn = wrap(pose.heading - centre.heading).clamp(-heading, heading);
        Pose::at(centre.position() + offset * share, centre.heading + turn)
    }

    /// Its own pose at each heading, and those that `previous` reaches with the least steering. If
    /// none of them is clear, rings of poses around it.
    fn find_poses(&mut self, world: &World, previous: Pose) {
        let (centre, Tolerance { position, heading }) = (self.at.pose, self.tolerance);
        let turns =
            (-7..=8).map(|step| f64::from(step) * FRAC_PI_8).filter(|turn| turn.abs() < heading);
        let rims = [-heading, heading].into_iter().filter(|_| heading < PI);
        let turns = turns.chain(rims);
        let around = |offset: Vector| {
            turns
                .clone()
                .map(move |turn| Pose::at(centre.position() + offset, centre.heading + turn))
        };
        let ahead = previous.compose(Pose::new(centre.relative_to(previous).x, 0.0, 0.0));
        let easy = [previous, ahead]
            .into_iter()
            .filter(|pose| pose.distance(centre) <= position && position > 0.0);
        let rings = (0..16).map(|index| {
            rotation(f64::from(index) * FRAC_PI_4)
                * Vector::x()
                * position
                * if index < 8 { 0.5 } else { 0.999 }
        });
        let least = if self.exemption.metres > 0.0 {
            self.exemption.margin - world.body().margin
        } else {
            -2e-6
        };
        let mut poses: Vec<Pose> = Vec::new();
        let mut offer = |pose: Pose| {
            if !poses.contains(&pose) && world.gap_at(pose, 0.0).is_none_or(|gap| gap > least) {
                poses.push(pose);
            }
            poses.len()
        };
        let near = easy.map(|pose| self.clamp(pose)).chain(around(Vector::zeros()));
        if near.map(&mut offer).max() == Some(0) && position > 0.0 {
            rings.flat_map(around).for_each(|pose| _ = offer(pose));
        }
        self.poses = poses;
    }
}

/// A scene's start, via points and goals, as it states them.
pub(super) fn all(
    scene: &Scene,
    world: &World,
    local: &impl Fn(Pose) -> Pose,
    model: &dyn Model,
    either_way: bool,
) -> (RequiredState, Vec<RequiredState>, Vec<RequiredState>) {
    let (body, lock, may_stop) = (model.body(), model.limits().curvature, model.may_stop());
    let target = |end: &Endpoint, pose: Pose, index: usize| {
        let is_rolling = !may_stop || end.is_rolling();
        let curvature = end.curvature.map(|it| it.clamp(-lock, lock)).or(is_rolling.then_some(0.0));
        let speed = end.speed.or(scene.start.speed).filter(|_| !may_stop).unwrap_or(0.0);
        let lack = end.allow_inside_margin.then(|| world.gap_at(pose, 0.0)).flatten();
        // Half of the gap, and a little for the referee of a rounded file.
        let exemption =
            lack.filter(|lack| body.margin + lack > 0.0).map_or_else(Exemption::default, |lack| {
                Exemption {
                    margin: 0.51 * (body.margin + lack),
                    metres: EXEMPT_LENGTHS * body.length(),
                }
            });
        let at = VehicleState { pose, curvature, speed };
        RequiredState {
            at,
            gear: None,
            tolerance: end.tolerance,
            exemption,
            index,
            poses: vec![pose],
        }
    };
    let start = RequiredState {
        tolerance: Tolerance::default(),
        ..target(&scene.start, local(scene.start.pose), 0)
    };

    let via = scene.via.iter().enumerate().map(|(index, point)| {
        let end = endpoint_of(point);
        let mut point = target(&end, local(end.pose), index);
        point.at.curvature = Some(0.0);
        point
    });

    let mut goals = Vec::new();
    let middle = Point::from(body.extent.min.coords + body.extent.max.coords);
    for (index, end) in scene.goals().enumerate() {
        let pose = local(end.pose);
        let turned = either_way.then(|| pose.compose(Pose::at(middle, PI)));
        goals.extend([pose].into_iter().chain(turned).map(|pose| target(end, pose, index)));
    }
    (start, via.collect(), goals)
}

/// Finds clear poses for the via points and the goals. It refuses a via point that has none, and
/// drops such a goal.
pub(super) fn find_clear_poses(
    scene: &Scene,
    world: &World,
    start: Pose,
    via: &mut [RequiredState],
    goals: &mut Vec<RequiredState>,
) -> Result<(), Error> {
    let (body, mut previous) = (world.body(), start);
    for (point, end) in via.iter_mut().zip(scene.via.iter().map(endpoint_of)) {
        point.find_poses(world, previous);
        let to_scene = |pose: Pose| end.pose.compose(pose.relative_to(point.at.pose));
        let is_clear = |&pose| check_end(scene, body, End::Goal, &to_scene(pose).into()).is_ok();
        if !point.poses.iter().any(is_clear) {
            let fault = "the vehicle is blocked or out of bounds there; move the point, or widen its tolerance";
            return Err(Error::invalid(format!("via[{}]", point.index), fault));
        }
        previous = point.at.pose;
    }
    goals.retain_mut(|goal| {
        goal.find_poses(world, previous);
        !goal.poses.is_empty()
    });
    if goals.is_empty() {
        check_end(scene, body, End::Goal, &scene.goal)?;
        return Err(Error::EndOutOfBounds { end: End::Goal });
    }
    Ok(())
}

/// A via point as an endpoint. One with no heading has a tolerance of π.
fn endpoint_of(via: &Via) -> Endpoint {
    let heading = via.heading.map_or(PI, |_| via.tolerance.heading);
    let pose = Pose::new(via.x, via.y, via.heading.unwrap_or(0.0));
    Endpoint { tolerance: Tolerance { heading, ..via.tolerance }, ..pose.into() }
}

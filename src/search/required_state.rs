//! The states that a path must meet: its start, its via points and its goals.

use std::f64::consts::{FRAC_PI_4, FRAC_PI_8, PI};

use crate::curve::Gear;
use crate::error::Error;
use crate::geometry::{Pose, Vector, length, rotation, wrap};
use crate::objective::Model;
use crate::scene::{End, Endpoint, Scene, Tolerance, Via};
use crate::steer::VehicleState;
use crate::world::{EXEMPT_LENGTHS, Exemption, World, check_end};

/// A state that the path must meet, to within a tolerance.
#[derive(Debug, Clone)]
pub(crate) struct RequiredState {
    pub at: VehicleState,
    /// The gear in which it must be rolled through; `None` at a standstill.
    pub gear: Option<Gear>,
    pub tolerance: Tolerance,
    pub exemption: Exemption,
    /// Its number among the scene's goals, or among its via points.
    pub index: usize,
    /// Clear poses within the tolerance, for the search to aim at; at least one.
    pub poses: Vec<Pose>,
}

impl RequiredState {
    /// The state that an end demands, at its `pose` in the problem's frame.
    fn of(scene: &Scene, world: &World, model: &dyn Model, end: &Endpoint, pose: Pose) -> Self {
        let (body, lock, may_stop) = (model.body(), model.limits().curvature, model.may_stop());
        let is_rolling = !may_stop || end.is_rolling();
        let curvature = end.curvature.map(|it| it.clamp(-lock, lock)).or(is_rolling.then_some(0.0));
        let speed = end.speed.or(scene.start.speed).filter(|_| !may_stop).unwrap_or(0.0);
        let inside = end.allow_inside_margin.then(|| world.gap_at(pose, 0.0)).flatten();
        let distance = inside.map(|gap| body.margin + gap).filter(|&distance| distance > 0.0);
        // The path keeps half of that distance, and a little more to allow for a rounded file.
        let metres = EXEMPT_LENGTHS * body.length();
        let exemption =
            distance.map(|it| Exemption { margin: 0.51 * it, metres }).unwrap_or_default();
        let (at, tolerance) = (VehicleState { pose, curvature, speed }, end.tolerance);
        Self { at, gear: None, tolerance, exemption, index: 0, poses: vec![pose] }
    }

    pub fn has_no_tolerance(&self) -> bool {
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

    /// Finds clear poses within the tolerance: those that `previous` reaches with the least steering,
    /// and its own position at each heading. If none of them is clear, it tries rings around that.
    fn find_poses(&mut self, world: &World, previous: Pose) {
        let (centre, Tolerance { position, heading }) = (self.at.pose, self.tolerance);
        let turns = (-7..=7).map(|step| f64::from(step) * FRAC_PI_8);
        let limits =
            [-heading, heading].into_iter().filter(|&turn| turn > -PI).map(|it| it.min(PI));
        let turns = turns.filter(|turn| turn.abs() < heading).chain(limits);
        let around = |offset: Vector| {
            let point = centre.position() + offset;
            turns.clone().map(move |turn| Pose::at(point, centre.heading + turn))
        };
        let ahead = previous.compose(Pose::new(centre.relative_to(previous).x, 0.0, 0.0));
        let is_within = |pose: &Pose| pose.distance(centre) <= position && position > 0.0;
        let easy = [previous, ahead].into_iter().filter(is_within).map(|pose| self.clamp(pose));
        self.poses = self.clear_among(world, easy.chain(around(Vector::zeros())));
        if self.poses.is_empty() && position > 0.0 {
            let spoke =
                |index: i32| rotation(f64::from(index) * FRAC_PI_4) * Vector::x() * position;
            let rings = (0..16).map(|index| spoke(index) * if index < 8 { 0.5 } else { 0.999 });
            self.poses = self.clear_among(world, rings.flat_map(around));
        }
    }

    /// The distinct poses that keep the margin, or the exemption's.
    fn clear_among(&self, world: &World, poses: impl Iterator<Item = Pose>) -> Vec<Pose> {
        let Exemption { margin, metres } = self.exemption;
        let least = if metres > 0.0 { margin - world.body().margin } else { -2e-6 };
        let mut clear = Vec::new();
        for pose in poses {
            if !clear.contains(&pose) && world.gap_at(pose, 0.0).is_none_or(|gap| gap > least) {
                clear.push(pose);
            }
        }
        clear
    }
}

/// A scene's start, via points and goals, as it states them. `local` takes a pose from the
/// scene's frame to the problem's.
pub(super) fn all(
    scene: &Scene,
    world: &World,
    local: &impl Fn(Pose) -> Pose,
    model: &dyn Model,
    either_way: bool,
) -> (RequiredState, Vec<RequiredState>, Vec<RequiredState>) {
    let required = |end: &Endpoint, pose: Pose, index: usize| RequiredState {
        index,
        ..RequiredState::of(scene, world, model, end, pose)
    };
    let mut start = required(&scene.start, local(scene.start.pose), 0);
    start.tolerance = Tolerance::default();

    let via = scene.via.iter().enumerate().map(|(index, point)| {
        let end = endpoint_of(point);
        let mut point = required(&end, local(end.pose), index);
        point.at.curvature = Some(0.0);
        point
    });

    let mut goals = Vec::new();
    for (index, end) in scene.goals().enumerate() {
        let pose = local(end.pose);
        let turned = either_way.then(|| scene.turned(pose));
        goals.extend([pose].into_iter().chain(turned).map(|pose| required(end, pose, index)));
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
            return Err(Error::via_blocked(point.index));
        }
        previous = point.at.pose;
    }
    for mut goal in std::mem::take(goals) {
        // The smaller margin is half the gap of the pose that the path ends on, so it holds for the
        // goal's own pose alone. The rest of its tolerance is tried with the full margin.
        if goal.exemption.metres > 0.0 && !goal.has_no_tolerance() {
            let mut elsewhere = RequiredState { exemption: Exemption::default(), ..goal.clone() };
            elsewhere.find_poses(world, previous);
            if !elsewhere.poses.is_empty() {
                goals.push(elsewhere);
                goal.tolerance = Tolerance::default();
            }
        }
        goal.find_poses(world, previous);
        goals.extend((!goal.poses.is_empty()).then_some(goal));
    }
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

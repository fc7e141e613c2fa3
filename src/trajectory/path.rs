//! Motions end to end.

use super::leg::Leg;
use crate::curve::{Motion, is_stop};
use crate::geometry::Pose;
use crate::vehicle::Vehicle;

/// A drivable path from a scene's start to its goal.
#[derive(Debug, Clone, PartialEq)]
pub struct Path {
    /// Where the motions' frame lies in the scene. Planning near zero keeps precision far from it.
    origin: Pose,
    /// At least one. A motion of no length stands for the wheel angle demanded at an end.
    motions: Vec<Motion>,
    vehicle: Box<Vehicle>,
    /// The baselines turn the wheel at once, while rolling, and stop only to change gear.
    wheel_jumps: bool,
}

impl Path {
    pub(crate) fn new(origin: Pose, motions: Vec<Motion>, vehicle: &Vehicle) -> Self {
        Self { origin, motions, vehicle: Box::new(*vehicle), wheel_jumps: false }
    }

    /// A baseline's path, which does not stop where its curvature jumps.
    pub(crate) fn with_wheel_jumps(origin: Pose, motions: Vec<Motion>, vehicle: &Vehicle) -> Self {
        Self { origin, motions, vehicle: Box::new(*vehicle), wheel_jumps: true }
    }

    pub(crate) fn origin(&self) -> Pose {
        self.origin
    }

    pub(crate) fn motions(&self) -> &[Motion] {
        &self.motions
    }

    pub(crate) fn vehicle(&self) -> &Vehicle {
        &self.vehicle
    }

    /// Whether its times and speeds are a trajectory that the vehicle can follow. A baseline plans
    /// a path alone, on which the wheel jumps; its times serve only for playback.
    pub fn is_timed(&self) -> bool {
        !self.wheel_jumps
    }

    /// Metres driven, in either gear.
    pub fn length(&self) -> f64 {
        self.motions.iter().map(Motion::length).sum()
    }

    /// How often the gear changes.
    pub fn cusps(&self) -> usize {
        let gears = self.motions.iter().filter(|motion| motion.length() > 0.0).map(|m| m.gear);
        gears.clone().zip(gears.skip(1)).filter(|(before, after)| before != after).count()
    }

    /// How often the vehicle stands still on the way, to change gear or to turn the wheel.
    pub fn stops(&self) -> usize {
        self.runs().count().saturating_sub(1)
    }

    pub(super) fn legs(&self) -> Vec<Leg> {
        self.runs().map(|run| Leg::new(run, &self.vehicle)).collect()
    }

    /// The motions, split at the stops.
    fn runs(&self) -> impl Iterator<Item = &[Motion]> {
        self.motions.chunk_by(|before, after| {
            if self.wheel_jumps { before.gear == after.gear } else { !is_stop(before, after) }
        })
    }
}

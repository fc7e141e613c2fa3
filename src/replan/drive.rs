//! A whole drive through a scene that changes on the way: each plan until the next took over.

use super::remainder::{after, between, passes};
use super::replanned::Replanned;
use super::replanner::Replanner;
use super::stopping::stop;
use super::tracking::Place;
use crate::error::Error;
use crate::planner::{Cause, Options, Outcome, Planner};
use crate::scene::{End, Endpoint, Obstacle, Scene, Tolerance};
use crate::trajectory::{Path, TimedLeg};
use crate::vehicle::Vehicle;

#[derive(Debug)]
pub(crate) struct Drive {
    /// From the scene's start. It ends short of the goal if the last plan is only a stop.
    whole: Path,
    /// Each with the time at which it took over. The first did at 0.
    plans: Vec<(f64, Path)>,
}

/// What came of planning the rest of a drive.
pub(crate) struct Rest {
    /// Its path is the whole drive, and its cost that of the rest.
    pub outcome: Outcome,
    /// Why the scene was refused, if it was.
    pub fault: Option<Error>,
}

impl Drive {
    pub fn new(path: Path) -> Self {
        Self { plans: vec![(0.0, path.clone())], whole: path }
    }

    pub fn path(&self) -> &Path {
        &self.whole
    }

    /// Keeps the drive until `time`, and plans the rest for `scene`. With no way on, or a scene
    /// that is refused, the vehicle brakes.
    ///
    /// # Errors
    ///
    /// If a still obstacle is in the vehicle's place. The drive then stays as it was.
    pub fn replan(
        &mut self,
        planner: &Planner,
        scene: &Scene,
        options: &Options,
        time: f64,
    ) -> Result<Rest, Error> {
        let is_rolling = self.whole.at_time(time).speed > 0.0;
        let mut rest = self.plan_rest(planner, scene, options, time)?;
        // From rest there may be a way that there was not at speed.
        if rest.outcome.path.is_none()
            && is_rolling
            && rest.fault.is_none()
            && !rest.outcome.cannot_stop
            && let Ok(mut again) = self.plan_rest(planner, scene, options, self.whole.duration())
        {
            again.outcome.planning_time += rest.outcome.planning_time;
            rest = again;
        }
        rest.outcome.path = rest.outcome.path.map(|_| self.whole.clone());
        Ok(rest)
    }

    /// What `scene` still asks at `time`, with that moment as its start and its time 0.
    pub fn scene_at(&self, scene: &Scene, time: f64) -> Scene {
        let state = self.whole.at_time(time);
        let mut rest = scene.clone();
        rest.start = Endpoint {
            allow_inside_margin: scene
                .goals()
                .chain([&scene.start])
                .any(|it| it.allow_inside_margin),
            ..state.into()
        };
        if scene.is_road() {
            rest.start.direction = None;
        }
        let driven = between(self.whole.motions(), 0.0, state.s);
        rest.via.drain(..passes(&driven, self.whole.origin(), &scene.via).len());
        for obstacle in &mut rest.obstacles {
            if let Obstacle::Moving(moving) = obstacle {
                moving.track.iter_mut().for_each(|row| row.t -= time);
            }
        }
        for region in &mut rest.goal_regions {
            region.time = region.time.map(|it| (it - time).max(0.0));
        }
        rest
    }

    fn plan_rest(
        &mut self,
        planner: &Planner,
        scene: &Scene,
        options: &Options,
        time: f64,
    ) -> Result<Rest, Error> {
        let time = self.wheel_turned(time, &scene.vehicle);
        let (left, plan) = (self.scene_at(scene, time), self.plan_at(time));
        let replanned =
            Replanner::new(planner, left.clone(), options.clone()).and_then(|mut replanner| {
                // The state is the plan's own, and no measurement.
                replanner.set_tracking_tolerance(Tolerance::default())?;
                replanner.set_path(plan.clone());
                replanner.replan(left.start)
            });
        let Replanned { outcome, stop, fault, .. } = match replanned {
            Err(fault @ Error::EndBlocked { end: End::Start, obstacle, .. })
                if scene.obstacles[obstacle].as_moving().is_none() =>
            {
                return Err(fault);
            }
            Err(fault) => {
                // A via point is named by its place in the whole scene, and not among those left.
                let passed = scene.via.len() - left.via.len();
                let fault = Some(match fault {
                    Error::Invalid { blocked_via: Some(at), .. } => Error::via_blocked(passed + at),
                    other => other,
                });
                let place = Place::of(plan, &left.start, &scene.vehicle, Tolerance::default());
                let on = place.as_ref().map(|place| (plan, place));
                Replanned { fault, ..stop(Outcome::failed(Cause::TimeLimit), &left, on) }
            }
            Ok(replanned) => replanned,
        };
        if let Some(next) = outcome.path.clone().or(stop) {
            self.whole = spliced(&self.whole, time, &next, &scene.vehicle);
            self.plans.retain(|(began, _)| *began < time);
            self.plans.push((time, next));
        }
        Ok(Rest { outcome, fault })
    }

    /// The first moment from `time` on at which the wheel is not being turned at a stop. A plan
    /// from halfway through would count the rest of the turn short.
    fn wheel_turned(&self, time: f64, vehicle: &Vehicle) -> f64 {
        let is_stop_now =
            |legs: &&[TimedLeg]| (legs[0].arrival()..legs[1].departure).contains(&time);
        let stop = self.whole.legs().windows(2).find(is_stop_now);
        stop.map_or(time, |legs| {
            time.max(legs[0].arrival() + legs[0].leg.steering_time(&legs[1].leg, vehicle))
        })
    }

    fn plan_at(&self, time: f64) -> &Path {
        &self.plans[self.plans.partition_point(|(began, _)| *began <= time).saturating_sub(1)].1
    }
}

/// `first` until `time`, and then `next`, which begins in the state that `first` has there.
fn spliced(first: &Path, time: f64, next: &Path, vehicle: &Vehicle) -> Path {
    let (origin, shift) = (first.origin(), next.origin().relative_to(first.origin()));
    let mut legs: Vec<_> =
        first.legs().iter().take_while(|timed| timed.departure < time).cloned().collect();
    let later = next.legs().iter();
    let mut later = later
        .map(|it| TimedLeg::new(it.leg.placed(shift), it.profile.clone(), time + it.departure))
        .peekable();
    if let Some(last) = legs.last_mut() {
        let is_rolling = last.arrival() > time;
        // At rest, the wheel turns straight from the last leg to the next that moves, or to the goal.
        let is_needless = |standing: &TimedLeg| {
            next.legs().len() > 1 || last.leg.steering_time(&standing.leg, vehicle) < 1e-9
        };
        let joined = later.next_if(|it| is_rolling || it.leg.length == 0.0 && is_needless(it));
        if let Some(joined) = joined.filter(|_| is_rolling) {
            last.leg = last.leg.part(0.0..last.pace_when(time).distance).then(&joined.leg);
            last.profile = last.profile.spliced(time - last.departure, &joined.profile);
        }
    }
    legs.extend(later);
    let mut motions = between(first.motions(), 0.0, first.at_time(time).s);
    motions.extend(after(next, 0.0, origin));
    if motions.is_empty() {
        motions.extend_from_slice(&first.motions()[..1]);
    }
    Path::of_legs(origin, motions, vehicle, legs)
}

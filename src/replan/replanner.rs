//! The long-lived object, and its choice between the old path and a new one.

use web_time::Instant;

use super::keeping::{Driven, Keeper, Kept};
use super::remainder::{SAME, is_drivable, passes};
use super::replanned::{Change, Replanned};
use super::stopping::{hardest_stop, is_clear};
use super::surroundings::Surroundings;
use super::tracking::Place;
use crate::error::{Error, require_within};
use crate::planner::{Algorithm, Options, Outcome, Planner, Status, fingerprint};
use crate::scene::{End, Endpoint, Obstacle, Scene, Tolerance};
use crate::search::Problem;
use crate::trajectory::Path;

/// A new path replaces the old if it costs under this share of it, less half a turning radius.
/// Two plans for one scene differ by less, so the vehicle does not dither between them.
const CLEARLY: f64 = 0.85;
/// While obstacles keep going away, as they do in a sensor's view, a new path is compared with the
/// old at most once in this many calls.
const COMPARE_EVERY: u32 = 10;
/// The usual tracking tolerance: a share of the wheelbase, and radians. For a car, 8 cm and 1.7°.
const TRACKING: (f64, f64) = (0.03, 0.03);

/// Plans again and again for a vehicle that is driving. It keeps the path unless that is blocked or
/// clearly beaten, and indexes obstacles only when they change.
///
/// ```
/// use lattice_planner::{Bounds, Change, ControlSet, Obstacle, Options, Planner, Pose, Replanner, Scene, Vehicle};
///
/// let (car, bounds) = (Vehicle::default(), Bounds { min: [-10.0, -10.0], max: [70.0, 10.0] });
/// let scene = Scene::new(car, bounds, Pose::new(0.0, 0.0, 0.0), Pose::new(60.0, 0.0, 0.0));
/// let planner = Planner::new(&ControlSet::shipped("parking")?, &car)?;
/// let mut replanner = Replanner::new(&planner, scene.clone(), Options::default())?;
/// let path = replanner.replan(scene.start)?.outcome.path.unwrap();
///
/// // Four seconds on, something stands in the way.
/// replanner.set_obstacles(vec![Obstacle::Polyline(vec![[35.0, -1.0], [35.0, 1.0]])])?;
/// assert_eq!(replanner.replan(path.at_time(4.0).into())?.change, Change::Repaired);
/// # Ok::<(), lattice_planner::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Replanner {
    planner: Planner,
    scene: Scene,
    options: Options,
    tracking: Tolerance,
    surroundings: Surroundings,
    driven: Option<Driven>,
    /// Whether there may be a way now that there was not when the path was planned.
    may_be_beaten: bool,
    calls_until_comparing: u32,
}

impl Replanner {
    /// A replanner with no path yet.
    ///
    /// # Errors
    ///
    /// If the scene or an option is invalid, or does not suit the planner.
    pub fn new(planner: &Planner, scene: Scene, options: Options) -> Result<Self, Error> {
        planner.check(&scene, &options)?;
        Ok(Self {
            planner: planner.clone(),
            tracking: Tolerance {
                position: TRACKING.0 * scene.vehicle.wheelbase,
                heading: TRACKING.1,
            },
            scene,
            options,
            surroundings: Surroundings::default(),
            driven: None,
            may_be_beaten: false,
            calls_until_comparing: 0,
        })
    }

    /// The scene as it stands: with the latest start, and without the via points that are passed.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// Replaces the obstacles. The times of tracks count from the next start.
    ///
    /// # Errors
    ///
    /// If one is invalid. The old ones then stay.
    pub fn set_obstacles(&mut self, obstacles: Vec<Obstacle>) -> Result<(), Error> {
        let old = std::mem::replace(&mut self.scene.obstacles, obstacles);
        if let Err(error) = self.scene.validate() {
            self.scene.obstacles = old;
            return Err(error);
        }
        self.may_be_beaten |= self.surroundings.note(&old, &self.scene.obstacles);
        Ok(())
    }

    /// Replaces the whole scene, for other goals, via points or zones. The path stays if it suits.
    ///
    /// # Errors
    ///
    /// As [`Replanner::new`]. The old scene then stays.
    pub fn set_scene(&mut self, scene: Scene) -> Result<(), Error> {
        self.planner.check(&scene, &self.options)?;
        let is_other =
            fingerprint(&scene, &self.options) != fingerprint(&self.scene, &self.options);
        if let Some(driven) = self.driven.as_mut().filter(|_| scene.via != self.scene.via) {
            driven.passes.clear();
        }
        (self.scene, self.surroundings) = (scene, Surroundings::default());
        self.may_be_beaten |= is_other;
        Ok(())
    }

    /// Takes a path from elsewhere as the one that is being driven.
    pub fn set_path(&mut self, path: Path) {
        self.may_be_beaten = path.fingerprint() != Some(fingerprint(&self.scene, &self.options));
        self.calls_until_comparing = 0;
        let is_drivable = is_drivable(path.motions(), self.scene.vehicle.limits());
        self.driven = Some(Driven {
            path,
            is_drivable,
            is_clear: false,
            passes: Vec::new(),
            lattice_share: 0.0,
        });
    }

    /// Sets how far off the path the vehicle may be and still count as being on it.
    ///
    /// Within this, planning goes on from the path's nearest point, and the offset is left to the
    /// controller: just before a stop, making up 2 cm would take a shuffle. Beyond it, or with no
    /// tolerance, a path begins exactly on the state given. The default is 3% of the wheelbase and
    /// 0.03 rad.
    ///
    /// # Errors
    ///
    /// If a value is negative or not a number.
    pub fn set_tracking_tolerance(&mut self, tolerance: Tolerance) -> Result<(), Error> {
        require_within("tracking_tolerance.position", tolerance.position, 0.0..=1e3)?;
        require_within("tracking_tolerance.heading", tolerance.heading, 0.0..=7.0)?;
        self.tracking = tolerance;
        Ok(())
    }

    /// A path from the vehicle's present state. What a rolling state leaves out of `direction`,
    /// `curvature` and `curvature_rate` is taken from the path that it is driving.
    ///
    /// # Errors
    ///
    /// If the state is invalid or not clear. A goal that is not clear is an error only while there
    /// is no path to stop on.
    pub fn replan(&mut self, start: Endpoint) -> Result<Replanned, Error> {
        let began = Instant::now();
        let place = self.move_to(start)?;
        let mut replanned = match self.choose(place.as_ref()) {
            Err(
                Error::EndBlocked { end: End::Goal, .. } | Error::EndOutOfBounds { end: End::Goal },
            ) if place.is_some() => {
                let outcome = Outcome {
                    status: Status::NoPath,
                    proved: true,
                    enclosed: Some(End::Goal),
                    ..self.planner.pending()
                };
                Replanned { outcome, change: Change::Stop, stop: None }
            }
            other => other?,
        };
        if let Some(path) = replanned.outcome.path.clone() {
            let passes = passes(path.motions(), path.origin(), &self.scene.via).unwrap_or_default();
            let (is_drivable, lattice_share) = (path.is_timed(), replanned.outcome.lattice_share);
            self.driven = Some(Driven { path, is_drivable, is_clear: true, passes, lattice_share });
        } else {
            replanned.change = Change::Stop;
            replanned.stop = self
                .driven
                .as_ref()
                .zip(place)
                .and_then(|(it, place)| hardest_stop(&it.path, &place, &self.scene));
            if let Some(stop) = &replanned.stop {
                replanned.outcome.cannot_stop = !is_clear(stop, &self.scene);
            }
        }
        replanned.outcome.planning_time = began.elapsed();
        Ok(replanned)
    }

    /// Takes the new start, and returns its place on the path.
    fn move_to(&mut self, mut start: Endpoint) -> Result<Option<Place>, Error> {
        let (is_road, vehicle) = (self.scene.is_road(), &self.scene.vehicle);
        let place =
            self.driven.as_ref().and_then(|it| Place::of(&it.path, &start, vehicle, self.tracking));
        if let Some(place) = place.as_ref().filter(|_| start.is_rolling() && !is_road) {
            let (state, limits) = (place.state(), vehicle.limits());
            start.curvature_rate.get_or_insert(state.rate.clamp(-limits.rate, limits.rate));
            start
                .curvature
                .get_or_insert(state.curvature.clamp(-limits.curvature, limits.curvature));
            start.direction.get_or_insert(place.leg.gear);
        }
        start.direction = start.direction.filter(|_| !is_road);
        let old = std::mem::replace(&mut self.scene.start, start);
        let checked = self
            .scene
            .validate_start(&start)
            .and_then(|()| self.planner.check_fit(&self.scene, &self.options));
        checked.inspect_err(|_| self.scene.start = old)?;
        let Some((driven, mut place)) = self.driven.as_mut().zip(place) else { return Ok(None) };
        if driven.is_drivable && !is_road {
            place.take_start(&mut self.scene, &driven.path, self.tracking);
        }
        let passed = driven.passes.partition_point(|&s| s <= place.s() + SAME);
        driven.passes.drain(..passed);
        self.scene.via.drain(..passed);
        Ok(Some(place))
    }

    fn choose(&mut self, place: Option<&Place>) -> Result<Replanned, Error> {
        let new = |outcome| Replanned { outcome, change: Change::New, stop: None };
        let is_timed = matches!(self.options.algorithm, Algorithm::Prac | Algorithm::Paper);
        if self.scene.is_road() || !is_timed {
            return self.planner.plan(&self.scene, &self.options).map(new);
        }
        self.calls_until_comparing = self.calls_until_comparing.saturating_sub(1);
        let is_due = self.may_be_beaten && self.calls_until_comparing == 0;
        if let Some(kept) = place.filter(|_| !is_due).and_then(|it| self.keep_without_indexing(it))
        {
            self.surroundings.unchecked.clear();
            return Ok(kept);
        }
        let Surroundings { indexes, is_stale, .. } = std::mem::take(&mut self.surroundings);
        // Indexes leave out open ground that is far from the start for which they were made.
        let is_away = |place: &Place| {
            place.pose().distance(self.scene.start.pose) > self.scene.vehicle.wheelbase
        };
        let known = indexes.filter(|_| !is_stale && !place.is_none_or(is_away));
        if let Some(driven) = self.driven.as_mut().filter(|_| known.is_none()) {
            driven.is_clear = false;
        }
        let problem = self.planner.problem(&self.scene, &self.options, known)?;
        self.surroundings.indexes = Some(problem.indexes());

        let Self { planner, scene, options, .. } = &*self;
        let keeper = Keeper { planner, scene, options, problem: &problem, may_mend: true };
        let kept = self
            .driven
            .as_ref()
            .zip(place)
            .and_then(|(driven, place)| self.timed(keeper.keep(driven, place)?).transpose());
        let clearly_under = |cost: f64| CLEARLY * cost - problem.unit / 2.0;
        let (kept, to_beat) = match kept.transpose()? {
            Some((kept, cost_unblocked)) => {
                let to_beat = clearly_under(kept.outcome.cost.unwrap_or(0.0));
                let is_dear = cost_unblocked.is_some_and(|cost| cost < to_beat);
                if !(is_due || is_dear) || least_cost(&problem) >= to_beat {
                    return Ok(kept);
                }
                (Some(kept), to_beat)
            }
            None => (None, f64::INFINITY),
        };
        let fresh = planner.plan_problem(scene, problem, options)?;
        let kept = kept.filter(|_| fresh.cost.is_none_or(|cost| cost >= to_beat));
        self.may_be_beaten = false;
        self.calls_until_comparing = if kept.is_some() { COMPARE_EVERY } else { 0 };
        Ok(kept.unwrap_or_else(|| new(fresh)))
    }

    /// After a small change, the remainder as it is, if it is clear of the obstacles that have come.
    fn keep_without_indexing(&self, place: &Place) -> Option<Replanned> {
        let Self { planner, scene, options, surroundings, .. } = self;
        let driven = self.driven.as_ref().filter(|it| it.is_clear && surroundings.is_stale)?;
        let problem = planner.problem(scene, options, Some(surroundings.indexes.clone()?)).ok()?;
        let keeper = Keeper { planner, scene, options, problem: &problem, may_mend: false };
        let kept = keeper.keep(driven, place)?;
        let is_clear = surroundings.leave_clear(scene, problem.origin, kept.path.motions());
        Some(self.timed(is_clear.then_some(kept)?).ok()??.0)
    }

    /// The kept path among the traffic, if there is a way; and what it cost before any repair.
    fn timed(&self, kept: Kept) -> Result<Option<(Replanned, Option<f64>)>, Error> {
        let driven = self.driven.as_ref();
        let unchanged =
            driven.and_then(|it| it.path.fingerprint()).filter(|_| kept.cost_unblocked.is_none());
        let mut outcome = Outcome {
            status: Status::Found,
            path: Some(kept.path.with_fingerprint(unchanged)),
            cost: Some(kept.cost),
            goal_index: Some(kept.goal_index),
            lattice_share: driven.map_or(0.0, |it| it.lattice_share),
            ..self.planner.pending()
        };
        let mut change =
            if kept.cost_unblocked.is_some() { Change::Repaired } else { Change::Kept };
        if self.scene.moving_obstacles().next().is_some() {
            let curve = outcome.path.as_ref().map(|path| path.motions().to_vec());
            outcome = self.planner.schedule(&self.scene, &self.options, outcome)?;
            if outcome.path.as_ref().map(Path::motions) != curve.as_deref() {
                change = Change::New;
            }
        }
        Ok(outcome
            .path
            .is_some()
            .then_some((Replanned { outcome, change, stop: None }, kept.cost_unblocked)))
    }
}

/// No path costs less than the straight line to a goal.
fn least_cost(problem: &Problem) -> f64 {
    let to_goals = problem
        .goals
        .iter()
        .map(|it| it.at.pose.distance(problem.start.at.pose) - it.tolerance.position);
    to_goals.fold(f64::INFINITY, f64::min)
}

//! The long-lived object, and its choice between the old path and a new one.

use web_time::Instant;

use super::remainder::{SAME, passes};
use super::repair::PathReuse;
use super::replanned::{Change, Replanned};
use super::reuse::{Driven, Kept};
use super::stopping::stop;
use super::surroundings::Surroundings;
use super::tracking::Place;
use crate::check::is_drivable;
use crate::error::{Error, require_within};
use crate::geometry::Pose;
use crate::planner::{Cause, Options, Outcome, Planner, checked, fingerprint};
use crate::scene::{End, Endpoint, Obstacle, Scene, Tolerance};
use crate::search::Problem;
use crate::trajectory::Path;
use crate::world::tracks::Traffic;
use crate::world::{Body, check_end};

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
    /// When the present call began. All the plans of one call share the time limit.
    began: Instant,
}

impl Replanner {
    /// A replanner with no path yet.
    ///
    /// # Errors
    ///
    /// If the scene or an option is invalid, or does not suit the planner.
    pub fn new(planner: &Planner, scene: Scene, options: Options) -> Result<Self, Error> {
        planner.admit(&scene, &options)?;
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
            began: Instant::now(),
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
        self.planner.admit(&scene, &self.options)?;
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
        let is_drivable = is_drivable(&path, &self.scene.vehicle);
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
    /// 0.03 rad. The state itself must still be clear, as any start must.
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
        self.began = Instant::now();
        let (place, warnings) = self.move_to(start)?;
        let mut replanned = match self.choose(place.as_ref()) {
            Err(
                fault @ (Error::EndBlocked { end: End::Goal, .. }
                | Error::EndOutOfBounds { end: End::Goal }),
            ) if place.is_some() => {
                let warnings = vec![fault.to_string()];
                let outcome = Outcome { warnings, ..Outcome::failed(Cause::GoalEnclosed) };
                Replanned { fault: Some(fault), ..Replanned::of(outcome, Change::Stop) }
            }
            other => other?,
        };
        if let Some(path) = replanned.outcome.path.clone() {
            let passes = passes(path.motions(), path.origin(), &self.scene.via);
            let (is_drivable, lattice_share) = (path.is_timed(), replanned.outcome.lattice_share);
            self.driven = Some(Driven { path, is_drivable, is_clear: true, passes, lattice_share });
        } else {
            let on = self.driven.as_ref().map(|it| &it.path).zip(place.as_ref());
            replanned =
                Replanned { fault: replanned.fault, ..stop(replanned.outcome, &self.scene, on) };
        }
        let outcome = &mut replanned.outcome;
        outcome.warnings.splice(..0, warnings);
        outcome.setup_time = outcome.setup_time.max(self.planner.setup_time());
        outcome.planning_time = self.began.elapsed();
        Ok(replanned)
    }

    /// Takes the new start. Returns its place on the path, and the warnings about the request.
    fn move_to(&mut self, mut start: Endpoint) -> Result<(Option<Place>, Vec<String>), Error> {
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
        let admitted = self.scene.validate_start(&start);
        let admitted = admitted.and_then(|()| self.planner.admit_valid(&self.scene, &self.options));
        let warnings = admitted.inspect_err(|_| self.scene.start = old)?;
        let Some((driven, mut place)) = self.driven.as_mut().zip(place) else {
            return Ok((None, warnings));
        };
        if driven.is_drivable && !is_road {
            place.take_start(&mut self.scene, &driven.path, self.tracking);
        }
        if self.scene.start.pose != start.pose {
            // Planning goes on from the path, and would never look at where the vehicle really is.
            let taken = std::mem::replace(&mut self.scene.start, start);
            check_start(&self.scene, &start)?;
            if check_start(&self.scene, &taken).is_ok() {
                self.scene.start = taken;
            }
        }
        let passed = driven.passes.partition_point(|&s| s <= place.s() + SAME);
        driven.passes.drain(..passed);
        self.scene.via.drain(..passed);
        Ok((Some(place), warnings))
    }

    /// Keeps or repairs the driven path, unless that fails or a new one is clearly cheaper.
    fn choose(&mut self, place: Option<&Place>) -> Result<Replanned, Error> {
        let new = |outcome| Replanned::of(outcome, Change::New);
        if self.scene.is_road() || self.options.algorithm.is_baseline() {
            return self.planner.plan_admitted(&self.scene, None, &self.options).map(new);
        }
        self.calls_until_comparing = self.calls_until_comparing.saturating_sub(1);
        let is_due = self.may_be_beaten && self.calls_until_comparing == 0;
        if let Some(kept) = place.filter(|_| !is_due).and_then(|it| self.keep_without_indexing(it))
        {
            return Ok(kept);
        }
        let problem = self.indexed_problem(place)?;
        let Self { planner, scene, options, .. } = &*self;
        let reuse = PathReuse { planner, scene, options, problem: &problem };
        let kept =
            self.driven.as_ref().zip(place).and_then(|(it, place)| reuse.keep(it, place, true));
        let cost_unblocked = kept.as_ref().and_then(|it| it.cost_unblocked);
        let clearly_under = |cost: f64| CLEARLY * cost - problem.unit / 2.0;
        let kept = kept.map(|kept| self.finished(kept)).transpose()?.flatten();
        let to_beat =
            kept.as_ref().and_then(|it| it.outcome.cost).map_or(f64::INFINITY, clearly_under);
        let is_dear = cost_unblocked.is_some_and(|cost| cost < to_beat);
        let kept = match kept {
            Some(kept) if !(is_due || is_dear) || least_cost(&problem) >= to_beat => {
                return Ok(kept);
            }
            kept => kept,
        };
        let fresh = planner.plan_admitted(scene, Some(problem), &self.options_for(1))?;
        let kept = kept.filter(|_| fresh.cost.is_none_or(|cost| cost >= to_beat));
        self.may_be_beaten = false;
        self.calls_until_comparing = if kept.is_some() { COMPARE_EVERY } else { 0 };
        Ok(kept.unwrap_or_else(|| new(fresh)))
    }

    /// The options for the first of so many plans, which share the time that the call has left.
    fn options_for(&self, plans: u32) -> Options {
        let time_limit = self.options.time_limit.saturating_sub(self.began.elapsed()) / plans;
        Options { time_limit, ..self.options.clone() }
    }

    /// The scene's problem, on the last indexes if they still serve.
    fn indexed_problem(&mut self, place: Option<&Place>) -> Result<Problem, Error> {
        let Surroundings { indexes, is_stale } = std::mem::take(&mut self.surroundings);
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
        Ok(problem)
    }

    /// After a change of obstacles, the remainder as it is, if it still passes the check.
    fn keep_without_indexing(&self, place: &Place) -> Option<Replanned> {
        let Self { planner, scene, options, surroundings, .. } = self;
        let driven = self.driven.as_ref().filter(|it| it.is_clear && surroundings.is_stale)?;
        let problem = planner.problem(scene, options, Some(surroundings.indexes.clone()?)).ok()?;
        let reuse = PathReuse { planner, scene, options, problem: &problem };
        self.finished(reuse.keep(driven, place, false)?).ok()?
    }

    /// The kept path, timed among any traffic and checked. `None` if that fails.
    fn finished(&self, Kept { outcome, cost_unblocked }: Kept) -> Result<Option<Replanned>, Error> {
        let mut change = if cost_unblocked.is_some() { Change::Repaired } else { Change::Kept };
        let outcome = if self.scene.moving_obstacles().next().is_some() {
            let curve = outcome.path.as_ref().map(|path| path.motions().to_vec());
            let scheduled = self.planner.schedule(&self.scene, &self.options_for(2), outcome)?;
            if scheduled.path.as_ref().map(Path::motions) != curve.as_deref() {
                change = Change::New;
            }
            scheduled
        } else {
            checked(&self.scene, &self.options, outcome)
        };
        Ok(outcome.path.is_some().then(|| Replanned::of(outcome, change)))
    }
}

/// Refuses a start that is not clear of the bounds, and of still and moving obstacles.
fn check_start(scene: &Scene, start: &Endpoint) -> Result<(), Error> {
    check_end(scene, &Body::of(&scene.vehicle), End::Start, start)?;
    Traffic::new(scene, start.pose).check_start(Pose::default())
}

/// No path costs less than the straight line to a goal.
fn least_cost(problem: &Problem) -> f64 {
    let to_goals = problem
        .goals
        .iter()
        .map(|it| it.at.pose.distance(problem.start.at.pose) - it.tolerance.position);
    to_goals.fold(f64::INFINITY, f64::min)
}

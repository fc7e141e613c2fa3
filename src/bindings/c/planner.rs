//! Planning.

use std::ffi::c_void;
use std::ptr;
use std::time::Duration;

use super::boundary::{Failure, LatticeStatus, create, free, guard, required};
use super::path::{LatticePath, LatticeState};
use super::scene::LatticeScene;
use crate::control_set::ControlSet;
use crate::error::{Error, require_within};
use crate::planner::{Options, Outcome, Planner, Progress, Status};

/// The budget of one step, which is about a millisecond of work.
const BUDGET: u32 = 1000;

/// A control set made ready for one vehicle. Keep it; threads may share it.
pub struct LatticePlanner(Planner);

/// Settings for one plan. Start from `lattice_options_default`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LatticeOptions {
    /// The most metres between two rows of the path.
    pub step: f64,
    /// Seconds after which to give up looking for a first path.
    pub time_limit: f64,
    /// Seconds for which to go on lowering the cost once there is a path.
    pub improve: f64,
    /// The cost of a metre in reverse, in forward metres.
    pub reverse_penalty: f64,
    /// The cost of a stop, in forward metres. Below 0, it is 0.4 turning radii.
    pub stop_penalty: f64,
    /// Whether to forbid reversing.
    pub forward_only: bool,
    /// Whether to accept the goal's footprint with the nose at its other end too.
    pub either_way: bool,
    /// Null, or a function that the planning thread calls with `context` about every millisecond.
    /// Once it is true, planning ends with the best path so far. It must not throw.
    pub cancel: Option<unsafe extern "C" fn(context: *mut c_void) -> bool>,
    /// The argument for `cancel`, which nothing else reads.
    pub context: *mut c_void,
}

impl LatticeOptions {
    fn resolve(&self) -> Result<Options, Error> {
        let duration = |field, seconds| {
            require_within(field, seconds, 0.0..=1e9).map(|()| Duration::from_secs_f64(seconds))
        };
        Ok(Options {
            time_limit: duration("time_limit", self.time_limit)?,
            improve: duration("improve", self.improve)?,
            reverse_penalty: self.reverse_penalty,
            stop_penalty: if self.stop_penalty < 0.0 { None } else { Some(self.stop_penalty) },
            forward_only: self.forward_only,
            either_way: self.either_way,
            ..Options::default()
        })
    }
}

/// The command line's defaults, with rows 0.05 m apart.
#[unsafe(no_mangle)]
pub extern "C" fn lattice_options_default() -> LatticeOptions {
    let usual = Options::default();
    LatticeOptions {
        step: 0.05,
        time_limit: usual.time_limit.as_secs_f64(),
        improve: usual.improve.as_secs_f64(),
        reverse_penalty: usual.reverse_penalty,
        stop_penalty: usual.stop_penalty.unwrap_or(-1.0),
        forward_only: usual.forward_only,
        either_way: usual.either_way,
        cancel: None,
        context: ptr::null_mut(),
    }
}

/// A planner for this scene and all others of its vehicle and its kind, lot or road; or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lattice_planner_new(scene: *const LatticeScene) -> *mut LatticePlanner {
    create(|| {
        let scene = &required("scene", unsafe { scene.as_ref() })?.0;
        let control_set = ControlSet::shipped(ControlSet::default_name(scene))?;
        Planner::new(&control_set, &scene.vehicle).map(LatticePlanner)
    })
}

/// Plans. `options` may be null. With `LATTICE_STATUS_OK`, `*path` is a path for the caller to
/// free, and otherwise null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lattice_plan(
    planner: *const LatticePlanner,
    scene: *const LatticeScene,
    options: *const LatticeOptions,
    path: *mut *const LatticePath,
) -> LatticeStatus {
    guard(|| {
        required("path", (!path.is_null()).then(|| unsafe { path.write(ptr::null()) }))?;
        let scene = &required("scene", unsafe { scene.as_ref() })?.0;
        let planner = &required("planner", unsafe { planner.as_ref() })?.0;
        let options = unsafe { options.as_ref() }.copied().unwrap_or(lattice_options_default());
        let is_cancelled = || options.cancel.is_some_and(|ask| unsafe { ask(options.context) });
        let mut planning = planner.begin(scene, &options.resolve()?)?;
        while !is_cancelled() && planning.step(BUDGET) != Progress::Done {}
        let found = rows(planning.outcome(), options.step)?;
        unsafe { path.write(Box::into_raw(Box::new(found))) };
        Ok(())
    })
}

/// Frees a planner. Null does no harm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lattice_planner_free(planner: *mut LatticePlanner) {
    unsafe { free(planner) }
}

fn rows(outcome: Outcome, step: f64) -> Result<LatticePath, Failure> {
    let Some((path, cost)) = outcome.path.zip(outcome.cost) else {
        let cause = outcome.cause.map(|cause| format!(": {cause}"));
        let cause = outcome.enclosed.map(|end| format!(": the {end} is shut in")).or(cause);
        return Err(match outcome.status {
            Status::NoPath => {
                Failure(LatticeStatus::NoPath, format!("no path{}", cause.unwrap_or_default()))
            }
            _ => Failure(LatticeStatus::TimeLimit, "no path was found in the time given".into()),
        });
    };
    let rows: Box<[LatticeState]> = path.sample(step)?.into_iter().map(Into::into).collect();
    Ok(LatticePath {
        length: path.length(),
        cost,
        cusps: path.cusps(),
        stops: path.stops(),
        planning_ms: outcome.planning_time.as_secs_f64() * 1e3,
        row_count: rows.len(),
        rows: Box::into_raw(rows).cast(),
    })
}

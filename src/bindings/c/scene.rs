//! Making and changing scenes.

use std::ffi::c_char;

use super::boundary::{LatticeStatus, bytes, create, free, guard, items, required};
use super::path::LatticeState;
use crate::curve::Gear;
use crate::error::Error;
use crate::formats::{Import, OccupancyGrid};
use crate::geometry::Pose;
use crate::scene::{Bounds, Endpoint, MAX_POINTS, Obstacle, Scene, Tolerance};
use crate::vehicle::Vehicle;

/// One planning problem. Threads may share it while none changes it.
pub struct LatticeScene(pub(super) Scene);

/// A place of the rear axle's centre, and where the nose points.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LatticePose {
    /// The x coordinate, in metres.
    pub x: f64,
    /// The y coordinate, in metres.
    pub y: f64,
    /// The heading, in radians counter-clockwise from +x.
    pub heading: f64,
}

impl From<LatticePose> for Pose {
    fn from(pose: LatticePose) -> Self {
        Self::new(pose.x, pose.y, pose.heading)
    }
}

/// A map as in ROS's `nav_msgs/OccupancyGrid`.
#[repr(C)]
pub struct LatticeGrid {
    /// `height` rows of `width` cells, the row of the lowest y first: 0 free, 100 occupied, -1
    /// unknown, and in between a higher cost.
    pub cells: *const i8,
    /// The number of cells in a row.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
    /// A cell's side, in metres.
    pub resolution: f64,
    /// The outer corner of the first cell.
    pub origin: LatticePose,
    /// Whether unknown cells may be driven on.
    pub allow_unknown: bool,
}

/// A scene from the text of a scene file, or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lattice_scene_parse(json: *const c_char) -> *mut LatticeScene {
    create(|| Scene::from_json(unsafe { bytes("json", json) }?).map(LatticeScene))
}

/// A scene with no obstacles, or null.
///
/// `vehicle` is the text of a scene's `vehicle` object, of Nav2's parameters or of Autoware's
/// `vehicle_info`. `bounds` points at `x_min`, `y_min`, `x_max` and `y_max`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lattice_scene_new(
    vehicle: *const c_char,
    bounds: *const f64,
    start: LatticePose,
    goal: LatticePose,
) -> *mut LatticeScene {
    create(|| {
        let vehicle = Vehicle::from_bytes(unsafe { bytes("vehicle", vehicle) }?)?;
        let &[min, max] = required("bounds", unsafe { bounds.cast::<[[f64; 2]; 2]>().as_ref() })?;
        let scene = Scene::new(vehicle, Bounds { min, max }, Pose::from(start), Pose::from(goal));
        scene.validate().map(|()| LatticeScene(scene))
    })
}

/// A scene with the bounds, obstacles and costs of a grid, or null. `vehicle` is as for
/// `lattice_scene_new`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lattice_scene_from_grid(
    vehicle: *const c_char,
    grid: *const LatticeGrid,
    start: LatticePose,
    goal: LatticePose,
) -> *mut LatticeScene {
    create(|| {
        let grid = required("grid", unsafe { grid.as_ref() })?;
        let import = Import {
            start: Some(start.into()),
            goal: Some(goal.into()),
            vehicle: Some(Vehicle::from_bytes(unsafe { bytes("vehicle", vehicle) }?)?),
            allow_unknown: grid.allow_unknown,
            ..Import::default()
        };
        let (width, height) = (grid.width as usize, grid.height as usize);
        let count = width.saturating_mul(height);
        let cells = unsafe { items("cells", grid.cells, count, OccupancyGrid::MAX_CELLS) }?;
        let grid = OccupancyGrid::new(cells.to_vec(), width, grid.resolution, grid.origin.into())?;
        Ok(LatticeScene(import.read_grid(&grid)?.scene))
    })
}

/// Adds a solid obstacle. `xy` points at x and y of each of its corners, which are copied.
/// Like all changes to a scene, it is checked by `lattice_plan`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lattice_scene_add_polygon(
    scene: *mut LatticeScene,
    xy: *const f64,
    corner_count: usize,
) -> LatticeStatus {
    unsafe { add(scene, xy, corner_count, Obstacle::Polygon) }
}

/// Adds a wall with no thickness. The arguments are as for `lattice_scene_add_polygon`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lattice_scene_add_polyline(
    scene: *mut LatticeScene,
    xy: *const f64,
    corner_count: usize,
) -> LatticeStatus {
    unsafe { add(scene, xy, corner_count, Obstacle::Polyline) }
}

/// Starts from a state, such as a row of a path, so that the next path goes on from it with no
/// jump. Its `s` and `t` are not read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lattice_scene_set_start(
    scene: *mut LatticeScene,
    state: *const LatticeState,
) -> LatticeStatus {
    let set = |scene: &mut Scene| {
        let state = required("state", unsafe { state.as_ref() })?;
        let gear = match state.direction {
            1 => Gear::Forward,
            -1 => Gear::Reverse,
            other => return Err(Error::invalid("direction", format!("{other} is not 1 or -1"))),
        };
        scene.start = Endpoint {
            pose: Pose::new(state.x, state.y, state.heading),
            curvature: Some(state.curvature),
            curvature_rate: Some(state.curvature_rate),
            speed: Some(state.speed),
            accel: Some(state.accel),
            // A road that is one by its start alone stays one only without a direction.
            direction: (!scene.is_road()).then_some(gear),
            ..scene.start
        };
        Ok(())
    };
    unsafe { change(scene, set) }
}

/// Sets a goal that may be missed by up to so many metres and radians. 0 is exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lattice_scene_set_goal(
    scene: *mut LatticeScene,
    goal: LatticePose,
    position_tolerance: f64,
    heading_tolerance: f64,
) -> LatticeStatus {
    let tolerance = Tolerance { position: position_tolerance, heading: heading_tolerance };
    let set = |scene: &mut Scene| {
        scene.goal = Endpoint { pose: goal.into(), tolerance, ..scene.goal };
        Ok(())
    };
    unsafe { change(scene, set) }
}

/// Frees a scene. Null does no harm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lattice_scene_free(scene: *mut LatticeScene) {
    unsafe { free(scene) }
}

unsafe fn add(
    scene: *mut LatticeScene,
    xy: *const f64,
    count: usize,
    kind: fn(Vec<[f64; 2]>) -> Obstacle,
) -> LatticeStatus {
    let push = |scene: &mut Scene| {
        let corners = unsafe { items("xy", xy.cast(), count, MAX_POINTS) }?;
        scene.obstacles.push(kind(corners.to_vec()));
        Ok(())
    };
    unsafe { change(scene, push) }
}

unsafe fn change(
    scene: *mut LatticeScene,
    edit: impl FnOnce(&mut Scene) -> Result<(), Error>,
) -> LatticeStatus {
    guard(|| Ok(edit(&mut required("scene", unsafe { scene.as_mut() })?.0)?))
}

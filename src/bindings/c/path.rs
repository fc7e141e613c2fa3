//! A path as rows.

use std::ptr;

use super::boundary::free;
use crate::trajectory::Sample;

/// The vehicle at one point of a path.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LatticeState {
    /// Metres driven so far, in either gear. Two rows with the same `s` are a stop.
    pub s: f64,
    /// The x of the rear axle's centre.
    pub x: f64,
    /// The y of the rear axle's centre.
    pub y: f64,
    /// Where the nose points.
    pub heading: f64,
    /// The curvature, which is positive with the wheels turned left.
    pub curvature: f64,
    /// The change of curvature per metre driven.
    pub curvature_rate: f64,
    /// Seconds since the start.
    pub t: f64,
    /// The speed, which is never negative.
    pub speed: f64,
    /// The change of speed per second.
    pub accel: f64,
    /// The gear: 1 forward, -1 in reverse.
    pub direction: i32,
}

impl From<Sample> for LatticeState {
    fn from(sample: Sample) -> Self {
        let Sample { s, x, y, heading, curvature, curvature_rate, t, speed, accel, .. } = sample;
        let direction = sample.gear.sign() as i32;
        Self { s, x, y, heading, curvature, curvature_rate, t, speed, accel, direction }
    }
}

/// A path from a scene's start to its goal. Only `lattice_plan` makes one.
#[repr(C)]
pub struct LatticePath {
    /// The path's rows, from the start.
    pub rows: *const LatticeState,
    /// The number of rows, which is at least 1.
    pub row_count: usize,
    /// Metres driven, in either gear.
    pub length: f64,
    /// The cost: forward metres plus the penalties.
    pub cost: f64,
    /// How often the gear changes.
    pub cusps: usize,
    /// How often the vehicle stands still on the way.
    pub stops: usize,
    /// The milliseconds that planning took.
    pub planning_ms: f64,
}

impl Drop for LatticePath {
    fn drop(&mut self) {
        let rows = ptr::slice_from_raw_parts_mut(self.rows.cast_mut(), self.row_count);
        // Only `lattice_plan` makes a path, from a boxed slice, and C sees it as constant.
        drop(unsafe { Box::from_raw(rows) });
    }
}

/// Frees a path and its rows. Null does no harm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lattice_path_free(path: *const LatticePath) {
    unsafe { free(path.cast_mut()) }
}

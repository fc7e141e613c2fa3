//! The rows of the file that a path was read from.

use crate::curve::Gear;
use crate::geometry::Pose;

/// One row of a path's file, with its pose in the path's own frame.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct FileRow {
    pub s: f64,
    pub pose: Pose,
    pub gear: Gear,
    pub curvature: f64,
    /// The time and the speed, if the row has either. One that it lacks is infinite.
    pub timing: Option<[f64; 2]>,
}

/// What a file says beyond its curve. It is kept for the check, and may be malformed.
#[derive(Debug, PartialEq)]
pub(crate) struct FileRows {
    pub rows: Vec<FileRow>,
    /// Whether the file has pieces. Otherwise the path's curve is only near to the rows.
    pub has_exact_curve: bool,
}

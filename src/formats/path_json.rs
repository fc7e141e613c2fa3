//! The JSON path file.

use serde::{Deserialize, Serialize};

use super::json::{Direction, Number, Version};
use super::keys::Keyed;
use crate::curve::{Motion, Piece};
use crate::geometry::Pose;
use crate::trajectory::{Path, Sample};

#[derive(Serialize, Deserialize)]
pub(super) struct PathFile {
    version: Option<Version>,
    length: Option<Number>,
    cusps: Option<usize>,
    stops: Option<usize>,
    /// Where the frame of the pieces lies. Near it they keep their precision.
    origin: Option<Keyed<PoseFile>>,
    pieces: Option<Vec<Keyed<PieceFile>>>,
    samples: Vec<Keyed<RowFile>>,
}

#[derive(Serialize, Deserialize)]
struct PoseFile {
    x: Number,
    y: Number,
    heading: Number,
}

/// A stretch of constant d²κ/ds², with the state in which it begins.
#[derive(Serialize, Deserialize)]
struct PieceFile {
    x: Number,
    y: Number,
    heading: Number,
    direction: Direction,
    length: Number,
    curvature: Number,
    curvature_rate: Number,
    curvature_accel: Number,
}

#[derive(Serialize, Deserialize)]
struct RowFile {
    s: Number,
    x: Number,
    y: Number,
    heading: Number,
    curvature: Number,
    direction: Direction,
    #[serde(skip_serializing_if = "Option::is_none")]
    t: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    speed: Option<Number>,
    curvature_rate: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    accel: Option<Number>,
}

/// Adding zero turns −0 into 0.
fn number(value: f64) -> Number {
    Number(value + 0.0)
}

impl PathFile {
    pub fn of(path: &Path, samples: &[Sample]) -> Self {
        let Pose { x, y, heading } = path.origin();
        let timing = |value: f64| path.is_timed().then_some(number(value));
        let row = |row: &Sample| RowFile {
            s: number(row.s),
            x: number(row.x),
            y: number(row.y),
            heading: number(row.heading),
            curvature: number(row.curvature),
            direction: Direction(row.gear),
            t: timing(row.t),
            speed: timing(row.speed),
            curvature_rate: Some(number(row.curvature_rate)),
            accel: timing(row.accel),
        };
        Self {
            version: Some(Version(1.0)),
            length: Some(number(path.length())),
            cusps: Some(path.cusps()),
            stops: Some(path.stops()),
            origin: Some(Keyed(PoseFile { x: number(x), y: number(y), heading: number(heading) })),
            pieces: Some(path.motions().iter().flat_map(pieces_of).map(Keyed).collect()),
            samples: samples.iter().map(row).map(Keyed).collect(),
        }
    }
}

/// A motion of no length keeps one piece, for its wheel angle.
fn pieces_of(motion: &Motion) -> impl Iterator<Item = PieceFile> {
    let standing = (motion.start, Piece::arc(motion.shape.start_curvature(), 0.0));
    let pieces = motion.placed_pieces().chain((motion.length() == 0.0).then_some(standing));
    pieces.map(|(start, piece)| PieceFile {
        x: number(start.x),
        y: number(start.y),
        heading: number(start.heading),
        direction: Direction(motion.gear),
        length: number(piece.length),
        curvature: number(piece.curvature),
        curvature_rate: number(piece.rate),
        curvature_accel: number(piece.accel),
    })
}

//! The JSON path file.

use std::fmt::Arguments;

use serde::{Deserialize, Serialize};

use super::json::{self, Direction, Number, Whole};
use super::keys::Keyed;
use super::path_curve::{self, PlacedPiece};
use super::{FileKind, text};
use crate::curve::{Motion, Piece};
use crate::error::{Error, require_within};
use crate::geometry::Pose;
use crate::trajectory::{FileRow, FileRows, Path, Sample};
use crate::vehicle::Vehicle;

/// The most that a path which is read may measure, in turning radii, and turn, in radians. They
/// bound the work of following it.
const MAX_EXTENT: f64 = 1e5;
/// The most radians that a spiral may turn. The work of following it grows with their square.
const MAX_SPIRAL_TURN: f64 = 300.0;

#[derive(Serialize, Deserialize)]
pub(super) struct PathFile {
    version: Option<Whole>,
    length: Option<Number>,
    cusps: Option<Whole>,
    stops: Option<Whole>,
    /// The fingerprint of the request that the path was planned for, in hexadecimal.
    #[serde(skip_serializing_if = "Option::is_none")]
    fingerprint: Option<String>,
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

impl PieceFile {
    fn checked(&self, index: usize) -> Result<PlacedPiece, Error> {
        let field = format_args!("pieces[{index}]");
        let length = within(field, "length", self.length, 1e9)?;
        require_within(&format!("{field}.length"), length, 0.0..=1e9)?;
        let piece = Piece {
            length,
            curvature: within(field, "curvature", self.curvature, 1e3)?,
            rate: within(field, "curvature_rate", self.curvature_rate, 1e12)?,
            accel: within(field, "curvature_accel", self.curvature_accel, 1e24)?,
        };
        let change = length * (piece.rate.abs() + length * piece.accel.abs() / 2.0);
        if change > 0.0 && length * (piece.curvature.abs() + change) > MAX_SPIRAL_TURN {
            let fault = "it winds too tightly for a path; check its units";
            return Err(Error::invalid(field.to_string(), fault));
        }
        let start = pose(field, [self.x, self.y, self.heading])?;
        Ok(PlacedPiece { start, gear: self.direction.0, piece })
    }
}

impl RowFile {
    fn check(&self, index: usize) -> Result<(), Error> {
        let field = format_args!("samples[{index}]");
        within(field, "s", self.s, 1e9)?;
        pose(field, [self.x, self.y, self.heading])?;
        within(field, "curvature", self.curvature, 1e3).map(drop)
    }

    fn row(&self, origin: Pose) -> FileRow {
        FileRow {
            s: self.s.0,
            pose: Pose::new(self.x.0, self.y.0, self.heading.0).relative_to(origin),
            gear: self.direction.0,
            curvature: self.curvature.0,
            timing: self
                .t
                .or(self.speed)
                .map(|_| [self.t, self.speed].map(|it| it.map_or(f64::INFINITY, |it| it.0))),
        }
    }
}

fn pose(field: Arguments<'_>, [x, y, heading]: [Number; 3]) -> Result<Pose, Error> {
    Ok(Pose::new(
        within(field, "x", x, 1e11)?,
        within(field, "y", y, 1e11)?,
        within(field, "heading", heading, 1e9)?,
    ))
}

/// Refuses a value beyond ±`most`. Only then is the field's name built, as a file has many.
fn within(field: Arguments<'_>, key: &str, Number(value): Number, most: f64) -> Result<f64, Error> {
    if value.is_nan() || value.abs() > most {
        require_within(&format!("{field}.{key}"), value, -most..=most)?;
    }
    Ok(value)
}

/// A number to write. Adding zero turns −0 into 0.
fn number(value: f64) -> Number {
    Number(value + 0.0)
}

impl PathFile {
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<Whole>,
            samples: Option<serde::de::IgnoredAny>,
        }
        let text = text::decode(bytes)?;
        let not_a_path = |what: &str| {
            Error::invalid("file", format!("this is {what}; give a path that was written as .json"))
        };
        let explain = |error| match serde_json::from_str::<Versioned>(&text) {
            Ok(Versioned { samples: None, .. }) => not_a_path("JSON with no `samples`"),
            Ok(Versioned { version, .. }) => {
                json::require_version(version, 1).err().unwrap_or(error)
            }
            Err(_) if text.starts_with("s,x,y,") => {
                not_a_path("a CSV path, which lacks the exact curve")
            }
            Err(_) if FileKind::of("", bytes) == FileKind::Map => not_a_path("a map"),
            Err(_) => error,
        };
        let file = json::read::<Self>("path", &text).map_err(explain)?;
        json::require_version(file.version, 1)?;
        Ok(file)
    }

    pub fn path(&self, vehicle: &Vehicle) -> Result<Path, Error> {
        let limits = vehicle.limits();
        let exact = self.origin.as_ref().zip(self.pieces.as_ref());
        let origin = match exact {
            Some((Keyed(PoseFile { x, y, heading }), _)) => {
                pose(format_args!("origin"), [*x, *y, *heading])?
            }
            None => self.origin_of_rows()?,
        };
        let rows: Vec<_> = self.samples.iter().map(|row| row.0.row(origin)).collect();
        let motions = if let Some((_, pieces)) = exact {
            let pieces = pieces.iter().enumerate().map(|(index, piece)| piece.0.checked(index));
            path_curve::from_pieces(&pieces.collect::<Result<Vec<_>, _>>()?, limits)
        } else {
            path_curve::from_rows(&rows, limits)
        };
        if motions.is_empty() {
            return Err(Error::invalid("path", "it has no rows or no pieces; give a whole path"));
        }
        let extent = |it: &Motion| it.length() * it.shape.peak_curvature().max(limits.curvature);
        if !(0.0..=MAX_EXTENT).contains(&motions.iter().map(extent).sum::<f64>()) {
            let fault = "it is too long or too tightly wound for this vehicle; check its units";
            return Err(Error::invalid("path", fault));
        }
        let fingerprint = self.fingerprint.as_ref().and_then(|it| u64::from_str_radix(it, 16).ok());
        let rows = FileRows { rows, has_exact_curve: exact.is_some() };
        Ok(Path::of_file(origin, motions, vehicle, rows).with_fingerprint(fingerprint))
    }

    /// The last row's pose. It refuses rows that no curve can be made from.
    fn origin_of_rows(&self) -> Result<Pose, Error> {
        self.samples.iter().enumerate().try_for_each(|(index, row)| row.0.check(index))?;
        if let Some(at) = self.samples.windows(2).position(|pair| pair[1].0.s.0 < pair[0].0.s.0) {
            let field = format!("samples[{}].s", at + 1);
            return Err(Error::invalid(field, "it falls; keep the rows in the order driven"));
        }
        Ok(self.samples.last().map_or_else(Pose::default, |row| row.0.row(Pose::default()).pose))
    }

    pub fn of(path: &Path, samples: &[Sample]) -> Self {
        let Pose { x, y, heading } = path.origin();
        let timing = |value: f64| path.is_timed().then_some(number(value));
        let whole = |count: usize| Some(Whole(Number(count as f64)));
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
            version: whole(1),
            length: Some(number(path.length())),
            cusps: whole(path.cusps()),
            stops: whole(path.stops()),
            fingerprint: path.fingerprint().map(|it| format!("{it:016x}")),
            origin: Some(Keyed(PoseFile { x: number(x), y: number(y), heading: number(heading) })),
            pieces: Some(path.motions().iter().flat_map(pieces_of).map(Keyed).collect()),
            samples: samples.iter().map(row).map(Keyed).collect(),
        }
    }
}

/// A motion's pieces. One of no length keeps a piece, for its wheel angle.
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

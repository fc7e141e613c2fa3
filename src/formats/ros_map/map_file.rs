//! A map's YAML, which gives its image a place and a meaning. The rules are `map_server`'s.

use serde::Deserialize;
use yaml_serde::Mapping;

use super::image::Image;
use crate::error::{Error, require_within};
use crate::formats::yaml::{self, Number, Scalar};
use crate::formats::{keys, text};
use crate::geometry::Pose;

pub(super) const UNKNOWN: i8 = -1;
pub(super) const OCCUPIED: i8 = 100;
/// What `map_saver` writes for an unknown cell.
const UNKNOWN_GREY: u8 = 205;
const KEYS: [&str; 7] =
    ["image", "resolution", "origin", "negate", "mode", "occupied_thresh", "free_thresh"];

#[derive(Deserialize)]
struct Fields {
    image: Option<Scalar>,
    resolution: Option<Number>,
    origin: Option<Vec<Number>>,
    negate: Option<Scalar>,
    mode: Option<Scalar>,
    occupied_thresh: Option<Number>,
    free_thresh: Option<Number>,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// A shade between the thresholds is unknown.
    Trinary,
    /// A shade between the thresholds is partly occupied.
    Scale,
    /// A pixel's value is its occupancy in percent.
    Raw,
}

pub(super) struct MapFile {
    pub image: String,
    pub resolution: f64,
    /// The pose of the image's lower left corner.
    pub origin: Pose,
    negate: bool,
    mode: Mode,
    occupied_thresh: f64,
    free_thresh: f64,
}

impl MapFile {
    pub fn parse(text: &str, warnings: &mut Vec<String>) -> Result<Self, Error> {
        let all = yaml::parse_shared("map", text, |key| keys::recognise(key, &KEYS).is_some())?;
        let fields: Fields = yaml::read("map", known_keys(all, warnings)?)?;
        let missing =
            |key, what| Error::invalid(key, format!("missing; a ROS map gives {what} here"));
        let image = fields.image.filter(|name| !name.0.is_empty());
        let image = image.ok_or_else(|| missing("image", "the name of its image's file"))?.0;
        let resolution =
            fields.resolution.ok_or_else(|| missing("resolution", "a pixel's side"))?;
        let origin = fields.origin.ok_or_else(|| missing("origin", "[x, y, yaw]"))?;
        let [Number(x), Number(y), Number(yaw)] = origin[..] else {
            let fault = format!(
                "it has {} values; give [x, y, yaw], with decimal points and not commas",
                origin.len()
            );
            return Err(Error::invalid("origin", fault));
        };
        let occupied_thresh = threshold("occupied_thresh", fields.occupied_thresh, 0.65)?;
        let free_thresh = threshold("free_thresh", fields.free_thresh, 0.196)?;
        if free_thresh > occupied_thresh {
            let fault = format!("{free_thresh} is above occupied_thresh; are the two swapped?");
            return Err(Error::invalid("free_thresh", fault));
        }
        let truths = ["0", "1", "false", "true", "no", "yes", "off", "on"];
        let negate = choice("negate", fields.negate, &truths)? % 2 == 1;
        let mode = choice("mode", fields.mode, &["trinary", "scale", "raw"])?;
        let mode = [Mode::Trinary, Mode::Scale, Mode::Raw][mode];
        let (resolution, origin) = (resolution.0, Pose::new(x, y, yaw));
        Ok(Self { image, resolution, origin, negate, mode, occupied_thresh, free_thresh })
    }

    /// The occupancy of each pixel, row by row from the bottom.
    pub fn cells(&self, image: &Image, warnings: &mut Vec<String>) -> Vec<i8> {
        warnings.extend(self.unknown_grey_warning(image));
        let by_grey: [i8; 256] = std::array::from_fn(|grey| self.occupancy(grey as u8));
        let mut cells = Vec::with_capacity(image.greys.len());
        for row in image.greys.chunks(image.width).rev() {
            cells.extend(row.iter().map(|&grey| by_grey[usize::from(grey)]));
        }
        if self.mode != Mode::Raw {
            let opaque = image.opaque.chunks(image.width).rev().flatten();
            cells.iter_mut().zip(opaque).filter(|pair| !pair.1).for_each(|pair| *pair.0 = UNKNOWN);
        }
        cells
    }

    /// A shade's occupancy, in `map_server`'s single precision so that thresholds fall alike.
    fn occupancy(&self, grey: u8) -> i8 {
        let shade = f32::from(grey) / 255.0;
        let darkness = if self.negate { shade } else { 1.0 - shade };
        let (free, span) = (self.free_thresh as f32, self.occupied_thresh - self.free_thresh);
        match self.mode {
            Mode::Raw => i8::try_from(grey).ok().filter(|&it| it <= OCCUPIED).unwrap_or(UNKNOWN),
            _ if darkness <= free => 0,
            _ if darkness >= self.occupied_thresh as f32 => OCCUPIED,
            Mode::Trinary => UNKNOWN,
            Mode::Scale => ((darkness - free) / span as f32 * 100.0).round() as i8,
        }
    }

    fn unknown_grey_warning(&self, image: &Image) -> Option<String> {
        let misread = self.mode == Mode::Trinary
            && !self.negate
            && self.occupancy(UNKNOWN_GREY) == 0
            && image.greys.contains(&UNKNOWN_GREY);
        misread.then(|| {
            format!(
                "free_thresh: at {}, the grey that usually marks unknown cells, {UNKNOWN_GREY}, \
                 reads as free; lower it to 0.196 to keep out of them",
                self.free_thresh
            )
        })
    }
}

/// The entries of [`KEYS`], however they were spelt. Other tools keep keys of their own here, so
/// one is an error only where it seems to stand for a key that `map_server` would miss.
fn known_keys(all: Mapping, warnings: &mut Vec<String>) -> Result<Mapping, Error> {
    let (mut known, mut others) = (Mapping::new(), Vec::new());
    for (key, value) in all {
        let key = Scalar::try_from(key).map(|key| key.0).unwrap_or_default();
        match keys::recognise(&key, &KEYS) {
            Some(name) if known.insert(name.into(), value).is_some() => {
                return Err(Error::invalid(name, "it is given twice; keep one"));
            }
            Some(_) => {}
            None => others.push(key),
        }
    }
    let mut shown = Vec::new();
    for key in &others {
        shown.push(match keys::suggest(key, &KEYS).filter(|&name| !known.contains_key(name)) {
            Some("mode") => format!("{} (did you mean `mode`?)", text::quoted(key)),
            Some(_) => return Err(Error::invalid("map", keys::unknown(key, &KEYS))),
            None => text::quoted(key),
        });
    }
    if !shown.is_empty() {
        shown.truncate(10);
        warnings.push(format!("map: unknown keys are ignored: {}", shown.join(", ")));
    }
    Ok(known)
}

fn threshold(key: &str, given: Option<Number>, usual: f64) -> Result<f64, Error> {
    let value = given.map_or(usual, |number| number.0);
    require_within(key, value, 0.0..=1.0).map(|()| value)
}

/// The index of the value among `words`, or 0 if it is left out.
fn choice(key: &str, given: Option<Scalar>, words: &[&str]) -> Result<usize, Error> {
    let Some(Scalar(value)) = given else { return Ok(0) };
    let word = text::number(&value).map_or(value.trim().to_lowercase(), |n| n.to_string());
    words.iter().position(|&known| known == word).ok_or_else(|| {
        Error::invalid(key, format!("{} is not one of {}", text::quoted(&value), words.join(", ")))
    })
}

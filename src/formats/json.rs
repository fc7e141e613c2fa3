//! JSON as people write it, which is JSON5: with comments and trailing commas.
//!
//! Every value is read straight into its type and none is skipped, so no input nests deeper than
//! the types do.

use std::fmt;

use json5::ErrorCode;
use serde::de::{self, Deserializer, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use super::keys::Keyed;
use super::text;
use crate::curve::Gear;
use crate::error::Error;

/// The newest version of the scene file, and so of a vehicle file.
pub(super) const SCENE_VERSION: u8 = 2;

/// Reads the object that is the whole of `text`; `root` names it in messages.
pub(crate) fn read<T: de::DeserializeOwned>(root: &str, text: &str) -> Result<T, Error> {
    // A browser would rather read a little slower than download the reader twice.
    let read = if cfg!(target_arch = "wasm32") {
        json5::from_str(text).map(|Tracked(keyed)| keyed)
    } else {
        json5::from_str(text)
    };
    let error = match read {
        Ok(Keyed(value)) => return Ok(value),
        Err(error) => error,
    };
    // Keeping track of the field slows reading, so only a faulty file pays for it.
    let mut parser = json5::Deserializer::from_str(text);
    let field = match serde_path_to_error::deserialize::<_, Keyed<T>>(&mut parser) {
        Err(located) if located.path().iter().len() > 0 => located.path().to_string(),
        _ => root.to_owned(),
    };
    Err(Error::invalid(field.trim_end_matches(".?"), describe(&error, text)))
}

/// A value that is read by the same code that finds a faulty field.
struct Tracked<T>(T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Tracked<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let read = serde_path_to_error::deserialize(deserializer);
        read.map(Self).map_err(serde_path_to_error::Error::into_inner)
    }
}

fn describe(error: &json5::Error, text: &str) -> String {
    let whole = error.to_string();
    let Some(position) = error.position() else { return whole };
    let fault = whole.strip_suffix(&format!(" at {position}")).unwrap_or(&whole);
    let line = text.lines().nth(position.line).unwrap_or_default();
    let rest: String = line.chars().skip(position.column).take(41).collect();
    let fault = match error.code() {
        // Serde quotes a misplaced string in full, however long.
        None => fault.chars().take(400).collect(),
        Some(_) if fault.starts_with("EOF") => {
            "the file ends too early; it is cut short, or a bracket or quote is left open".into()
        }
        Some(ErrorCode::TrailingCharacters) => {
            format!("{} follows the closing brace; keep one object to a file", text::quoted(&rest))
        }
        Some(_) => format!("not JSON: {fault} at {}{}", text::quoted(&rest), hint(&rest)),
    };
    // The parser knows only where the key's object begins.
    if fault.starts_with("unknown key") { fault } else { format!("{fault} ({position})") }
}

fn hint(rest: &str) -> &'static str {
    match rest.chars().next() {
        Some('“' | '”' | '„' | '‘' | '’') => "; use straight quotes",
        Some('#') => "; begin a comment with //",
        Some('0'..='9') => "; write numbers with a decimal point, and commas between them",
        _ => "",
    }
}

/// A number, also one that was saved in quotes.
#[derive(Clone, Copy, Serialize)]
#[serde(transparent)]
pub(super) struct Number(pub f64);

impl From<Number> for f64 {
    fn from(number: Number) -> Self {
        number.0
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(0.0))
    }
}

impl Visitor<'_> for Number {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a number")
    }

    fn visit_f64<E>(self, value: f64) -> Result<Self, E> {
        Ok(Self(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Self, E> {
        Ok(Self(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Self, E> {
        Ok(Self(value as f64))
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Self, E> {
        value.trim().parse().map(Self).map_err(|_| {
            let value = text::quoted(value);
            E::custom(format!("{value} is not a number; write it with a decimal point and no unit"))
        })
    }

    fn visit_unit<E: de::Error>(self) -> Result<Self, E> {
        Err(E::custom("null is not a number"))
    }
}

/// An array of exactly `N` numbers: a point, bounds, or a row of a track if it is `TIMED`.
pub(super) struct Numbers<const N: usize, const TIMED: bool = false>(pub [f64; N]);

pub(super) type TrackRow = Numbers<4, true>;

impl<const N: usize, const TIMED: bool> Serialize for Numbers<N, TIMED> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0[..].serialize(serializer)
    }
}

impl<'de, const N: usize, const TIMED: bool> Deserialize<'de> for Numbers<N, TIMED> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self([0.0; N]))
    }
}

impl<'de, const N: usize, const TIMED: bool> Visitor<'de> for Numbers<N, TIMED> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match (N, TIMED) {
            (2, _) => "[x, y]",
            (_, true) => "[t, x, y, heading]",
            _ => "[x_min, y_min, x_max, y_max]",
        })
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        let mut count = 0;
        while let Some(Number(value)) = items.next_element()? {
            if let Some(slot) = self.0.get_mut(count) {
                *slot = value;
            }
            count += 1;
        }
        if count == N {
            return Ok(self);
        }
        let expected: &dyn de::Expected = &self;
        let hint = if count > N { ", with decimal points and not commas" } else { "" };
        Err(de::Error::custom(format!("it has {count} numbers; give {expected}{hint}")))
    }
}

/// A list of `[x, y]`.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Points(pub Vec<Numbers<2>>);

impl From<Points> for Vec<[f64; 2]> {
    fn from(points: Points) -> Self {
        points.0.into_iter().map(|point| point.0).collect()
    }
}

impl From<&[[f64; 2]]> for Points {
    fn from(points: &[[f64; 2]]) -> Self {
        Self(points.iter().copied().map(Numbers).collect())
    }
}

/// A gear as 1 or −1.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "Number", into = "i8")]
pub(super) struct Direction(pub Gear);

impl TryFrom<Number> for Direction {
    type Error = String;

    fn try_from(Number(sign): Number) -> Result<Self, String> {
        let gear = [Gear::Forward, Gear::Reverse].into_iter().find(|gear| gear.sign() == sign);
        gear.map(Self)
            .ok_or_else(|| format!("{sign} is no gear; give 1 for forward, -1 for reverse"))
    }
}

impl From<Direction> for i8 {
    fn from(direction: Direction) -> Self {
        direction.0.sign() as Self
    }
}

/// A version or a count. It is read as any number, so that a wrong version gets its own message.
#[derive(Clone, Copy, Deserialize)]
#[serde(transparent)]
pub(super) struct Whole(pub Number);

impl Serialize for Whole {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u64(f64::from(self.0) as u64)
    }
}

/// The number after the first `version` key of a text that cannot be read as a whole.
pub(super) fn claimed_version(text: &str) -> Option<Whole> {
    text.match_indices("version").find_map(|(at, key)| {
        let is_key = !text[..at].ends_with(|it: char| it.is_alphanumeric() || it == '_');
        let value = text[at + key.len()..].trim_start_matches(['"', '\'']).trim_start();
        let value = value.strip_prefix(':').filter(|_| is_key)?.split([',', '}', '\n']).next()?;
        value.trim().trim_matches('"').parse().ok().map(Number).map(Whole)
    })
}

/// Refuses any format version but 1 to `newest`. A file that gives none is accepted.
pub(super) fn require_version(version: Option<Whole>, newest: u8) -> Result<(), Error> {
    let Some(Whole(Number(version))) = version else { return Ok(()) };
    if (1..=newest).any(|known| f64::from(known) == version) {
        return Ok(());
    }
    let fault = if version > f64::from(newest) {
        format!(
            "{version} is newer than this program, which reads {newest}; update lattice-planner"
        )
    } else {
        format!("there is no version {version}; write {newest}")
    };
    Err(Error::invalid("version", fault))
}

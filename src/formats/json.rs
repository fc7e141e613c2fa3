//! JSON as people write it, which is JSON5: with comments and trailing commas.
//!
//! Every value is read straight into its type and none is skipped, so no input nests deeper than
//! the types do.

use std::fmt;

use json5::ErrorCode;
use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};
use serde_json::Value;

use super::keys::Keyed;
use super::text;
use crate::error::Error;

/// Reads the object that is the whole of `text`; `root` names it in messages.
pub(crate) fn read<T: de::DeserializeOwned>(root: &str, text: &str) -> Result<T, Error> {
    let error = match json5::from_str(text) {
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
#[derive(Clone, Copy)]
pub(super) struct Number(pub f64);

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

/// An array of exactly `N` numbers: a point, or bounds.
pub(super) struct Numbers<const N: usize>(pub [f64; N]);

impl<'de, const N: usize> Deserialize<'de> for Numbers<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self([0.0; N]))
    }
}

impl<'de, const N: usize> Visitor<'de> for Numbers<N> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if N == 2 { "[x, y]" } else { "[x_min, y_min, x_max, y_max]" })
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

/// Refuses any format version but 1. A file that gives none is version 1.
pub(super) fn require_version(version: Option<Number>) -> Result<(), Error> {
    let fault = match version {
        None | Some(Number(1.0)) => return Ok(()),
        Some(Number(version)) if version > 1.0 => {
            format!("{version} is newer than this program, which reads 1; update lattice-planner")
        }
        Some(Number(version)) => format!("there is no version {version}; write 1"),
    };
    Err(Error::invalid("version", fault))
}

/// Writes an object on one line, with the numbers that are present.
pub(super) fn object(fields: &[(&str, Option<f64>)]) -> String {
    let present = fields.iter().filter_map(|&(key, value)| Some((key, Value::from(value?))));
    let members: Vec<_> = present.map(|(key, value)| format!("\"{key}\": {value}")).collect();
    format!("{{{}}}", members.join(", "))
}

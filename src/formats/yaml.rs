//! YAML as ROS and its users write it.

use std::fmt;

use serde::de::{self, DeserializeOwned, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer as _};
use yaml_serde::{Deserializer, Mapping, Value};

use super::text;
use crate::error::Error;

const MAX_BYTES: usize = 1 << 20;
/// The deepest nesting of brackets. The parser's time grows with its square.
const MAX_DEPTH: usize = 32;

/// The mapping that is the first document of `yaml`, with aliases and merges expanded. `root` names
/// it in messages.
pub(super) fn parse(root: &str, yaml: &str) -> Result<Mapping, Error> {
    match value(yaml) {
        Ok(Value::Mapping(mapping)) => Ok(mapping),
        Ok(Value::Null) => Ok(Mapping::new()),
        Ok(_) => Err(Error::invalid(root, "write one `key: value` to a line, with the space")),
        Err(fault) => Err(Error::invalid(root, fault)),
    }
}

/// Parses a file in which other programs keep keys too. The values of those that are not
/// `is_own` are passed over unread, and such a key may repeat.
pub(super) fn parse_shared(
    root: &str,
    yaml: &str,
    is_own: fn(&str) -> bool,
) -> Result<Mapping, Error> {
    parse(root, yaml).or_else(|error| {
        let own = cleaned(yaml).ok().and_then(|yaml| {
            Deserializer::from_str(&yaml).next()?.deserialize_map(OwnKeys(is_own)).ok()
        });
        own.ok_or(error)
    })
}

struct OwnKeys(fn(&str) -> bool);

impl<'de> Visitor<'de> for OwnKeys {
    type Value = Mapping;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a mapping")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Mapping, A::Error> {
        let mut mapping = Mapping::new();
        while let Some(key) = entries.next_key::<String>()? {
            if !self.0(&key) {
                entries.next_value::<IgnoredAny>()?;
                mapping.insert(key.into(), Value::Null);
            } else if mapping.insert(key.into(), entries.next_value()?).is_some() {
                return Err(de::Error::custom("a key is given twice"));
            }
        }
        Ok(mapping)
    }
}

/// The text as the parser needs it, unless it is too large or deep to parse in good time.
fn cleaned(yaml: &str) -> Result<String, String> {
    if yaml.len() > MAX_BYTES {
        return Err(format!("its YAML is over the limit of {} MB", MAX_BYTES >> 20));
    }
    let mut depths = yaml.bytes().scan(0_usize, |depth, byte| {
        *depth += usize::from(matches!(byte, b'[' | b'{'));
        *depth = depth.saturating_sub(matches!(byte, b']' | b'}').into());
        Some(*depth)
    });
    if depths.any(|depth| depth > MAX_DEPTH) {
        return Err(format!("it nests deeper than the limit of {MAX_DEPTH}"));
    }
    // OpenCV begins its files with a directive that is not YAML. Nor are some kinds of space.
    Ok(yaml.trim_start_matches("%YAML:1.0").replace(['\t', '\u{A0}'], " "))
}

pub(super) fn value(yaml: &str) -> Result<Value, String> {
    let (has_tabs, yaml) = (yaml.contains('\t'), cleaned(yaml)?);
    let first = Deserializer::from_str(&yaml).next().map_or(Ok(Value::Null), Value::deserialize);
    let merged = first.and_then(|mut value| value.apply_merge().map(|()| value));
    merged.map_err(|error| match brief(&error) {
        fault if fault.contains("duplicate entry") => format!("{fault}; keep one"),
        fault if has_tabs => format!("it is not YAML: {fault}; indent with spaces, not tabs"),
        fault => format!("it is not YAML: {fault}"),
    })
}

/// Fills a struct from a mapping. An error names the key.
pub(super) fn read<T: DeserializeOwned>(root: &str, mapping: Mapping) -> Result<T, Error> {
    serde_path_to_error::deserialize(Value::Mapping(mapping)).map_err(|error| {
        let at_root = error.path().iter().len() == 0;
        let field = if at_root { root.to_owned() } else { error.path().to_string() };
        Error::invalid(field, brief(error.inner()))
    })
}

/// An error's message, cut short, since the parser quotes a misplaced string in full.
fn brief(error: &yaml_serde::Error) -> String {
    error.to_string().chars().take(200).collect()
}

/// Any single value, as text.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
pub(super) struct Scalar(pub String);

impl TryFrom<Value> for Scalar {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        match value {
            Value::String(text) => Ok(Self(text)),
            Value::Number(number) => Ok(Self(number.to_string())),
            Value::Bool(truth) => Ok(Self(truth.to_string())),
            Value::Sequence(mut items) if items.len() == 1 => items.remove(0).try_into(),
            Value::Tagged(tagged) => tagged.value.try_into(),
            _ => Err("give a single value"),
        }
    }
}

/// A number, also one in quotes or with a decimal comma.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Scalar")]
pub(super) struct Number(pub f64);

impl TryFrom<Scalar> for Number {
    type Error = String;

    fn try_from(Scalar(value): Scalar) -> Result<Self, String> {
        let fault = || format!("{} is not a number", text::quoted(&value));
        text::number(&value).map(Self).ok_or_else(fault)
    }
}

//! Reading a map's YAML.

use saphyr_parser::{Event, Parser};

use super::RosMap;
use crate::error::{Error, require_within};
use crate::formats::{keys, text};
use crate::geometry::Pose;
use crate::scene::degrees_warning;

const MAX_BYTES: usize = 1 << 20;
const MAX_DEPTH: usize = 32;
const KEYS: [&str; 7] =
    ["image", "resolution", "origin", "negate", "mode", "occupied_thresh", "free_thresh"];

impl RosMap {
    pub fn parse(yaml: &str, warnings: &mut Vec<String>) -> Result<Self, Error> {
        let fields = Fields::parse(yaml, warnings)?;
        let image = fields.required("image", "the name of a PGM or PNG file")?.join(",");
        let resolution = fields.required("resolution", "the metres per pixel")?;
        let resolution = number("resolution", &resolution.join(","))?;
        require_within("resolution", resolution, 1e-4..=1e3)?;
        let origin = origin(fields.required("origin", "[x, y, yaw]")?)?;
        warnings.extend(degrees_warning("origin (yaw)", origin.heading));
        let occupied_thresh = fields.threshold("occupied_thresh", 0.65)?;
        let free_thresh = fields.threshold("free_thresh", 0.196)?;
        if free_thresh > occupied_thresh {
            let fault = format!("{free_thresh} is above occupied_thresh; are the two swapped?");
            return Err(Error::invalid("free_thresh", fault));
        }
        let negate =
            fields.choice("negate", &["0", "false", "no", "off"], &["1", "true", "yes", "on"])?;
        let raw = fields.choice("mode", &["trinary", "scale"], &["raw"])?;
        Ok(Self { image, resolution, origin, negate, raw, occupied_thresh, free_thresh })
    }
}

/// The known keys of the top-level mapping, each with the scalars beneath it.
struct Fields(Vec<(&'static str, Vec<String>)>);

impl Fields {
    fn parse(yaml: &str, warnings: &mut Vec<String>) -> Result<Self, Error> {
        let mut fields = Self(Vec::new());
        let mut others = Vec::new();
        for (key, values) in entries(yaml)? {
            match keys::recognise(&key, &KEYS) {
                Some(name) if fields.get(name).is_some() => {
                    return Err(Error::invalid(name, "it is given twice; keep one"));
                }
                Some(name) => fields.0.push((name, values)),
                None => others.push(key),
            }
        }
        // Other tools keep keys of their own here, so only a likely misspelling is an error.
        let misspelt = |key: &&String| {
            keys::suggest(key, &KEYS).is_some_and(|name| fields.get(name).is_none())
        };
        if let Some(key) = others.iter().find(misspelt) {
            return Err(Error::invalid("map", keys::unknown(key, &KEYS)));
        }
        if !others.is_empty() {
            let shown: Vec<_> = others.iter().take(10).map(|key| text::quoted(key)).collect();
            warnings.push(format!("map: unknown keys are ignored: {}", shown.join(", ")));
        }
        Ok(fields)
    }

    fn get(&self, key: &str) -> Option<&[String]> {
        self.0.iter().find(|field| field.0 == key).map(|field| field.1.as_slice())
    }

    fn required(&self, key: &str, what: &str) -> Result<&[String], Error> {
        let given = self.get(key).filter(|values| values.iter().any(|v| !matches!(&**v, "" | "~")));
        given.ok_or_else(|| Error::invalid(key, format!("missing; a ROS map gives {what} here")))
    }

    fn threshold(&self, key: &str, usual: f64) -> Result<f64, Error> {
        let value = self.get(key).map_or(Ok(usual), |values| number(key, &values.join(",")))?;
        require_within(key, value, 0.0..=1.0).map(|()| value)
    }

    /// Whether the key has one of the values `on`. Left out, it is off.
    fn choice(&self, key: &str, off: &[&str], on: &[&str]) -> Result<bool, Error> {
        let Some(value) = self.get(key).map(|values| values.join(",")) else { return Ok(false) };
        let word = text::number(&value).map_or(value.trim().to_lowercase(), |n| n.to_string());
        if !off.contains(&&*word) && !on.contains(&&*word) {
            let allowed = [off, on].concat().join(", ");
            let fault = format!("{} is not one of {allowed}", text::quoted(&value));
            return Err(Error::invalid(key, fault));
        }
        Ok(on.contains(&&*word))
    }
}

fn number(key: &str, value: &str) -> Result<f64, Error> {
    text::number(value)
        .ok_or_else(|| Error::invalid(key, format!("{} is not a number", text::quoted(value))))
}

fn origin(values: &[String]) -> Result<Pose, Error> {
    let [x, y, yaw] = values else {
        let fault = format!(
            "it has {} values; give [x, y, yaw], with decimal points and not commas",
            values.len()
        );
        return Err(Error::invalid("origin", fault));
    };
    let [x, y, yaw] = [x, y, yaw].map(|value| {
        let value = number("origin", value)?;
        require_within("origin", value, -1e10..=1e10).map(|()| value)
    });
    Ok(Pose::new(x?, y?, yaw?))
}

/// Each top-level key with the scalars beneath it. Aliases are never expanded.
fn entries(yaml: &str) -> Result<Vec<(String, Vec<String>)>, Error> {
    let refuse = |fault: String| Error::invalid("map", fault);
    if yaml.len() > MAX_BYTES {
        return Err(refuse(format!("its YAML is over the limit of {} MB", MAX_BYTES >> 20)));
    }
    // OpenCV begins its files with a directive that is not YAML. Nor are some kinds of space.
    let yaml = yaml.trim_start_matches("%YAML:1.0").replace(['\t', '\u{A0}'], " ");
    let mut entries = Vec::<(String, Vec<String>)>::new();
    let (mut depth, mut at_key) = (0, true);
    for event in Parser::new_from_str(&yaml) {
        let (event, _) = event.map_err(|error| {
            let (line, cause) = (error.marker().line(), error.info());
            refuse(format!("line {line} is not YAML: {cause}"))
        })?;
        let scalar = match event {
            Event::Scalar(..) | Event::SequenceStart(..) if depth == 0 => {
                return Err(refuse("write one `key: value` to a line, with the space".into()));
            }
            Event::MappingStart(..) | Event::SequenceStart(..) if depth == MAX_DEPTH => {
                return Err(refuse(format!("it nests deeper than the limit of {MAX_DEPTH}")));
            }
            Event::MappingStart(..) | Event::SequenceStart(..) => {
                depth += 1;
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => {
                depth -= 1;
                at_key |= depth == 1;
                continue;
            }
            Event::Scalar(value, ..) => value.into_owned(),
            Event::Alias(_) => "*alias".to_owned(),
            _ => continue,
        };
        match entries.last_mut() {
            Some((_, values)) if depth > 1 || !at_key => values.push(scalar),
            _ => entries.push((scalar, Vec::new())),
        }
        at_key ^= depth == 1;
    }
    Ok(entries)
}

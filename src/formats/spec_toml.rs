//! A control set's spec, in TOML.

use serde::Deserialize;

use super::json::{Number, Whole, require_version};
use super::keys::{Keyed, recognise};
use super::text;
use super::vehicle_json::max_curvature;
use crate::control_set::{Recipe, Spec};
use crate::error::Error;
use crate::lattice::{HeadingLayout, Settings};
use crate::spanner::Objective;
use crate::steer::Comfort;
use crate::vehicle::Limits;

/// The limit on a spec's size: far more than any needs, and little enough to parse at once.
const MAX_BYTES: usize = 1 << 20;

#[derive(Deserialize)]
struct SpecFile {
    version: Option<Whole>,
    t: Number,
    objective: Option<String>,
    budget: Option<Number>,
    vehicle: Keyed<VehicleTable>,
    lattice: Keyed<LatticeTable>,
    comfort: Option<Keyed<Comfort>>,
}

#[derive(Deserialize)]
struct VehicleTable {
    max_curvature: Option<Number>,
    min_turning_radius: Option<Number>,
    max_steering_angle: Option<Number>,
    wheelbase: Option<Number>,
    max_curvature_rate: Option<Number>,
    max_curvature_accel: Option<Number>,
}

#[derive(Deserialize)]
struct LatticeTable {
    spacing: Vec<Number>,
    window: Vec<Number>,
    headings: Number,
    heading_layout: Option<String>,
    curvatures: Number,
    prune: Number,
    #[serde(default)]
    speeds: Vec<Number>,
}

impl Spec {
    /// Reads a spec's file.
    ///
    /// # Errors
    ///
    /// If the file is malformed or a value is out of range.
    pub fn from_toml(bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > MAX_BYTES {
            return Err(Error::invalid("spec", "it is over the limit of 1 MB"));
        }
        // Text copied from a web page has no-break spaces, which TOML does not take for spaces.
        let file = parse(&text::decode(bytes)?.replace('\u{A0}', " "))?;
        require_version(file.version, 1)?;
        let objectives = [("largest", Objective::Largest), ("total", Objective::Total)];
        let budget = file.budget.map(|budget| whole("budget", budget, u32::MAX)).transpose()?;
        let comfort = file.comfort.map(|comfort| comfort.0);
        let recipe = Recipe {
            t: file.t.0,
            objective: choice("objective", file.objective.as_deref(), objectives)?,
            budget: budget.unwrap_or(Recipe::DEFAULT_BUDGET),
            lattice: file.lattice.0.settings(file.vehicle.0.limits()?, comfort)?,
        };
        recipe.validate()?;
        Ok(Self(recipe))
    }
}

fn parse(text: &str) -> Result<SpecFile, Error> {
    let located = |field: &str, error: &toml::de::Error, hint: fn(&str) -> &'static str| {
        let fault = error.message().trim_end();
        let before = error.span().and_then(|span| text.get(..span.start));
        let Some(before) = before.filter(|_| !fault.starts_with("missing field")) else {
            return Error::invalid(field, fault);
        };
        let number = before.matches('\n').count();
        let line = text.lines().nth(number).unwrap_or_default().trim();
        let place = format!("line {}: {}", number + 1, text::quoted(line));
        Error::invalid(field, format!("{fault}{} ({place})", hint(line)))
    };
    let parser = toml::Deserializer::parse(text).map_err(|e| located("spec", &e, syntax_hint))?;
    let file = serde_path_to_error::deserialize::<_, Keyed<SpecFile>>(parser).map_err(|error| {
        let field = error.path().to_string();
        let field = field.trim_end_matches(['.', '?']);
        located(if field.is_empty() { "spec" } else { field }, error.inner(), |_| "")
    })?;
    Ok(file.0)
}

fn syntax_hint(line: &str) -> &'static str {
    let decimal_comma = |three: &[u8]| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']);
    if line.contains(['“', '”', '„', '‘', '’']) {
        "; use straight quotes"
    } else if line.contains("//") || line.starts_with(';') {
        "; begin a comment with #"
    } else if line.as_bytes().windows(3).any(decimal_comma) {
        "; write numbers with a decimal point, not a decimal comma"
    } else if line.starts_with('{') {
        "; a spec is TOML, not JSON"
    } else {
        ""
    }
}

impl VehicleTable {
    fn limits(&self) -> Result<Limits, Error> {
        if self.max_steering_angle.is_some() && self.wheelbase.is_none() {
            return Err(Error::invalid("vehicle.wheelbase", "max_steering_angle needs it"));
        }
        let value = |number: Option<Number>| number.map(f64::from);
        let ways = [self.max_curvature, self.min_turning_radius, self.max_steering_angle];
        let curvature = max_curvature(ways, value(self.wheelbase).unwrap_or(1.0))?;
        Ok(Limits::new(curvature, value(self.max_curvature_rate), value(self.max_curvature_accel)))
    }
}

impl LatticeTable {
    fn settings(&self, limits: Limits, comfort: Option<Comfort>) -> Result<Settings, Error> {
        let count = |field, number| whole(field, number, u16::MAX.into()).map(|n| n as u16);
        let [x, y] = pair("lattice.window", &self.window)?.map(|n| count("lattice.window", n));
        let layouts = [("uniform", HeadingLayout::Uniform), ("grid", HeadingLayout::Grid)];
        let layout = choice("lattice.heading_layout", self.heading_layout.as_deref(), layouts)?;
        Ok(Settings {
            limits,
            spacing: pair("lattice.spacing", &self.spacing)?.map(f64::from),
            window: [x?, y?],
            headings: count("lattice.headings", self.headings)?,
            heading_layout: layout,
            curvatures: count("lattice.curvatures", self.curvatures)?,
            prune: self.prune.0,
            speeds: self.speeds.iter().copied().map(f64::from).collect(),
            comfort: comfort.or((!self.speeds.is_empty()).then(Comfort::default)),
        })
    }
}

fn pair(field: &str, numbers: &[Number]) -> Result<[Number; 2], Error> {
    numbers.try_into().map_err(|_| {
        let hint = if numbers.len() > 2 { ", with decimal points and not commas" } else { "" };
        Error::invalid(field, format!("it has {} numbers; give [x, y]{hint}", numbers.len()))
    })
}

fn whole(field: &str, Number(value): Number, most: u32) -> Result<u32, Error> {
    let fault = if value.fract() != 0.0 || value < 0.0 {
        format!("{value} is not a count; give a whole number")
    } else if value > f64::from(most) {
        format!("{value} is far too large; give a smaller number")
    } else {
        return Ok(value as u32);
    };
    Err(Error::invalid(field, fault))
}

/// The value of that name, or the first if none is named.
fn choice<T: Copy>(
    field: &str,
    name: Option<&str>,
    options: [(&'static str, T); 2],
) -> Result<T, Error> {
    let names = options.map(|option| option.0);
    let name = name.unwrap_or(names[0]);
    let found = options.iter().find(|option| Some(option.0) == recognise(name, &names));
    found.map(|option| option.1).ok_or_else(|| {
        let [first, second] = names;
        let name = text::quoted(name);
        Error::invalid(field, format!("{name} is unknown; write \"{first}\" or \"{second}\""))
    })
}

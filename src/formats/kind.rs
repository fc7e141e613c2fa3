//! Telling files apart.

use super::text;

/// The kinds of file that this crate reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A scene, in JSON.
    Scene,
    /// A scene's `vehicle` object on its own, or ROS parameters that describe one.
    Vehicle,
    /// The YAML half of a ROS map.
    Map,
    /// The image half of a ROS map.
    MapImage,
    /// A case of the Trajectory Planning Competition for Automated Parking.
    Tpcap,
    /// A control set.
    ControlSet,
    /// The spec from which a control set is generated.
    Spec,
    /// A CommonRoad scenario.
    CommonRoad,
}

impl FileKind {
    /// The kind of a file, by the ending of its name or, where that says too little, its content.
    /// Anything unrecognised counts as a scene, whose reader then says what is wrong with it.
    pub fn of(name: &str, bytes: &[u8]) -> Self {
        let ending = name.rsplit_once('.').map(|(_, ending)| ending.to_ascii_lowercase());
        match (ending.as_deref(), bytes) {
            (Some("yaml" | "yml"), _) => match text::decode(bytes) {
                Ok(text) if has_parameters(&text) => Self::Vehicle,
                _ => Self::Map,
            },
            (Some("xml"), _) => Self::CommonRoad,
            (Some("toml"), _) => Self::Spec,
            (Some("bin"), _) => Self::ControlSet,
            (Some("csv" | "tsv"), _) => Self::Tpcap,
            (Some("pgm" | "png" | "bmp" | "jpg" | "jpeg"), _)
            | (_, [b'P', b'1'..=b'6', ..] | [0x89, b'P', b'N', ..] | [0xFF, 0xD8, ..]) => {
                Self::MapImage
            }
            (ending, _) => match text::decode(bytes) {
                Ok(text) if ending == Some("json") => Self::of_json(&text),
                Ok(text) => Self::of_text(&text),
                Err(_) => Self::Scene,
            },
        }
    }

    fn of_text(text: &str) -> Self {
        let mut lines = text.lines().map(str::trim);
        let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
        match first.and_then(|line| line.chars().next()) {
            Some('<') if mentions(text, "<commonRoad") => Self::CommonRoad,
            _ if has_parameters(text) => Self::Vehicle,
            Some('{' | '/') => Self::of_json(text),
            _ if mentions(text, "[lattice]") => Self::Spec,
            _ if mentions(text, "resolution") => Self::Map,
            Some('0'..='9' | '-' | '+' | '.' | '"') => Self::Tpcap,
            _ => Self::Scene,
        }
    }

    /// Tells a vehicle from a scene, in which a second brace opens for the inner vehicle object.
    pub(super) fn of_json(text: &str) -> Self {
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        let flat = code.flat_map(|line| line.matches('{')).nth(1).is_none();
        if flat
            && !mentions(text, "bounds")
            && ["wheel", "width"].iter().any(|key| mentions(text, key))
        {
            Self::Vehicle
        } else {
            Self::Scene
        }
    }
}

/// Whether a text is YAML that may describe a vehicle: ROS parameters, or a vehicle's own keys.
pub(super) fn has_parameters(text: &str) -> bool {
    const KEYS: [&str; 4] = ["footprint", "robot_radius", "wheel_base", "wheelbase"];
    let mut lines = text.lines().map(str::trim).filter(|line| !line.starts_with('#'));
    let keys = lines.clone().filter_map(|line| Some(line.split_once(':')?.0.trim()));
    let has = |wanted: &str| keys.clone().any(|key| key.eq_ignore_ascii_case(wanted));
    // Autoware's files begin with `/**:`, and so might a comment in JSON5.
    let is_json = lines.any(|line| line.starts_with('{'));
    let is_map = has("image") && has("resolution");
    text.contains("ros__parameters") && !mentions(text, "\"bounds\"")
        || !is_json && !is_map && KEYS.into_iter().any(has)
}

fn mentions(text: &str, word: &str) -> bool {
    text.as_bytes().windows(word.len()).any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
}

//! Telling files apart.

use super::text;

/// The kinds of file that this crate reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A scene, in JSON.
    Scene,
    /// A scene's `vehicle` object on its own.
    Vehicle,
    /// The YAML half of a ROS map.
    Map,
    /// The other half.
    MapImage,
    /// A case of the Trajectory Planning Competition for Automated Parking.
    Tpcap,
    /// A control set.
    ControlSet,
    /// The spec from which a control set is generated.
    Spec,
}

impl FileKind {
    /// Goes by the ending of the file's name and, where that says too little, by its content.
    /// Anything unrecognised counts as a scene, whose reader then says what is wrong with it.
    pub fn of(name: &str, bytes: &[u8]) -> Self {
        let ending = name.rsplit_once('.').map(|(_, ending)| ending.to_ascii_lowercase());
        match (ending.as_deref(), bytes) {
            (Some("yaml" | "yml"), _) => Self::Map,
            (Some("toml"), _) => Self::Spec,
            (Some("bin"), _) => Self::ControlSet,
            (Some("csv" | "tsv"), _) => Self::Tpcap,
            (Some("pgm" | "png"), _) | (_, [b'P', b'1'..=b'6', ..] | [0x89, b'P', b'N', ..]) => {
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
            Some('{' | '/') => Self::of_json(text),
            _ if mentions(text, "[lattice]") => Self::Spec,
            _ if mentions(text, "resolution") => Self::Map,
            Some('0'..='9' | '-' | '+' | '.' | '"') => Self::Tpcap,
            _ => Self::Scene,
        }
    }

    /// In a scene the vehicle is an inner object, so a second brace opens somewhere.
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

/// What a file is, if it is of a kind that this crate writes and never reads.
pub(super) fn only_written(bytes: &[u8]) -> Option<&'static str> {
    const SIGNS: [(&str, &str); 5] = [
        ("numberofangles:", "a set of SBPL primitives"),
        ("\"lattice_metadata\"", "a Nav2 lattice file"),
        ("\"lower_bound\"", "a candidate graph"),
        ("s,x,y,heading", "a path"),
        ("\"direction\"", "a path"),
    ];
    let text = text::decode(bytes).ok().filter(|text| !mentions(text, "bounds"))?;
    SIGNS.into_iter().find(|(sign, _)| mentions(&text, sign)).map(|(_, what)| what)
}

fn mentions(text: &str, word: &str) -> bool {
    text.as_bytes().windows(word.len()).any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
}

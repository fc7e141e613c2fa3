use serde::Serialize;
use tsify::Tsify;

/// What a file that the user chose turned out to be.
#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Opened {
    Scene {
        json: String,
        warnings: Vec<String>,
    },
    Vehicle {
        json: String,
    },
    ControlSet,
    Spec {
        toml: String,
    },
    /// An image that a map among the other files stands for.
    MapImage,
}

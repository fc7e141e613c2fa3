//! Damaged input is refused or gives a valid scene, and never a panic.

use image::{ColorType, ImageFormat};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::vehicles::{AUTOWARE, NAV2};
use super::{CASE, MAP, SCENE, VEHICLE, encode, encodings, png, read, read_map};
use crate::error::Error;
use crate::formats::Imported;
use crate::scene::Scene;
use crate::vehicle::Vehicle;

const SPLINTERS: &[&str] = &[
    "",
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    "\"",
    "\\",
    "\\ud800",
    "/*",
    "#",
    "\n",
    "- ",
    "? ",
    "&a ",
    "*a",
    "-",
    "0",
    "9",
    "e999",
    "4294967296",
    "NaN",
    "null",
    "é",
    "\0",
];

/// One of `files` with a few stretches replaced, and perhaps cut short.
fn damaged(files: Vec<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let patch = prop_oneof![
        3 => select(SPLINTERS).prop_map(|text| text.as_bytes().to_vec()),
        1 => prop::collection::vec(any::<u8>(), 1..4),
    ];
    let edits = prop::collection::vec((any::<Index>(), 0..4_usize, patch), 1..4);
    let cut = prop::option::weighted(0.1, any::<Index>());
    (select(files), edits, cut).prop_map(|(mut bytes, edits, cut)| {
        for (at, length, patch) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + length), patch);
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len() + 1)));
        bytes
    })
}

fn images() -> Vec<Vec<u8>> {
    vec![
        b"P1 3 2 010 111".to_vec(),
        b"P2 3 2 255 0 205 254 0 0 255".to_vec(),
        b"P4 9 2 \x40\x80\x01\x00".to_vec(),
        b"P5\n# grey\n3 2\n255\n\x00\xCD\xFE\x00\x00\xFF".to_vec(),
        b"P6 1 1 999 \x00\x01\x02\x03\x01\x05".to_vec(),
        png(2, ColorType::La8, &[0, 255, 255, 255, 9, 9, 205, 255]),
        encode(ImageFormat::Bmp, 2, ColorType::Rgb8, &[0, 0, 0, 255, 255, 255]),
        encode(ImageFormat::Jpeg, 2, ColorType::L8, &[0, 255, 255, 0]),
    ]
}

fn check(result: Result<Imported, Error>) {
    match result {
        Ok(Imported { scene, .. }) => {
            assert_eq!(Scene::from_json(scene.to_json().as_bytes()), Ok(scene));
        }
        Err(error) => assert!(error.to_string().len() < 600, "{error}"),
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn scenes(bytes in damaged(encodings(SCENE)), name in select(&["a.json", "a"][..])) {
        check(read(name, bytes));
    }

    #[test]
    fn vehicles(bytes in damaged(encodings(VEHICLE))) {
        if let Ok(vehicle) = Vehicle::from_json(&bytes) {
            assert_eq!(Vehicle::from_json(vehicle.to_json().as_bytes()), Ok(vehicle));
        }
    }

    #[test]
    fn parameters(bytes in damaged([NAV2, AUTOWARE].map(Into::into).into())) {
        match Vehicle::from_bytes(&bytes) {
            Ok(vehicle) => assert_eq!(Vehicle::from_json(vehicle.to_json().as_bytes()), Ok(vehicle)),
            Err(error) => assert!(error.to_string().len() < 600, "{error}"),
        }
    }

    #[test]
    fn cases(bytes in damaged(encodings(CASE))) {
        check(read("a.csv", bytes));
    }

    #[test]
    fn map_yaml(bytes in damaged(encodings(MAP))) {
        check(read_map(bytes, &images()[1]));
    }

    #[test]
    fn map_images(bytes in damaged(images())) {
        check(read_map(MAP, &bytes));
    }
}

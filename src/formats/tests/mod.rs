//! The readers, from bytes to scene.

#[cfg(not(target_arch = "wasm32"))]
mod damage;
mod maps;
mod scenes;
mod scenes_v2;
mod tpcap;
mod vehicles;

use image::{ColorType, ImageFormat};

use crate::error::Error;
use crate::formats::{Import, Imported};
use crate::geometry::Pose;
use crate::vehicle::Vehicle;

const SCENE: &str = include_str!("../../../tests/fixtures/scene-v1.json");
const VEHICLE: &str = include_str!("../../../tests/fixtures/vehicle-v1.json");
const CASE: &str = "-1.5,2.25,0.5,10,-3.125,1,2,3,4,4,4,5.5,4,5,5,0,8,2,8,2,9.75,0,9.75\r\n";
const MAP: &str = "image: yard.pgm\nmode: trinary\nresolution: 0.5\norigin: [-1.0, 2.5, 0]\n\
                   negate: 0\noccupied_thresh: 0.6\nfree_thresh: 0.2\n";

fn read(name: &str, content: impl AsRef<[u8]>) -> Result<Imported, Error> {
    Import::default().read(name, content.as_ref(), |_| Err("no image".into()))
}

fn map_import() -> Import {
    let end = Some(Pose::default());
    Import { start: end, goal: end, vehicle: Some(Vehicle::default()), ..Import::default() }
}

fn read_map(yaml: impl AsRef<[u8]>, image: &[u8]) -> Result<Imported, Error> {
    map_import().read("yard.yaml", yaml.as_ref(), |_| Ok(image.to_vec()))
}

fn encode(format: ImageFormat, width: u32, colour: ColorType, samples: &[u8]) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    let height = samples.len() as u32 / u32::from(colour.bytes_per_pixel()) / width;
    image::write_buffer_with_format(&mut bytes, samples, width, height, colour, format).unwrap();
    bytes.into_inner()
}

fn png(width: u32, colour: ColorType, samples: &[u8]) -> Vec<u8> {
    encode(ImageFormat::Png, width, colour, samples)
}

/// The same text as different systems save it.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.chars().map(|c| c as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("```text\n{text}\n```\n").into(),
        format!("\n\n{}\n\n", text.replace('\n', " \n\n")).into(),
    ]
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, cause: &str) {
    let message = result.expect_err(cause).to_string();
    assert!(message.contains(cause), "{message:?} does not say {cause:?}");
}

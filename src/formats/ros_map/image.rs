//! A map's image, as shades of grey.

use std::io::Cursor;

use png::{BitDepth, Transformations};

use super::netpbm;
use crate::error::Error;

const MAX_PIXELS: u64 = 100_000_000;
const MAX_SIDE: u64 = 100_000;
/// The shade of a pixel that is not wholly opaque.
const TRANSPARENT: u16 = u16::MAX;

pub(super) struct Image {
    pub width: usize,
    /// The lightest shade. That of a colour is the sum of its channels.
    pub white: u16,
    /// Row by row, from the top.
    pub shades: Vec<u16>,
}

impl Image {
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => decode_png(bytes),
            [b'P', b'1'..=b'6', ..] => netpbm::decode(bytes),
            _ => Err(Error::invalid("image", "it is neither PGM nor PNG; save it as one of them")),
        }
    }
}

/// The number of pixels, if it is within the limits.
pub(super) fn pixel_count(width: u32, height: u32) -> Result<usize, Error> {
    let pixels = u64::from(width) * u64::from(height);
    if (1..=MAX_PIXELS).contains(&pixels) && u64::from(width.max(height)) <= MAX_SIDE {
        return Ok(pixels as usize);
    }
    let fault = format!(
        "it has {width} × {height} pixels; the limit is {MAX_PIXELS} in all, \
         and from 1 to {MAX_SIDE} a side"
    );
    Err(Error::invalid("image", fault))
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::invalid("image", format!("it is damaged or cut short ({cause}); save it again"))
}

fn decode_png(bytes: &[u8]) -> Result<Image, Error> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    let pixels = pixel_count(width, height)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let channels = reader.output_color_type().0.samples();
    let mut samples = vec![0; pixels * channels];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    if (frame.width, frame.height, frame.bit_depth) != (width, height, BitDepth::Eight) {
        return Err(damaged("its first frame does not fill it"));
    }
    let colours = if channels < 3 { 1 } else { 3 };
    let shade = |pixel: &[u8]| match pixel.split_at(colours) {
        (colour, [] | [u8::MAX]) => colour.iter().map(|&channel| u16::from(channel)).sum(),
        _ => TRANSPARENT,
    };
    let shades = samples.chunks_exact(channels).map(shade).collect();
    Ok(Image { width: width as usize, white: 255 * colours as u16, shades })
}

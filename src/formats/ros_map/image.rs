//! A map's image, as the shades of grey that `map_server` sees in it.

use std::io::Cursor;

#[cfg(not(target_arch = "wasm32"))]
use image::codecs::{bmp::BmpDecoder, jpeg::JpegDecoder};
use image::codecs::{png::PngDecoder, pnm::PnmDecoder};
use image::{ColorType, ImageDecoder, ImageResult};

use crate::error::Error;

pub(super) const MAX_PIXELS: u64 = 100_000_000;
const MAX_SIDE: u64 = 100_000;

pub(super) struct Image {
    pub width: usize,
    /// Each pixel's shade, row by row from the top.
    pub greys: Vec<u8>,
    /// Whether each pixel is opaque. The list is empty if the image has no alpha channel.
    pub opaque: Vec<bool>,
}

impl Image {
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => Self::read(PngDecoder::new(Cursor::new(bytes))),
            [b'P', b'1'..=b'7', ..] => match without_stray_return(bytes) {
                Some(mended) => Self::read(PnmDecoder::new(&mended[..])),
                None => Self::read(PnmDecoder::new(bytes)),
            },
            #[cfg(not(target_arch = "wasm32"))]
            [b'B', b'M', ..] => Self::read(BmpDecoder::new(Cursor::new(bytes))),
            #[cfg(not(target_arch = "wasm32"))]
            [0xFF, 0xD8, ..] => Self::read(JpegDecoder::new(Cursor::new(whole_jpeg(bytes)?))),
            #[cfg(not(target_arch = "wasm32"))]
            _ => Err(Error::invalid("image", "it is not PGM, PNG, BMP or JPEG; save it as PNG")),
            // The two other decoders would add a tenth to the page's download.
            #[cfg(target_arch = "wasm32")]
            _ => Err(Error::invalid("image", "only PGM and PNG are read here; save it as PNG")),
        }
    }

    fn read(decoder: ImageResult<impl ImageDecoder>) -> Result<Self, Error> {
        let decoder = decoder.map_err(damaged)?;
        let ((width, height), colour) = (decoder.dimensions(), decoder.color_type());
        require_size(width.into(), height.into())?;
        let mut samples = vec![0; decoder.total_bytes() as usize];
        decoder.read_image(&mut samples).map_err(damaged)?;
        Ok(Self::from_samples(samples, width as usize, colour))
    }

    /// Turns colours to greys by Rec. 601's luma at 16 bits, and then cuts those to 8.
    fn from_samples(samples: Vec<u8>, width: usize, colour: ColorType) -> Self {
        if colour == ColorType::L8 {
            return Self { width, greys: samples, opaque: Vec::new() };
        }
        let (size, channels) = (usize::from(colour.bytes_per_pixel()), colour.channel_count());
        let channel = |pixel: &[u8], index: usize| {
            if size == usize::from(channels) {
                u32::from(pixel[index]) * 257
            } else {
                u16::from_ne_bytes([pixel[2 * index], pixel[2 * index + 1]]).into()
            }
        };
        let luma = |pixel| match channels {
            1 | 2 => channel(pixel, 0),
            _ => {
                let [red, green, blue] = [0, 1, 2].map(|index| channel(pixel, index));
                (299 * red + 587 * green + 114 * blue + 500) / 1000
            }
        };
        let pixels = || samples.chunks_exact(size);
        let with_alpha = colour.has_alpha().then(pixels).into_iter().flatten();
        let is_opaque = |pixel| channel(pixel, usize::from(channels) - 1) == u32::from(u16::MAX);
        Self {
            width,
            greys: pixels().map(|pixel| (luma(pixel) / 257) as u8).collect(),
            opaque: with_alpha.map(is_opaque).collect(),
        }
    }
}

pub(super) fn require_size(width: u64, height: u64) -> Result<(), Error> {
    if width.max(height) <= MAX_SIDE && (1..=MAX_PIXELS).contains(&(width * height)) {
        return Ok(());
    }
    let fault = format!(
        "it has {width} × {height} pixels; the limit is {MAX_PIXELS} in all, \
         and from 1 to {MAX_SIDE} a side"
    );
    Err(Error::invalid("image", fault))
}

/// The image without the extra byte of a header written with CRLF, which would shift every pixel.
fn without_stray_return(pnm: &[u8]) -> Option<Vec<u8>> {
    let decoder = PnmDecoder::new(pnm).ok()?;
    let (width, height) = decoder.dimensions();
    let bits = u64::from(decoder.original_color_type().bits_per_pixel());
    let needed = (u64::from(width) * bits).div_ceil(8).checked_mul(height.into())?;
    let raster = decoder.into_inner().0;
    let header = pnm[..pnm.len() - raster.len()].strip_suffix(b"\r")?;
    (raster.starts_with(b"\n") && raster.len() as u64 > needed).then(|| [header, raster].concat())
}

/// Refuses a JPEG that is cut short. The decoder would fill in the rest, which may hide a wall.
#[cfg(not(target_arch = "wasm32"))]
fn whole_jpeg(jpeg: &[u8]) -> Result<&[u8], Error> {
    let last = |marker: u8| jpeg.windows(2).rposition(|pair| pair == [0xFF, marker]);
    let (end_of_image, start_of_scan) = (last(0xD9), last(0xDA));
    if end_of_image > start_of_scan { Ok(jpeg) } else { Err(damaged("it has no end")) }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    let cause: String = cause.to_string().chars().take(200).collect();
    Error::invalid("image", format!("it is damaged or cut short ({cause}); save it again"))
}

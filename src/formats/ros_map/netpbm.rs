//! PGM, and its relatives PBM and PPM, each in its plain and its binary form.

use super::image::{Image, damaged, pixel_count};
use crate::error::Error;

/// `bytes` begin with one of `P1` to `P6`.
pub(super) fn decode(bytes: &[u8]) -> Result<Image, Error> {
    let (form, mut rest) = (bytes[1], Tokens(&bytes[2..]));
    let mut header = || rest.number(10).ok_or_else(|| damaged("in its header"));
    let (width, height) = (header()?, header()?);
    let most = if matches!(form, b'1' | b'4') { 1 } else { header()? };
    if !(1..=65_535).contains(&most) {
        return Err(damaged(format!("its greatest value is {most}")));
    }
    let (pixels, width) = (pixel_count(width, height)?, width as usize);
    let channels = if matches!(form, b'3' | b'6') { 3 } else { 1 };
    let count = pixels * channels;
    let samples: Vec<u16> = match form {
        b'1' => (0..count).map_while(|_| rest.number(1)).map(|bit| u16::from(bit == 0)).collect(),
        b'2' | b'3' => (0..count).map_while(|_| rest.number(10)?.try_into().ok()).collect(),
        b'4' => {
            let stride = width.div_ceil(8);
            let rows = rest.raster(stride * height as usize).chunks_exact(stride);
            let bit = |row: &[u8], x: usize| u16::from(row[x / 8] & (0x80 >> (x % 8)) == 0);
            rows.flat_map(|row| (0..width).map(move |x| bit(row, x))).collect()
        }
        _ if most < 256 => rest.raster(count).iter().map(|&sample| sample.into()).collect(),
        _ => rest.raster(2 * count).as_chunks().0.iter().map(|&b| u16::from_be_bytes(b)).collect(),
    };
    if samples.len() < count {
        return Err(damaged(format!("{} of {pixels} pixels", samples.len() / channels)));
    }
    if u32::from(samples.iter().copied().fold(0, u16::max)) > most {
        return Err(damaged(format!("a pixel is over its greatest value, {most}")));
    }
    Ok(shaded(samples, width, channels, most))
}

/// Adds up each pixel's channels, after bringing 16-bit ones down to 8.
fn shaded(mut samples: Vec<u16>, width: usize, channels: usize, most: u32) -> Image {
    if most > 255 {
        for sample in &mut samples {
            *sample = ((u32::from(*sample) * 255 + most / 2) / most) as u16;
        }
    }
    if channels > 1 {
        samples = samples.chunks_exact(channels).map(|pixel| pixel.iter().sum()).collect();
    }
    Image { width, white: most.min(255) as u16 * channels as u16, shades: samples }
}

struct Tokens<'a>(&'a [u8]);

impl<'a> Tokens<'a> {
    /// The next number of up to `digits` digits, past white space and comments.
    fn number(&mut self, digits: usize) -> Option<u32> {
        self.0 = self.0.trim_ascii_start();
        while self.0.starts_with(b"#") {
            let end = self.0.iter().position(|byte| matches!(byte, b'\n' | b'\r'))?;
            self.0 = self.0[end..].trim_ascii_start();
        }
        let length = self.0.iter().take(digits).take_while(|byte| byte.is_ascii_digit()).count();
        let (number, rest) = self.0.split_at(length);
        self.0 = rest;
        str::from_utf8(number).ok()?.parse().ok()
    }

    /// Up to `length` bytes after the one white space that ends the header, or after its CRLF.
    fn raster(&self, length: usize) -> &'a [u8] {
        let gap = if self.0.starts_with(b"\r\n") && self.0.len() >= length + 2 { 2 } else { 1 };
        let data = self.0.get(gap..).unwrap_or_default();
        &data[..length.min(data.len())]
    }
}

//! `xz FILE` replaces a file by `FILE.xz`, so that the build needs no program of that name.

use std::error::Error;
use std::fs;
use std::io::Write;

use lzma_rust2::{CheckType, XzOptions, XzWriter};

fn main() -> Result<(), Box<dyn Error>> {
    let file = std::env::args().nth(1).ok_or("usage: xz FILE")?;
    let mut options = XzOptions::with_preset(6);
    options.set_check_sum_type(CheckType::Crc32);
    let mut writer = XzWriter::new(Vec::new(), options)?;
    writer.write_all(&fs::read(&file)?)?;
    fs::write(format!("{file}.xz"), writer.finish()?)?;
    Ok(fs::remove_file(file)?)
}

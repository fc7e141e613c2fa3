//! `split LINKED.wasm MODULE.wasm` replaces the page's module by two downloads, packed as xz.
//!
//! `MODULE.first.xz` is the module with zeros in place of the code and data that the first view
//! cannot reach. It is valid as it is, since in a function's body a zero is `unreachable`.
//! `MODULE.rest.xz` holds those bytes, and zeros elsewhere, so a bitwise or gives the whole.
//!
//! `LINKED.wasm` is the linker's output, with its relocations. `MODULE.wasm` is what wasm-bindgen
//! made of it, which has the same addresses, and the same names for its functions.

mod reach;
mod sections;

use std::error::Error;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use lzma_rust2::{CheckType, XzOptions, XzWriter};

use crate::reach::Unreached;
use crate::sections::Sections;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    let [linked, module] = arguments.as_slice() else {
        return Err("usage: split LINKED.wasm MODULE.wasm".into());
    };
    let (linked, mut whole) = (fs::read(linked)?, fs::read(module)?);
    let unreached = Unreached::of(&Sections::read(&linked)?)?;
    let (sections, mut first) = (Sections::read(&whole)?, whole.clone());
    for (name, body) in sections.functions.values() {
        if unreached.functions.contains(name) {
            // The last byte is the body's `end`.
            first[body.start..body.end - 1].fill(0);
        }
    }
    for (address, bytes) in &sections.data {
        for (address, byte) in (*address..).zip(&mut first[bytes.clone()]) {
            if unreached.addresses.contains(&address) {
                *byte = 0;
            }
        }
    }
    // Names and relocations come last, and no browser needs them.
    let length = sections.last_standard_byte;
    first.truncate(length);
    whole.truncate(length);
    let rest: Vec<u8> = whole.iter().zip(&first).map(|(whole, first)| whole ^ first).collect();
    write_xz(&module.with_extension("first.xz"), &first)?;
    write_xz(&module.with_extension("rest.xz"), &rest)?;
    Ok(fs::remove_file(module)?)
}

/// Static hosts send gzip at best, which is a third larger.
fn write_xz(file: &Path, bytes: &[u8]) -> Outcome<()> {
    let mut options = XzOptions::with_preset(6);
    options.set_check_sum_type(CheckType::Crc32);
    // WebAssembly is a stream of bytes, with no alignment to exploit.
    options.lzma_options.pb = 0;
    let mut writer = XzWriter::new(Vec::new(), options)?;
    writer.write_all(bytes)?;
    Ok(fs::write(file, writer.finish()?)?)
}

//! `split LINKED.wasm MODULE.wasm` replaces the page's module by two downloads, packed as xz.
//!
//! `MODULE.first.xz` is a valid module that has only what the first view can reach: each other
//! function traps, and all other data is zero. `MODULE.rest.xz` is the patch that makes it whole.
//!
//! `LINKED.wasm` is the linker's output, with its relocations. `MODULE.wasm` is what wasm-bindgen
//! made of it, which has the same addresses, and the same names for its functions.

mod patch;
mod reach;
mod sections;

use std::error::Error;
use std::fs;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};

use lzma_rust2::{CheckType, XzOptions, XzWriter};
use wasm_encoder::Encode;

use crate::patch::{Cut, cut_and_patch};
use crate::reach::Unreached;
use crate::sections::Sections;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    let [linked, module] = arguments.as_slice() else {
        return Err("usage: split LINKED.wasm MODULE.wasm".into());
    };
    let (linked, whole) = (fs::read(linked)?, fs::read(module)?);
    let (unreached, sections) =
        (Unreached::of(&Sections::read(&linked)?)?, Sections::read(&whole)?);
    let mut cuts = code_cuts(&sections, &unreached);
    cuts.extend(data_cuts(&sections, &unreached));
    // Names and relocations come last, and no browser needs them.
    let (first, rest) = cut_and_patch(&whole[..sections.last_standard_byte], &cuts);
    wasmparser::validate(&first)?;
    write_xz(&module.with_extension("first.xz"), &first)?;
    write_xz(&module.with_extension("rest.xz"), &rest)?;
    Ok(fs::remove_file(module)?)
}

/// Each unreached body gives way to a trap, and the section's length follows.
fn code_cuts(sections: &Sections, unreached: &Unreached) -> Vec<Cut> {
    /// A body's length, no locals, `unreachable` and `end`.
    const TRAP: [u8; 4] = [3, 0, 0x00, 0x0b];
    let bodies = sections.functions.values().filter(|(name, _)| unreached.functions.contains(name));
    let traps: Vec<_> =
        bodies.map(|(_, body)| Cut { bytes: with_length(body), by: TRAP.into() }).collect();
    let length =
        traps.iter().fold(sections.code.len(), |left, cut| left + cut.by.len() - cut.bytes.len());
    let bytes = with_length(&sections.code).start..sections.code.start;
    [Cut { bytes, by: leb128(length) }].into_iter().chain(traps).collect()
}

fn data_cuts(sections: &Sections, unreached: &Unreached) -> Vec<Cut> {
    let mut cuts: Vec<Cut> = Vec::new();
    let places = sections.data.iter().flat_map(|(address, bytes)| (*address..).zip(bytes.clone()));
    for (_, at) in places.filter(|(address, _)| unreached.addresses.contains(address)) {
        match cuts.last_mut().filter(|cut| cut.bytes.end == at) {
            Some(cut) => {
                cut.bytes.end += 1;
                cut.by.push(0);
            }
            None => cuts.push(Cut { bytes: at..at + 1, by: vec![0] }),
        }
    }
    cuts
}

/// With the length before them, which wasm-bindgen and wasm-opt write in the fewest bytes.
fn with_length(bytes: &Range<usize>) -> Range<usize> {
    bytes.start - leb128(bytes.len()).len()..bytes.end
}

fn leb128(value: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    value.encode(&mut bytes);
    bytes
}

/// Static hosts send gzip at best, which is a third larger.
fn write_xz(file: &Path, bytes: &[u8]) -> Outcome<()> {
    let mut options = XzOptions::with_preset(6);
    options.set_check_sum_type(CheckType::Crc32);
    // WebAssembly is a stream of bytes, with no alignment to exploit.
    (options.lzma_options.pb, options.lzma_options.lc) = (0, 4);
    options.lzma_options.nice_len = 128;
    let mut writer = XzWriter::new(Vec::new(), options)?;
    writer.write_all(bytes)?;
    Ok(fs::write(file, writer.finish()?)?)
}

//! Reading files within a limit, and writing them whole or not at all. `-` is a standard stream.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use crate::console;
use crate::failure::{Failure, InFile};

const MAX_BYTES: u64 = 256 << 20;

pub fn is_standard_stream(file: &Path) -> bool {
    file.as_os_str() == "-"
}

/// The ending of a file's name, in lower case and without the dot.
pub fn ending(file: &Path) -> String {
    file.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn read(file: &Path) -> Result<Vec<u8>, Failure> {
    read_within_limit(file).map_err(|error| format!("cannot read it: {error}")).in_file(file)
}

fn read_within_limit(file: &Path) -> io::Result<Vec<u8>> {
    let require_fit = |size: u64| match size {
        0..=MAX_BYTES => Ok(()),
        _ => Err(io::Error::other(format!("it is over the limit of {} MB", MAX_BYTES >> 20))),
    };
    let mut bytes = Vec::new();
    let source: Box<dyn Read> = if is_standard_stream(file) {
        Box::new(io::stdin())
    } else {
        let source = File::open(file)?;
        let size = source.metadata()?.len();
        require_fit(size)?;
        bytes.reserve(size as usize);
        Box::new(source)
    };
    // A pipe states no size.
    require_fit(source.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64)?;
    Ok(bytes)
}

/// Refuses, before any work is done, an output that has no place or would replace an input.
pub fn check_output<'a>(
    file: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty());
    let real = file.canonicalize().ok();
    let fault = if is_standard_stream(file) {
        return Ok(());
    } else if file.is_dir() {
        "this is a folder; name a file"
    } else if folder.is_some_and(|folder| !folder.is_dir()) {
        "its folder does not exist; create that first"
    } else if real.is_some() && inputs.into_iter().any(|input| input.canonicalize().ok() == real) {
        "this is an input too, and would be lost; write to another file"
    } else {
        return Ok(());
    };
    Err(fault).in_file(file)
}

pub fn write(file: &Path, content: impl AsRef<[u8]>) -> Result<(), Failure> {
    if is_standard_stream(file) {
        return console::print(content);
    }
    match replace(file, content.as_ref()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write it: {error}")).in_file(file)
        }
        _ => Ok(()),
    }
}

/// Writes beside the file and then renames, so that a full disk leaves the old file as it was.
fn replace(file: &Path, content: &[u8]) -> io::Result<()> {
    let old = fs::metadata(file).ok();
    match &old {
        // A pipe or a device cannot be replaced.
        Some(old) if !old.is_file() => return fs::write(file, content),
        Some(old) if old.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    // A symbolic link stays, and its target is replaced.
    let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
    let draft = file.with_file_name(format!(".lattice-planner-{}.tmp", std::process::id()));
    let written = File::create_new(&draft).and_then(|mut output| {
        output.write_all(content)?;
        old.map_or(Ok(()), |old| output.set_permissions(old.permissions()))
    });
    written.and_then(|()| fs::rename(&draft, &file)).inspect_err(|_| {
        // The first error is the one to report.
        let _ = fs::remove_file(&draft);
    })
}

//! The standard streams. Unlike `println!`, these do not panic when a pipe is closed.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use crate::failure::Failure;

/// Writes a result to standard output, adding no newline. A reader that has left is no failure.
pub fn print(output: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(output.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error.
pub fn say(message: impl Display) {
    // Messages quote users' files, which must not be able to drive the terminal.
    let line = message.to_string().replace(|c: char| c.is_control() && c != '\n', "�");
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "{line}");
}

//! JSON laid out for people and for diffs: one record to a line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

/// A file's text, with a line for each of its keys, and for each object in a list under one.
pub(super) fn document(value: &impl Serialize) -> String {
    write(value, Layout::default()) + "\n"
}

/// An object on one line.
pub(super) fn line(value: &impl Serialize) -> String {
    write(value, Layout { depth: 2, ..Layout::default() })
}

fn write(value: &impl Serialize, layout: Layout) -> String {
    let mut bytes = Vec::new();
    let written = value.serialize(&mut Serializer::with_formatter(&mut bytes, layout));
    written.expect("numbers and strings always serialize");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

#[derive(Default)]
struct Layout {
    /// How many objects and arrays are open.
    depth: usize,
    /// Whether the open value of the file's own key is an array.
    in_list: bool,
    /// Whether that array has put an object on a line.
    has_lines: bool,
}

impl Formatter for Layout {
    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        let is_record = self.depth == 2 && self.in_list;
        self.has_lines |= is_record;
        self.depth += 1;
        out.write_all(if is_record { b"\n    {" } else { b"{" })
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(if self.depth == 0 { b"\n}" } else { b"}" })
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(match (self.depth, first) {
            (1, true) => b"\n  ",
            (1, false) => b",\n  ",
            (_, true) => b"",
            (_, false) => b", ",
        })
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.in_list |= self.depth == 1;
        self.depth += 1;
        out.write_all(b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        if self.depth == 1 {
            self.in_list = false;
            if std::mem::take(&mut self.has_lines) {
                out.write_all(b"\n  ")?;
            }
        }
        out.write_all(b"]")
    }
}

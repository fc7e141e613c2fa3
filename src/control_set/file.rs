//! A control set's file: two MessagePack values, a header and the body that it vouches for.

use crc::{CRC_32_ISO_HDLC, Crc, Table};
use serde::{Deserialize, Serialize};

use super::columns::Record;
use super::shapes::Shapes;
use super::spec::Recipe;
use crate::error::Error;

const FORMAT: &str = "lattice-planner control set";
const VERSION: u32 = 1;
const MAX_BYTES: usize = 48 << 20;
/// The number of CRC tables. More are quicker, but each is a kilobyte that does not compress.
const TABLES: usize = if cfg!(target_arch = "wasm32") { 1 } else { 16 };
static CRC_32: Crc<u32, Table<TABLES>> = Crc::<u32, Table<TABLES>>::new(&CRC_32_ISO_HDLC);

/// The beginning of every version's file, by which any program can tell what it has been given.
#[derive(Serialize, Deserialize)]
struct Header {
    format: String,
    version: u32,
    #[serde(default)]
    length: u32,
    #[serde(default)]
    crc32: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Body {
    pub spec: Recipe,
    pub lower_bound: u32,
    pub shapes: Shapes,
    #[serde(with = "super::columns")]
    pub motions: Vec<Record>,
}

impl Body {
    pub fn to_bytes(&self) -> Vec<u8> {
        let body = encode(self);
        let (length, crc32) = (body.len() as u32, CRC_32.checksum(&body));
        [encode(&Header { format: FORMAT.into(), version: VERSION, length, crc32 }), body].concat()
    }

    /// Reads a file. It checks the header and the checksum, but nothing of what the body says.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > MAX_BYTES {
            return Err(refusal(&format!("it is over the limit of {} MB", MAX_BYTES >> 20)));
        }
        let mut body = bytes;
        let header = rmp_serde::from_read::<_, Header>(&mut body).ok();
        let Some(header) = header.filter(|header| header.format == FORMAT) else {
            return Err(if is_control_set(bytes) {
                damaged("its header is cut short or changed")
            } else {
                refusal("not a control set; make one from a spec with `lattice-planner generate`")
            });
        };
        if header.version > VERSION {
            return Err(refusal(&format!(
                "version {} is newer than this program, which reads {VERSION}; update \
                 lattice-planner, or generate the set again from its spec",
                header.version
            )));
        }
        if body.len() < header.length as usize {
            let (found, length) = (body.len(), header.length);
            return Err(damaged(&format!("it is truncated, with {found} of {length} bytes")));
        }
        let framed = header.version == VERSION && body.len() == header.length as usize;
        if !framed || CRC_32.checksum(body) != header.crc32 {
            return Err(damaged("its checksum does not match"));
        }
        let mut decoder = rmp_serde::Deserializer::from_read_ref(body);
        decoder.set_max_depth(16);
        Self::deserialize(&mut decoder).map_err(|_| damaged("its contents are malformed"))
    }
}

fn is_control_set(bytes: &[u8]) -> bool {
    bytes[..bytes.len().min(64)].windows(FORMAT.len()).any(|part| part == FORMAT.as_bytes())
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    rmp_serde::to_vec_named(value).expect("plain data can be written to memory")
}

fn refusal(message: &str) -> Error {
    Error::invalid("control set", message)
}

pub(super) fn damaged(fault: &str) -> Error {
    refusal(&format!("the file is damaged: {fault}; copy or generate it again"))
}

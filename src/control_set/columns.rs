//! A file's motions as one list for each field, which compresses to half the size of rows.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::shapes::Variant;

/// A chosen motion: its start, its end state, its cells and its shape.
pub(super) type Record = (u32, u32, i16, i16, Variant);

#[derive(Default, Serialize, Deserialize)]
struct Columns {
    from: Vec<u32>,
    to: Vec<u32>,
    dx: Vec<i16>,
    dy: Vec<i16>,
    /// Each shape's number, counted back from the first unused one, which is the usual choice.
    shape: Vec<u32>,
}

/// The first unused shape, once `variant` is used too. It wraps, since a file may hold anything.
fn next_unused(unused: u32, variant: Variant) -> u32 {
    unused.max((variant.0 | (Variant::COUNT as u32 - 1)).wrapping_add(1))
}

pub(super) fn serialize<S: Serializer>(motions: &[Record], out: S) -> Result<S::Ok, S::Error> {
    let (mut columns, mut unused) = (Columns::default(), 0_u32);
    for &(from, to, dx, dy, variant) in motions {
        columns.from.push(from);
        columns.to.push(to);
        columns.dx.push(dx);
        columns.dy.push(dy);
        columns.shape.push(unused.wrapping_sub(variant.0));
        unused = next_unused(unused, variant);
    }
    columns.serialize(out)
}

pub(super) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Record>, D::Error> {
    let Columns { from, to, dx, dy, shape } = Columns::deserialize(input)?;
    if [to.len(), dx.len(), dy.len(), shape.len()] != [from.len(); 4] {
        return Err(D::Error::custom("the lists differ in length"));
    }
    let mut unused = 0_u32;
    let record = |index: usize| {
        let variant = Variant(unused.wrapping_sub(shape[index]));
        unused = next_unused(unused, variant);
        (from[index], to[index], dx[index], dy[index], variant)
    };
    Ok((0..from.len()).map(record).collect())
}

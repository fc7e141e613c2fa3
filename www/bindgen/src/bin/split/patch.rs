//! Cutting parts out of a file, and the patch that `www/src/workers/modules.ts` puts them back by.

use std::ops::Range;

pub struct Cut {
    pub bytes: Range<usize>,
    /// What stands in their place.
    pub by: Vec<u8>,
}

/// The cuts are in order. The patch is their count, and for each how many bytes to keep, to drop
/// and to add, all as little-endian `u32`; and then the bytes to add.
pub fn cut_and_patch(whole: &[u8], cuts: &[Cut]) -> (Vec<u8>, Vec<u8>) {
    let (mut left, mut numbers, mut added, mut at) = (Vec::new(), vec![cuts.len()], Vec::new(), 0);
    for Cut { bytes, by } in cuts {
        left.extend([&whole[at..bytes.start], by].concat());
        numbers.extend([bytes.start - at, by.len(), bytes.len()]);
        added.extend(&whole[bytes.clone()]);
        at = bytes.end;
    }
    left.extend(&whole[at..]);
    let numbers = numbers.into_iter().flat_map(|number| (number as u32).to_le_bytes());
    (left, numbers.chain(added).collect())
}

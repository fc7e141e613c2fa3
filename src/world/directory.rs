//! Tiles' numbers by their places.

use rustc_hash::FxHashMap;

/// The distance, in tiles, at which two tiles share a slot.
const PERIOD: usize = 16;
const VACANT: ([i32; 2], u32) = ([i32::MAX; 2], 0);

/// A map from tiles' places to their numbers. An ordinary scene fits in the slots, which are
/// quicker than hashing.
#[derive(Debug, Default)]
pub(super) struct Directory {
    slots: Vec<([i32; 2], u32)>,
    overflow: FxHashMap<[i32; 2], u32>,
}

impl Directory {
    /// Empties the directory, as must be done before its first use too.
    pub fn clear(&mut self) {
        self.slots.clear();
        self.slots.resize(PERIOD * PERIOD, VACANT);
        self.overflow.clear();
    }

    #[inline]
    pub fn get(&self, place: [i32; 2]) -> Option<u32> {
        match self.slots[slot(place)] {
            (own, number) if own == place => Some(number),
            VACANT => None,
            _ => self.overflow.get(&place).copied(),
        }
    }

    pub fn insert(&mut self, place: [i32; 2], number: u32) {
        match &mut self.slots[slot(place)] {
            vacant @ &mut VACANT => *vacant = (place, number),
            _ => _ = self.overflow.insert(place, number),
        }
    }
}

#[inline]
fn slot([x, y]: [i32; 2]) -> usize {
    y as usize % PERIOD * PERIOD + x as usize % PERIOD
}

//! Tiles' numbers by their places.

use rustc_hash::FxHashMap;

/// Tiles this far apart share a slot.
const PERIOD: usize = 16;
const VACANT: ([i32; 2], u32) = ([i32::MAX; 2], 0);

/// A slot for each place of an ordinary scene, which is quicker than hashing, and a map for the rest.
#[derive(Debug, Default)]
pub(super) struct Directory {
    slots: Vec<([i32; 2], u32)>,
    overflow: FxHashMap<[i32; 2], u32>,
}

impl Directory {
    /// It must be cleared before its first use.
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

//! A compact priority queue, with keys in single precision, for searches that interleave several.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::memory::preallocated;

#[derive(Debug)]
pub(crate) struct Queue<T>(BinaryHeap<Entry<T>>);

/// An item with the bits of its key. Keys are not negative, so their bits sort as they do.
#[derive(Debug)]
struct Entry<T>(u32, T);

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self(BinaryHeap::new())
    }
}

impl<T> Queue<T> {
    pub fn preallocated(capacity: usize) -> Self {
        Self(preallocated(capacity).into())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn push(&mut self, key: f64, item: T) {
        self.0.push(Entry((key as f32).abs().to_bits(), item));
    }

    /// The item with the lowest key.
    #[inline]
    pub fn pop(&mut self) -> Option<(f64, T)> {
        self.0.pop().map(|Entry(key, item)| (f32::from_bits(key).into(), item))
    }

    pub fn least_key(&self) -> f64 {
        self.0.peek().map_or(f64::INFINITY, |entry| f32::from_bits(entry.0).into())
    }

    /// Gives every item the key 0.
    pub fn zero_keys(&mut self) {
        let mut entries = std::mem::take(&mut self.0).into_vec();
        for Entry(key, _) in &mut entries {
            *key = 0;
        }
        self.0 = entries.into();
    }
}

impl<T> Ord for Entry<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.cmp(&self.0)
    }
}

impl<T> PartialOrd for Entry<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Entry<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Entry<T> {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_leave_by_their_latest_keys() {
        let mut queue = Queue::default();
        for item in [3_u8, 1, 4, 2] {
            queue.push(item.into(), item);
        }
        assert_eq!((queue.least_key(), queue.pop()), (1.0, Some((1.0, 1))));
        assert_eq!((queue.len(), queue.is_empty(), queue.pop()), (3, false, Some((2.0, 2))));
        queue.zero_keys();
        assert_eq!((queue.len(), queue.least_key()), (2, 0.0));
    }
}

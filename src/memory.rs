//! Memory made ready beforehand.

use std::mem::MaybeUninit;

/// An empty list whose room has been written to once. The system hands over a page only then, and
/// that takes longer than all that a plan does with the page.
pub(crate) fn preallocated<T>(capacity: usize) -> Vec<T> {
    let mut list = Vec::with_capacity(capacity);
    list.spare_capacity_mut().fill_with(MaybeUninit::zeroed);
    std::hint::black_box(list)
}

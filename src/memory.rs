//! Lists whose memory is mapped before a plan needs it.

use std::mem::MaybeUninit;

/// An empty list with this capacity, all of which has been written to once.
///
/// The operating system maps a page only when it is first written to, and that takes longer than all
/// that a plan does with the page. Writing now moves that delay from planning to set-up.
pub(crate) fn preallocated<T>(capacity: usize) -> Vec<T> {
    let mut list = Vec::with_capacity(capacity);
    list.spare_capacity_mut().fill_with(MaybeUninit::zeroed);
    // The compiler would otherwise drop the writes, which nothing reads.
    std::hint::black_box(list)
}

//! The exact test of a moving body against edges. Those that an interval leaves undecided go on to
//! its two halves.

use arrayvec::ArrayVec;

use super::body::Body;
use super::edge::{Edge, Edges, TOUCHING};
use super::interval::{Interval, PlacedMotion};
use crate::curve::Motion;
use crate::geometry::Compare;

/// The longest interval that is tested at once, as a share of the body's length.
const LONGEST_INTERVAL: f64 = 0.42;
/// The length in metres below which an interval that is still undecided counts as contact.
const SHORTEST_INTERVAL: f64 = 1e-5;
/// The number of edges that are tested at a time, so that the undecided ones are the bits of a
/// word.
const BATCH: usize = 64;
/// The distance, in body lengths, for which an end inside the margin exempts the path from it.
pub(crate) const EXEMPT_LENGTHS: f64 = 3.0;

/// A smaller margin that holds for some metres from one end of a motion.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Exemption {
    pub margin: f64,
    pub metres: f64,
}

impl Exemption {
    /// The part of the exemption that is left so many metres on.
    #[must_use]
    pub fn after(self, metres: f64) -> Self {
        Self { metres: self.metres - metres, ..self }
    }
}

/// What to find out about a motion. The default asks only whether it is clear.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Query {
    /// The precision to which the first contact is located, if it is to be.
    pub precision: Option<f64>,
    /// The most clearance beyond the margin that is worth measuring.
    pub max_clearance: f64,
    /// The exemptions from the motion's start, and back from its end.
    pub exemptions: [Exemption; 2],
}

/// The answer to a [`Query`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Swept {
    /// The distance that can be driven, if the motion is not clear.
    pub contact: Option<f64>,
    /// The least clearance beyond the margin at the poses that the test looked at.
    pub clearance: f64,
}

type Batch<'a> = ArrayVec<&'a Edge, BATCH>;

struct Sweep<'a> {
    body: &'a Body,
    placed: &'a PlacedMotion,
    precision: Option<f64>,
    /// The distances that count as contact: with an obstacle, and with the bounds.
    margins: [f64; 2],
    clearance: f64,
}

/// Tests the whole body against the edges, all along a motion.
pub(crate) fn sweep(
    body: &Body,
    edges: &(impl Edges + ?Sized),
    motion: &Motion,
    query: &Query,
) -> Swept {
    let mut placed = PlacedMotion::new();
    placed.lay_out(motion);
    // Margins are a little smaller, so that the body can leave an end that is exactly at its margin.
    let eased = |margin: f64| (margin - 2.0 * TOUCHING).greater(0.0);
    let (full, length) = (eased(body.margin), placed.length);
    let Query { precision, max_clearance: clearance, exemptions: [first, last] } = *query;
    let mut sweep = Sweep { body, placed: &placed, precision, margins: [full; 2], clearance };
    let count = (length / (LONGEST_INTERVAL * body.extent.size().max())) as u32 + 1;
    let width = length / f64::from(count);
    let contact = (0..count).find_map(|place| {
        let (from, to) = (f64::from(place) * width, f64::from(place + 1) * width);
        let exempt = [(first, to < first.metres), (last, length - from < last.metres)];
        sweep.margins[0] = exempt.into_iter().fold(full, |margin, (exemption, applies)| {
            if applies { margin.lesser(eased(exemption.margin)) } else { margin }
        });
        sweep.first_contact(edges, &placed.between(from, to))
    });
    Swept { contact, clearance: sweep.clearance }
}

impl Sweep<'_> {
    /// The distance along the motion of the first contact within an interval.
    fn first_contact(&mut self, edges: &(impl Edges + ?Sized), interval: &Interval) -> Option<f64> {
        let region =
            interval.oriented_box(self.body, self.margins[1] + self.clearance.greater(0.0));
        let (mut batch, mut contact) = (Batch::new(), None::<f64>);
        let mut flush = |batch: &mut Batch| {
            let found = self.test(interval, batch, u64::MAX >> (BATCH - batch.len()));
            contact = contact.into_iter().chain(found).reduce(f64::lesser);
            batch.clear();
        };
        edges.for_each_in(&region, |edge| {
            if batch.is_full() {
                flush(&mut batch);
            }
            batch.push(edge);
        });
        if !batch.is_empty() {
            flush(&mut batch);
        }
        contact
    }

    /// The first contact with those edges of a batch whose bits are set in `pending`.
    fn test(&mut self, interval: &Interval, batch: &[&Edge], mut pending: u64) -> Option<f64> {
        let Interval { middle, half, .. } = *interval;
        let (mut undecided, mut clearance) = (0_u64, self.clearance);
        while pending != 0 {
            let place = pending.trailing_zeros();
            pending &= pending - 1;
            let edge = batch[place as usize].seen_from(&interval.frame);
            let margin = self.margins[usize::from(edge.is_bound)];
            let mut gap = self.body.separation(&edge) - margin;
            if gap < clearance.greater(0.0) && (margin > 0.0 || !self.body.sides.is_empty()) {
                gap = self.body.contact(&edge).gap - margin;
            }
            if gap <= 0.0 {
                // Only the first half can be free, and every edge is in question there.
                if self.precision.is_none_or(|precision| half < precision) {
                    return Some(middle - half);
                }
                let first = self.placed.between(middle - half, middle);
                return self.test(&first, batch, undecided | pending | 1 << place).or(Some(middle));
            }
            if !edge.is_bound {
                clearance = clearance.lesser(gap);
            }
            if !interval.keeps_away(self.body, &edge, margin) {
                undecided |= 1 << place;
            }
        }
        self.clearance = clearance;
        if undecided == 0 {
            return None;
        }
        if 2.0 * half < self.precision.unwrap_or(SHORTEST_INTERVAL) {
            return Some(middle - half);
        }
        [[middle - half, middle], [middle, middle + half]]
            .into_iter()
            .find_map(|[from, to]| self.test(&self.placed.between(from, to), batch, undecided))
    }
}

//! Blocked cells as a few exact polygons.
//!
//! Each run of blocked cells in a row is stacked on a run that it overlaps in the row below, unless
//! another has been already. A stack is a simple polygon without holes, whatever the region's
//! shape, and the stacks have hardly more corners than the regions' own outlines.

use std::ops::Range;

use crate::error::Error;
use crate::scene::{MAX_OBSTACLES, MAX_POINTS};

/// A cell's lower left corner, as column and row.
type Corner = [usize; 2];

/// A polygon that is still growing upwards.
struct Stack {
    top: Range<usize>,
    left: Vec<Corner>,
    right: Vec<Corner>,
}

impl Stack {
    fn new(run: Range<usize>, row: usize) -> Self {
        Self { left: vec![[run.start, row]], right: vec![[run.end, row]], top: run }
    }

    fn grow(&mut self, run: Range<usize>, row: usize) {
        if run.start != self.top.start {
            self.left.extend([[self.top.start, row], [run.start, row]]);
        }
        if run.end != self.top.end {
            self.right.extend([[self.top.end, row], [run.end, row]]);
        }
        self.top = run;
    }

    fn corners(&self) -> usize {
        self.left.len() + self.right.len() + 2
    }

    fn close(self, row: usize) -> Vec<Corner> {
        let mut outline = self.right;
        outline.extend([[self.top.end, row], [self.top.start, row]]);
        outline.extend(self.left.into_iter().rev());
        outline
    }
}

/// Counter-clockwise polygons that cover exactly the blocked cells of `rows`, given bottom first.
pub(super) fn trace<'a>(
    rows: impl Iterator<Item = &'a [i8]>,
    blocked: impl Fn(i8) -> bool,
) -> Result<Vec<Vec<Corner>>, Error> {
    let (mut outlines, mut open) = (Vec::new(), Vec::<Stack>::new());
    let mut closed_corners = 0;
    // An empty row on top closes every stack.
    for (row, cells) in rows.chain([&[][..]]).enumerate() {
        let mut close = |stack: Stack| {
            closed_corners += stack.corners();
            outlines.push(stack.close(row));
        };
        let mut below = std::mem::take(&mut open).into_iter().peekable();
        for run in runs(cells, &blocked) {
            while let Some(stack) = below.next_if(|stack| stack.top.end <= run.start) {
                close(stack);
            }
            open.push(match below.next_if(|stack| stack.top.start < run.end) {
                Some(mut stack) => {
                    stack.grow(run, row);
                    stack
                }
                None => Stack::new(run, row),
            });
        }
        below.for_each(close);
        let corners = closed_corners + open.iter().map(Stack::corners).sum::<usize>();
        if outlines.len() + open.len() > MAX_OBSTACLES || corners > MAX_POINTS {
            let fault = format!(
                "its blocked cells make more than the limit of {MAX_OBSTACLES} obstacles or \
                 {MAX_POINTS} points; crop the map, or clean it of speckle"
            );
            return Err(Error::invalid("image", fault));
        }
    }
    Ok(outlines)
}

fn runs(cells: &[i8], blocked: impl Fn(i8) -> bool) -> impl Iterator<Item = Range<usize>> {
    let skip = move |mut at: usize, state: bool| {
        while let Some(&cell) = cells.get(at).filter(|&&cell| blocked(cell) == state) {
            at += 1;
            // Most of a map is long stretches of one value, which are compared many at a time.
            while cells[at..].first_chunk() == Some(&[cell; 16]) {
                at += 16;
            }
        }
        at
    };
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = skip(end, false);
        end = skip(start, true);
        (start < end).then_some(start..end)
    })
}

//! What chains of motions can reach on an empty map.

use super::motion::GridMotion;

/// The number of cells for each one that the motions reach. It is `None` if some heading
/// cannot be reached from another, and 0 if the cells lie on a line.
pub(super) fn cells_per_reached(motions: &[GridMotion], heading_count: usize) -> Option<i64> {
    let undone: Vec<_> = motions.iter().map(GridMotion::undone).collect();
    first_cells(&undone, heading_count)?;
    let first = first_cells(motions, heading_count)?;
    // Each motion closes a loop of headings. The shifts of those loops generate a lattice, which
    // Euclid's algorithm brings to the basis `slanted` and (0, `upright`).
    let (mut slanted, mut upright) = ([0; 2], 0);
    for GridMotion { headings: [from, to], end, .. } in motions {
        let mut shift = [0, 1].map(|it| first[*from][it] + i64::from(end[it]) - first[*to][it]);
        while shift[0] != 0 {
            let times = slanted[0] / shift[0];
            (slanted, shift) = (shift, [0, 1].map(|it| slanted[it] - times * shift[it]));
        }
        while shift[1] != 0 {
            (upright, shift[1]) = (shift[1], upright % shift[1]);
        }
        slanted[1] = slanted[1].checked_rem(upright).unwrap_or(slanted[1]);
    }
    Some((slanted[0] * upright).abs())
}

/// One cell for each heading, in which that is reached from heading 0 at the origin.
fn first_cells(motions: &[GridMotion], heading_count: usize) -> Option<Vec<[i64; 2]>> {
    let mut cells = vec![None; heading_count];
    cells[0] = Some([0_i64; 2]);
    let mut open = vec![(0, [0; 2])];
    while let Some((heading, at)) = open.pop() {
        for motion in motions.iter().filter(|motion| motion.headings[0] == heading) {
            let (to, end) =
                (motion.headings[1], [0, 1].map(|it| at[it] + i64::from(motion.end[it])));
            if cells[to].is_none() {
                cells[to] = Some(end);
                open.push((to, end));
            }
        }
    }
    cells.into_iter().collect()
}

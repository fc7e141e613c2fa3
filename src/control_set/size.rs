//! Refusing a lattice that is too large to finish, or too small to turn in.

use crate::error::Error;
use crate::lattice::Lattice;

/// The limit on starts × vertices. Each such pair is a steering problem, and 8 bytes of memory.
const MAX_PAIRS: f64 = 6e7;
const MAX_CANDIDATES: f64 = 1e6;
/// The limit on candidates × vertices, which the searches for the cheapest costs may look at.
const MAX_EDGES: f64 = 1e11;

/// Refuses a lattice that is too large, given an estimate of its number of candidates.
pub(super) fn require_finishable(lattice: &Lattice, candidates: f64) -> Result<(), Error> {
    // Floats cannot overflow here.
    let cells: f64 = lattice.window.iter().map(|&side| f64::from(2 * side + 1)).product();
    let vertices = cells * f64::from(lattice.state_count());
    // The factor by which the number of cells has to fall.
    let excess = (vertices * f64::from(lattice.start_count()) / MAX_PAIRS)
        .max(candidates / MAX_CANDIDATES)
        .max((candidates * vertices / MAX_EDGES).sqrt());
    if excess <= 1.0 {
        return Ok(());
    }
    let fault = format!(
        "too large to finish, with {vertices:.0} vertices and about {candidates:.0} candidate \
         motions. Divide the window by at least {:.1} and widen the spacing to match, or use \
         fewer headings, curvatures or speeds. {}",
        (11.0 * excess.sqrt()).ceil() / 10.0,
        usual_size(lattice.limits.turning_radius()),
    );
    Err(Error::invalid("lattice", fault))
}

pub(super) fn too_small(lattice: &Lattice) -> Error {
    let [x, y] = [0, 1].map(|axis| f64::from(lattice.window[axis]) * lattice.spacing[axis]);
    Error::invalid(
        "lattice",
        format!(
            "no motion that turns fits in a window of {x:.2} by {y:.2} m either side; widen the \
             window or the spacing, or raise prune. {}",
            usual_size(lattice.limits.turning_radius()),
        ),
    )
}

fn usual_size(radius: f64) -> String {
    format!(
        "For this turning radius of {radius:.2} m, spacing = [{0:.3}, {0:.3}] with window = \
         [8, 8] is usual; the spacing need not be as fine as a map's cells",
        radius / 4.0
    )
}

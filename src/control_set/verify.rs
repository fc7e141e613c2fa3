//! Working out again what a control set claims.

use super::file::Record;
use super::shapes::Shapes;
use super::{ControlSet, Generator, Spec, edge, layout};
use crate::geometry::wrap;
use crate::lattice::{Lattice, Primitive};
use crate::motion::{Gear, Motion};
use crate::spanner::{Graph, stretch};
use crate::{Error, Solver};

/// How far a primitive may end from its vertex, in turning radii and in radians.
const END_TOLERANCE: f64 = 1e-6;

/// What [`ControlSet::verify`] found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Verification {
    /// How many candidate motions the spec gives. The end of each is a target.
    pub candidates: usize,
    /// The worst ratio of the set's cost to the cheapest, over all targets. Infinite if one is
    /// never reached.
    pub t_error: f64,
    /// The farthest that a primitive ends from its vertex, in metres.
    pub end_error: f64,
    /// Each claim that does not hold. Empty for a sound set.
    pub faults: Vec<String>,
}

impl ControlSet {
    /// Works out the candidates again from the spec, and checks that the set t-spans them.
    /// That takes about as long as the first two stages of generating it.
    ///
    /// # Errors
    ///
    /// If the set's spec is one that a [`Generator`] refuses.
    pub fn verify(&self) -> Result<Verification, Error> {
        let (lattice, t) = (&self.lattice, self.t());
        let candidates =
            Generator::new(&Spec(self.body.spec.clone()), Solver::Greedy)?.into_graph();
        let edges = self.motions.iter().map(|motion| edge(lattice, motion)).collect();
        let t_error = stretch(&candidates, &Graph { layout: layout(lattice), edges }, t);

        let mut faults = Vec::new();
        if t_error.is_infinite() {
            faults.push("some target is never reached".to_owned());
        } else if t_error > t * (1.0 + 1e-6) {
            faults.push(format!("the t-error is {t_error:.6}, over t = {t}"));
        }
        let (size, bound) = (self.size(), self.lower_bound());
        if bound > size {
            faults.push(format!("the lower bound {bound} is over the size {size}"));
        }
        let end_error = self.motions.iter().map(|m| end_miss(lattice, m)[0]).fold(0.0, f64::max);
        Ok(Verification { candidates: candidates.edges.len(), t_error, end_error, faults })
    }
}

/// The primitive of an untrusted record, or what is wrong with it. NaN fails every check.
pub(super) fn checked_primitive(
    lattice: &Lattice,
    shapes: &Shapes,
    (from, to, x, y, shape): Record,
) -> Result<Primitive, &'static str> {
    let require = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
    let cells = [x, y].map(i32::from);
    let in_window = layout(lattice).contains(cells) && cells != [0, 0];
    let is_state = from < lattice.start_count() && to < lattice.state_count();
    require(in_window && is_state, "it is not on the lattice")?;
    let (from, to) = (lattice.state(from), lattice.state(to));
    let shape = shapes.get(shape, lattice.limits).ok_or("it has no shape")?;

    let (own, limits) = (shape.limits(), lattice.limits);
    let within = |value: f64, limit: f64| value > 0.0 && value <= limit * (1.0 + 1e-9);
    let mut knots = shape.knots().iter();
    let keeps_limits = within(own.curvature, limits.curvature)
        && within(own.rate, limits.rate)
        && within(own.accel, limits.accel)
        && knots.all(|k| k.hold >= 0.0 && k.curvature.abs() <= limits.curvature * (1.0 + 1e-9));
    require(keeps_limits, "it breaks the limits on curvature")?;
    // This also bounds the work of following it.
    let length = shape.length();
    require(within(length, lattice.max_length(cells) * (1.0 + 1e-6)), "it is too long")?;
    let cost = match lattice.comfort.zip(lattice.end_speeds(from, to)) {
        Some((comfort, speeds)) => {
            comfort.cost(&shape, speeds).ok_or("it breaks a comfort limit")?
        }
        None => length,
    };

    let curvatures = [shape.start_curvature(), shape.end_curvature()];
    let primitive = Primitive { from, to, cells, shape, cost };
    let [distance, angle] = end_miss(lattice, &primitive);
    let on_vertex = distance * limits.curvature <= END_TOLERANCE
        && angle <= END_TOLERANCE
        && curvatures == [from, to].map(|state| lattice.curvature(state));
    require(on_vertex, "it does not end on its vertex")?;
    Ok(primitive)
}

/// The distance and the angle by which a primitive misses its vertex.
fn end_miss(lattice: &Lattice, primitive: &Primitive) -> [f64; 2] {
    let start = lattice.pose([0, 0], primitive.from);
    let end = Motion::new(start, Gear::Forward, primitive.shape.clone()).end();
    let vertex = lattice.pose(primitive.cells, primitive.to);
    [end.distance(vertex), wrap(end.heading - vertex.heading).abs()]
}

//! Working out again what a control set claims.

use super::{ControlSet, Generator, Spec, layout};
use crate::error::Error;
use crate::spanner::{Graph, Solver, stretch};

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
        let edges = self.edges().collect();
        let t_error = stretch(&candidates, &Graph { layout: layout(lattice), edges });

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
        let end_error = self.checked.end_error;
        Ok(Verification { candidates: candidates.edges.len(), t_error, end_error, faults })
    }
}

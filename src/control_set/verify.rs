//! Working out again what a control set claims.

use super::generator::Generator;
use super::graph::layout;
use super::set::ControlSet;
use super::spec::{Recipe, Spec};
use crate::error::Error;
use crate::spanner::{Graph, Solver, Stage, t_error};

/// What [`ControlSet::verify`] found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Verification {
    /// How many candidate motions the spec gives. The end of each is a target.
    pub candidates: usize,
    /// The worst ratio of the set's cost to the cheapest, over all targets. It is infinite if one
    /// is never reached.
    pub t_error: f64,
    /// The farthest that a primitive ends from its vertex, in metres.
    pub end_error: f64,
    /// The lower bound that was proved again. Where the set's own is higher and no fault is
    /// listed, the proof ran out of work, and the difference is only the file's claim.
    pub lower_bound: u32,
    /// Each claim that does not hold. A sound set has none.
    pub faults: Vec<String>,
}

impl ControlSet {
    /// Works out the candidates again from the spec, checks that the set t-spans them, and proves
    /// its lower bound again. That takes about as long as generating it.
    ///
    /// # Errors
    ///
    /// If the set's spec is one that a [`Generator`] refuses.
    pub fn verify(&self) -> Result<Verification, Error> {
        let (t, claim, size) = (self.t(), self.lower_bound(), self.size());
        let generator = prove(&self.body.spec, claim.min(size))?;
        let selection = generator.selection()?;
        let chosen = Graph { layout: layout(self.lattice()), edges: self.edges().collect() };
        let t_error = t_error(selection.graph(), &chosen);

        let mut faults = Vec::new();
        if t_error.is_infinite() {
            faults.push("some target is never reached".to_owned());
        } else if t_error > t * (1.0 + 1e-6) {
            faults.push(format!("the t-error is {t_error:.6}, over t = {t}"));
        }
        if claim > size {
            faults.push(format!("the lower bound {claim} is over the size {size}"));
        } else if claim > selection.size() {
            let smaller = selection.size();
            faults.push(format!(
                "the lower bound {claim} is false, since a set of {smaller} t-spans"
            ));
        }
        Ok(Verification {
            candidates: selection.graph().edges.len(),
            t_error,
            end_error: self.checked.end_error,
            lower_bound: selection.lower_bound(),
            faults,
        })
    }
}

/// Generates until `claim` is proved or refuted, or the work runs out.
fn prove(spec: &Recipe, claim: u32) -> Result<Generator, Error> {
    // The file's own budget could be endless, or too small to find it out.
    let spec = Spec(Recipe { budget: Recipe::DEFAULT_BUDGET, ..spec.clone() });
    let mut generator = Generator::new(&spec, Solver::Cuts)?;
    loop {
        let now = generator.step(1)?;
        let settled = now.size.is_some_and(|size| size < claim || now.lower_bound >= claim);
        // The costs are always finished, so that the bound does not depend on the thread count.
        if now.stage == Stage::Done || (settled && now.stage > Stage::Costs) {
            return Ok(generator);
        }
    }
}

//! A control set: the chosen motions of a lattice, with the spec and the bound that go with them.

use super::checked::Checked;
use super::file::{Body, damaged};
use super::generator::Generator;
use super::graph::{edge, layout};
use super::shapes::{Shapes, Variant};
use super::size::require_finishable;
use super::spec::{Recipe, Spec};
use crate::curve::Shape;
use crate::error::Error;
use crate::lattice::{Lattice, Primitive};
use crate::spanner::{Edge, Solver};

/// The motion primitives that a [`Planner`](crate::Planner) searches with.
///
/// From every start of its lattice they reach every target at no more than
/// [`t`](Self::t) times the cheapest cost.
#[derive(Debug, Clone, PartialEq)]
pub struct ControlSet {
    pub(super) body: Body,
    lattice: Lattice,
    pub(super) checked: Checked,
}

impl ControlSet {
    /// Generates the smallest set that the spec's budget allows, in one call.
    /// A [`Generator`] also reports progress and can be stopped.
    ///
    /// # Errors
    ///
    /// If the lattice is too large to finish, or too small to turn in.
    pub fn generate(spec: &Spec) -> Result<Self, Error> {
        let mut generator = Generator::new(spec, Solver::default())?;
        generator.step(u32::MAX)?;
        generator.control_set()
    }

    /// Reads a file that [`to_bytes`](Self::to_bytes) wrote, and checks that each primitive ends
    /// on its vertex and keeps the limits.
    ///
    /// # Errors
    ///
    /// If the file is something else, damaged, truncated, or from a newer version.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_body(Body::from_bytes(bytes)?).map_err(|error| damaged(&error.to_string()))
    }

    /// The set's file. The same set always gives the same bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.body.to_bytes()
    }

    /// The factor by which a path of primitives may cost more than the cheapest.
    pub fn t(&self) -> f64 {
        self.body.spec.t
    }

    /// The most motions that any start has, or with the objective `total`, their sum.
    pub fn size(&self) -> u32 {
        let mut counts = vec![0; self.lattice.start_count() as usize];
        for edge in self.edges() {
            counts[edge.from as usize] += 1;
        }
        self.body.spec.objective.size(&counts)
    }

    /// A [`size`](Self::size) below which no set t-spans. When the two are equal, this set is
    /// minimal. For a set that was read, this is the file's claim, which [`verify`](Self::verify)
    /// proves again.
    pub fn lower_bound(&self) -> u32 {
        self.body.lower_bound
    }

    /// The number of motions of all starts together.
    pub fn motion_count(&self) -> usize {
        self.body.motions.len()
    }

    pub(crate) fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    /// The forward primitives, in every symmetric position.
    pub(crate) fn primitives(&self) -> impl Iterator<Item = Primitive> {
        self.outlines().map(|(Edge { from, to, cells, cost }, shape)| {
            let (from, to) = (self.lattice.state(from), self.lattice.state(to));
            Primitive { from, to, cells, shape: self.shape(shape), cost }
        })
    }

    /// The forward primitives, each with the number of its shape in place of the shape. It is much
    /// quicker where many share one.
    pub(crate) fn outlines(&self) -> impl Iterator<Item = (Edge, u32)> {
        let motions = self.edges().zip(&self.body.motions);
        motions.flat_map(|(edge, &(.., variant))| {
            layout(&self.lattice).copies(edge).map(move |copy| (copy, variant.0))
        })
    }

    /// The shapes by their numbers.
    pub(crate) fn shapes(&self) -> impl Iterator<Item = Shape> {
        (0..(self.checked.shapes.len() * Variant::COUNT) as u32).map(|number| self.shape(number))
    }

    fn shape(&self, number: u32) -> Shape {
        let variant = Variant(number);
        variant.of(&self.checked.shapes[variant.entry()])
    }

    /// The motions that leave the starts.
    pub(super) fn edges(&self) -> impl Iterator<Item = Edge> {
        let motions = self.body.motions.iter().zip(&self.checked.costs);
        motions.map(|(&(from, to, x, y, _), &cost)| Edge {
            from,
            to,
            cells: [x.into(), y.into()],
            cost,
        })
    }

    /// The set of `motions`, which must be ordered by their ends.
    pub(crate) fn new(
        spec: &Recipe,
        motions: &[&Primitive],
        lower_bound: u32,
    ) -> Result<Self, Error> {
        let lattice = Lattice::new(&spec.lattice);
        let (shapes, numbers) = Shapes::new(motions.iter().map(|m| &m.shape), lattice.limits);
        let records = motions.iter().zip(numbers).map(|(motion, shape)| {
            let Edge { from, to, cells: [x, y], .. } = edge(&lattice, motion);
            (from, to, x as i16, y as i16, shape)
        });
        Self::from_body(Body {
            spec: spec.clone(),
            lower_bound,
            shapes,
            motions: records.collect(),
        })
    }

    fn from_body(body: Body) -> Result<Self, Error> {
        body.spec.validate()?;
        let lattice = Lattice::new(&body.spec.lattice);
        require_finishable(&lattice, 0.0)?;
        Ok(Self { checked: Checked::new(&lattice, &body)?, body, lattice })
    }
}

// This method is here so that the generator need not know the sets that are made of its choice.
impl Generator {
    /// The best t-spanning set so far, with its lower bound.
    ///
    /// # Errors
    ///
    /// During [`Stage::Candidates`](crate::Stage::Candidates), when there is none yet.
    pub fn control_set(&self) -> Result<ControlSet, Error> {
        let lower_bound = self.selection()?.lower_bound();
        let chosen = self.candidates().filter(|candidate| candidate.1).map(|candidate| candidate.0);
        ControlSet::new(self.spec(), &chosen.collect::<Vec<_>>(), lower_bound)
    }
}

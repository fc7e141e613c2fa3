//! A control set: the chosen motions of a lattice, with the spec and the bound that go with them.

use super::checked::Checked;
use super::file::{Body, damaged};
use super::generator::Generator;
use super::graph::{edge, layout};
use super::shapes::{Shapes, Variant};
use super::spec::{Recipe, Spec};
use super::verify::{Verification, verify};
use super::{shipped, size};
use crate::curve::Shape;
use crate::error::Error;
use crate::lattice::{Lattice, Primitive};
use crate::scene::Scene;
use crate::spanner::{Edge, Graph, Solver};

/// The motion primitives that a [`Planner`](crate::Planner) searches with.
///
/// From every start of its lattice they reach every target at no more than
/// [`t`](Self::t) times the cheapest cost.
#[derive(Debug, Clone, PartialEq)]
pub struct ControlSet {
    body: Body,
    lattice: Lattice,
    checked: Checked,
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

    /// The set that comes with the crate under `name`. On wasm32 only `parking` is built in, and
    /// with the `javascript` feature `route`; the
    /// others are files to fetch and pass to [`from_bytes`](Self::from_bytes).
    ///
    /// # Errors
    ///
    /// If there is none of that name.
    pub fn shipped(name: &str) -> Result<Self, Error> {
        Self::from_bytes(shipped::bytes(name)?)
    }

    /// The names that [`shipped`](Self::shipped) knows, the default for parking first.
    pub const fn shipped_names() -> &'static [&'static str] {
        &shipped::NAMES
    }

    /// The shipped set that suits `scene`: `route` if it is a road, else `parking`.
    pub fn default_name(scene: &Scene) -> &'static str {
        if scene.is_road() { "route" } else { "parking" }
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

    /// No t-spanning set has a smaller [`size`](Self::size). When the two are equal, this set is
    /// minimal. For a set that was read, this is the file's claim, which [`verify`](Self::verify)
    /// proves again.
    pub fn lower_bound(&self) -> u32 {
        self.body.lower_bound
    }

    /// The motions of all starts together.
    pub fn motion_count(&self) -> usize {
        self.body.motions.len()
    }

    /// Works out the candidates again from the spec, checks that the set t-spans them, and proves
    /// its lower bound again. That takes about as long as generating it.
    ///
    /// # Errors
    ///
    /// If the set's spec is one that a [`Generator`] refuses.
    pub fn verify(&self) -> Result<Verification, Error> {
        let chosen = Graph { layout: layout(&self.lattice), edges: self.edges().collect() };
        verify(&self.body, &chosen, self.size(), self.checked.end_error)
    }

    pub(crate) fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    /// The forward primitives, in every symmetric position.
    pub(crate) fn primitives(&self) -> impl Iterator<Item = Primitive> {
        let lattice = &self.lattice;
        self.edges().zip(&self.body.motions).flat_map(move |(edge, &(.., variant))| {
            let shape = variant.of(&self.checked.shapes[variant.entry()]);
            layout(lattice).copies(edge).map(move |Edge { from, to, cells, cost }| {
                let (from, to) = (lattice.state(from), lattice.state(to));
                Primitive { from, to, cells, shape: shape.clone(), cost }
            })
        })
    }

    /// The same primitives, each with the number of its shape in place of the shape. It is much
    /// quicker where many share one.
    pub(crate) fn outlines(&self) -> impl Iterator<Item = (Edge, u32)> {
        let motions = self.edges().zip(&self.body.motions);
        motions.flat_map(|(edge, &(.., variant))| {
            layout(&self.lattice).copies(edge).map(move |copy| (copy, variant.0))
        })
    }

    /// The shapes by their numbers.
    pub(crate) fn shapes(&self) -> impl Iterator<Item = Shape> {
        let variants = (0..(self.checked.shapes.len() * Variant::COUNT) as u32).map(Variant);
        variants.map(|variant| variant.of(&self.checked.shapes[variant.entry()]))
    }

    /// The motions that leave the starts.
    fn edges(&self) -> impl Iterator<Item = Edge> {
        let motions = self.body.motions.iter().zip(&self.checked.costs);
        motions.map(|(&(from, to, x, y, _), &cost)| Edge {
            from,
            to,
            cells: [x.into(), y.into()],
            cost,
        })
    }

    /// `motions` are ordered by their ends.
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
        size::require_finishable(&lattice, 0.0)?;
        Ok(Self { checked: Checked::new(&lattice, &body)?, body, lattice })
    }
}

// Here, so that the generator need not know the sets that are made of its choice.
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

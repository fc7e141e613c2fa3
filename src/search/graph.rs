//! The control set at the vehicle's scale, as a graph to search.

use std::ops::Range;
use std::sync::OnceLock;

use crate::control_set::ControlSet;
use crate::curve::{Gear, Motion, Shape};
use crate::error::Error;
use crate::geometry::{Pose, Vector, floor, rotation, wrap};
use crate::lattice::State;
use crate::objective::Model;
use crate::steer::{Comfort, VehicleState};
use crate::world::{BitGrid, Body, Passages, Swath, Verdict, World};

/// The most primitives whose swaths are all made at once. A larger set makes each on first use.
const MOST_EAGER_SWATHS: usize = 1000;

/// A lattice vertex. The origin is one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Vertex {
    pub cells: [i32; 2],
    pub state: State,
}

/// A primitive, driven forward as it is or in reverse as its image backwards in time.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LatticeEdge {
    pub cells: [i16; 2],
    pub from: State,
    pub to: State,
    pub gear: Gear,
    /// The cost of driving it forward.
    pub cost: f64,
    pub length: f32,
    /// ∫|σ| ds and ∫σ² ds.
    pub steering: [f32; 2],
    shape: u32,
    swath: u32,
}

/// The two groups of a vertex's primitives: those that keep their speed, and those that change it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SpeedClass {
    Steady,
    Changing,
}

#[derive(Debug)]
pub(crate) struct Graph {
    pub spacing: Vector,
    pub headings: Vec<f64>,
    facings: Vec<Vector>,
    curvatures: Vec<f64>,
    /// The lattice's speeds; a single zero in a lot.
    speeds: Vec<f64>,
    /// The number of speeds that the vehicle can reach; at least one.
    allowed_speeds: usize,
    /// The edges, sorted into *fans* by the state that they leave, their gear and their speed
    /// class.
    edges: Vec<LatticeEdge>,
    /// The index in `edges` at which each fan begins.
    fans: Vec<u32>,
    shapes: Vec<Shape>,
    body: Body,
    swaths: Vec<OnceLock<Swath>>,
    /// The number of the bit grid's cells along each side of a lattice cell.
    subdivision: [i32; 2],
    /// The length of the longest primitive.
    pub longest: f64,
    /// The farthest that a candidate motion reaches, and its greatest length over the straight
    /// line.
    candidates: [f64; 2],
}

impl Graph {
    /// The graph for a vehicle. With `comfort`, primitives that break it are dropped, and the rest
    /// take its costs.
    pub fn new(
        set: &ControlSet,
        model: &dyn Model,
        comfort: Option<&Comfort>,
    ) -> Result<Self, Error> {
        let lattice = set.lattice();
        let fit = lattice.limits.scale_to_fit(model.limits());
        // A road set never shrinks, since that would raise its accelerations, and a lattice much
        // finer than the body would only be slow.
        let half_body = model.body().length() / 2.0 * lattice.limits.curvature;
        let least = if comfort.is_some() { 1.0 } else { half_body };
        let scale = if (fit - 1.0).abs() < 1e-12 { 1.0 } else { fit }.max(least);
        let mut graph = Self::without_edges(set, model, scale);
        let primitives = graph.primitives(set, scale, comfort)?;
        graph.sort_into_fans(&primitives, lattice.state_count() as usize);
        graph.swaths.resize_with(primitives.len(), OnceLock::new);
        for edge in primitives.iter().filter(|_| primitives.len() <= MOST_EAGER_SWATHS) {
            graph.swath(edge.from, edge);
        }
        Ok(graph)
    }

    fn without_edges(set: &ControlSet, model: &dyn Model, scale: f64) -> Self {
        let (lattice, body) = (set.lattice(), model.body().clone());
        let spacing = Vector::from(lattice.spacing) * scale;
        let prune = lattice.max_length([1, 0]) / lattice.spacing[0];
        let widest_cell = Passages::widest_cell(body.disc_radius.max(1e-3 * body.length()));
        let shapes: Vec<Shape> = set.shapes().map(|shape| shape.scaled(scale)).collect();
        let is_allowed = |&speed: &f64| model.max_speed().is_none_or(|most| speed <= most);
        Self {
            spacing,
            headings: lattice.headings.clone(),
            facings: lattice.headings.iter().map(|&it| rotation(it) * Vector::x()).collect(),
            curvatures: lattice.curvatures.iter().map(|curvature| curvature / scale).collect(),
            speeds: if lattice.speeds.is_empty() { vec![0.0] } else { lattice.speeds.clone() },
            allowed_speeds: lattice.speeds.partition_point(is_allowed).max(1),
            edges: Vec::new(),
            fans: Vec::new(),
            longest: shapes.iter().map(Shape::length).fold(0.0, f64::max),
            shapes,
            body,
            swaths: Vec::new(),
            subdivision: [spacing.x, spacing.y].map(|side| (side / widest_cell).ceil() as i32),
            candidates: [lattice.max_length(lattice.window) * scale / prune, prune],
        }
    }

    /// The set's primitives that the vehicle can drive, as forward edges.
    fn primitives(
        &self,
        set: &ControlSet,
        scale: f64,
        comfort: Option<&Comfort>,
    ) -> Result<Vec<LatticeEdge>, Error> {
        let (lattice, top_speed) = (set.lattice(), self.speed_range()[1]);
        let binding = |own: &Comfort| Comfort {
            max_speed: own.max_speed.filter(|&most| most < top_speed),
            ..*own
        };
        let is_as_generated = scale == 1.0 && comfort.map(binding) == lattice.comfort;
        let states: Vec<State> = (0..lattice.state_count()).map(|it| lattice.state(it)).collect();
        let mut kept = Vec::with_capacity(set.motion_count() * lattice.symmetry as usize);
        let mut offered = 0;
        for (edge, shape) in set.outlines() {
            offered += 1;
            let [from, to] = [edge.from, edge.to].map(|index| states[index as usize]);
            let curve = &self.shapes[shape as usize];
            let speeds = [from, to].map(|state| self.speeds[usize::from(state.speed)]);
            let cost = match comfort {
                None => Some(curve.length()),
                Some(_) if is_as_generated => Some(edge.cost),
                Some(comfort) => comfort.cost(curve, speeds),
            };
            let Some(cost) = cost else { continue };
            let (bending, cells) = (curve.bending(), edge.cells.map(|cells| cells as i16));
            let steering = [curve.curvature_travel() as f32, bending.squared_rate as f32];
            let (gear, length, swath) = (Gear::Forward, bending.length as f32, kept.len() as u32);
            kept.push(LatticeEdge { cells, from, to, gear, cost, length, steering, shape, swath });
        }
        if kept.len() * 50 < offered {
            let message = "its speed, acceleration and jerk limits rule out nearly all of the control set; \
                           generate a set from a spec with this vehicle's speeds and limits";
            return Err(Error::invalid("vehicle", message));
        }
        Ok(kept)
    }

    /// Fills `edges` and `fans` by a counting sort of each primitive and its reverse.
    fn sort_into_fans(&mut self, primitives: &[LatticeEdge], states: usize) {
        let edges = || primitives.iter().flat_map(|edge| [*edge, edge.reversed()]);
        let mut fans = vec![0_u32; 4 * states + 1];
        edges().for_each(|edge| fans[self.fan_index(edge.from, edge.gear, edge.class())] += 1);
        for index in 1..fans.len() {
            fans[index] += fans[index - 1];
        }
        self.edges = primitives.repeat(2);
        for edge in edges() {
            let end = &mut fans[self.fan_index(edge.from, edge.gear, edge.class())];
            *end -= 1;
            self.edges[*end as usize] = edge;
        }
        self.fans = fans;
    }

    /// An edge's swath. `from` is the state in which its primitive begins when it is driven
    /// forward.
    #[inline]
    fn swath(&self, from: State, edge: &LatticeEdge) -> &Swath {
        self.swaths[edge.swath as usize].get_or_init(|| {
            let start = Pose::new(0.0, 0.0, self.headings[usize::from(from.heading)]);
            let motion =
                Motion::new(start, Gear::Forward, self.shapes[edge.shape as usize].clone());
            Swath::new(&motion, &self.body, self.cell())
        })
    }

    /// A cell of the bit grid. It divides the spacing, so every vertex lies on a cell's corner.
    pub fn cell(&self) -> Vector {
        self.spacing.component_div(&Vector::from(self.subdivision.map(f64::from)))
    }

    /// The longest that a candidate motion may be between two vertices this far apart.
    pub(super) fn longest_candidate(&self, distance: f64) -> f64 {
        let [window, prune] = self.candidates;
        if distance <= window { prune * distance } else { 0.0 }
    }

    /// The least and greatest speed.
    pub fn speed_range(&self) -> [f64; 2] {
        [self.speeds[0], self.speeds[self.speeds.len() - 1]]
    }

    /// The forward primitives from the vertex nearest to `near`.
    #[cfg(all(target_arch = "wasm32", feature = "page"))]
    pub fn motions_near(&self, near: &VehicleState) -> impl Iterator<Item = Motion> {
        let vertex = self.nearest(near);
        self.fan(vertex.state, Gear::Forward, SpeedClass::Steady)
            .map(move |edge| self.motion(vertex, self.edge(edge)))
    }

    fn fan_index(&self, state: State, gear: Gear, class: SpeedClass) -> usize {
        let shape =
            usize::from(state.heading) * self.curvatures.len() + usize::from(state.curvature);
        4 * (shape * self.speeds.len() + usize::from(state.speed))
            + 2 * gear as usize
            + class as usize
    }

    pub(super) fn fan(&self, state: State, gear: Gear, class: SpeedClass) -> Range<u32> {
        let index = self.fan_index(state, gear, class);
        self.fans[index]..self.fans[index + 1]
    }

    /// The vertex itself, or if the steering is free, each that differs from it in curvature alone.
    pub(super) fn steered(
        &self,
        vertex: Vertex,
        is_free: bool,
    ) -> impl Iterator<Item = Vertex> + use<> {
        let own = vertex.state.curvature;
        let curvatures = if is_free { 0..self.curvatures.len() as u16 } else { own..own + 1 };
        curvatures
            .map(move |curvature| Vertex { state: State { curvature, ..vertex.state }, ..vertex })
    }

    pub(super) fn edges(&self) -> &[LatticeEdge] {
        &self.edges
    }

    #[inline]
    pub(super) fn edge(&self, index: u32) -> &LatticeEdge {
        &self.edges[index as usize]
    }

    #[inline]
    pub(super) fn facing(&self, state: State) -> Vector {
        self.facings[usize::from(state.heading)]
    }

    #[inline]
    pub(super) fn state_at(&self, Vertex { cells: [x, y], state }: Vertex) -> VehicleState {
        let heading = self.headings[usize::from(state.heading)];
        VehicleState {
            pose: Pose::new(f64::from(x) * self.spacing.x, f64::from(y) * self.spacing.y, heading),
            curvature: Some(self.curvatures[usize::from(state.curvature)]),
            speed: self.speeds[usize::from(state.speed)],
        }
    }

    /// The nearest of the lattice's speeds that the vehicle can reach.
    pub fn nearest_speed(&self, speed: f64) -> f64 {
        self.speeds[usize::from(self.speed_index(speed))]
    }

    fn speed_index(&self, speed: f64) -> u16 {
        closest(&self.speeds[..self.allowed_speeds], |own| own - speed)
    }

    /// The vertex nearest to a state: the paper's Round.
    pub(super) fn nearest(&self, at: &VehicleState) -> Vertex {
        let cells = at.pose.position().coords.component_div(&self.spacing);
        let wanted = at.curvature.unwrap_or(0.0);
        let state = State {
            heading: closest(&self.headings, |heading| wrap(heading - at.pose.heading)),
            curvature: closest(&self.curvatures, |curvature| curvature - wanted),
            speed: self.speed_index(at.speed),
        };
        Vertex { cells: [floor(cells.x + 0.5), floor(cells.y + 0.5)], state }
    }

    /// The vertex that a state lies on, if any.
    pub(super) fn vertex_at(&self, at: &VehicleState) -> Option<Vertex> {
        let vertex = self.nearest(at);
        let exact = self.state_at(vertex);
        let miss = exact.pose.distance(at.pose) + wrap(exact.pose.heading - at.pose.heading).abs();
        let same_curvature = at.curvature.is_none() || at.curvature == exact.curvature;
        (miss < 1e-9 && same_curvature && exact.speed == at.speed).then_some(vertex)
    }

    pub(super) fn motion(&self, from: Vertex, edge: &LatticeEdge) -> Motion {
        let shape = &self.shapes[edge.shape as usize];
        let shape = if edge.gear == Gear::Forward { shape.clone() } else { shape.reversed() };
        let speeds = [edge.from, edge.to].map(|state| self.speeds[usize::from(state.speed)]);
        let speeds = Some(speeds).filter(|speeds| speeds[0] > 0.0);
        Motion { speeds, ..Motion::new(self.state_at(from).pose, edge.gear, shape) }
    }

    /// The motion of an edge that is driven so many times. Only a straight can be repeated.
    pub(super) fn repeated_motion(&self, from: Vertex, edge: &LatticeEdge, repeats: u8) -> Motion {
        let once = self.motion(from, edge);
        if repeats == 1 {
            return once;
        }
        let shape = Shape::arc(once.shape.limits(), 0.0, f64::from(repeats) * once.length());
        Motion { shape, ..once }
    }

    /// The verdict of an edge's swath when it leaves `from`.
    #[inline]
    pub(super) fn test(
        &self,
        grid: &mut BitGrid,
        world: &World,
        from: Vertex,
        edge: &LatticeEdge,
    ) -> Verdict {
        let is_forward = edge.gear == Gear::Forward;
        let start = if is_forward { Vertex { state: edge.from, ..from } } else { from.after(edge) };
        let origin = [0, 1].map(|axis| start.cells[axis] * self.subdivision[axis]);
        self.swath(start.state, edge).test(grid, world, origin)
    }
}

fn closest(values: &[f64], gap: impl Fn(f64) -> f64) -> u16 {
    let gaps = values.iter().map(|&value| gap(value).abs()).zip(0..);
    gaps.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, index)| index)
}

impl LatticeEdge {
    /// The same primitive backwards in time.
    fn reversed(&self) -> Self {
        let (cells, gear) = (self.cells.map(|cells| -cells), self.gear.opposite());
        Self { cells, from: self.to, to: self.from, gear, ..*self }
    }

    fn class(&self) -> SpeedClass {
        if self.from.speed == self.to.speed { SpeedClass::Steady } else { SpeedClass::Changing }
    }

    pub fn is_straight(&self) -> bool {
        self.from == self.to && self.steering[0] == 0.0
    }
}

impl Vertex {
    #[inline]
    pub fn after(self, edge: &LatticeEdge) -> Self {
        let cells = [0, 1].map(|axis| self.cells[axis] + i32::from(edge.cells[axis]));
        Self { cells, state: edge.to }
    }
}

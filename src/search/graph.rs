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

/// A set with more primitives than this gets each swath when it is first needed, as few ever are.
const MOST_EAGER_SWATHS: usize = 1000;

/// A lattice vertex. The origin is one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Vertex {
    pub cells: [i32; 2],
    pub state: State,
}

/// A primitive, driven as it is or backwards in time.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Step {
    pub cells: [i16; 2],
    pub from: State,
    pub to: State,
    pub gear: Gear,
    /// When driven forward.
    pub cost: f64,
    pub length: f32,
    /// ∫|σ| ds and ∫σ² ds.
    pub steering: [f32; 2],
    shape: u32,
    swath: u32,
}

/// Which of a vertex's primitives are meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pace {
    Steady,
    /// Those that change speed: most of a road set, and seldom needed.
    Changing,
}

#[derive(Debug)]
pub(crate) struct Graph {
    pub spacing: Vector,
    pub headings: Vec<f64>,
    noses: Vec<Vector>,
    curvatures: Vec<f64>,
    /// A single zero when parking.
    speeds: Vec<f64>,
    /// How many of them the vehicle can reach; at least one.
    allowed_speeds: usize,
    /// Sorted by the state they leave, then by gear and pace.
    steps: Vec<Step>,
    /// Where each such fan begins in `steps`.
    fans: Vec<u32>,
    shapes: Vec<Shape>,
    body: Body,
    swaths: Vec<OnceLock<Swath>>,
    /// Grid cells to a lattice cell.
    subdivision: [i32; 2],
    /// The length of the longest primitive.
    pub longest: f64,
    /// The lattice's window, from its middle to a corner, and its `prune`.
    candidates: [f64; 2],
}

impl Graph {
    /// With `comfort`, primitives that break it are dropped and the rest take its costs.
    pub fn new(
        set: &ControlSet,
        model: &dyn Model,
        comfort: Option<&Comfort>,
    ) -> Result<Self, Error> {
        let (lattice, body) = (set.lattice(), model.body().clone());
        let fit = lattice.limits.scale_to_fit(model.limits());
        // A road set never shrinks, since that would raise its accelerations, and a lattice much
        // finer than the body would only be slow.
        let least =
            if comfort.is_some() { 1.0 } else { body.length() / 2.0 * lattice.limits.curvature };
        let scale = if (fit - 1.0).abs() < 1e-12 { 1.0 } else { fit }.max(least);
        let spacing = Vector::from(lattice.spacing) * scale;
        let prune = lattice.max_length([1, 0]) / lattice.spacing[0];
        let widest_cell = Passages::widest_cell(body.disc_radius.max(1e-3 * body.length()));
        let mut graph = Self {
            spacing,
            headings: lattice.headings.clone(),
            noses: lattice
                .headings
                .iter()
                .map(|&heading| rotation(heading) * Vector::x())
                .collect(),
            curvatures: lattice.curvatures.iter().map(|curvature| curvature / scale).collect(),
            speeds: if lattice.speeds.is_empty() { vec![0.0] } else { lattice.speeds.clone() },
            allowed_speeds: lattice
                .speeds
                .partition_point(|&speed| model.max_speed().is_none_or(|most| speed <= most))
                .max(1),
            steps: Vec::new(),
            fans: Vec::new(),
            shapes: set.shapes().map(|shape| shape.scaled(scale)).collect(),
            body,
            swaths: Vec::new(),
            subdivision: [spacing.x, spacing.y].map(|side| (side / widest_cell).ceil() as i32),
            longest: 0.0,
            candidates: [lattice.max_length(lattice.window) * scale / prune, prune],
        };
        graph.longest = graph.shapes.iter().map(Shape::length).fold(0.0, f64::max);
        let top_speed = graph.speed_range()[1];
        let is_as_generated = scale == 1.0
            && comfort.map(|own| Comfort {
                max_speed: own.max_speed.filter(|&most| most < top_speed),
                ..*own
            }) == lattice.comfort;
        let states: Vec<State> =
            (0..lattice.state_count()).map(|index| lattice.state(index)).collect();
        let (mut kept, mut offered) =
            (Vec::with_capacity(set.motion_count() * lattice.symmetry as usize), 0);
        let mut sizes = vec![0_u32; 4 * states.len() + 1];
        for (edge, shape) in set.outlines() {
            offered += 1;
            let [from, to] = [edge.from, edge.to].map(|index| states[index as usize]);
            let curve = &graph.shapes[shape as usize];
            let speeds = [from, to].map(|state| graph.speeds[usize::from(state.speed)]);
            let cost = match comfort {
                None => Some(curve.length()),
                Some(_) if is_as_generated => Some(edge.cost),
                Some(comfort) => comfort.cost(curve, speeds),
            };
            let Some(cost) = cost else { continue };
            let bending = curve.bending();
            let step = Step {
                cells: edge.cells.map(|cells| cells as i16),
                from,
                to,
                gear: Gear::Forward,
                cost,
                length: bending.length as f32,
                steering: [curve.curvature_travel() as f32, bending.squared_rate as f32],
                shape,
                swath: kept.len() as u32,
            };
            for fan in graph.fans_of(from, &step) {
                sizes[fan] += 1;
            }
            kept.push((from, step));
        }
        if kept.len() * 50 < offered {
            let message = "its speed, acceleration and jerk limits rule out nearly all of the control set; \
                           generate a set from a spec with this vehicle's speeds and limits";
            return Err(Error::invalid("vehicle", message));
        }
        graph.lay_out(&kept, sizes);
        graph.swaths.resize_with(kept.len(), OnceLock::new);
        for (from, step) in kept.iter().filter(|_| kept.len() <= MOST_EAGER_SWATHS) {
            graph.swath(*from, step);
        }
        Ok(graph)
    }

    /// The fans that a primitive is in: forward from its start, and backward from its end.
    fn fans_of(&self, from: State, step: &Step) -> [usize; 2] {
        let pace = if from.speed == step.to.speed { Pace::Steady } else { Pace::Changing };
        [self.fan_index(from, Gear::Forward, pace), self.fan_index(step.to, Gear::Reverse, pace)]
    }

    fn lay_out(&mut self, primitives: &[(State, Step)], sizes: Vec<u32>) {
        let mut total = 0;
        self.fans = sizes;
        for end in &mut self.fans {
            total += *end;
            *end = total;
        }
        self.steps =
            primitives.first().map_or_else(Vec::new, |(_, step)| vec![*step; total as usize]);
        for &(from, forward) in primitives {
            let backward = Step {
                cells: forward.cells.map(|cells| -cells),
                from: forward.to,
                to: from,
                gear: Gear::Reverse,
                ..forward
            };
            for (fan, step) in self.fans_of(from, &forward).into_iter().zip([forward, backward]) {
                self.fans[fan] -= 1;
                self.steps[self.fans[fan] as usize] = step;
            }
        }
    }

    /// `from` is the state in which the primitive begins when it is driven forward.
    #[inline]
    fn swath(&self, from: State, step: &Step) -> &Swath {
        self.swaths[step.swath as usize].get_or_init(|| {
            let start = Pose::new(0.0, 0.0, self.headings[usize::from(from.heading)]);
            let motion =
                Motion::new(start, Gear::Forward, self.shapes[step.shape as usize].clone());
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
        self.fan(vertex.state, Gear::Forward, Pace::Steady)
            .map(move |step| self.motion(vertex, self.step(step)))
    }

    fn fan_index(&self, state: State, gear: Gear, pace: Pace) -> usize {
        let shape =
            usize::from(state.heading) * self.curvatures.len() + usize::from(state.curvature);
        4 * (shape * self.speeds.len() + usize::from(state.speed))
            + 2 * gear as usize
            + pace as usize
    }

    pub(super) fn fan(&self, state: State, gear: Gear, pace: Pace) -> Range<u32> {
        let index = self.fan_index(state, gear, pace);
        self.fans[index]..self.fans[index + 1]
    }

    /// The vertex itself, or if the wheel is free, each that differs from it in curvature alone.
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

    pub(super) fn steps(&self) -> &[Step] {
        &self.steps
    }

    #[inline]
    pub(super) fn step(&self, index: u32) -> &Step {
        &self.steps[index as usize]
    }

    #[inline]
    pub(super) fn nose(&self, state: State) -> Vector {
        self.noses[usize::from(state.heading)]
    }

    #[inline]
    pub(super) fn waypoint(&self, Vertex { cells: [x, y], state }: Vertex) -> VehicleState {
        let heading = self.headings[usize::from(state.heading)];
        VehicleState {
            pose: Pose::new(f64::from(x) * self.spacing.x, f64::from(y) * self.spacing.y, heading),
            curvature: Some(self.curvatures[usize::from(state.curvature)]),
            speed: self.speeds[usize::from(state.speed)],
        }
    }

    /// Of those that the vehicle can reach.
    pub fn nearest_speed(&self, speed: f64) -> f64 {
        self.speeds[usize::from(self.speed_index(speed))]
    }

    fn speed_index(&self, speed: f64) -> u16 {
        closest(&self.speeds[..self.allowed_speeds], |own| own - speed)
    }

    /// The paper's Round.
    pub(super) fn nearest(&self, waypoint: &VehicleState) -> Vertex {
        let cells = waypoint.pose.position().coords.component_div(&self.spacing);
        let state = State {
            heading: closest(&self.headings, |heading| wrap(heading - waypoint.pose.heading)),
            curvature: closest(&self.curvatures, |curvature| {
                curvature - waypoint.curvature.unwrap_or(0.0)
            }),
            speed: self.speed_index(waypoint.speed),
        };
        Vertex { cells: [floor(cells.x + 0.5), floor(cells.y + 0.5)], state }
    }

    /// The vertex that `waypoint` is, if it is one.
    pub(super) fn vertex_at(&self, waypoint: &VehicleState) -> Option<Vertex> {
        let vertex = self.nearest(waypoint);
        let exact = self.waypoint(vertex);
        let miss = exact.pose.distance(waypoint.pose)
            + wrap(exact.pose.heading - waypoint.pose.heading).abs();
        let same_wheel = waypoint.curvature.is_none() || waypoint.curvature == exact.curvature;
        (miss < 1e-9 && same_wheel && exact.speed == waypoint.speed).then_some(vertex)
    }

    pub(super) fn motion(&self, from: Vertex, step: &Step) -> Motion {
        let shape = &self.shapes[step.shape as usize];
        let shape = if step.gear == Gear::Forward { shape.clone() } else { shape.reversed() };
        let speeds = [step.from, step.to].map(|state| self.speeds[usize::from(state.speed)]);
        let speeds = Some(speeds).filter(|speeds| speeds[0] > 0.0);
        Motion { speeds, ..Motion::new(self.waypoint(from).pose, step.gear, shape) }
    }

    /// Only a straight can be repeated.
    pub(super) fn repeated_motion(&self, from: Vertex, step: &Step, repeats: u8) -> Motion {
        let once = self.motion(from, step);
        if repeats == 1 {
            return once;
        }
        Motion {
            shape: Shape::arc(once.shape.limits(), 0.0, f64::from(repeats) * once.length()),
            ..once
        }
    }

    /// What its swath says of `step` when it leaves `from`.
    #[inline]
    pub(super) fn test(
        &self,
        grid: &mut BitGrid,
        world: &World,
        from: Vertex,
        step: &Step,
    ) -> Verdict {
        let start = if step.gear == Gear::Forward {
            Vertex { state: step.from, ..from }
        } else {
            from.after(step)
        };
        let origin = [0, 1].map(|axis| start.cells[axis] * self.subdivision[axis]);
        self.swath(start.state, step).test(grid, world, origin)
    }
}

fn closest(values: &[f64], gap: impl Fn(f64) -> f64) -> u16 {
    let gaps = values.iter().map(|&value| gap(value).abs()).zip(0..);
    gaps.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, index)| index)
}

impl Step {
    pub fn is_straight(&self) -> bool {
        self.from == self.to && self.steering[0] == 0.0
    }
}

impl Vertex {
    #[inline]
    pub fn after(self, step: &Step) -> Self {
        Self {
            cells: [
                self.cells[0] + i32::from(step.cells[0]),
                self.cells[1] + i32::from(step.cells[1]),
            ],
            state: step.to,
        }
    }
}

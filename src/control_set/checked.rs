//! What is checked whenever a set is loaded: that each motion ends on its vertex and keeps the
//! limits. A file is untrusted, so NaN fails every check and nothing unbounded is followed.

use rustc_hash::FxHashMap;

use super::columns::Record;
use super::file::Body;
use super::graph::layout;
use super::shapes::Variant;
use crate::curve::{Gear, Motion, Shape};
use crate::error::Error;
use crate::geometry::{Pose, Rotation, length, rotation, wrap};
use crate::lattice::Lattice;
use crate::steer::Comfort;

/// How far a motion may miss its vertex, in turning radii and in radians, or exceed a limit.
const TOLERANCE: f64 = 1e-6;

/// A set's motions in the form in which they are used.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Checked {
    /// The shape of each entry in the file's table.
    pub shapes: Vec<Shape>,
    /// The cost of each motion.
    pub costs: Vec<f64>,
    /// The farthest that a motion ends from its vertex.
    pub end_error: f64,
}

/// The state of the check. It follows each shape only once, since many motions share one.
struct Checker<'a> {
    lattice: &'a Lattice,
    rotations: Vec<Rotation>,
    /// Each entry's length, and where each of its variants leads from the origin.
    reaches: Vec<(f64, [Pose; Variant::COUNT])>,
    /// The comfort costs found so far, by entry and the speeds at the two ends.
    road_costs: FxHashMap<(u32, u16, u16), Option<f64>>,
    checked: Checked,
}

impl Checked {
    pub fn new(lattice: &Lattice, body: &Body) -> Result<Self, Error> {
        let ends = |&(from, to, x, y, _): &Record| (from, x, y, to);
        let complete = body.motions.len() >= body.shapes.len().max(1);
        if !complete || !body.motions.is_sorted_by(|a, b| ends(a) < ends(b)) {
            return Err(Error::invalid("motions", "they are missing, repeated or out of order"));
        }
        let mut checker = Checker {
            lattice,
            rotations: lattice.headings.iter().copied().map(rotation).collect(),
            reaches: Vec::new(),
            road_costs: FxHashMap::default(),
            checked: Self { shapes: Vec::new(), costs: Vec::new(), end_error: 0.0 },
        };
        for (index, shape) in body.shapes.entries(lattice.limits).enumerate() {
            checker.add_shape(shape).map_err(|f| Error::invalid(format!("shapes[{index}]"), f))?;
        }
        for (index, &record) in body.motions.iter().enumerate() {
            checker
                .add_motion(record)
                .map_err(|f| Error::invalid(format!("motions[{index}]"), f))?;
        }
        Ok(checker.checked)
    }
}

impl Checker<'_> {
    fn add_shape(&mut self, shape: Option<Shape>) -> Result<(), &'static str> {
        let shape = shape.ok_or("it has no knots, or too many")?;
        let (own, limits) = (shape.limits(), self.lattice.limits);
        let keeps_limits = within(own.curvature, limits.curvature)
            && within(own.rate, limits.rate)
            && within(own.accel, limits.accel)
            && shape.knots().iter().all(|knot| {
                knot.hold >= 0.0 && knot.curvature.abs() <= limits.curvature * (1.0 + 1e-9)
            });
        require(keeps_limits, "it breaks the limits on curvature")?;
        let length = shape.length();
        require(within(length, self.lattice.max_length(self.lattice.window)), "it is too long")?;
        let end = Motion::new(Pose::default(), Gear::Forward, shape.clone()).end();
        self.reaches.push((length, Variant::ends(end)));
        self.checked.shapes.push(shape);
        Ok(())
    }

    fn add_motion(&mut self, (from, to, x, y, variant): Record) -> Result<(), &'static str> {
        let (lattice, cells) = (self.lattice, [x, y].map(i32::from));
        let in_window = layout(lattice).contains(cells) && cells != [0, 0];
        let is_state = from < lattice.start_count() && to < lattice.state_count();
        require(in_window && is_state, "it is not on the lattice")?;
        let (from, to) = (lattice.state(from), lattice.state(to));
        let shape = self.checked.shapes.get(variant.entry()).ok_or("it has no shape")?;

        let (driven, ends) = &self.reaches[variant.entry()];
        let (end, vertex) = (ends[variant.kind()], lattice.pose(cells, to));
        let reached = self.rotations[usize::from(from.heading)] * end.position();
        let miss = length(reached - vertex.position());
        let heading = lattice.pose([0, 0], from).heading + end.heading;
        let on_vertex = miss * lattice.limits.curvature <= TOLERANCE
            && wrap(heading - vertex.heading).abs() <= TOLERANCE
            && variant.end_curvatures(shape) == [from, to].map(|state| lattice.curvature(state));
        require(on_vertex, "it does not end on its vertex")?;

        let cost = match lattice.comfort.zip(lattice.end_speeds(from, to)) {
            Some((comfort, speeds)) => *self
                .road_costs
                .entry((variant.entry() as u32, from.speed, to.speed))
                .or_insert_with(|| tolerant(comfort).cost(shape, speeds)),
            None => Some(*driven),
        };
        self.checked.costs.push(cost.ok_or("it breaks a limit on acceleration or jerk")?);
        self.checked.end_error = self.checked.end_error.max(miss);
        Ok(())
    }
}

/// Slightly wider limits, since a shared shape differs by rounding from the one that kept them.
fn tolerant(comfort: Comfort) -> Comfort {
    let wider = |limit: f64| limit * (1.0 + TOLERANCE);
    Comfort {
        max_accel: wider(comfort.max_accel),
        max_jerk: wider(comfort.max_jerk),
        max_lateral_accel: comfort.max_lateral_accel.map(wider),
        ..comfort
    }
}

fn within(value: f64, limit: f64) -> bool {
    value > 0.0 && value <= limit * (1.0 + TOLERANCE)
}

fn require(holds: bool, fault: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(fault) }
}

//! A table of shapes in which mirror images and reversals share an entry.
//!
//! Lattices are full of both, so this makes a set's file a fraction of the size.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::curve::{Gear, Knot, Motion, Shape};
use crate::geometry::{Point, Pose, rotation};
use crate::vehicle::Limits;

/// The difference, in turning radii, below which two shapes are one but for rounding.
const SAME: f64 = 1e-8;

/// A shape's number: four times its entry, plus 1 to mirror it and 2 to take its knots backwards.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Variant(pub u32);

impl Variant {
    pub const COUNT: usize = 4;

    pub fn entry(self) -> usize {
        self.0 as usize / Self::COUNT
    }

    pub fn kind(self) -> usize {
        self.0 as usize % Self::COUNT
    }

    fn is_reversed(self) -> bool {
        self.0 & 2 != 0
    }

    fn is_mirrored(self) -> bool {
        self.0 & 1 != 0
    }

    pub fn of(self, entry: &Shape) -> Shape {
        let shape = if self.is_mirrored() { entry.mirrored() } else { entry.clone() };
        if self.is_reversed() { shape.reversed() } else { shape }
    }

    pub fn end_curvatures(self, entry: &Shape) -> [f64; 2] {
        let side = if self.is_mirrored() { -1.0 } else { 1.0 };
        let [start, end] = [side * entry.start_curvature(), side * entry.end_curvature()];
        if self.is_reversed() { [end, start] } else { [start, end] }
    }

    /// Where each kind leads from the origin, given where the entry does.
    pub fn ends(end: Pose) -> [Pose; Self::COUNT] {
        let mirrored = |pose: Pose| Pose::new(pose.x, -pose.y, -pose.heading);
        let reversed = Pose::at(rotation(end.heading) * Point::new(end.x, -end.y), end.heading);
        [end, mirrored(end), reversed, mirrored(reversed)]
    }
}

/// A stored shape: its own limits, if gentler than the lattice's; each knot's curvature and hold.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Constants(pub Option<[f64; 3]>, pub Vec<[f64; 2]>);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Shapes(pub Vec<Constants>);

impl Shapes {
    /// The table, and where each of `shapes` is in it.
    pub fn new<'a>(
        shapes: impl Iterator<Item = &'a Shape>,
        limits: Limits,
    ) -> (Self, Vec<Variant>) {
        let mut table = Vec::new();
        let mut known = FxHashMap::default();
        let variants = shapes.map(|shape| {
            if let Some(&variant) = known.get(&key(shape, limits)) {
                return variant;
            }
            let first = (table.len() * Variant::COUNT) as u32;
            let own = Some(shape.limits()).filter(|&own| own != limits);
            table.push(Constants(
                own.map(|own| [own.curvature, own.rate, own.accel]),
                shortened(shape).knots().iter().map(|knot| [knot.curvature, knot.hold]).collect(),
            ));
            for variant in (first..).take(Variant::COUNT).map(Variant) {
                known.entry(key(&variant.of(shape), limits)).or_insert(variant);
            }
            Variant(first)
        });
        let variants = variants.collect();
        (Self(table), variants)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Each entry's shape, or `None` if it has no knots or too many, as in a damaged file.
    pub fn entries(&self, limits: Limits) -> impl Iterator<Item = Option<Shape>> {
        self.0.iter().map(move |Constants(own, knots)| {
            let own = own.map(|[curvature, rate, accel]| Limits { curvature, rate, accel });
            let knots = knots.iter().map(|&[curvature, hold]| Knot { curvature, hold });
            Shape::from_knots(own.unwrap_or(limits), &knots.collect::<Vec<_>>())
        })
    }
}

/// The shape without the digits that are below steering's own tolerance, if it then ends in the
/// same place. They would be a quarter of a compressed file.
fn shortened(shape: &Shape) -> Shape {
    let limits = shape.limits();
    let short = |value: f64| f64::from_bits(value.to_bits() >> 20 << 20);
    let exact = [limits.curvature, shape.start_curvature().abs(), shape.end_curvature().abs()];
    let knots = shape.knots().iter().map(|&Knot { curvature, hold }| Knot {
        curvature: if exact.contains(&curvature.abs()) { curvature } else { short(curvature) },
        hold: short(hold),
    });
    let end = |shape: &Shape| Motion::new(Pose::default(), Gear::Forward, shape.clone()).end();
    let alike = |short: &Shape| end(short).distance(end(shape)) * limits.curvature < SAME;
    let short = Shape::from_knots(limits, &knots.collect::<Vec<_>>());
    short.filter(alike).unwrap_or_else(|| shape.clone())
}

fn key(shape: &Shape, limits: Limits) -> Vec<i64> {
    let own = shape.limits();
    // A ramp's length goes as the square root of a small peak, so it is what must agree.
    let knots = shape.knots().iter().flat_map(|knot| {
        let share = knot.curvature / limits.curvature;
        [share.abs().sqrt().copysign(share), knot.hold * limits.curvature]
    });
    let shares = [own.rate / limits.rate, own.accel / limits.accel].map(f64::sqrt);
    shares.into_iter().chain(knots).map(|value| (value / SAME).round() as i64).collect()
}

//! A table of shapes in which mirror images and reversals share an entry.
//!
//! Lattices are full of both, so this makes a set's file about a quarter of the size.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::motion::{Knot, Shape};
use crate::vehicle::Limits;

/// Shapes that differ by less than this, in turning radii, are one shape but for rounding.
const SAME: f64 = 1e-8;
const MIRRORED: u32 = 1;
const REVERSED: u32 = 2;
const VARIANTS: u32 = 4;

/// Its own limits, if gentler than the lattice's; then each knot's curvature and hold.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Constants(Option<[f64; 3]>, Vec<[f64; 2]>);

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Shapes(Vec<Constants>);

impl Shapes {
    /// The table, and the number in it of each of `shapes`.
    pub fn new<'a>(shapes: impl Iterator<Item = &'a Shape>, limits: Limits) -> (Self, Vec<u32>) {
        let mut table = Self::default();
        let mut known = FxHashMap::default();
        let numbers = shapes.map(|shape| {
            if let Some(&number) = known.get(&key(shape, limits)) {
                return number;
            }
            let first = table.0.len() as u32 * VARIANTS;
            let own = Some(shape.limits()).filter(|&own| own != limits);
            table.0.push(Constants(
                own.map(|own| [own.curvature, own.rate, own.accel]),
                shape.knots().iter().map(|knot| [knot.curvature, knot.hold]).collect(),
            ));
            for number in first..first + VARIANTS {
                if let Some(variant) = table.get(number, limits) {
                    known.entry(key(&variant, limits)).or_insert(number);
                }
            }
            first
        });
        let numbers = numbers.collect();
        (table, numbers)
    }

    /// `None` if the table has no such shape, as a damaged file may not.
    pub fn get(&self, number: u32, limits: Limits) -> Option<Shape> {
        let Constants(own, knots) = self.0.get((number / VARIANTS) as usize)?;
        let limits =
            own.map_or(limits, |[curvature, rate, accel]| Limits { curvature, rate, accel });
        let side = if number & MIRRORED == 0 { 1.0 } else { -1.0 };
        // Adding zero turns −0 into 0.
        let knot = |&[curvature, hold]: &[f64; 2]| Knot { curvature: side * curvature + 0.0, hold };
        let shape = Shape::from_knots(limits, &knots.iter().map(knot).collect::<Vec<_>>())?;
        Some(if number & REVERSED == 0 { shape } else { shape.reversed() })
    }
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

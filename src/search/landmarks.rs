//! A tree's nodes by place, for the other tree to link to.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::tree::{Node, NodeId};
use crate::curve::{Gear, ramp_length};
use crate::geometry::{Point, Vector};

/// So that a crowded place does not make every scan slow.
const BUCKET_CAPACITY: usize = 256;
/// How far a link goes, and how much farther when the way is short.
const REACH: f64 = 1.25;
const REACH_IF_SHORT: f64 = 1.8;
/// In longest primitives.
const ROAD_REACH: f64 = 1.3;

/// What the scan needs of a node.
#[derive(Debug, Clone, Copy)]
pub(super) struct Landmark {
    pub position: Point,
    pub nose: Vector,
    pub heading: f64,
    pub cost: f64,
    /// How far it rolls on, in effect, before it can turn left or right at full lock.
    pub lag: [f32; 2],
    pub gear: Option<Gear>,
    pub node: NodeId,
}

/// The nodes that the other tree may link to, by place.
#[derive(Debug)]
pub(super) struct Landmarks {
    buckets: FxHashMap<[i32; 2], Vec<Landmark>>,
    /// The farthest that a link reaches, which is also a bucket's side.
    pub reach: f64,
}

impl Landmarks {
    /// On a long way links are kept short, so that the lattice carries the distance.
    pub fn new(context: Context, shortness: f64) -> Self {
        let reach = if context.problem.driver.is_road() {
            ROAD_REACH * context.graph.longest
        } else {
            (REACH + REACH_IF_SHORT * shortness) * context.problem.unit()
        };
        Self { buckets: FxHashMap::default(), reach }
    }

    pub fn insert(&mut self, landmark: Landmark) {
        let bucket = self.buckets.entry(self.place(landmark.position)).or_default();
        if bucket.len() < BUCKET_CAPACITY {
            bucket.push(landmark);
        } else {
            // The cheap first half stays, and the rest follows the frontier.
            bucket[BUCKET_CAPACITY / 2 + landmark.node as usize % (BUCKET_CAPACITY / 2)] = landmark;
        }
    }

    fn place(&self, position: Point) -> [i32; 2] {
        [position.x, position.y].map(|along| (along / self.reach).floor() as i32)
    }

    /// Those within reach, and some others.
    pub fn around(&self, position: Point) -> impl Iterator<Item = &Vec<Landmark>> {
        let [x, y] = self.place(position);
        (0..9).filter_map(move |index| self.buckets.get(&[x + index % 3 - 1, y + index / 3 - 1]))
    }
}

impl Landmark {
    pub fn of(context: Context, id: NodeId, node: &Node) -> Self {
        let limits = context.problem.driver.limits();
        let lag = [1.0, -1.0].map(|side| {
            node.at
                .curvature
                .map_or(0.0, |own| ramp_length(limits, side * limits.curvature - own) / 2.0)
                as f32
        });
        Self {
            position: node.at.pose.position(),
            nose: node.nose,
            heading: node.at.pose.heading,
            cost: node.cost,
            lag,
            gear: node.gear,
            node: id,
        }
    }
}

//! A tree's nodes by place, for the other tree to connect to.

use rustc_hash::FxHashMap;

use super::node::PracNode;
use crate::curve::{Gear, ramp_length};
use crate::geometry::{Point, Vector, floor};
use crate::search::core::NodeId;
use crate::vehicle::Limits;

/// The most nodes in a bucket, so that a crowded place does not make every scan slow.
const BUCKET_CAPACITY: usize = 128;

/// The part of a node that the choice of a connection needs.
#[derive(Debug, Clone, Copy)]
pub(crate) struct NodeSummary {
    pub position: Point,
    pub facing: Vector,
    pub score: f64,
    /// Half the length of the ramp to full left and right lock, by which its turning circles lie
    /// ahead.
    pub lag: [f32; 2],
    pub gear: Option<Gear>,
    pub node: NodeId,
}

impl NodeSummary {
    pub fn of(id: NodeId, node: &PracNode, limits: Limits) -> Self {
        let lag = [limits.curvature, -limits.curvature].map(|lock| {
            node.at.curvature.map_or(0.0, |own| ramp_length(limits, lock - own) / 2.0) as f32
        });
        let PracNode { facing, score, gear, .. } = *node;
        Self { position: node.at.pose.position(), facing, score, lag, gear, node: id }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Nearby {
    places: FxHashMap<[i32; 2], usize>,
    /// The buckets. Those that no place uses are empty, and keep their memory.
    buckets: Vec<Vec<NodeSummary>>,
    /// The farthest that a connection reaches, which is also a bucket's side.
    pub reach: f64,
}

impl Nearby {
    pub fn reset(&mut self, reach: f64) {
        self.reach = reach;
        self.buckets.iter_mut().take(self.places.len()).for_each(Vec::clear);
        self.places.clear();
    }

    pub fn insert(&mut self, summary: NodeSummary) {
        let (place, unused) = (self.place(summary.position), self.places.len());
        let index = *self.places.entry(place).or_insert(unused);
        if index == self.buckets.len() {
            self.buckets.push(Vec::with_capacity(16));
        }
        let bucket = &mut self.buckets[index];
        if bucket.len() < BUCKET_CAPACITY {
            bucket.push(summary);
        } else {
            // The cheap first half stays, and the rest follows the frontier.
            bucket[BUCKET_CAPACITY / 2 + summary.node as usize % (BUCKET_CAPACITY / 2)] = summary;
        }
    }

    /// The buckets that hold every node within `radius`, and some others.
    #[inline]
    pub fn around(&self, position: Point, radius: f64) -> impl Iterator<Item = &[NodeSummary]> {
        let [low, high] = [-radius, radius].map(|by| self.place(position + Vector::repeat(by)));
        let places = (low[0]..=high[0]).flat_map(move |x| (low[1]..=high[1]).map(move |y| [x, y]));
        places.filter_map(|place| Some(&self.buckets[*self.places.get(&place)?][..]))
    }

    fn place(&self, position: Point) -> [i32; 2] {
        [position.x, position.y].map(|along| floor(along / self.reach))
    }
}

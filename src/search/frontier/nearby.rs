//! A tree's nodes by place, for the other tree to link to.

use rustc_hash::FxHashMap;

use super::node::Node;
use crate::curve::{Gear, ramp_length};
use crate::geometry::{Point, Vector, floor};
use crate::search::core::NodeId;
use crate::vehicle::Limits;

/// So that a crowded place does not make every scan slow.
const BUCKET_CAPACITY: usize = 128;

/// What a scan needs of a node.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Landmark {
    pub position: Point,
    pub nose: Vector,
    pub score: f64,
    /// How far it rolls on, in effect, before it can turn left or right at full lock.
    pub lag: [f32; 2],
    pub gear: Option<Gear>,
    pub node: NodeId,
}

impl Landmark {
    pub fn of(id: NodeId, node: &Node, limits: Limits) -> Self {
        let lag = [1.0, -1.0].map(|side| {
            node.at
                .curvature
                .map_or(0.0, |own| ramp_length(limits, side * limits.curvature - own) / 2.0)
                as f32
        });
        let Node { nose, score, gear, .. } = *node;
        Self { position: node.at.pose.position(), nose, score, lag, gear, node: id }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Nearby {
    places: FxHashMap<[i32; 2], usize>,
    /// Those that no place has are empty, and keep their memory.
    buckets: Vec<Vec<Landmark>>,
    /// The farthest that a link reaches, which is also a bucket's side.
    pub reach: f64,
}

impl Nearby {
    pub fn reset(&mut self, reach: f64) {
        self.reach = reach;
        self.buckets.iter_mut().take(self.places.len()).for_each(Vec::clear);
        self.places.clear();
    }

    pub fn insert(&mut self, landmark: Landmark) {
        let (place, unused) = (self.place(landmark.position), self.places.len());
        let index = *self.places.entry(place).or_insert(unused);
        if index == self.buckets.len() {
            self.buckets.push(Vec::with_capacity(16));
        }
        let bucket = &mut self.buckets[index];
        if bucket.len() < BUCKET_CAPACITY {
            bucket.push(landmark);
        } else {
            // The cheap first half stays, and the rest follows the frontier.
            bucket[BUCKET_CAPACITY / 2 + landmark.node as usize % (BUCKET_CAPACITY / 2)] = landmark;
        }
    }

    /// Those within `radius`, and some others.
    #[inline]
    pub fn around(&self, position: Point, radius: f64) -> impl Iterator<Item = &[Landmark]> {
        let [low, high] = [-radius, radius].map(|by| self.place(position + Vector::repeat(by)));
        let places = (low[0]..=high[0]).flat_map(move |x| (low[1]..=high[1]).map(move |y| [x, y]));
        places.filter_map(|place| Some(&self.buckets[*self.places.get(&place)?][..]))
    }

    fn place(&self, position: Point) -> [i32; 2] {
        [position.x, position.y].map(|along| floor(along / self.reach))
    }
}

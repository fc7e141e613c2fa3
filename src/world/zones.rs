//! Ground that costs more to drive on.

use rustc_hash::FxHashMap;

use super::edge::{Area, encloses, sides};
use crate::curve::Motion;
use crate::geometry::{Point, Pose, floor};
use crate::order::sort_by_number;
use crate::scene::Scene;

/// Buckets along the longer side of the zones' box, for each square root of their number.
const BUCKETS: f64 = 4.0;
/// A change of zone is located to 2⁻ⁿ of the distance between samples.
const HALVINGS: u32 = 10;

#[derive(Debug)]
struct Zone {
    cost: f64,
    area: Area,
    sides: Vec<[Point; 2]>,
}

/// The zones with a cost, in the frame of the planner's choice.
#[derive(Debug, Default)]
pub(crate) struct Zones {
    /// The dearest first.
    by_cost: Vec<Zone>,
    buckets: FxHashMap<[i32; 2], Vec<u32>>,
    buckets_per_metre: f64,
    /// Between the points of a motion that are looked at: a narrower zone may go unseen.
    spacing: f64,
}

impl Zones {
    pub fn new(scene: &Scene, origin: Pose, spacing: f64) -> Self {
        let to_local = origin.frame().rotation.inverse();
        let local = |point: Point| Point::from(to_local * (point - origin.position()));
        let costly = scene.zones.iter().filter(|zone| zone.cost > 1.0).map(|zone| {
            let sides: Vec<_> = sides(&zone.polygon, true).map(|ends| ends.map(local)).collect();
            Zone { cost: zone.cost, area: Area::around(sides.iter().map(|side| side[0])), sides }
        });
        let mut zones: Vec<Zone> = costly.collect();
        sort_by_number(&mut zones, |zone| -zone.cost);
        let all = Area::around(zones.iter().flat_map(|zone| [zone.area.min, zone.area.max]));
        let buckets_per_metre =
            (BUCKETS * (zones.len() as f64).sqrt()).min(128.0) / all.size().max().max(spacing);
        let mut buckets = FxHashMap::<_, Vec<u32>>::default();
        for (zone, index) in zones.iter().zip(0..) {
            let [low, high] = [zone.area.min, zone.area.max].map(|at| place(at, buckets_per_metre));
            for key in (low[0]..=high[0]).flat_map(|x| (low[1]..=high[1]).map(move |y| [x, y])) {
                buckets.entry(key).or_default().push(index);
            }
        }
        Self { by_cost: zones, buckets, buckets_per_metre, spacing }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.by_cost.is_empty()
    }

    /// What a metre costs with the rear axle here, from 1 up.
    pub fn cost_at(&self, point: Point) -> f64 {
        let near = self.buckets.get(&place(point, self.buckets_per_metre)).into_iter().flatten();
        let mut zones = near.map(|&index| &self.by_cost[index as usize]);
        let worst =
            zones.find(|it| it.area.contains(point) && encloses(it.sides.iter().copied(), point));
        worst.map_or(1.0, |zone| zone.cost)
    }

    /// The metres that the zones add to a motion's length.
    #[inline]
    pub fn surcharge(&self, motion: &Motion) -> f64 {
        if self.is_empty() {
            return 0.0;
        }
        let pieces = motion.placed_pieces().map(|(start, piece)| {
            self.surcharge_along(piece.length, |s| piece.advance(start, motion.gear, s).position())
        });
        pieces.sum()
    }

    /// The same for any curve, given its point at each distance.
    pub fn surcharge_along(&self, length: f64, point_at: impl Fn(f64) -> Point) -> f64 {
        let count = (length / self.spacing) as u32 + 1;
        let (width, cost_at) = (length / f64::from(count), |s| self.cost_at(point_at(s)));
        let (mut before, mut total) = (cost_at(0.0), 0.0);
        for from in (0..count).map(|index| f64::from(index) * width) {
            let after = cost_at(from + width);
            let mut share = 0.0;
            for halving in (1..=HALVINGS).take_while(|_| before != after) {
                let further = share + width / f64::from(1 << halving);
                share = if cost_at(from + further) == before { further } else { share };
            }
            total += share * (before - 1.0) + (width - share) * (after - 1.0);
            before = after;
        }
        total
    }
}

fn place(point: Point, buckets_per_metre: f64) -> [i32; 2] {
    [point.x, point.y].map(|along| floor(along * buckets_per_metre))
}

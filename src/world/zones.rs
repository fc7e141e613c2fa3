//! Zones: ground that costs more to drive on, or has a speed limit.

use rustc_hash::FxHashMap;

use super::edge::{AlignedBox, encloses, sides};
use crate::curve::Motion;
use crate::geometry::{Point, Pose, floor, length};
use crate::order::sort_by_number;
use crate::polygon::to_edge;
use crate::scene::{Scene, Zone};
use crate::trajectory::{Leg, SpeedLimit};

/// The buckets along the longer side of the zones' box, for each square root of their number.
const BUCKETS: f64 = 4.0;
/// A change of cost is located to 2⁻ⁿ of the distance between samples.
const HALVINGS: u32 = 10;
/// A speed limit reaches this many metres beyond its zone, so that steps this long miss no corner.
const FRINGE: f64 = 2e-3;
/// The ends of a speed limit along a leg are located to this many metres.
const PRECISION: f64 = 1e-9;

/// A zone's polygon, with either its cost or its speed limit as the `value`.
#[derive(Debug)]
struct Patch {
    value: f64,
    area: AlignedBox,
    sides: Vec<[Point; 2]>,
}

impl Patch {
    /// The patches of the zones that have a `value`, in the frame of `origin`.
    fn all(scene: &Scene, origin: Pose, value: impl Fn(&Zone) -> Option<f64>) -> Vec<Self> {
        let to_local = origin.frame().rotation.inverse();
        let local = |point: Point| Point::from(to_local * (point - origin.position()));
        let patches = scene.zones.iter().filter_map(|zone| {
            let value = value(zone)?;
            let sides: Vec<_> = sides(&zone.polygon, true).map(|ends| ends.map(local)).collect();
            Some(Self { value, area: AlignedBox::around(sides.iter().map(|side| side[0])), sides })
        });
        patches.collect()
    }

    fn contains(&self, point: Point) -> bool {
        self.area.contains(point) && encloses(self.sides.iter().copied(), point)
    }

    /// The distance from a point to the outline, which is negative inside.
    fn signed_distance(&self, point: Point) -> f64 {
        let distances = self.sides.iter().map(|&[a, b]| length(to_edge(point, a, b)));
        let nearest = distances.fold(f64::MAX, f64::min);
        if self.contains(point) { -nearest } else { nearest }
    }
}

/// A scene's zones, in the frame of the planner's choice. Where they overlap, the worst counts.
#[derive(Debug, Default)]
pub(crate) struct Zones {
    /// The zones that have a speed limit.
    slow: Vec<Patch>,
    /// The zones that have a cost, the dearest first. A map may give thousands, so they are indexed.
    costly: Vec<Patch>,
    buckets: FxHashMap<[i32; 2], Vec<u32>>,
    buckets_per_metre: f64,
    /// The distance between the points at which a motion's cost is looked up. A narrower zone may
    /// go unseen.
    spacing: f64,
}

impl Zones {
    pub fn new(scene: &Scene, origin: Pose, spacing: f64) -> Self {
        let mut costly = Patch::all(scene, origin, |zone| Some(zone.cost).filter(|&it| it > 1.0));
        sort_by_number(&mut costly, |zone| -zone.value);
        let all = AlignedBox::around(costly.iter().flat_map(|zone| [zone.area.min, zone.area.max]));
        let buckets_per_metre =
            (BUCKETS * (costly.len() as f64).sqrt()).min(128.0) / all.size().max().max(spacing);
        let mut buckets = FxHashMap::<_, Vec<u32>>::default();
        for (zone, index) in costly.iter().zip(0..) {
            let [low, high] = [zone.area.min, zone.area.max].map(|at| place(at, buckets_per_metre));
            for key in (low[0]..=high[0]).flat_map(|x| (low[1]..=high[1]).map(move |y| [x, y])) {
                buckets.entry(key).or_default().push(index);
            }
        }
        Self { costly, buckets, buckets_per_metre, spacing, ..Self::without_costs(scene, origin) }
    }

    /// The speed limits alone, which need no index and so are quick to make.
    pub fn without_costs(scene: &Scene, origin: Pose) -> Self {
        Self { slow: Patch::all(scene, origin, |zone| zone.max_speed), ..Self::default() }
    }

    /// Whether any ground costs more than its length.
    #[inline]
    pub fn has_costs(&self) -> bool {
        !self.costly.is_empty()
    }

    #[inline]
    pub fn has_speed_limits(&self) -> bool {
        !self.slow.is_empty()
    }

    /// The cost of a metre with the rear axle at `point`, which is 1 or more.
    #[inline]
    pub fn cost_at(&self, point: Point) -> f64 {
        let near = self.buckets.get(&place(point, self.buckets_per_metre)).into_iter().flatten();
        let mut zones = near.map(|&index| &self.costly[index as usize]);
        zones.find(|zone| zone.contains(point)).map_or(1.0, |zone| zone.value)
    }

    /// The lowest speed limit within `radius` of a point, which is infinite if there is none.
    #[inline]
    pub fn speed_limit_near(&self, point: Point, radius: f64) -> f64 {
        let met = self.slow.iter().filter(|zone| {
            zone.area.grown(radius).contains(point) && zone.signed_distance(point) <= radius
        });
        met.fold(f64::INFINITY, |least, zone| least.min(zone.value))
    }

    /// The lowest speed limit of the zones whose outline a straight line crosses. It finds a zone
    /// that lies between two samples of a motion, however narrow it is.
    pub fn speed_limit_across(&self, line: [Point; 2]) -> f64 {
        let parts = |[a, b]: [Point; 2], ends: [Point; 2]| {
            ((b - a).perp(&(ends[0] - a)) > 0.0) != ((b - a).perp(&(ends[1] - a)) > 0.0)
        };
        let met = self.slow.iter().filter(|zone| {
            zone.area.clip(line).is_some()
                && zone.sides.iter().any(|&side| parts(side, line) && parts(line, side))
        });
        met.fold(f64::INFINITY, |least, zone| least.min(zone.value))
    }

    /// The speed limits along a leg that lies in the zones' frame. They may overlap.
    pub fn speed_limits_along(&self, leg: &Leg) -> Vec<SpeedLimit> {
        let mut limits = Vec::new();
        for zone in &self.slow {
            let gap = |s: f64| zone.signed_distance(leg.at(s).pose.position()) - FRINGE;
            let (speed, mut s, mut here) = (zone.value, 0.0, gap(0.0));
            let mut entry = (here < 0.0).then_some(0.0);
            while s < leg.length {
                let next = (s + here.abs().max(FRINGE)).min(leg.length);
                here = gap(next);
                if (here < 0.0) != entry.is_some() {
                    let edge = first_where([s, next], |s| (gap(s) < 0.0) != entry.is_some());
                    match entry.take() {
                        Some(from) => limits.push(SpeedLimit { from, to: edge, speed }),
                        None => entry = Some(edge),
                    }
                }
                s = next;
            }
            limits.extend(entry.map(|from| SpeedLimit { from, to: leg.length, speed }));
        }
        limits
    }

    /// The metres that the zones add to a motion's length.
    #[inline]
    pub fn surcharge(&self, motion: &Motion) -> f64 {
        if !self.has_costs() {
            return 0.0;
        }
        let pieces = motion.placed_pieces().map(|(start, piece)| {
            self.surcharge_along(piece.length, |s| piece.advance(start, motion.gear, s).position())
        });
        pieces.sum()
    }

    /// The metres that the zones add to any curve, given its point at each distance.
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

/// The place at which `holds` turns true, by bisection.
fn first_where([mut before, mut after]: [f64; 2], holds: impl Fn(f64) -> bool) -> f64 {
    while after - before > PRECISION {
        let middle = before.midpoint(after);
        *(if holds(middle) { &mut after } else { &mut before }) = middle;
    }
    after
}

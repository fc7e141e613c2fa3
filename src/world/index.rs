//! A scene's edges, sorted by place.

use super::body::Body;
use super::edge::{AlignedBox, Edge, Edges, OrientedBox, TOUCHING, outline};
use crate::error::Error;
use crate::geometry::{Point, Pose, Rotation, Vector, length};
use crate::scene::Scene;

/// The open ground, in turning radii beyond everything in the scene, that can be of use to a path.
const OPEN_GROUND: f64 = 10.0;
/// The most buckets for each edge, and the most edges that cutting adds. Both bound the memory.
const BUCKETS_PER_EDGE: usize = 16;
const MAX_EXTRA_PIECES: f64 = 5e5;
/// The most outline, in half body lengths, and the most edges in one bucket. With more, one collision
/// test would outlast a time limit.
const MAX_OUTLINE: f64 = 1e7;
const MAX_EDGES_IN_BUCKET: u32 = 10_000;

/// Edges cut short and sorted by the square bucket that holds their middle, so that a row of
/// buckets is one slice and no edge is met twice. The buckets repeat across a large, empty scene.
#[derive(Debug, Clone)]
pub(super) struct EdgeIndex {
    edges: Vec<Edge>,
    /// The index in `edges` at which each bucket begins, and at which the last one ends.
    starts: Vec<u32>,
    corner: Point,
    buckets_per_metre: f64,
    /// The numbers of columns and rows, each a power of two.
    counts: [u32; 2],
    /// Half of the longest edge.
    overhang: f64,
    bounds: [Edge; 4],
}

impl EdgeIndex {
    /// Indexes every edge that matters, in the frame of `origin`.
    pub fn new(scene: &Scene, body: &Body, origin: Pose) -> Result<Self, Error> {
        let shift = |point: Point| Point::from(point - origin.position());
        let bounds =
            AlignedBox { min: shift(scene.bounds.min.into()), max: shift(scene.bounds.max.into()) };
        let in_reach = bounds.grown(body.margin + body.reach);
        let edges = || {
            let all = scene.still_obstacles().flat_map(|(_, obstacle)| outline(obstacle));
            all.filter_map(|ends| in_reach.clip(ends.map(shift)))
        };
        let (mut used, mut total_length, mut count) =
            (AlignedBox::around(places(scene).map(shift)), 0.0, 0);
        edges().for_each(|[a, b]| {
            used = AlignedBox::around([used.min, used.max, a, b]);
            (total_length, count) = (total_length + (b - a).abs().max(), count + 1);
        });
        // Vast bounds are cut down to the ground that a path may need.
        let turning = scene.vehicle.limits().turning_room();
        let used = used.grown(OPEN_GROUND * turning + 2.0 * body.reach + body.margin);
        let bounds = AlignedBox { min: bounds.min.sup(&used.min), max: bounds.max.inf(&used.max) };

        // Edges are cut so that a query meets little that is far away.
        let bucket = body.extent.size().max() / 2.0;
        if total_length > MAX_OUTLINE * bucket {
            let message = format!(
                "their outlines are over {total_length:.0} m long in all, too much for so small a vehicle; plan in a part of the scene"
            );
            return Err(Error::invalid("obstacles", message));
        }
        let longest = bucket.max(total_length / MAX_EXTRA_PIECES);
        let to_local = origin.frame().rotation.inverse();
        let bounds = bounds.grown(body.margin + 2.0 * TOUCHING);
        let piece_count = count + (total_length / longest) as usize;
        let pieces = || edges().flat_map(|ends| cut(ends.map(|end| to_local * end), longest));
        Self::empty(bounds, to_local, [bucket, longest], piece_count).filled(pieces)
    }

    /// The index with these edges, by a counting sort. It refuses a bucket with too many.
    fn filled<Pieces: Iterator<Item = [Point; 2]>>(
        mut self,
        pieces: impl Fn() -> Pieces,
    ) -> Result<Self, Error> {
        pieces().for_each(|ends| {
            let bucket = self.bucket_of(ends);
            self.starts[bucket] += 1;
        });
        let mut total = 0;
        for start in &mut self.starts {
            if *start > MAX_EDGES_IN_BUCKET {
                let bucket = 1.0 / self.buckets_per_metre;
                let message = format!(
                    "more than {MAX_EDGES_IN_BUCKET} edges lie within {bucket:.2} m of each other; merge or simplify them"
                );
                return Err(Error::invalid("obstacles", message));
            }
            total += *start;
            *start = total;
        }
        self.edges = vec![Edge::default(); total as usize];
        pieces().for_each(|ends| {
            let bucket = self.bucket_of(ends);
            self.starts[bucket] -= 1;
            self.edges[self.starts[bucket] as usize] = Edge::new(ends);
        });
        Ok(self)
    }

    fn empty(
        bounds: AlignedBox,
        to_local: Rotation,
        [bucket, longest]: [f64; 2],
        edges: usize,
    ) -> Self {
        let corners = bounds.corners().map(|corner| to_local * corner);
        let area = AlignedBox::around(corners);
        let mut counts: [u32; 2] =
            area.size().map(|side| ((side / bucket).min(4096.0) as u32).next_power_of_two()).into();
        while (counts[0] * counts[1]) as usize > 1024.max(BUCKETS_PER_EDGE * edges) {
            counts[usize::from(counts[1] > counts[0])] /= 2;
        }
        Self {
            edges: Vec::new(),
            starts: vec![0; (counts[0] * counts[1]) as usize + 1],
            corner: area.min,
            buckets_per_metre: 1.0 / bucket,
            counts,
            overhang: longest / 2.0,
            bounds: [0, 1, 2, 3].map(|side| Edge {
                is_bound: true,
                ..Edge::new([corners[side], corners[(side + 1) % 4]])
            }),
        }
    }

    #[inline]
    fn place(&self, point: Point) -> [u32; 2] {
        let place = (point - self.corner) * self.buckets_per_metre;
        [place.x as u32, place.y as u32]
    }

    fn bucket_of(&self, [a, b]: [Point; 2]) -> usize {
        let ([column, row], [columns, rows]) = (self.place(a.lerp(&b, 0.5)), self.counts);
        ((row & (rows - 1)) * columns + (column & (columns - 1))) as usize
    }
}

impl Edges for EdgeIndex {
    #[inline]
    fn for_each_in<'a>(&'a self, region: &OrientedBox, mut visit: impl FnMut(&'a Edge)) {
        let area = region.area().grown(self.overhang);
        let ([left, bottom], [right, top]) = (self.place(area.min), self.place(area.max));
        let [columns, rows] = self.counts;
        let first = left & (columns - 1);
        let end = first + (right - left + 1).min(columns);
        for row in bottom..=top.min(bottom + rows - 1) {
            let starts = &self.starts[((row & (rows - 1)) * columns) as usize..];
            let mut scan = |from: u32, to: u32| {
                let [from, to] = [from, to].map(|column| starts[column as usize] as usize);
                for edge in &self.edges[from..to] {
                    if region.may_meet(edge) {
                        visit(edge);
                    }
                }
            };
            scan(first, end.min(columns));
            if end > columns {
                scan(0, end - columns);
            }
        }
        for edge in &self.bounds {
            let inward = Vector::new(region.axis.dot(&edge.normal), region.axis.perp(&edge.normal));
            if edge.offset_of(region.centre) <= inward.abs().dot(&region.half_size) {
                visit(edge);
            }
        }
    }
}

/// The points of a scene, other than its obstacles, that may draw a path towards them or send it
/// round.
fn places(scene: &Scene) -> impl Iterator<Item = Point> {
    let ends = scene.goals().chain([&scene.start]).map(|end| end.pose.position());
    let zones = scene.zones.iter().flat_map(|zone| &zone.polygon);
    let via = scene.via.iter().map(|via| Point::new(via.x, via.y));
    ends.chain(via).chain(zones.chain(&scene.route).map(|&point| point.into()))
}

fn cut([from, to]: [Point; 2], longest: f64) -> impl Iterator<Item = [Point; 2]> {
    let count = (length(to - from) / longest) as u32 + 1;
    let step = (to - from) / f64::from(count);
    (0..count).map(move |index| [index, index + 1].map(|at| from + step * f64::from(at)))
}

//! A scene's edges, and the spatial index over them.

use super::Body;
use super::ends::TOUCHING;
use crate::error::Error;
use crate::geometry::{Point, Pose, Vector, length};
use crate::scene::{Obstacle, Scene};

/// Open ground this many turning radii beyond everything in the scene is of no use to a path.
const OPEN_GROUND: f64 = 10.0;
const MAX_BUCKETS: f64 = 1e6;
const MAX_EXTRA_PIECES: f64 = 5e5;
/// Past these, one collision check or the grid would outlast a time limit. The first is in half body lengths.
const MAX_OUTLINE: f64 = 1e7;
const MAX_EDGES_IN_BUCKET: u32 = 10_000;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Edge {
    pub ends: [Point; 2],
    /// Of unit length.
    pub normal: Vector,
}

impl Edge {
    pub fn new(ends: [Point; 2]) -> Self {
        let along = ends[1] - ends[0];
        let size = length(along);
        let normal = if size > 0.0 { Vector::new(-along.y, along.x) / size } else { Vector::x() };
        Self { ends, normal }
    }

    pub fn length(&self) -> f64 {
        length(self.ends[1] - self.ends[0])
    }

    fn middle(&self) -> Point {
        self.ends[0].lerp(&self.ends[1], 0.5)
    }
}

/// An axis-aligned box.
#[derive(Debug, Clone, Copy)]
pub(super) struct Area {
    pub min: Point,
    pub max: Point,
}

impl Area {
    #[inline]
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let nothing =
            Self { min: Point::new(f64::MAX, f64::MAX), max: Point::new(f64::MIN, f64::MIN) };
        points.into_iter().fold(nothing, |area, point| Self {
            min: area.min.inf(&point),
            max: area.max.sup(&point),
        })
    }

    #[inline]
    pub fn grown(self, by: f64) -> Self {
        Self { min: self.min - Vector::repeat(by), max: self.max + Vector::repeat(by) }
    }

    pub fn size(self) -> Vector {
        self.max - self.min
    }

    fn corners(self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    /// The part of an edge that lies inside.
    fn clip(self, [a, b]: [Point; 2]) -> Option<[Point; 2]> {
        let inside = |point: Point| point >= self.min && point <= self.max;
        if inside(a) && inside(b) {
            return Some([a, b]);
        }
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for axis in 0..2 {
            let run = b[axis] - a[axis];
            if run != 0.0 {
                let [low, high] = [self.min, self.max].map(|corner| (corner[axis] - a[axis]) / run);
                (enter, leave) = (enter.max(low.min(high)), leave.min(low.max(high)));
            } else if a[axis] < self.min[axis] || a[axis] > self.max[axis] {
                return None;
            }
        }
        (enter <= leave).then(|| [a.lerp(&b, enter), a.lerp(&b, leave)])
    }
}

/// An obstacle's edges, in the scene's frame.
pub(super) fn outline(obstacle: &Obstacle) -> impl Iterator<Item = [Point; 2]> + '_ {
    let points = obstacle.points();
    let closes = matches!(obstacle, Obstacle::Polygon(_)) || points.len() == 1;
    let closing = points.last().zip(points.first()).filter(|_| closes).map(|(&a, &b)| [a, b]);
    points
        .windows(2)
        .map(|pair| [pair[0], pair[1]])
        .chain(closing)
        .map(|ends| ends.map(Point::from))
}

/// Every edge that matters, the bounds' too, in the frame of `origin`; and a box around them.
pub(super) fn collect(scene: &Scene, body: &Body, origin: Pose) -> (Vec<Edge>, Area) {
    let shift = |point: Point| Point::from(point - origin.position());
    let bounds = Area { min: shift(scene.bounds.min.into()), max: shift(scene.bounds.max.into()) };
    let in_reach = bounds.grown(body.margin + body.reach);
    let edges = scene.still_obstacles().flat_map(|(_, obstacle)| outline(obstacle));
    let mut edges: Vec<[Point; 2]> =
        edges.filter_map(|ends| in_reach.clip(ends.map(shift))).collect();

    let ends = [scene.start.pose, scene.goal.pose].map(|pose| shift(pose.position()));
    let turning = scene.vehicle.limits().turning_room();
    let used = Area::around(edges.iter().flatten().copied().chain(ends));
    let used = used.grown(OPEN_GROUND * turning + 2.0 * body.reach + body.margin);
    // The margin does not apply to the bounds, so their edges stand that much farther out.
    let fence = Area { min: bounds.min.sup(&used.min), max: bounds.max.inf(&used.max) };
    let fence = fence.grown(body.margin + 2.0 * TOUCHING).corners();
    edges.extend((0..4).map(|side| [fence[side], fence[(side + 1) % 4]]));

    let to_local = origin.frame().rotation.inverse();
    let edges =
        edges.into_iter().map(|ends| Edge::new(ends.map(|point| to_local * point))).collect();
    (edges, Area::around(fence.map(|corner| to_local * corner)))
}

/// Edges cut short and sorted by the square bucket that holds their middle, so that a row of
/// buckets is one slice and no edge is met twice.
#[derive(Debug, Clone)]
pub(super) struct EdgeIndex {
    edges: Vec<Edge>,
    /// Where each bucket begins in `edges`, and where the last one ends.
    starts: Vec<u32>,
    corner: Point,
    buckets_per_metre: f64,
    columns: usize,
    rows: usize,
    /// Half of the longest edge.
    overhang: f64,
}

impl EdgeIndex {
    pub fn new(whole: &[Edge], area: Area, longest: f64) -> Result<Self, Error> {
        let total_length: f64 = whole.iter().map(Edge::length).sum();
        if total_length - 4.0 * area.size().sum() > MAX_OUTLINE * longest {
            let message = format!(
                "their outlines are {total_length:.0} m long in all, too much for so small a vehicle; plan in a part of the scene"
            );
            return Err(Error::invalid("obstacles", message));
        }
        let size = area.size();
        let bucket = (0.7 * longest)
            .max((size.x * size.y / MAX_BUCKETS).sqrt())
            .max(size.max() / MAX_BUCKETS);
        let longest = longest.max(total_length / MAX_EXTRA_PIECES);
        let [columns, rows] = [size.x, size.y].map(|side| (side / bucket) as usize + 1);
        let mut index = Self {
            edges: Vec::new(),
            starts: vec![0; columns * rows + 1],
            corner: area.min,
            buckets_per_metre: 1.0 / bucket,
            columns,
            rows,
            overhang: longest / 2.0,
        };
        let pieces = || whole.iter().flat_map(|edge| cut(*edge, longest));
        for piece in pieces() {
            let bucket = index.bucket_of(&piece);
            index.starts[bucket] += 1;
        }
        if index.starts.iter().any(|&count| count > MAX_EDGES_IN_BUCKET) {
            let message = format!(
                "more than {MAX_EDGES_IN_BUCKET} edges lie within {bucket:.2} m of each other; merge or simplify them"
            );
            return Err(Error::invalid("obstacles", message));
        }
        let mut total = 0;
        for start in &mut index.starts {
            total += *start;
            *start = total;
        }
        index.edges = vec![Edge::default(); total as usize];
        for piece in pieces() {
            let bucket = index.bucket_of(&piece);
            index.starts[bucket] -= 1;
            index.edges[index.starts[bucket] as usize] = piece;
        }
        Ok(index)
    }

    pub fn all(&self) -> &[Edge] {
        &self.edges
    }

    /// Slices that hold every edge that enters `area`, and some others.
    #[inline]
    pub fn near(&self, area: Area) -> impl Iterator<Item = &[Edge]> {
        let area = area.grown(self.overhang);
        let ([left, bottom], [right, top]) = (self.place(area.min), self.place(area.max));
        (bottom..=top).map(move |row| {
            let first = row * self.columns;
            &self.edges[self.starts[first + left] as usize..self.starts[first + right + 1] as usize]
        })
    }

    #[inline]
    fn place(&self, point: Point) -> [usize; 2] {
        let place = (point - self.corner) * self.buckets_per_metre;
        [
            (place.x as u32 as usize).min(self.columns - 1),
            (place.y as u32 as usize).min(self.rows - 1),
        ]
    }

    fn bucket_of(&self, edge: &Edge) -> usize {
        let [column, row] = self.place(edge.middle());
        row * self.columns + column
    }
}

fn cut(edge: Edge, longest: f64) -> impl Iterator<Item = Edge> {
    let count = (edge.length() / longest) as u32 + 1;
    let step = (edge.ends[1] - edge.ends[0]) / f64::from(count);
    (0..count).map(move |index| Edge {
        ends: [index, index + 1].map(|at| edge.ends[0] + step * f64::from(at)),
        ..edge
    })
}

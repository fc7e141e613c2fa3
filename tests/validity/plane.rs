//! Plain geometry, written to be checked by eye and not for speed.

use std::f64::consts::{PI, TAU};

use serde::Deserialize;

pub type Point = [f64; 2];

#[derive(Debug, Clone, Copy, Deserialize)]
pub struct Pose {
    pub x: f64,
    pub y: f64,
    pub heading: f64,
}

impl Pose {
    /// Takes points from this pose's frame to the scene's.
    pub fn place(self, points: &[Point]) -> Vec<Point> {
        let (sin, cos) = self.heading.sin_cos();
        let place = |&[x, y]: &Point| [self.x + (cos * x - sin * y), self.y + (sin * x + cos * y)];
        points.iter().map(place).collect()
    }

    /// After driving `distance`, negative in reverse, along an arc that turns by `turn`.
    pub fn driven(self, distance: f64, turn: f64) -> Self {
        let half = turn / 2.0;
        let chord = if half == 0.0 { distance } else { distance * half.sin() / half };
        let (sin, cos) = (self.heading + half).sin_cos();
        Self { x: self.x + chord * cos, y: self.y + chord * sin, heading: self.heading + turn }
    }

    pub fn position(self) -> Point {
        [self.x, self.y]
    }
}

pub fn turn_between(from: f64, to: f64) -> f64 {
    (to - from + PI).rem_euclid(TAU) - PI
}

pub fn distance(a: Point, b: Point) -> f64 {
    (b[0] - a[0]).hypot(b[1] - a[1])
}

/// A polygon if it is solid, and else a polyline.
pub struct Shape {
    points: Vec<Point>,
    is_solid: bool,
    low: Point,
    high: Point,
}

impl Shape {
    pub fn new(points: Vec<Point>, is_solid: bool) -> Self {
        let [low, high] = [f64::min, f64::max]
            .map(|pick| [0, 1].map(|axis| points.iter().map(|at| at[axis]).reduce(pick).unwrap()));
        Self { points, is_solid, low, high }
    }

    fn edges(&self) -> impl Iterator<Item = [Point; 2]> {
        let count = self.points.len();
        let edges = if self.is_solid { count } else { count - 1 };
        (0..edges).map(move |index| [self.points[index], self.points[(index + 1) % count]])
    }

    pub fn contains(&self, point: Point) -> bool {
        let is_to_the_right = |&[a, b]: &[Point; 2]| {
            (a[1] > point[1]) != (b[1] > point[1]) && (side([a, b], point) > 0.0) == (b[1] > a[1])
        };
        self.is_solid && self.edges().filter(is_to_the_right).count() % 2 == 1
    }

    /// The distance between the two, 0 if they meet, or `most` if that is less.
    pub fn gap(&self, other: &Self, most: f64) -> f64 {
        if self.gap_to_box(other.low, other.high) >= most {
            return most;
        }
        if self.contains(other.points[0]) || other.contains(self.points[0]) {
            return 0.0;
        }
        other.edges().fold(most, |least, [a, b]| {
            let [low, high] = [f64::min, f64::max].map(|pick| [0, 1].map(|i| pick(a[i], b[i])));
            if self.gap_to_box(low, high) >= least {
                return least;
            }
            self.edges().map(|own| gap_between(own, [a, b])).fold(least, f64::min)
        })
    }

    /// A lower bound.
    fn gap_to_box(&self, low: Point, high: Point) -> f64 {
        let apart = |axis: usize| (low[axis] - self.high[axis]).max(self.low[axis] - high[axis]);
        apart(0).max(apart(1))
    }
}

/// Positive to the left of the line.
fn side([a, b]: [Point; 2], point: Point) -> f64 {
    (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])
}

fn gap_between(one: [Point; 2], other: [Point; 2]) -> f64 {
    let straddles = |line, [a, b]: [Point; 2]| side(line, a) * side(line, b) < 0.0;
    let gaps = [(one, other[0]), (one, other[1]), (other, one[0]), (other, one[1])];
    let gaps = gaps.map(|(edge, point)| gap_to_edge(edge, point));
    // Rounding alone can make two far edges on one line straddle each other.
    let overlap = |axis: usize| {
        let [own, others] = [one, other].map(|[a, b]| [a[axis].min(b[axis]), a[axis].max(b[axis])]);
        own[0] <= others[1] && others[0] <= own[1]
    };
    let cross = straddles(one, other) && straddles(other, one) && overlap(0) && overlap(1);
    if cross { 0.0 } else { gaps.into_iter().fold(f64::INFINITY, f64::min) }
}

fn gap_to_edge([a, b]: [Point; 2], point: Point) -> f64 {
    let [along, to] = [b, point].map(|end| [end[0] - a[0], end[1] - a[1]]);
    let squared = (along[0] * along[0] + along[1] * along[1]).max(f64::MIN_POSITIVE);
    let share = ((to[0] * along[0] + to[1] * along[1]) / squared).clamp(0.0, 1.0);
    distance(along.map(|part| share * part), to)
}

//! The objective of Dolgov et al. over evenly spaced vertices: smoothness, a penalty on curvature
//! beyond the limit, and a penalty on nearness to obstacles.
//!
//! The vertices are the control points of a cubic B-spline, whose curvature does not overshoot
//! theirs. Each term involves three in a row, so Gauss-Newton steps cost no more than the original's
//! conjugate gradient steps, and far fewer are needed. Lengths here are in turning radii.

use super::banded::{BAND, Banded};
use crate::curve::Gear;
use crate::geometry::{Point, Pose, Vector, bearing, length, rotation};
use crate::world::World;

const CURVATURE_WEIGHT: f64 = 1e3;
const OBSTACLE_WEIGHT: f64 = 150.0;
/// The clearance below which obstacles push the body.
const WANTED_GAP: f64 = 0.06;
/// The distance at which obstacles are looked for, which allows for a vertex moving.
const OBSTACLE_RANGE: f64 = 0.3;
/// The pull of a vertex towards where it began, until it is anchored.
const SLACK_TETHER: f64 = 0.3;
const ANCHORING: f64 = 8.0;
/// The weight that holds the ends to a fraction of a micrometre.
const END_WEIGHT: f64 = 1e12;
const ITERATIONS: usize = 12;

/// A point of the unsmoothed path, with its mean curvature thereabouts.
#[derive(Debug, Clone, Copy)]
pub(super) struct Station {
    pub pose: Pose,
    pub curvature: f64,
}

/// The gap to the nearest obstacle as a linear function of three control points.
struct LinearGap {
    first: usize,
    at_zero: f64,
    slopes: [f64; BAND],
}

#[derive(Debug)]
pub(super) struct Spline {
    gear: Gear,
    radius: f64,
    spacing: f64,
    /// The control points: one for each station, and one more beyond each end.
    points: Vec<Point>,
    original: Vec<Point>,
    tethers: Vec<f64>,
    /// Whether each end keeps its curvature as well as its pose.
    joined: [bool; 2],
}

impl Spline {
    /// Follows `stations`, which are `spacing` metres apart and at least five. An end that is
    /// `joined` to an arc keeps its curvature.
    pub fn through(
        stations: &[Station],
        spacing: f64,
        gear: Gear,
        radius: f64,
        joined: [bool; 2],
    ) -> Self {
        let spacing = spacing / radius;
        let triple = |station: &Station| {
            let (centre, axes) = (station.pose.position() / radius, rotation(station.pose.heading));
            let ahead = axes * Vector::x() * (gear.sign() * spacing);
            let bend = axes * Vector::y() * (station.curvature * radius * spacing * spacing);
            [centre + bend / 3.0 - ahead, centre - bend / 6.0, centre + bend / 3.0 + ahead]
        };
        let mut points = triple(&stations[0]).to_vec();
        points.extend(stations[2..stations.len() - 2].iter().map(|station| triple(station)[1]));
        points.extend(triple(&stations[stations.len() - 1]));
        let tethers = vec![SLACK_TETHER; points.len()];
        Self { gear, radius, spacing, original: points.clone(), points, tethers, joined }
    }

    /// The pose at each station, in metres.
    pub fn poses(&self) -> impl Iterator<Item = Pose> + '_ {
        self.points.windows(3).map(|run| {
            let position = (run[0].coords + 4.0 * run[1].coords + run[2].coords) / 6.0;
            Pose::at((position * self.radius).into(), bearing((run[2] - run[0]) * self.gear.sign()))
        })
    }

    /// Holds the vertices around each of these gaps between stations closer to where they began.
    pub fn anchor(&mut self, gaps: &[usize]) {
        let mut done = 0;
        for gap in gaps {
            let around = gap.saturating_sub(2).max(done)..(gap + 6).min(self.tethers.len());
            done = around.end;
            self.tethers[around].iter_mut().for_each(|tether| *tether *= ANCHORING);
        }
    }

    /// Minimises the objective, with the obstacles as they look from where the vertices are now.
    pub fn relax(&mut self, world: &World) {
        let gaps = self.gaps(world);
        let objective = |points: &[Point]| {
            let mut sum = 0.0;
            self.residuals(points, &gaps, |weight, value, _, _| sum += weight * value * value);
            sum
        };
        let mut points = self.points.clone();
        let mut least = objective(&points);
        for _ in 0..ITERATIONS {
            let step = self.newton_step(&points, &gaps);
            let lower = [1.0, 0.4, 0.1, 0.02].into_iter().find_map(|share| {
                let moved: Vec<Point> =
                    points.iter().zip(&step).map(|(p, s)| p + s * share).collect();
                let value = objective(&moved);
                (value < least).then_some((moved, value, share))
            });
            let Some((moved, value, share)) = lower else { break };
            let settled = share == 1.0 && value > 0.995 * least;
            (points, least) = (moved, value);
            if settled {
                break;
            }
        }
        self.points = points;
    }

    fn newton_step(&self, points: &[Point], gaps: &[LinearGap]) -> Vec<Vector> {
        let mut system = Banded::new(2 * points.len());
        self.residuals(points, gaps, |weight, value, first, slopes| {
            system.add(weight, value, first, slopes);
        });
        system.solve().chunks(2).map(Vector::from_column_slice).collect()
    }

    /// Visits each residual's weight, value, first unknown, and slopes from that unknown on.
    fn residuals(
        &self,
        points: &[Point],
        gaps: &[LinearGap],
        mut visit: impl FnMut(f64, f64, usize, &[f64]),
    ) {
        let square = self.spacing * self.spacing;
        // Smoothness, and curvature beyond the limit.
        for (index, run) in points.windows(3).enumerate() {
            let (ahead, bend) = ((run[2] - run[0]) / 2.0, (run[2] - run[1]) - (run[1] - run[0]));
            for axis in 0..2 {
                let slopes = [1.0, 0.0, -2.0, 0.0, 1.0];
                visit(1.0 / (square * square), bend[axis], 2 * index + axis, &slopes);
            }
            let speed = length(ahead);
            let cube = speed * speed * speed;
            let curvature = ahead.perp(&bend) / cube;
            if curvature.abs() > 1.0 {
                let by_bend = left_of(ahead) / cube;
                let by_ahead = -left_of(bend) / cube - ahead * (3.0 * curvature / (speed * speed));
                let slopes = [by_bend - by_ahead / 2.0, -2.0 * by_bend, by_bend + by_ahead / 2.0];
                let excess = curvature - 1.0_f64.copysign(curvature);
                visit(CURVATURE_WEIGHT, excess, 2 * index, &flat(slopes));
            }
        }
        // The tethers.
        for (index, point) in points.iter().enumerate() {
            for axis in 0..2 {
                let strayed = point[axis] - self.original[index][axis];
                visit(self.tethers[index], strayed, 2 * index + axis, &[1.0]);
            }
        }
        // Each end's position, its direction and its bend.
        for (first, joined) in [0, points.len() - 3].into_iter().zip(self.joined) {
            let held = [[1.0, 4.0, 1.0], [-1.0, 0.0, 1.0], [1.0, -2.0, 1.0]];
            for shares in &held[..if joined { 3 } else { 2 }] {
                for axis in [Vector::x(), Vector::y()] {
                    let slopes = flat(shares.map(|share| axis * share));
                    let moved = weighted(&slopes, &points[first..])
                        - weighted(&slopes, &self.original[first..]);
                    visit(END_WEIGHT, moved, 2 * first, &slopes);
                }
            }
        }
        // Obstacles.
        for near in gaps {
            let gap = near.at_zero + weighted(&near.slopes, &points[near.first..]);
            if gap < WANTED_GAP {
                visit(OBSTACLE_WEIGHT, gap - WANTED_GAP, 2 * near.first, &near.slopes);
            }
        }
    }

    fn gaps(&self, world: &World) -> Vec<LinearGap> {
        const NUDGE: f64 = 1e-4;
        let gap_at =
            |pose| world.gap_at(pose, OBSTACLE_RANGE * self.radius).map(|gap| gap / self.radius);
        let linearised = self.poses().enumerate().filter_map(|(first, pose)| {
            let gap = gap_at(pose)?;
            let left = rotation(pose.heading) * Vector::y();
            let shifted = Pose::at(pose.position() + left * (NUDGE * self.radius), pose.heading);
            let by_shift = (gap_at(shifted)? - gap) / NUDGE / 6.0;
            let by_turn = (gap_at(Pose { heading: pose.heading + NUDGE, ..pose })? - gap) / NUDGE;
            let lever = by_turn * self.gear.sign() / (2.0 * self.spacing);
            let slopes =
                flat([by_shift - lever, 4.0 * by_shift, by_shift + lever].map(|k| left * k));
            let at_zero = gap - weighted(&slopes, &self.points[first..]);
            Some(LinearGap { first, at_zero, slopes })
        });
        linearised.collect()
    }
}

fn left_of(vector: Vector) -> Vector {
    Vector::new(-vector.y, vector.x)
}

fn flat([a, b, c]: [Vector; 3]) -> [f64; BAND] {
    [a.x, a.y, b.x, b.y, c.x, c.y]
}

fn weighted(slopes: &[f64; BAND], points: &[Point]) -> f64 {
    slopes.chunks(2).zip(points).map(|(slope, point)| slope[0] * point.x + slope[1] * point.y).sum()
}

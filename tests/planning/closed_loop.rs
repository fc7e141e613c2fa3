//! Driving through random lots at 10 Hz, from a noisy pose, while a car appears on the path.
//!
//! The vehicle steers and accelerates as the latest path says, and its controller steers against
//! the offset that it measures, so the noise gets into its true motion.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use lattice_planner::{Bounds, Endpoint, Obstacle, Path, Pose, Replanner, Sample, Scene, Vehicle};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use rand_xoshiro::rand_core::SeedableRng;

use crate::ground::{between, block, options, path_in, planner};

const TICK: f64 = 0.1;
const SUBSTEPS: u32 = 20;
const BAYS: u32 = 14;
const BAY: f64 = 2.8;

fn moved(pose: Pose, ahead: f64, left: f64, turn: f64) -> Pose {
    let (sin, cos) = pose.heading.sin_cos();
    Pose::new(
        pose.x + ahead * cos - left * sin,
        pose.y + ahead * sin + left * cos,
        pose.heading + turn,
    )
}

fn body(pose: Pose) -> Vec<[f64; 2]> {
    let corners = Vehicle::default().outline();
    let placed = corners.points().iter().map(|&[ahead, left]| moved(pose, ahead, left, 0.0));
    placed.map(|corner| [corner.x, corner.y]).collect()
}

/// Of two convex polygons that run counter-clockwise.
fn overlap(a: &[[f64; 2]], b: &[[f64; 2]]) -> bool {
    let separates = |a: &[[f64; 2]], b: &[[f64; 2]]| {
        a.iter().zip(a.iter().cycle().skip(1)).any(|(p, q)| {
            b.iter().all(|r| (q[0] - p[0]) * (r[1] - p[1]) < (q[1] - p[1]) * (r[0] - p[0]))
        })
    };
    !separates(a, b) && !separates(b, a)
}

/// An aisle between two rows of bays, from its mouth or a near bay to a far bay, either way round.
fn lot(random: &mut Random) -> Scene {
    let mut draw = |low, high| between(random, low, high);
    let half_aisle = draw(3.6, 4.6);
    let bay = |index: u32, side: f64, is_nose_in: bool| {
        let (x, depth) = (BAY * f64::from(index), if is_nose_in { 1.2 } else { 3.95 });
        Pose::new(
            x,
            side * (half_aisle + depth),
            side * if is_nose_in { FRAC_PI_2 } else { -FRAC_PI_2 },
        )
    };
    let mut pick = |low: f64, high: f64| {
        let index = draw(low, high) as u32;
        (index, draw(-1.0, 1.0).signum(), draw(0.0, 1.0) < 0.5)
    };
    let (from, to) = (pick(0.0, 4.0), pick(11.0, f64::from(BAYS)));
    let start = if from.0 > 1 {
        Pose::new(-4.0, draw(-1.5, 1.5), draw(-0.3, 0.3))
    } else {
        bay(from.0, from.1, from.2)
    };
    let wall = half_aisle + 5.5;
    let bounds = Bounds { min: [-11.0, -wall - 1.0], max: [51.0, wall + 1.0] };
    let mut scene = Scene::new(Vehicle::default(), bounds, start, bay(to.0, to.1, to.2));
    scene.vehicle.margin = 0.1;
    scene.obstacles.extend([
        block([-11.0, -wall - 1.0], [51.0, -wall]),
        block([-11.0, wall], [51.0, wall + 1.0]),
        block([-11.0, -wall], [-10.0, wall]),
        block([50.0, -wall], [51.0, wall]),
    ]);
    for (index, side) in (0..BAYS).flat_map(|index| [(index, 1.0), (index, -1.0)]) {
        if draw(0.0, 1.0) < 0.85 && [from, to].iter().all(|end| (end.0, end.1) != (index, side)) {
            let pose =
                moved(bay(index, side, true), draw(-0.1, 0.2), draw(-0.1, 0.1), draw(-0.03, 0.03));
            scene.obstacles.push(Obstacle::Polygon(body(pose)));
        }
    }
    scene
}

struct Car {
    /// Its pose is that of the latest path, and not the true one.
    state: Endpoint,
    pose: Pose,
    is_moving: bool,
    departures: usize,
}

impl Car {
    fn measured(&self, random: &mut Random) -> Endpoint {
        let [x, y, turn] =
            [0.02, 0.02, 0.5_f64.to_radians()].map(|most| between(random, -most, most));
        let mut state = self.state;
        state.pose = Pose::new(self.pose.x + x, self.pose.y + y, self.pose.heading + turn);
        state.allow_inside_margin = true;
        state
    }

    fn drive(&mut self, path: &Path, measured: Pose) {
        // Critically damped over some 3 m.
        let on = path.at_time(0.0);
        let left = (measured.y - on.y) * on.heading.cos() - (measured.x - on.x) * on.heading.sin();
        let correction =
            -0.11 * left - 0.66 * on.gear.sign() * (measured.heading - on.heading).sin();
        let lock = Vehicle::default().max_curvature;
        let at = |step: u32| path.at_time(TICK * f64::from(step) / f64::from(SUBSTEPS));
        for (from, to) in (0..SUBSTEPS).map(|step| (at(step), at(step + 1))) {
            let Sample { gear, speed, .. } = to;
            let driven = gear.sign() * (to.s - from.s);
            let turn =
                driven * (from.curvature.midpoint(to.curvature) + correction).clamp(-lock, lock);
            self.pose = moved(self.pose, driven, driven * turn / 2.0, turn);
            self.departures += usize::from(!self.is_moving && speed > 0.01);
            self.is_moving = speed > if self.is_moving { 0.001 } else { 0.01 };
            self.state = to.into();
        }
    }
}

/// The stops made, and those of a plan that knew of the car.
fn run(seed: u64) -> Result<[usize; 2], String> {
    let random = &mut Random::seed_from_u64(seed);
    let mut scene = lot(random);
    let mut replanner = Replanner::new(&planner(&scene), scene.clone(), options(|_| {})).unwrap();
    let mut car =
        Car { state: scene.start, pose: scene.start.pose, is_moving: false, departures: 0 };
    let (appears_at, mut has_appeared) = (between(random, 16.0, 20.0), false);
    for _ in 0..1500 {
        let measured = car.measured(random);
        let replanned = replanner.replan(measured).map_err(|error| error.to_string())?;
        let path = replanned.outcome.path.ok_or(format!("no path at {:?}", car.state))?;
        if path.duration() == 0.0 {
            let Pose { x, y, heading } = scene.goal.pose;
            let turn = (car.pose.heading - heading + PI).rem_euclid(TAU) - PI;
            let miss = (car.pose.x - x).hypot(car.pose.y - y);
            if miss > 0.15 || turn.abs() > 0.06 || !has_appeared {
                return Err(format!("ends {miss} m and {turn} rad off"));
            }
            return Ok([car.departures - 1, path_in(&scene).stops()]);
        }
        // It appears once the vehicle is in the aisle, some three car lengths ahead.
        let ahead = path.nearest(Pose::new(appears_at, 0.0, 0.0));
        if !has_appeared && ahead.s < 15.0 {
            scene.obstacles.push(Obstacle::Polygon(body(ahead.pose())));
            replanner.set_obstacles(scene.obstacles.clone()).unwrap();
            has_appeared = true;
        }
        car.drive(&path, measured.pose);
        let own = body(car.pose);
        if scene.obstacles.iter().any(|obstacle| overlap(&own, obstacle.points())) {
            return Err(format!("touches at {:?}", car.pose));
        }
    }
    Err(format!("never arrives, and is at {:?}", car.state))
}

#[test]
fn every_run_arrives_untouched_with_two_more_stops_at_most() {
    let runs = (0..50).map(|seed| (seed, run(seed)));
    let is_good = |run: &Result<[usize; 2], String>| matches!(run, Ok([made, knowing]) if *made <= knowing + 2);
    let faults: Vec<_> = runs.filter(|(_, run)| !is_good(run)).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

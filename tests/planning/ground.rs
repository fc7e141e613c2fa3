//! Scenes to plan in, and ways to plan that check every path.

use std::time::Duration;

use lattice_planner::{
    Algorithm, Bounds, ControlSet, Obstacle, Options, Outcome, Path, Planner, Pose, Scene, Status,
    Vehicle,
};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

use crate::validity::{Report, Request, check, read_csv};

pub fn open(goal: Pose) -> Scene {
    Scene::new(
        Vehicle::default(),
        Bounds { min: [-30.0, -20.0], max: [40.0, 20.0] },
        Pose::default(),
        goal,
    )
}

pub fn example(name: &str) -> Scene {
    let file = format!("{}/scenes/{name}.json", env!("CARGO_MANIFEST_DIR"));
    Scene::from_json(&std::fs::read(file).unwrap()).unwrap()
}

pub fn block([left, bottom]: [f64; 2], [right, top]: [f64; 2]) -> Obstacle {
    Obstacle::Polygon(vec![[left, bottom], [right, bottom], [right, top], [left, top]])
}

pub fn between(random: &mut impl RngCore, low: f64, high: f64) -> f64 {
    low + (high - low) * f64::from(random.next_u32()) / 4_294_967_296.0
}

pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        between(&mut self.0, low, high)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.next_u32() as usize % choices.len()]
    }

    pub fn chance(&mut self, share: f64) -> bool {
        self.between(0.0, 1.0) < share
    }

    pub fn maybe<T>(&mut self, share: f64, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.chance(share).then(|| make(self))
    }

    pub fn number(&mut self, share: f64, low: f64, high: f64) -> Option<f64> {
        self.maybe(share, |random| random.between(low, high))
    }
}

/// With no time limit that a slow machine could reach.
pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.time_limit = Duration::from_secs(600);
    change(&mut options);
    options
}

pub fn planner(scene: &Scene) -> Planner {
    Planner::new(&ControlSet::shipped(ControlSet::default_name(scene)).unwrap(), &scene.vehicle)
        .unwrap()
}

pub fn plan_with(scene: &Scene, options: &Options) -> Outcome {
    let outcome = planner(scene).plan(scene, options).unwrap();
    if let Some(path) = &outcome.path {
        let baselines = [Algorithm::HybridAstar, Algorithm::SmoothedHybridAstar];
        assert!(path.is_timed() || baselines.contains(&options.algorithm));
        assert_valid(scene, path, options.either_way);
    }
    outcome
}

pub fn plan(scene: &Scene) -> Outcome {
    plan_with(scene, &options(|_| {}))
}

pub fn path_in(scene: &Scene) -> Path {
    let outcome = plan(scene);
    assert_eq!(outcome.status, Status::Found, "{}", scene.name);
    outcome.path.unwrap()
}

/// Rows as close as the tightest bend needs, checked against the scene as its file gives it.
fn report(scene: &Scene, path: &Path, either_way: bool) -> Report {
    // Poses between rows are interpolated, which across a jump of the wheel needs closer rows.
    let across_jumps = if scene.via.is_empty() { 0.0004 } else { 0.0001 };
    let turn = if path.is_timed() { 0.004 } else { across_jumps };
    let rows = read_csv(&path.to_csv(turn / scene.vehicle.max_curvature).unwrap());
    check(&Request::new(&scene.to_json(), either_way), &rows)
}

pub fn faults(scene: &Scene, path: &Path, either_way: bool) -> Vec<String> {
    let faults = report(scene, path, either_way).faults;
    faults.iter().map(|(fault, s)| format!("{fault} at s = {s}")).collect()
}

#[track_caller]
pub fn assert_valid(scene: &Scene, path: &Path, either_way: bool) {
    let faults = faults(scene, path, either_way);
    assert!(faults.is_empty(), "{}: {faults:?}", scene.name);
}

/// The least distance from the body to a still obstacle.
pub fn clearance(scene: &Scene, path: &Path) -> f64 {
    report(scene, path, false).figures["clearance"]
}

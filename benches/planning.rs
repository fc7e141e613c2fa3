//! Steering, collision and search, one at a time.
#![allow(missing_docs, reason = "criterion's macros make undocumented functions")]

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use lattice_planner::internals::{CollisionCases, SteeringCases};
use lattice_planner::{Algorithm, ControlSet, Options, Planner, Scene};

const CASES: usize = 1000;

fn example(name: &str) -> Scene {
    let file = format!("{}/scenes/{name}.json", env!("CARGO_MANIFEST_DIR"));
    Scene::from_json(&std::fs::read(file).unwrap()).unwrap()
}

fn steering(criterion: &mut Criterion) {
    let cases = SteeringCases::new(CASES);
    let mut group = criterion.benchmark_group("steering");
    group.throughput(Throughput::Elements(CASES as u64));
    group.bench_function("g3", |bencher| bencher.iter(|| black_box(&cases).g3()));
    group.bench_function("road", |bencher| bencher.iter(|| black_box(&cases).road()));
    group.bench_function("reeds-shepp", |bencher| bencher.iter(|| black_box(&cases).reeds_shepp()));
}

fn collision(criterion: &mut Criterion) {
    let cases = CollisionCases::new(&example("big-lot"), CASES).unwrap();
    let mut group = criterion.benchmark_group("collision");
    group.bench_function("index", |bencher| bencher.iter(|| black_box(&cases).index()));
    group.throughput(Throughput::Elements(CASES as u64));
    group.bench_function("is-clear", |bencher| bencher.iter(|| black_box(&cases).count_clear()));
    group.bench_function("free-length", |bencher| bencher.iter(|| black_box(&cases).free_length()));
}

fn search(criterion: &mut Criterion) {
    let algorithms = [
        ("prac", Algorithm::Prac),
        ("hybrid-astar", Algorithm::HybridAstar),
        ("smoothed-hybrid-astar", Algorithm::SmoothedHybridAstar),
    ];
    for name in ["reverse-bay", "parallel", "big-lot", "road"] {
        let scene = example(name);
        let control_set = ControlSet::shipped(ControlSet::default_name(&scene)).unwrap();
        let planner = Planner::new(&control_set, &scene.vehicle).unwrap();
        let mut group = criterion.benchmark_group(format!("search/{name}"));
        group.sample_size(20);
        for (label, algorithm) in algorithms {
            let mut options = Options::default();
            options.algorithm = algorithm;
            group.bench_function(label, |bencher| {
                bencher.iter(|| planner.plan(&scene, &options).unwrap().path.unwrap());
            });
        }
    }
}

criterion_group!(benches, steering, collision, search);
criterion_main!(benches);

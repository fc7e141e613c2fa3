//! Planning in steps: repeatable, improving, and bounded in time.

use std::time::Duration;

use lattice_planner::{Progress, Status};

use crate::ground::{assert_valid, example, options, plan, plan_with, planner};

#[test]
fn the_size_of_the_steps_does_not_change_the_path() {
    let scene = example("bay-to-bay");
    let mut planning = planner(&scene).begin(&scene, &options(|_| {})).unwrap();
    while planning.step(7) != Progress::Done {}
    assert_eq!(planning.outcome().path, plan(&scene).path);
}

#[test]
fn improving_reports_ever_cheaper_valid_paths() {
    let scene = example("bay-to-bay");
    let endless = options(|options| options.improve = Duration::MAX);
    let mut planning = planner(&scene).begin(&scene, &endless).unwrap();
    let mut costs = Vec::new();
    for _ in 0..150 {
        if planning.step(1000) == Progress::BetterPath {
            let outcome = planning.outcome();
            assert_valid(&scene, &outcome.path.unwrap(), false);
            costs.push(outcome.cost.unwrap());
        }
    }
    assert_eq!(Some(costs[0]), plan(&scene).cost);
    assert!(costs.len() > 2 && costs.is_sorted_by(|earlier, later| later < earlier));
}

#[test]
fn no_time_gives_the_time_limit_status() {
    let outcome = plan_with(
        &example("tight-parallel"),
        &options(|options| options.time_limit = Duration::ZERO),
    );
    assert_eq!((outcome.status, outcome.path), (Status::TimeLimit, None));
}

#[test]
fn one_planner_gives_many_threads_the_paths_that_it_gives_one() {
    let scenes = ["forward-bay", "reverse-bay", "next-aisle", "bay-to-bay"].map(example);
    let (shared, chosen) = (planner(&scenes[0]), options(|_| {}));
    let paths = std::thread::scope(|scope| {
        let threads = scenes.each_ref().map(|scene| scope.spawn(|| shared.plan(scene, &chosen)));
        threads.map(|thread| thread.join().unwrap().unwrap().path)
    });
    assert_eq!(paths, scenes.each_ref().map(|scene| plan(scene).path));
}

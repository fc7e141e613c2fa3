//! Problems and routes for the tests of the search and of what follows it.

use std::sync::Arc;

use super::*;
use crate::control_set::ControlSet;
use crate::geometry::Pose;
use crate::objective::{Car, Penalties};
use crate::random::Random;
use crate::scene::{Bounds, Obstacle, Scene};
use crate::vehicle::Vehicle;

pub(crate) fn graph(set: &str) -> Arc<Graph> {
    let car = Car::new(&Vehicle::default(), None);
    Arc::new(Graph::new(&ControlSet::shipped(set).unwrap(), &car, None).unwrap())
}

pub(crate) fn problem(scene: &Scene) -> Option<Problem> {
    let limits = scene.vehicle.limits();
    let model = Arc::new(Car::new(&scene.vehicle, None));
    Problem::new(scene, model, Penalties::usual(limits.turning_radius()), false).ok()
}

/// A yard of this half size with a few walls in it, and the goal in its middle.
pub(crate) fn yard(random: &mut Random, [x, y]: [f64; 2], start: Pose) -> Scene {
    let mut scene = Scene::new(
        Vehicle::default(),
        Bounds { min: [-x, -y], max: [x, y] },
        start,
        Pose::default(),
    );
    for _ in 0..(x * y / 30.0) as u32 {
        let [x, y] = [random.between(-x, x), random.between(-y, y)];
        scene
            .obstacles
            .push(Obstacle::Polyline(vec![[x, y], [x + random.between(-3.0, 3.0), y + 2.0]]));
    }
    scene
}

/// Runs a search to its end, and returns its best route and the work that it took.
pub(crate) fn run(
    problem: &Problem,
    graph: &Graph,
    search: &mut dyn SectionSearch,
) -> (Option<SectionPath>, u32) {
    let (mut workspace, mut work) = (Workspace::default(), 0);
    workspace.fields.reset(problem, &Section::after(problem, &[]), graph.cell());
    while workspace.fields.flood(problem) == Connectivity::Unknown {}
    while let Ok(more) = search.step(problem, &mut workspace) {
        work += more;
    }
    (search.routes(problem, &workspace).into_iter().next(), work)
}

/// Problems in yards, each with the route that the default search finds.
pub(crate) fn routes(seed: u64) -> impl Iterator<Item = (Problem, SectionPath)> {
    let (mut random, graph, radius) =
        (Random::new(seed), graph("parking"), Vehicle::default().limits().turning_radius());
    let table = Arc::new(ReedsSheppTable::new(radius, Penalties::usual(radius)));
    let attempts = std::iter::repeat_with(move || {
        let start = Pose::new(
            random.between(-36.0, 36.0),
            random.between(-20.0, 20.0),
            random.between(-3.0, 3.0),
        );
        let problem = problem(&yard(&mut random, [40.0, 24.0], start))?;
        let mut search = Prac::new(
            &problem,
            Section::after(&problem, &[]),
            (graph.clone(), Some(&table)),
            0.5,
            f64::INFINITY,
        );
        let route = run(&problem, &graph, &mut search).0?;
        Some((problem, route))
    });
    attempts.flatten()
}

/// Panics unless the motions join up, are clear, and lead from the start to the goal.
pub(crate) fn assert_joins(problem: &Problem, motions: &[crate::curve::Motion]) {
    let mut at = problem.start.at.pose;
    for motion in motions {
        let miss = motion.start.relative_to(at);
        assert!(
            miss.distance(Pose::default()) < 1e-6
                && miss.heading.abs() < 1e-7
                && problem.world.is_clear(motion)
        );
        at = motion.end();
    }
    let miss = at.relative_to(problem.goals[0].at.pose);
    assert!(miss.distance(Pose::default()) < 1e-6 && miss.heading.abs() < 1e-7);
}

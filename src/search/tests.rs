use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::sync::Arc;

use super::graph::{Pace, Vertex};
use super::*;
use crate::control_set::ControlSet;
use crate::curve::{Gear, Penalties};
use crate::geometry::Pose;
use crate::random::Random;
use crate::scene::{Bounds, Obstacle, Scene};
use crate::steer::{Driver, Ladder};
use crate::vehicle::Vehicle;

const PENALTIES: Penalties = Penalties { reverse: 1.5, stop: 2.0 };

/// Plain Dijkstra over primitives, reverse primitives and stops, with every edge checked exactly.
fn dijkstra(problem: &Problem, graph: &Graph) -> Option<f64> {
    let [start, goal] =
        [&problem.start, &problem.goals[0]].map(|end| graph.vertex_at(end).unwrap());
    let mut labels: Vec<(Vertex, Option<Gear>)> = vec![(start, None)];
    let (mut queue, mut done) = (BinaryHeap::from([Reverse((0_u64, 0))]), HashSet::new());
    while let Some(Reverse((bits, index))) = queue.pop() {
        let (cost, (vertex, gear)) = (f64::from_bits(bits), labels[index]);
        if vertex.cells == goal.cells && vertex.state.heading == goal.state.heading {
            return Some(cost);
        }
        if !done.insert((vertex, gear)) {
            continue;
        }
        let mut reach = |label, cost: f64| {
            labels.push(label);
            queue.push(Reverse((cost.to_bits(), labels.len() - 1)));
        };
        reach((vertex, None), cost + PENALTIES.stop);
        for next in [Gear::Forward, Gear::Reverse]
            .into_iter()
            .filter(|&next| gear.is_none_or(|own| own == next))
        {
            for state in
                graph.steered(vertex.state).filter(|&state| gear.is_none() || state == vertex.state)
            {
                for step in graph.fan(state, next, Pace::Steady).map(|index| graph.step(index)) {
                    let label = (vertex.after(step), Some(next));
                    if !done.contains(&label) && problem.world.is_clear(&graph.motion(vertex, step))
                    {
                        reach(label, cost + step.cost * PENALTIES.per_metre(next));
                    }
                }
            }
        }
    }
    None
}

#[test]
fn with_lambda_one_prac_costs_no_more_than_dijkstra() {
    let (vehicle, mut random) = (Vehicle::default(), Random::new(6));
    let steering = Arc::new(Ladder::new(vehicle.limits()));
    let table = Arc::new(CostTable::new(vehicle.limits().turning_radius(), PENALTIES, false));
    for (set, cases) in [("parking", 10), ("paper", 1)] {
        let graph =
            Arc::new(Graph::new(&ControlSet::shipped(set).unwrap(), &vehicle, None).unwrap());
        let (mut compared, mut equal_on_the_lattice) = (0, 0);
        while compared < cases {
            let [x, y] = [15, 11]
                .map(|count| (random.below(count) as f64 - (count / 2) as f64) * graph.spacing.x);
            let start = Pose::new(x, y, graph.headings[random.below(16)]);
            let mut scene = Scene::new(
                vehicle,
                Bounds { min: [-13.0, -10.0], max: [13.0, 10.0] },
                start,
                Pose::default(),
            );
            for _ in 0..4 {
                let [x, y] = [random.between(-12.0, 12.0), random.between(-9.0, 9.0)];
                scene.obstacles.push(Obstacle::Polyline(vec![
                    [x, y],
                    [x + random.between(-3.0, 3.0), y + 2.0],
                ]));
            }
            let driver = Driver::Parking {
                steering: steering.clone(),
                penalties: PENALTIES,
                forward_only: false,
            };
            let Ok(problem) = Problem::new(&scene, driver, graph.grid_spacing(), false) else {
                continue;
            };
            let Some(optimum) = dijkstra(&problem, &graph) else { continue };
            let cost_with = |settings| {
                let mut search = Prac::new(&problem, graph.clone(), Some(&table), settings);
                while !search.advance(&problem, 1000) {}
                problem.driver.cost(&search.route(&problem).unwrap().motions)
            };
            assert!(cost_with(Settings::new(1.0)) <= optimum + 1e-6, "{start:?}");
            // Manoeuvres and direct motions could hide a missed lattice path, so also go without them.
            let mut lattice_only = Settings::new(1.0);
            lattice_only.leaves_lattice = false;
            equal_on_the_lattice += usize::from((cost_with(lattice_only) - optimum).abs() < 1e-6);
            compared += 1;
        }
        assert_eq!(equal_on_the_lattice, compared);
    }
}

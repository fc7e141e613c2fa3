use std::collections::HashSet;
use std::sync::Arc;

use super::core::Queue;
use super::fixtures::{assert_joins, graph, problem, routes, run, yard};
use super::graph::{SpeedClass, Vertex};
use super::paper::off_lattice;
use super::*;
use crate::curve::Gear;
use crate::geometry::Pose;
use crate::objective::Objective;
use crate::random::Random;
use crate::scene::End;
use crate::steer::VehicleState;
use crate::world::{BitGrid, Verdict};

/// Plain Dijkstra over primitives, reverse primitives and stops, with every edge tested exactly.
fn dijkstra(problem: &Problem, graph: &Graph) -> Option<f64> {
    let [start, goal] =
        [&problem.start, &problem.goals[0]].map(|end| graph.vertex_at(&end.at).unwrap());
    let (mut open, mut closed, penalties) = (Queue::default(), HashSet::new(), problem.penalties());
    open.push(0.0, (0.0, start, None));
    while let Some((_, (cost, vertex, gear))) = open.pop() {
        if vertex.cells == goal.cells && vertex.state.heading == goal.state.heading {
            return Some(cost);
        }
        if !closed.insert((vertex, gear)) {
            continue;
        }
        open.push(cost + penalties.stop, (cost + penalties.stop, vertex, None));
        for next in [Gear::Forward, Gear::Reverse]
            .into_iter()
            .filter(|&next| gear.is_none_or(|own| own == next))
        {
            let fans = graph
                .steered(vertex, gear.is_none())
                .flat_map(|from| graph.fan(from.state, next, SpeedClass::Steady));
            for edge in fans.map(|index| graph.edge(index)) {
                let (to, further) =
                    (vertex.after(edge), cost + edge.cost * penalties.per_metre(next));
                if !closed.contains(&(to, Some(next)))
                    && problem.world.is_clear(&graph.motion(vertex, edge))
                {
                    open.push(further, (further, to, Some(next)));
                }
            }
        }
    }
    None
}

/// Problems whose starts are vertices, each with the cost of its cheapest lattice path.
fn on_the_lattice(graph: &Graph, seed: u64) -> impl Iterator<Item = (Problem, f64)> {
    let mut random = Random::new(seed);
    let attempts = std::iter::repeat_with(move || {
        let [x, y] = [15, 11]
            .map(|count| (random.below(count) as f64 - (count / 2) as f64) * graph.spacing.x);
        let start = Pose::new(x, y, graph.headings[random.below(graph.headings.len())]);
        let mut problem = problem(&yard(&mut random, [13.0, 10.0], start))?;
        problem.objective = Objective::plain(problem.penalties());
        let optimum = dijkstra(&problem, graph)?;
        Some((problem, optimum))
    });
    attempts.flatten()
}

#[test]
fn with_lambda_one_prac_costs_no_more_than_dijkstra() {
    for (set, cases) in [("parking", 12), ("paper", 1)] {
        let (graph, mut equal) = (graph(set), 0);
        let table = Arc::new(LatticeTable::new(&graph));
        for (problem, optimum) in on_the_lattice(&graph, 6).take(cases) {
            let route = |known| {
                let mut search = PaperPrac::new(
                    Section::after(&problem, &[]),
                    graph.clone(),
                    table.clone(),
                    1.0,
                    known,
                );
                run(&problem, &graph, &mut search).0
            };
            // A direct motion may be cheaper than any way by the set.
            let [published, bounded] =
                [None, Some(optimum + 0.01)].map(|known| route(known).unwrap());
            for found in [&published, &bounded] {
                assert_joins(&problem, &found.motions);
                assert!(
                    problem.cost(&found.motions) <= optimum + 1e-4
                        && (problem.cost(&found.motions) - found.score).abs() < 1e-6
                );
            }
            equal += usize::from(published.score > optimum - 1e-4);
            assert!(route(Some(0.5 * published.score)).is_none());
        }
        assert!(2 * equal + 1 >= cases, "{equal}");
    }
}

#[test]
fn the_sets_own_estimate_is_a_lower_bound_that_beats_the_straight_line() {
    let graph = graph("parking");
    let (table, mut above_straight) = (LatticeTable::new(&graph), 0);
    for (problem, optimum) in on_the_lattice(&graph, 7).take(20) {
        let [start, goal] = [&problem.start.at, &problem.goals[0].at];
        let estimate = table.between(graph.nearest(start), graph.nearest(goal));
        assert!(estimate <= optimum + 1e-4);
        above_straight += usize::from(estimate > 1.2 * start.pose.distance(goal.pose));
    }
    assert!(above_straight >= 10);
}

#[test]
fn algorithm_1_takes_the_cheapest_of_the_neighbours() {
    let (graph, mut random, mut not_the_first) = (graph("parking"), Random::new(2), 0);
    let problem = problem(&yard(&mut random, [5.0, 5.0], Pose::default())).unwrap();
    for _ in 0..300 {
        let pose = Pose::new(
            random.between(-2.0, 2.0),
            random.between(-2.0, 2.0),
            random.between(-3.0, 3.0),
        );
        let q = VehicleState { pose, curvature: Some(0.0), speed: 0.0 };
        for index in graph.fan(graph.nearest(&q).state, Gear::Forward, SpeedClass::Steady) {
            let p = graph.nearest(&q).after(graph.edge(index));
            let away = (graph.state_at(p).pose.position() - pose.position())
                .map(|along| along.signum() as i32);
            let lengths = [[0, 0], [away.x, 0], [0, away.y], [away.x, away.y]].map(|[x, y]| {
                let to = graph.state_at(Vertex { cells: [p.cells[0] + x, p.cells[1] + y], ..p });
                problem
                    .connect([&q, &to], Gear::Forward, 1.25 * pose.distance(to.pose))
                    .map(|it| it.length())
            });
            let found = off_lattice::connect(&problem, &graph, (End::Start, &q), p, Gear::Forward);
            let cheapest = lengths.into_iter().flatten().reduce(f64::min);
            assert_eq!(found.map(|(_, motion)| motion.length()), cheapest);
            not_the_first += usize::from(lengths.into_iter().flatten().next() != cheapest);
        }
    }
    assert!(not_the_first > 10, "{not_the_first}");
}

#[test]
fn the_masks_of_a_set_agree_with_the_exact_test_and_settle_most() {
    let (mut random, mut grid, mut counts) = (Random::new(3), BitGrid::default(), [0; 3]);
    for graph in ["parking", "parking", "parking", "paper"].map(graph) {
        let problem =
            std::iter::repeat_with(|| problem(&yard(&mut random, [40.0, 24.0], Pose::default())))
                .flatten()
                .next()
                .unwrap();
        grid.reset(graph.cell());
        for _ in 0..3000 {
            let edge = &graph.edges()[random.below(graph.edges().len())];
            let from = Vertex {
                cells: [56, 30].map(|count| random.below(count) as i32 - count as i32 / 2),
                state: edge.from,
            };
            if problem.world.gap_at(graph.state_at(from).pose, 1e-6).is_none() {
                let (verdict, is_clear) = (
                    graph.test(&mut grid, &problem.world, from, edge),
                    problem.world.is_clear(&graph.motion(from, edge)),
                );
                assert!(verdict != if is_clear { Verdict::Blocked } else { Verdict::Clear });
                counts[verdict as usize] += 1;
            }
        }
    }
    assert!(counts[1] > 1000 && 4 * counts[2] < counts[0] + counts[1], "{counts:?}");
}

#[test]
fn the_default_search_scores_its_routes_truly_and_uses_the_lattice_on_long_ways() {
    let (mut on_lattice, mut long) = (0.0, 0.0);
    for (problem, route) in routes(1).take(60) {
        assert_joins(&problem, &route.motions);
        let steering: f64 =
            route.motions.iter().map(|it| problem.objective.steering(&it.shape)).sum();
        let room = route.score - problem.cost(&route.motions) - steering;
        assert!(
            room > -1e-3
                && room <= route.motions.len() as f64 * problem.objective.clearance_penalty(0.0),
            "{room}"
        );
        if route.lengths[1] > 40.0 {
            (on_lattice, long) = (on_lattice + route.lengths[0], long + route.lengths[1]);
        }
    }
    assert!(on_lattice > 0.05 * long, "{on_lattice} {long}");
}

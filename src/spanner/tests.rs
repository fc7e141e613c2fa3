//! The solvers against each other, and against a brute force that shares no search with them.

use std::collections::{BTreeMap, VecDeque};

use super::*;
use crate::random::Random;

/// Costs are distances times a random factor, so they break the triangle inequality freely.
fn any_graph(random: &mut Random) -> Graph {
    let symmetry = [1, 2, 4][random.below(3)];
    let layout = Layout { states: symmetry * 2, symmetry, window: [3, 3], cell: [1.0, 1.0] };
    let mut edges = BTreeMap::new();
    for from in 0..layout.starts() {
        for _ in 0..12 {
            let cells = [1 + random.below(3) as i32, random.below(2) as i32];
            let to = [0, 1, 0, 1, layout.states - 1][random.below(5)];
            let cost = layout.distance(cells) * random.between(1.0, 1.4);
            edges.insert((from, cells, to), Edge { from, to, cells, cost });
        }
    }
    Graph { layout, edges: edges.into_values().collect() }
}

/// Each target's cost by the chosen motions, by Bellman and Ford.
fn target_costs(graph: &Graph, chosen: &[bool]) -> Vec<f64> {
    let layout = graph.layout;
    let mut leaving = vec![Vec::new(); layout.states as usize];
    let used = graph.edges.iter().zip(chosen).filter(|pair| *pair.1);
    for edge in used.flat_map(|pair| layout.copies(*pair.0)) {
        leaving[edge.from as usize].push(edge);
    }
    let from_start = |start: u32| {
        let mut costs = vec![f64::INFINITY; layout.vertex_count()];
        let mut changed = VecDeque::from([([0, 0], start, 0.0)]);
        while let Some(([x, y], state, cost)) = changed.pop_front() {
            for edge in &leaving[state as usize] {
                let (cell, cost) = ([x + edge.cells[0], y + edge.cells[1]], cost + edge.cost);
                if layout.contains(cell) && cost < costs[layout.vertex(cell, edge.to) as usize] {
                    costs[layout.vertex(cell, edge.to) as usize] = cost;
                    changed.push_back((cell, edge.to, cost));
                }
            }
        }
        graph.motions_of(start).map(move |motion| costs[graph.target(motion) as usize])
    };
    (0..layout.starts()).flat_map(from_start).collect()
}

struct Referee<'a> {
    graph: &'a Graph,
    t: f64,
    cheapest: Vec<f64>,
}

impl Referee<'_> {
    fn spans(&self, chosen: &[bool]) -> bool {
        let costs = target_costs(self.graph, chosen);
        costs.iter().zip(&self.cheapest).all(|(cost, best)| *cost <= self.t * best * (1.0 + 1e-9))
    }

    /// The smallest size over every subset of `set` that spans and lacks only `spare` motions.
    fn smallest(&self, objective: Objective, set: &mut [bool], spare: &[usize]) -> u32 {
        let mut size = objective.size(&self.graph.counts(set));
        for (index, &motion) in spare.iter().enumerate() {
            set[motion] = false;
            if self.spans(set) {
                size = size.min(self.smallest(objective, set, &spare[index + 1..]));
            }
            set[motion] = true;
        }
        size
    }
}

fn referee(graph: &Graph, t: f64) -> Referee<'_> {
    Referee { graph, t, cheapest: target_costs(graph, &vec![true; graph.edges.len()]) }
}

/// Checks after every slice that the set spans, and at the end that it has nothing to spare.
fn solve(referee: &Referee, objective: Objective, solver: Solver) -> Selection {
    let mut selection = Selection::new(referee.graph.clone(), referee.t, objective, solver, 3_000);
    let mut checked = Vec::new();
    while selection.stage().0 != Stage::Done {
        selection.step().unwrap();
        assert!(selection.lower_bound() <= selection.size());
        if checked != selection.chosen() {
            checked = selection.chosen().to_vec();
            assert!(referee.spans(&checked));
        }
    }
    let mut set = selection.chosen().to_vec();
    for motion in (0..set.len()).filter(|&motion| selection.chosen()[motion]) {
        set[motion] = false;
        assert!(!referee.spans(&set), "{solver:?} keeps motion {motion} needlessly");
        set[motion] = true;
    }
    selection
}

/// How many comparisons were of each kind.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub brute_forced: u32,
    pub beyond_forced: u32,
    pub beat_greedy: u32,
}

/// Requires both exact solvers to prove the same size, and brute force to find it if there are
/// few enough motions that are not forced.
pub(crate) fn compare_solvers(graph: &Graph, t: f64, objective: Objective, tally: &mut Tally) {
    let referee = referee(graph, t);
    let [cuts, milp, greedy] = [Solver::Cuts, Solver::Milp, Solver::Greedy]
        .map(|solver| solve(&referee, objective, solver));
    let optimum = cuts.size();
    assert_eq!([cuts.lower_bound(), milp.size(), milp.lower_bound()], [optimum; 3]);
    assert!((greedy.lower_bound()..=greedy.size()).contains(&optimum));

    let all = vec![true; graph.edges.len()];
    let without = |motion| (0..all.len()).map(|other| other != motion).collect::<Vec<_>>();
    let spare: Vec<_> = (0..all.len()).filter(|&motion| referee.spans(&without(motion))).collect();
    let brute_forced = spare.len() <= 10;
    if brute_forced {
        assert_eq!(referee.smallest(objective, &mut all.clone(), &spare), optimum);
    }
    tally.brute_forced += u32::from(brute_forced);
    tally.beyond_forced += u32::from(optimum > greedy.lower_bound());
    tally.beat_greedy += u32::from(optimum < greedy.size());
}

#[test]
fn solvers_agree_with_brute_force_on_arbitrary_costs() {
    let mut random = Random::new(1);
    let mut tally = Tally::default();
    for round in 0..300 {
        let objective = [Objective::Largest, Objective::Total][round % 2];
        compare_solvers(&any_graph(&mut random), random.between(1.0, 2.0), objective, &mut tally);
    }
    assert!(tally.brute_forced >= 80 && tally.beyond_forced >= 3, "{tally:?}");
}

#[test]
fn stretch_is_the_worst_ratio_over_all_targets() {
    let mut random = Random::new(2);
    for _ in 0..100 {
        let graph = any_graph(&mut random);
        let chosen: Vec<bool> = graph.edges.iter().map(|_| random.below(8) > 0).collect();
        let edges = graph.edges.iter().zip(&chosen).filter(|pair| *pair.1).map(|pair| *pair.0);
        let set = Graph { layout: graph.layout, edges: edges.collect() };
        let ratios = target_costs(&graph, &chosen).into_iter().zip(referee(&graph, 1.0).cheapest);
        let worst = ratios.map(|(cost, best)| cost / best).fold(1.0, f64::max);
        assert_eq!(t_error(&graph, &set), worst);
    }
}

#[test]
fn with_t_of_one_equal_costs_still_span() {
    let layout = Layout { states: 1, symmetry: 1, window: [9, 1], cell: [0.1, 0.1] };
    let straight = |x| Edge { from: 0, to: 0, cells: [x, 0], cost: 0.1 * f64::from(x) };
    let graph = Graph { layout, edges: (1..=9).map(straight).collect() };
    for solver in [Solver::Cuts, Solver::Milp, Solver::Greedy] {
        assert_eq!(solve(&referee(&graph, 1.0), Objective::Total, solver).size(), 1);
    }
}

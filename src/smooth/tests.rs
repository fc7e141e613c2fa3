use super::*;
use crate::objective::Objective;
use crate::search::fixtures::{assert_joins, routes};
use crate::search::{Problem, SectionPath};

fn finish(problem: &Problem, mut smoothing: impl Smooth) -> SectionPath {
    let route = std::iter::repeat_with(|| smoothing.step(problem)).flatten().next().unwrap();
    assert_joins(problem, &route.motions);
    route
}

#[test]
fn the_dag_costs_no_more_than_the_greedy_shortcut_and_that_no_more_than_the_input() {
    let mut strictly = [0; 2];
    for (mut problem, route) in routes(2).take(80) {
        problem.objective = Objective::plain(problem.penalties());
        let graph = || Shortcuts::new(&problem, route.clone(), 64);
        let [dag, greedy] = [
            finish(&problem, Dag::new(&problem, graph(), false)),
            finish(&problem, Greedy::new(graph())),
        ];
        let costs = [&dag, &greedy, &route].map(|route| problem.cost(&route.motions));
        assert!(costs[0] <= costs[1] + 1e-4 && costs[1] <= costs[2] + 1e-4, "{costs:?}");
        assert!((dag.score - costs[0]).abs() < 1e-4 && (greedy.score - costs[1]).abs() < 1e-4);
        strictly =
            [0, 1].map(|pair| strictly[pair] + usize::from(costs[pair] < costs[pair + 1] - 0.01));
    }
    assert!(strictly[0] >= 5 && strictly[1] >= 20, "{strictly:?}");
}

#[test]
fn the_same_holds_of_the_whole_score_in_any_window() {
    for ((problem, route), window) in routes(3).take(40).zip([2, 5, 9].into_iter().cycle()) {
        let graph = || Shortcuts::new(&problem, route.clone(), window);
        let dag = finish(&problem, Dag::new(&problem, graph(), false));
        assert!(dag.score <= finish(&problem, Greedy::new(graph())).score + 1e-4);
    }
}

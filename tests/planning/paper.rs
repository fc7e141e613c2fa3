//! The paper's planner as published, and the guarantee of λ = 1.

use lattice_planner::{Algorithm, ControlSet, Planner, Progress, Smoothing};

use crate::ground::{assert_valid, example, options, plan, planner};

#[test]
fn it_arrives_exactly_on_primitives_and_algorithm_2_never_raises_the_cost() {
    let (set, mut lowered) = (ControlSet::shipped("paper").unwrap(), 0);
    let planner = Planner::new(&set, &example("next-aisle").vehicle).unwrap();
    for scene in ["forward-bay", "reverse-bay", "next-aisle"].map(example) {
        let [plain, smoothed] = [Smoothing::None, Smoothing::Dag].map(|smoothing| {
            let chosen = options(|options| {
                (options.algorithm, options.smoothing) = (Algorithm::Paper, smoothing);
            });
            let outcome = planner.plan(&scene, &chosen).unwrap();
            assert_valid(&scene, outcome.path.as_ref().unwrap(), false);
            outcome
        });
        assert!(scene.name != "next-aisle" || plain.lattice_share > 0.5);
        assert!(smoothed.cost.unwrap() <= plain.cost.unwrap() + 1e-9);
        lowered += usize::from(smoothed.cost.unwrap() < plain.cost.unwrap() - 0.01);
    }
    assert!(lowered > 0);
}

#[test]
fn lambda_one_claims_its_guarantee_only_when_the_search_has_ended() {
    let scene = example("next-aisle");
    let exact = options(|options| options.lambda = Some(1.0));
    let mut planning = planner(&scene).begin(&scene, &exact).unwrap();
    let mut early_paths = 0;
    while planning.step(100) == Progress::Working {
        let outcome = planning.outcome();
        assert_eq!(outcome.cut_short, outcome.path.is_some());
        early_paths += usize::from(outcome.cut_short);
    }
    let outcome = planning.outcome();
    assert!(early_paths > 0 && !outcome.cut_short);
    assert!(outcome.cost.unwrap() <= 1.05 * plan(&scene).cost.unwrap());
}

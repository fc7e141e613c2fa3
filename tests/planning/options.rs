//! Each option has its effect.

use std::f64::consts::PI;

use lattice_planner::{ControlSet, Planner, Pose, Smoothing, Vehicle};

use crate::ground::{
    assert_valid, block, clearance, example, open, options, path_in, plan, plan_with, planner,
};

#[test]
fn the_cost_is_the_documented_sum() {
    let chosen =
        options(|options| (options.reverse_penalty, options.stop_penalty) = (2.0, Some(3.0)));
    let outcome = plan_with(&example("reverse-bay"), &chosen);
    let path = outcome.path.unwrap();
    let expected = path.length() + path.figures().reverse_length + 3.0 * path.stops() as f64;
    assert!(path.stops() > 0 && (outcome.cost.unwrap() - expected).abs() < 1e-9);
}

#[test]
fn high_penalties_drive_out_reversing_and_stops() {
    let behind = open(Pose::new(-8.0, 0.0, 0.0));
    assert!((path_in(&behind).figures().reverse_length - 8.0).abs() < 1e-9);
    let path = plan_with(&behind, &options(|options| options.reverse_penalty = 50.0)).path.unwrap();
    assert_eq!(path.figures().reverse_length, 0.0);

    let turned = open(Pose::new(0.0, 1.0, PI));
    assert!(path_in(&turned).stops() > 0);
    let path =
        plan_with(&turned, &options(|options| options.stop_penalty = Some(100.0))).path.unwrap();
    assert_eq!(path.stops(), 0);
}

#[test]
fn either_way_takes_the_goals_footprint_nose_first() {
    let scene = open(Pose::new(15.0, 0.0, PI));
    let path = plan_with(&scene, &options(|options| options.either_way = true)).path.unwrap();
    let last = *path.sample(0.05).unwrap().last().unwrap();
    assert!(
        (path.length() - 12.25).abs() < 1e-6
            && (last.x - 12.25).abs() < 1e-6
            && last.heading.abs() < 1e-6
    );
}

#[test]
fn the_margin_is_kept() {
    let mut scene = open(Pose::new(24.0, 0.0, 0.0));
    scene.obstacles.push(block([12.0, -1.0], [14.0, 1.0]));
    scene.vehicle.margin = 0.8;
    assert!((0.8..1.5).contains(&clearance(&scene, &path_in(&scene))));
}

#[test]
fn demanded_wheel_angles_are_met() {
    for goal in [
        Pose::default(),
        Pose::new(1.0, 0.0, 0.0),
        Pose::new(18.0, 5.0, 1.0),
        Pose::new(-3.0, 6.0, 3.0),
    ] {
        for curvatures in [[0.0, 0.0], [0.1, -0.1982], [-0.05, 0.07]] {
            let mut scene = open(goal);
            [scene.start.curvature, scene.goal.curvature] = curvatures.map(Some);
            path_in(&scene);
        }
    }
}

#[test]
fn each_kind_of_smoothing_lowers_the_cost_further() {
    let mut totals = [0.0; 3];
    for name in ["forward-bay", "reverse-bay", "next-aisle", "bay-to-bay", "parallel", "warehouse"]
    {
        let mut scene = example(name);
        for (lambda, curvature) in [(0.1, None), (0.4, Some(0.1)), (0.7, None)] {
            scene.start.curvature = curvature;
            let kinds = [Smoothing::None, Smoothing::Greedy, Smoothing::Dag];
            for (total, smoothing) in totals.iter_mut().zip(kinds) {
                let chosen = options(|options| {
                    (options.smoothing, options.lambda) = (smoothing, Some(lambda));
                });
                *total += plan_with(&scene, &chosen).cost.unwrap();
            }
        }
    }
    assert!(totals.is_sorted_by(|earlier, later| *later < 0.99 * earlier), "{totals:?}");
}

#[test]
fn every_shipped_parking_set_plans() {
    let scene = example("next-aisle");
    for name in ["paper", "paper-fine", "zero-curvature"] {
        let planner = Planner::new(&ControlSet::shipped(name).unwrap(), &scene.vehicle).unwrap();
        let outcome = planner.plan(&scene, &options(|_| {})).unwrap();
        assert_valid(&scene, &outcome.path.unwrap(), false);
        assert!(outcome.lattice_share > 0.2, "{name}");
    }
}

#[test]
fn bad_options_and_another_vehicle_are_refused_by_name() {
    let mut scene = open(Pose::new(10.0, 0.0, 0.0));
    let planner = planner(&scene);
    let refusal =
        planner.plan(&scene, &options(|options| options.lambda = Some(f64::NAN))).unwrap_err();
    assert!(refusal.to_string().starts_with("lambda:"));
    scene.vehicle = Vehicle::new(2.0, 0.5, 0.5, 1.5, 0.3);
    assert!(
        planner.plan(&scene, &options(|_| {})).unwrap_err().to_string().starts_with("vehicle:")
    );
}

#[test]
fn a_trace_shows_the_steps_and_changes_nothing() {
    let scene = example("next-aisle");
    let outcome = plan_with(&scene, &options(|options| options.trace = true));
    let trace = outcome.trace.unwrap();
    assert!(trace.tree.iter().any(|edge| edge.on_lattice) && !trace.shortcuts.is_empty());
    assert_valid(&scene, &trace.unsmoothed.unwrap(), false);
    assert_eq!(outcome.path, plan(&scene).path);
}

use super::knots::{self, PathKnot};
use super::layout::{Twist, lay_out};
use super::qp::{Qp, RowKind};
use super::*;
use crate::curve::{Gear, Motion, Shape};
use crate::geometry::{Pose, Vector};
use crate::random::Random;
use crate::search::fixtures::{assert_joins, problem, routes, yard};
use crate::search::{Problem, Solution};
use crate::vehicle::Limits;

type Change = fn(&mut [PathKnot; 2]);

fn optimised(problem: &Problem, solution: Solution, is_valid: bool) -> Option<(Solution, f64)> {
    let (mut optimiser, mut sqp) = (Optimiser::new(problem, solution, is_valid), Sqp::default());
    while optimiser.step(problem, &mut sqp, f64::INFINITY).is_some() {}
    let result = optimiser.result(problem, &mut sqp)?;
    assert_joins(problem, &result.0.motions);
    Some(result)
}

fn chain(start: Pose, arcs: &[(Gear, f64, f64)]) -> Solution {
    let motions = arcs.iter().scan(start, |pose, &(gear, curvature, length)| {
        let motion = Motion::new(*pose, gear, Shape::arc(Limits::PAPER, curvature, length));
        *pose = motion.end();
        Some(motion)
    });
    Solution { motions: motions.collect(), via: Vec::new(), goal: 0, lattice_share: 0.0 }
}

fn open_ground(start: Pose) -> Problem {
    let mut scene = yard(&mut Random::new(0), [40.0, 40.0], start);
    scene.obstacles.clear();
    problem(&scene).unwrap()
}

#[test]
fn no_feasible_point_beats_the_programs_solution() {
    const SIZE: usize = 4;
    let (mut random, mut qp, mut compared) = (Random::new(1), Qp::default(), 0);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    for _ in 0..300 {
        let mut vector = || [0; SIZE].map(|_| random.between(-1.0, 1.0));
        let (bend, gradient, rows) = (vector(), vector(), [0; 9].map(|_| vector()));
        qp.reset(SIZE);
        qp.gradient.copy_from_slice(&gradient);
        for index in 0..SIZE * SIZE {
            qp.hessian[index] = bend[index / SIZE] * bend[index % SIZE]
                + if index % (SIZE + 1) == 0 { 0.3 } else { 0.0 };
        }
        let soft = qp.add_group(2.0);
        for (index, row) in rows.iter().enumerate() {
            qp.add_row(
                0,
                row,
                if index < 3 { 0.3 } else { -0.2 },
                if index < 3 { soft } else { RowKind::AtLeast },
            );
        }
        let value = |x: &[f64]| {
            let slack = rows[..3].iter().fold(0.0, |most: f64, row| most.max(0.3 - dot(row, x)));
            let is_feasible = rows[3..].iter().all(|row| dot(row, x) > -0.2 - 1e-6);
            is_feasible.then(|| {
                0.5 * dot(&bend, x).powi(2)
                    + 0.15 * dot(x, x)
                    + dot(&gradient, x)
                    + 2.0 * slack * slack
            })
        };
        let least = qp.solve();
        assert!((value(&qp.solution).unwrap() - least).abs() < 1e-3);
        for _ in 0..100 {
            let nearby: Vec<f64> =
                qp.solution.iter().map(|x| x + random.between(-0.1, 0.1)).collect();
            compared += usize::from(
                value(&nearby).inspect(|&other| assert!(other > least - 1e-4)).is_some(),
            );
        }
    }
    assert!(compared > 3000);
}

#[test]
fn twists_agree_with_finite_differences() {
    let (mut random, mut segments) = (Random::new(2), Vec::new());
    for _ in 0..200 {
        let gear = [Gear::Forward, Gear::Reverse][random.below(2)];
        let knots = [None, Some(random.between(3.0, 5.0))].map(|ramp| {
            let (curvature, hold) = (random.between(-0.19, 0.19), random.between(0.0, 5.0));
            PathKnot { ramp, ..PathKnot::new(gear, curvature, hold) }
        });
        let start = Pose::new(3.0, -7.0, random.between(-3.0, 3.0));
        let end = |knots: &[PathKnot]| knots::to_motions(start, knots, Limits::PAPER)[1].end();
        lay_out(start, &knots, Limits::PAPER, &mut segments);
        let twists: Vec<_> = segments.iter().map(|it| it.twists(1.0, &it.end)).collect();
        let changes: [(Change, Vec<Twist>); 4] = [
            (|knots| knots[0].hold += 1e-6, vec![twists[0][0]]),
            (|knots| knots[1].ramp = knots[1].ramp.map(|it| it + 1e-6), vec![twists[1][0]]),
            (|knots| knots[0].curvature += 1e-6, vec![twists[0][1], twists[1][1]]),
            (|knots| knots[1].curvature += 1e-6, vec![twists[1][2], twists[2][1]]),
        ];
        for (change, twists) in changes {
            let (mut changed, before) = (knots, end(&knots));
            change(&mut changed);
            let (moved, turned) = (
                (end(&changed).position() - before.position()) * 1e6,
                (end(&changed).heading - before.heading) * 1e6,
            );
            let along = |axis| {
                twists
                    .iter()
                    .map(|twist| Twist::wrench(axis, before.position()).dot(twist))
                    .sum::<f64>()
            };
            assert!(
                (Vector::new(along(Vector::x()), along(Vector::y())) - moved).norm()
                    < 0.03 * moved.norm() + 0.1
            );
            assert!((twists.iter().map(|twist| twist.turn).sum::<f64>() - turned).abs() < 1e-4);
        }
    }
}

#[test]
fn a_leg_that_is_not_needed_is_dropped_and_a_stop_to_steer_becomes_a_ramp() {
    let (forward, reverse) = (Gear::Forward, Gear::Reverse);
    let arcs =
        [(forward, 0.0, 9.0), (forward, 0.15, 8.0), (reverse, -0.1982, 0.2), (forward, 0.0, 6.0)];
    let start = Pose::default().relative_to(chain(Pose::default(), &arcs).motions[3].end());
    let problem = open_ground(start);
    let (solution, _) = optimised(&problem, chain(start, &arcs), true).unwrap();
    let length: f64 = solution.motions.iter().map(Motion::length).sum();
    assert!(length < 22.8 && (problem.cost(&solution.motions) - length).abs() < 1e-9);
}

#[test]
fn a_path_that_misses_its_start_is_mended_and_one_that_cannot_be_is_refused() {
    let arcs = [(Gear::Forward, 0.0, 12.0)];
    for (aside, length, is_mended) in [(0.05, 12.0, true), (0.5, 0.4, false)] {
        let start = Pose::new(-length, aside, 0.01);
        let result =
            optimised(&open_ground(start), chain(start, &[(arcs[0].0, 0.0, length)]), false);
        assert_eq!(result.is_some_and(|(_, score)| score < 12.5), is_mended);
    }
}

#[test]
fn optimising_never_raises_the_score_and_often_lowers_the_cost() {
    let mut cheaper = 0;
    for (problem, route) in routes(4).take(40) {
        let solution = Solution::of(&problem, &[route]);
        let (_, before) = Optimiser::new(&problem, solution.clone(), true)
            .result(&problem, &mut Sqp::default())
            .unwrap();
        let (after, score) = optimised(&problem, solution.clone(), true).unwrap();
        assert!(score <= before + 0.05, "{score} {before}");
        cheaper +=
            usize::from(problem.cost(&after.motions) < 0.99 * problem.cost(&solution.motions));
    }
    assert!(cheaper >= 15, "{cheaper}");
}

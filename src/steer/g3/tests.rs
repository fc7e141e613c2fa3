use super::*;
use crate::curve::{Gear, Motion};
use crate::random::Random;

const LIMITS: Limits = Limits::PAPER;

fn any_curvature(random: &mut Random, lock: f64) -> Option<f64> {
    [None, Some(0.0), Some(lock), Some(-lock), Some(random.between(-lock, lock))][random.below(5)]
}

fn assert_drivable(shape: &Shape, limits: Limits) {
    let mut state = (shape.start_curvature(), 0.0);
    for piece in shape.pieces() {
        assert!((piece.curvature - state.0).abs() < 1e-12 && (piece.rate - state.1).abs() < 1e-12);
        state = (piece.curvature_at(piece.length), piece.rate_at(piece.length));
        assert!(state.0.abs() <= limits.curvature + 1e-12 && state.1.abs() <= limits.rate + 1e-12);
        assert!(piece.accel.abs() <= limits.accel);
    }
    assert!(state.1.abs() < 1e-12);
}

#[test]
fn every_pair_of_states_is_joined_exactly_and_within_the_limits() {
    let mut random = Random::new(1);
    let slow_wheel = Limits { rate: 0.05, accel: 0.04, ..LIMITS };
    for limits in [LIMITS, LIMITS.scaled(0.16), slow_wheel] {
        let steering = Steering::new(limits);
        for _ in 0..30_000 {
            let reach = limits.turning_radius() * [0.3, 2.0, 8.0][random.below(3)];
            let turn = [0.1, PI][random.below(2)];
            let target = Pose::new(
                random.between(-reach, reach),
                random.between(-reach, reach),
                random.between(-turn, turn),
            );
            let [from, to] = [(); 2].map(|()| any_curvature(&mut random, limits.curvature));
            let shape = steering.shortest(from, target, to, f64::INFINITY);
            let shape = shape.unwrap_or_else(|| panic!("{limits:?} {from:?} {target:?} {to:?}"));
            assert_drivable(&shape, limits);
            assert!(from.is_none_or(|from| from == shape.start_curvature()));
            assert!(to.is_none_or(|to| to == shape.end_curvature()));
            let miss = Motion::new(Pose::default(), Gear::Forward, shape).end().relative_to(target);
            assert!(length(miss.position().coords) < 1e-7 && miss.heading.abs() < 1e-8, "{miss:?}");
        }
    }
}

#[test]
fn a_motion_built_from_two_turns_is_never_beaten_by_its_own_recipe() {
    let mut random = Random::new(2);
    let steering = Steering::new(LIMITS);
    for _ in 0..30_000 {
        let [from, to] = [(); 2].map(|()| any_curvature(&mut random, LIMITS.curvature));
        let [first, last] = [from, to].map(|outer| {
            let most = [0.02, 0.4, 2.0][random.below(3)];
            Turns::new(LIMITS, outer).deflecting(random.between(-most, most))
        });
        let built = leading(LIMITS, &first).then(0.0, random.between(0.05, 6.0));
        let built = built.then(last.peak, last.hold).then(last.outer, 0.0);
        let target = Motion::new(Pose::default(), Gear::Forward, built.clone()).end();
        assert!(
            steering.shortest(from, target, to, built.length() + 1e-6).is_some(),
            "{from:?} {to:?} {built:?}"
        );
    }
}

#[test]
fn straights_and_arcs_are_exact() {
    let steering = Steering::new(LIMITS);
    let radius = LIMITS.turning_radius();
    let length = |outer, target| steering.shortest(outer, target, outer, 99.0).unwrap().length();
    assert!((length(None, Pose::new(0.01, 0.0, 0.0)) - 0.01).abs() < 1e-12);
    assert!((length(Some(0.0), Pose::new(20.03, 0.02, 0.01)) - 20.03).abs() < 1e-3);
    let quarter = Pose::new(radius, radius, PI / 2.0);
    assert!((length(Some(LIMITS.curvature), quarter) - radius * PI / 2.0).abs() < 1e-9);
}

#[test]
fn a_target_all_but_straight_ahead_is_hit_whatever_the_scale() {
    let (mut random, steering) = (Random::new(3), Steering::new(LIMITS));
    let mut steered = 0;
    for _ in 0..60_000 {
        let mut slight = |least: f64, most: f64| {
            [0.0, 1.0, -1.0, 1.0][random.below(4)] * libm::exp10(random.between(least, most))
        };
        let (ahead, bearing) = (slight(-5.0, 1.0).abs(), slight(-12.0, -4.0));
        let target = Pose::new(ahead, ahead * bearing, 2.0 * bearing + slight(-12.0, -6.0));
        let wheel = Some(slight(-9.0, -1.0));
        let [from, to] = [(); 2].map(|()| wheel.filter(|_| random.below(2) == 0));
        if let Some(shape) = steering.shortest(from, target, to, 20.0) {
            let miss = Motion::new(Pose::default(), Gear::Forward, shape).end().relative_to(target);
            let is_hit = length(miss.position().coords) < 1e-6 && miss.heading.abs() < 1e-7;
            assert!(is_hit, "{from:?} {target:?} {to:?} {miss:?}");
            steered += 1;
        }
    }
    assert!(steered > 20_000);
}

//! The quickest profile against closed forms, and against random limits.

use super::profile::{Pace, Profile};
use super::quickest::{attainable, quickest, stopping_distance};
use super::speed_limit::SpeedLimit;
use crate::curve::Gear;
use crate::random::Random;
use crate::vehicle::Vehicle;

fn limit(from: f64, to: f64, speed: f64) -> SpeedLimit {
    SpeedLimit { from, to, speed }
}

fn drive(limits: &[SpeedLimit], start: Pace) -> Option<Profile> {
    quickest(limits, 0.0..limits[0].to, start, &Vehicle::default())
}

#[test]
fn rest_to_rest_takes_the_least_time_in_each_regime() {
    let duration =
        |length, speed| drive(&[limit(0.0, length, speed)], Pace::default()).unwrap().duration();
    // Only jerk binds: four equal phases.
    assert!((duration(1e-3, 2.5) - libm::cbrt(32.0 * 1e-3 / 0.9)).abs() < 1e-12);
    // Acceleration binds too: 3 s up to 1.8 m/s, and 3 s down.
    assert!((duration(5.4, 2.5) - 6.0).abs() < 1e-12);
    // All three bind.
    assert!((duration(50.0, 2.5) - (50.0 / 2.5 + 2.5 / 0.9 + 1.0)).abs() < 1e-12);
    // Speed binds before acceleration does.
    assert!((duration(10.0, 0.1) - (100.0 + 2.0 / 3.0)).abs() < 1e-11);
}

#[test]
fn speed_falls_for_a_limit_and_only_there() {
    let profile = drive(&[limit(0.0, 60.0, 2.5), limit(25.0, 35.0, 1.0)], Pace::default()).unwrap();
    // A change between 2.5 and 1 m/s takes 8/3 s and 14/3 m.
    for (distance, speed) in [(20.3, 2.5), (25.0, 1.0), (35.0, 1.0), (39.7, 2.5)] {
        assert!((profile.at_distance(distance).speed - speed).abs() < 1e-9, "{distance}");
    }
}

#[test]
fn a_rolling_start_needs_its_stopping_distance_and_no_more() {
    let start = Pace::new(2.5, 0.0);
    let needed = stopping_distance(start, Gear::Forward, &Vehicle::default());
    assert!((needed - 1.25 * (2.5 / 0.9 + 1.0)).abs() < 1e-12);
    assert!(drive(&[limit(0.0, needed, 2.5)], start).is_some());
    assert!(drive(&[limit(0.0, needed - 1e-3, 2.5)], start).is_none());
    assert!(drive(&[limit(0.0, 0.0, 2.5)], start).is_none());
}

#[test]
fn a_limit_too_near_to_meet_gently_is_met_while_braking() {
    let meets = |from| drive(&[limit(0.0, 30.0, 2.5), limit(from, 9.0, 1.0)], Pace::new(2.5, 0.0));
    assert!(meets(4.3).unwrap().peak_speed(4.3, 9.0) <= 1.0 + 1e-9);
    assert!(meets(4.0).is_none());
}

#[test]
fn a_measured_acceleration_that_jerk_cannot_undo_is_eased() {
    let eased =
        |speed, accel| attainable(Pace::new(speed, accel), Gear::Forward, &Vehicle::default());
    assert_eq!(eased(2.5, 0.2), Pace::new(2.5, 0.0));
    assert!((eased(0.05, -0.9).accel + 0.3).abs() < 1e-12);
    assert_eq!(eased(1.0, -0.9), Pace::new(1.0, -0.9));
}

#[test]
fn random_limits_are_kept_and_any_rounded_moment_times_the_same_remainder() {
    let mut random = Random::new(11);
    for _ in 0..600 {
        let vehicle = Vehicle {
            max_accel: random.between(0.2, 4.0),
            max_jerk: random.between(0.2, 9.0),
            ..Vehicle::default()
        };
        let length = [0.05, 3.0, 40.0][random.below(3)] * random.between(0.5, 1.5);
        let mut limits = vec![limit(0.0, length, 2.5)];
        for _ in 0..random.below(9) {
            let from = random.between(-0.1, 1.0) * length;
            let to = from + random.between(0.0, 0.3) * length;
            limits.push(limit(from, to, random.between(0.1, 2.5)));
        }
        let profile = quickest(&limits, 0.0..length, Pace::default(), &vehicle).unwrap();
        assert!((profile.length() - length).abs() < 1e-9 && profile.end().speed == 0.0);
        let tick = profile.duration() / 200.0;
        for index in 0..200 {
            let [pace, next] = [index, index + 1].map(|it| profile.at_time(f64::from(it) * tick));
            let here = limits.iter().filter(|it| (it.from..=it.to).contains(&pace.distance));
            assert!(here.into_iter().all(|limit| pace.speed <= limit.speed + 1e-9));
            assert!(pace.accel.abs() <= vehicle.max_accel + 1e-9 && next.distance > pace.distance);
            assert!((next.accel - pace.accel).abs() <= vehicle.max_jerk * tick + 1e-7);
            if index % 20 == 19 {
                let round = |value: f64| (value * 1e9).round() / 1e9;
                let row = Pace::new(round(pace.speed), round(pace.accel));
                let start = attainable(row, Gear::Forward, &vehicle);
                let again = quickest(&limits, round(pace.distance)..length, start, &vehicle);
                let left = profile.duration() - pace.time;
                assert!(again.unwrap().duration() <= 1.02 * left + 0.02, "{limits:?} {pace:?}");
            }
        }
    }
}

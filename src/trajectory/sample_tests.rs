//! Sampled rows against the rules of the path file, as a controller would difference them.

use super::path::Path;
use super::profile::Profile;
use super::sample::Sample;
use crate::curve::{Gear, Motion, Shape};
use crate::geometry::{Pose, wrap};
use crate::random::Random;
use crate::vehicle::{Limits, Vehicle};

const LIMITS: Limits = Limits::PAPER;

fn chain(steps: impl IntoIterator<Item = (Gear, Shape)>) -> Vec<Motion> {
    let mut pose = Pose::default();
    let placed = steps.into_iter().map(|(gear, shape)| {
        let motion = Motion::new(pose, gear, shape);
        pose = motion.end();
        motion
    });
    placed.collect()
}

fn arcs(steps: &[(Gear, f64, f64)]) -> Vec<Motion> {
    chain(steps.iter().map(|&(gear, curvature, hold)| (gear, Shape::arc(LIMITS, curvature, hold))))
}

fn parking(motions: Vec<Motion>) -> Path {
    Path::new(Pose::default(), motions, &Vehicle::default())
}

fn assert_followable(rows: &[Sample], vehicle: &Vehicle, step: f64) {
    let limits = vehicle.limits();
    for pair in rows.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let (ds, dt) = (to.s - from.s, to.t - from.t);
        let (turn, steer) = (wrap(to.heading - from.heading), to.curvature - from.curvature);
        let (signed, middle) = (ds * to.gear.sign(), from.heading + turn / 2.0);
        let slip =
            (to.x - from.x - signed * middle.cos()).hypot(to.y - from.y - signed * middle.sin());
        assert!((0.0..=step + 1e-12).contains(&ds) && dt >= 0.0, "{pair:?}");
        assert!(slip < 1e-5 + limits.rate * ds.powi(3), "{pair:?}");
        let drift = turn - signed * from.curvature.midpoint(to.curvature);
        assert!(drift.abs() < 1e-9 + limits.accel * ds.powi(3) / 12.0, "{pair:?}");
        assert!((to.speed - from.speed).abs() <= vehicle.max_accel * dt + 1e-9, "{pair:?}");
        let mismatch = ds - dt * from.speed.midpoint(to.speed);
        assert!(mismatch.abs() <= vehicle.max_accel * dt * dt / 4.0 + 1e-9, "{pair:?}");
        assert!(to.speed >= 0.0 && to.speed <= vehicle.max_speed.unwrap_or(2.5) + 1e-9);
        if ds == 0.0 {
            assert_eq!([from.speed, to.speed], [0.0; 2]);
            assert!(dt >= vehicle.steering_time * steer.abs() / limits.curvature - 1e-9);
        } else {
            assert!(from.gear == to.gear && steer.abs() <= limits.rate * ds + 1e-9, "{pair:?}");
        }
    }
    for run in rows.windows(3).filter(|run| run[0].t < run[1].t && run[1].t < run[2].t) {
        let accel = |at: usize| (run[at + 1].speed - run[at].speed) / (run[at + 1].t - run[at].t);
        let allowed = vehicle.max_jerk * (run[2].t - run[0].t) / 2.0;
        assert!((accel(1) - accel(0)).abs() <= 1.001 * allowed + 1e-7, "{run:?}");
    }
}

#[test]
fn parking_rows_keep_every_limit_at_any_step_and_far_from_the_origin() {
    let mut random = Random::new(5);
    for _ in 0..300 {
        let vehicle = Vehicle {
            max_speed: Some(random.between(0.2, 6.0)),
            max_accel: random.between(0.1, 3.0),
            max_jerk: random.between(0.1, 9.0),
            steering_time: [0.0, 1.5][random.below(2)],
            ..Vehicle::default()
        };
        let motions = chain((0..4).map(|_| {
            let [from, peak] =
                [(); 2].map(|()| [0.0, random.between(-0.19, 0.19)][random.below(2)]);
            let hold = [1e-3, 0.3, 9.0][random.below(3)];
            let shape = Shape::arc(LIMITS, from, hold).then(peak, 0.0).then(from, 0.0);
            ([Gear::Forward, Gear::Reverse][random.below(2)], shape)
        }));
        let origin = Pose::new([0.0, 1e10][random.below(2)], -7.0, random.between(-9.0, 9.0));
        let goal = origin.compose(motions[3].end());
        let path = Path::new(origin, motions, &vehicle);
        let step = [0.007, 0.05, 0.4][random.below(3)];
        let rows = path.sample(step).unwrap();
        assert_followable(&rows, &vehicle, step);
        let last = rows[rows.len() - 1];
        assert!((last.x - goal.x).hypot(last.y - goal.y) < 1e-5);
        assert_eq!([rows[0].speed, last.speed], [0.0; 2]);
        assert!((last.t - path.figures().duration).abs() < 1e-9);
        assert_eq!(rows.windows(2).filter(|pair| pair[0].s == pair[1].s).count(), path.stops());
    }
}

#[test]
fn road_rows_meet_each_speed_and_never_stop() {
    let vehicle = Vehicle { max_speed: Some(5.5), ..Vehicle::default() };
    let bend = Shape::arc(LIMITS, 0.0, 4.0).then(0.05, 4.0).then(0.0, 4.0);
    let mut motions = chain([(); 3].map(|()| (Gear::Forward, bend.clone())));
    for (motion, speeds) in motions.iter_mut().zip([[4.2, 5.5], [5.5, 5.5], [5.5, 4.9]]) {
        motion.speeds = Some(speeds);
    }
    let path = Path::new(Pose::default(), motions, &vehicle);
    let rows = path.sample(0.02).unwrap();
    assert_followable(&rows, &vehicle, 0.02);
    assert_eq!([rows[0].speed, rows[rows.len() - 1].speed], [4.2, 4.9]);
    assert!(rows.iter().all(|row| row.speed >= 4.2));
    assert!((path.figures().peak_lateral_accel - 5.5 * 5.5 * 0.05).abs() < 1e-9);
}

#[test]
fn a_path_of_no_length_is_one_row() {
    let path = parking(arcs(&[(Gear::Forward, 0.1, 0.0)]));
    let rows = path.sample(0.02).unwrap();
    assert_eq!((rows.len(), rows[0].curvature, rows[0].t), (1, 0.1, 0.0));
    assert_eq!(path.figures(), super::Figures::default());
}

#[test]
fn a_wheel_angle_demanded_at_an_end_is_a_stop_and_no_cusp() {
    let lock = LIMITS.curvature;
    let steps =
        [(Gear::Forward, lock, 0.0), (Gear::Reverse, 0.0, 1.0), (Gear::Forward, -lock, 0.0)];
    let path = parking(arcs(&steps));
    let rows = path.sample(0.5).unwrap();
    let curvatures: Vec<f64> = rows.iter().map(|row| row.curvature).collect();
    assert_eq!(curvatures, [lock, 0.0, 0.0, 0.0, -lock]);
    assert_eq!((rows[1].t, path.cusps(), path.stops()), (1.0, 0, 2));
}

#[test]
fn a_step_that_is_no_use_is_refused_with_one_that_is() {
    let path = parking(arcs(&[(Gear::Forward, 0.0, 900.0)]));
    for step in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(path.sample(step).unwrap_err().to_string().starts_with("step: "));
    }
    assert!(path.sample(1e-5).unwrap_err().to_string().ends_with("such as 0.001"));
}

#[test]
fn a_baseline_rolls_through_a_jump_of_the_wheel_and_pays_for_it_in_jerk() {
    let motions = arcs(&[(Gear::Forward, 0.0, 3.0), (Gear::Forward, 0.1, 3.0)]);
    let stopping = parking(motions.clone());
    let rolling = Path::with_wheel_jumps(Pose::default(), motions, &Vehicle::default());
    assert_eq!((stopping.stops(), rolling.stops()), (1, 0));
    assert!(rolling.sample(0.02).unwrap().windows(2).all(|pair| pair[0].s < pair[1].s));
    let jump = rolling.figures().squared_jerk - stopping.figures().squared_jerk;
    assert!((jump - 0.1).abs() < 1e-4, "{jump}");
}

#[test]
fn the_figures_of_an_arc_match_their_closed_forms() {
    let figures = parking(arcs(&[(Gear::Reverse, -0.1, 30.05)])).figures();
    let close = |found: f64, exact: f64| assert!((found / exact - 1.0).abs() < 2e-3, "{found}");
    close(figures.reverse_length, 30.05);
    close(figures.squared_curvature, 0.3005);
    close(figures.smoothness_cost, 29.0 * 0.01);
    close(figures.squared_jerk, 30.0 * 1e-4);
    close(figures.peak_curvature, 0.1);
    close(figures.peak_lateral_accel, 0.625);
    close(figures.duration, 30.05 / 2.5 + 2.5 / 0.9 + 1.0);
}

#[test]
fn speed_falls_for_bends_reversing_and_a_slow_wheel() {
    let vehicle = Vehicle {
        max_lateral_accel: 0.5,
        max_reverse_speed: Some(0.7),
        max_steering_rate: Some(0.3),
        ..Vehicle::default()
    };
    let bend = Shape::arc(LIMITS, 0.0, 20.0).then(0.19, 15.0).then(0.0, 20.0);
    let motions = chain([(Gear::Forward, bend), (Gear::Reverse, Shape::arc(LIMITS, 0.19, 5.0))]);
    let rows = Path::new(Pose::default(), motions, &vehicle).sample(0.02).unwrap();
    assert_followable(&rows, &vehicle, 0.02);
    for pair in rows.windows(2) {
        let [from, to] = [0, 1].map(|at| (vehicle.wheelbase * pair[at].curvature).atan());
        assert!((to - from).abs() <= 0.3 * (pair[1].t - pair[0].t) + 1e-9, "{pair:?}");
    }
    let peak = |of: fn(&Sample) -> f64| rows.iter().map(of).fold(0.0, f64::max);
    assert!((peak(|row| row.speed) - 2.5).abs() < 1e-9);
    assert!((peak(|row| row.speed * row.speed * row.curvature) - 0.5).abs() < 1e-9);
    assert!((peak(|row| -row.speed * row.gear.sign()) - 0.7).abs() < 1e-9);
}

#[test]
fn each_row_is_found_again_by_time_distance_and_pose() {
    let bend = Shape::arc(LIMITS, 0.0, 2.0).then(0.19, 25.0).then(-0.1, 1.0);
    let motions = chain([(Gear::Forward, bend), (Gear::Reverse, Shape::arc(LIMITS, 0.1, 9.0))]);
    let path = Path::new(Pose::new(500.0, -7.0, 2.0), motions, &Vehicle::default());
    for row in path.sample(0.3).unwrap().into_iter().filter(|row| row.speed > 0.0) {
        let aside = row.pose().compose(Pose::new(0.0, 0.001, 0.0));
        for found in [path.at_time(row.t), path.at_distance(row.s), path.nearest(aside)] {
            let misses =
                [found.s - row.s, found.t - row.t, found.x - row.x, found.accel - row.accel];
            assert!(misses.iter().all(|miss| miss.abs() < 1e-7), "{row:?} {found:?}");
        }
    }
    let end = path.at_distance(f64::INFINITY);
    assert_eq!((path.at_time(1e9), path.at_time(-1.0)), (end, path.at_distance(-1.0)));
    assert!((path.nearest(end.pose().compose(Pose::new(-0.5, 0.0, 0.0))).s - end.s).abs() < 1e-9);
    let stop = path.at_distance(path.motions()[0].length());
    let turning = path.at_time(stop.t + 0.1 / LIMITS.curvature);
    assert!(turning.curvature.hypot(turning.s - stop.s) < 1e-9 && turning.speed == 0.0);
}

#[test]
fn each_wait_of_a_given_profile_is_a_stop() {
    let mut profile = Profile::default();
    for wait in [2.0, 3.0] {
        for (duration, jerk) in [(wait, 0.0), (1.0, 0.5), (2.0, -0.5), (1.0, 0.5)] {
            profile.push(duration, jerk);
        }
    }
    profile.push(1.0, 0.0);
    let motions = arcs(&[(Gear::Forward, 0.1, profile.length())]);
    let path = Path::with_profile(Pose::default(), motions, &Vehicle::default(), &profile);
    let rows = path.sample(0.02).unwrap();
    assert_followable(&rows, &Vehicle::default(), 0.02);
    let stops = rows.windows(2).filter(|pair| pair[0].s == pair[1].s);
    let waits: Vec<_> = stops.map(|pair| [pair[0].t, pair[1].t]).collect();
    assert_eq!((waits, path.stops()), (vec![[0.0, 2.0], [6.0, 9.0], [13.0, 14.0]], 3));
}

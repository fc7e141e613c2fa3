//! Each test breaks one rule in a path that is otherwise sound, and expects that rule alone.

use serde_json::{Value, json};

use super::Rule;
use crate::curve::{Gear, Motion, Piece, Shape};
use crate::geometry::Pose;
use crate::scene::{Bounds, Endpoint, GoalRegion, MovingObstacle, Obstacle, Scene, Via, Zone};
use crate::schedule::timed;
use crate::trajectory::{Leg, Path, Profile, TimedLeg};
use crate::vehicle::Vehicle;

/// Away from zero and at an angle, so that a mistake in a frame shows.
const ORIGIN: Pose = Pose::new(100.0, -50.0, 0.7);

/// Motions end to end from the frame's origin.
fn chained(shapes: impl IntoIterator<Item = (Gear, Shape)>) -> Vec<Motion> {
    let motions = shapes.into_iter().scan(Pose::default(), |pose, (gear, shape)| {
        let motion = Motion::new(*pose, gear, shape);
        *pose = motion.end();
        Some(motion)
    });
    motions.collect()
}

fn scene_for(motions: &[Motion]) -> Scene {
    let goal = ORIGIN.compose(motions[motions.len() - 1].end());
    Scene::new(Vehicle::default(), Bounds { min: [0.0, -150.0], max: [200.0, 50.0] }, ORIGIN, goal)
}

/// A straight of 20 m, a bend, a stop at which the wheel turns, and 6 m in reverse.
fn drive() -> (Scene, Path) {
    let limits = Vehicle::default().limits();
    let forward = Shape::arc(limits, 0.0, 20.0).then(0.15, 12.0);
    let motions =
        chained([(Gear::Forward, forward), (Gear::Reverse, Shape::arc(limits, 0.0, 6.0))]);
    let scene = scene_for(&motions);
    let path = timed(&scene, ORIGIN, motions).unwrap();
    (scene, path)
}

fn at(x: f64, y: f64) -> [f64; 2] {
    ORIGIN.compose(Pose::new(x, y, 0.0)).position().into()
}

fn rectangle([left, bottom]: [f64; 2], [right, top]: [f64; 2]) -> Vec<[f64; 2]> {
    vec![at(left, bottom), at(right, bottom), at(right, top), at(left, top)]
}

fn failures(scene: &Scene, path: &Path) -> Vec<(Rule, String)> {
    path.check(scene).unwrap().into_iter().map(|it| (it.rule, it.field)).collect()
}

fn edited(path: &Path, edit: impl FnOnce(&mut Value)) -> Path {
    let mut file: Value = serde_json::from_str(&path.to_json(0.05).unwrap()).unwrap();
    edit(&mut file);
    Path::from_json(file.to_string().as_bytes(), &Vehicle::default()).unwrap()
}

fn without_pieces(file: &mut Value) {
    file.as_object_mut().unwrap().remove("pieces");
}

/// The path fails just so after a change to its scene: as it is, from its file, and from its rows.
#[track_caller]
fn assert_fails(change: impl FnOnce(&mut Scene), wanted: &[(Rule, &str)]) {
    let (mut scene, path) = drive();
    change(&mut scene);
    let wanted: Vec<_> = wanted.iter().map(|&(rule, field)| (rule, field.to_owned())).collect();
    for path in [&path, &edited(&path, |_| {}), &edited(&path, without_pieces)] {
        assert_eq!(failures(&scene, path), wanted);
    }
}

#[test]
fn a_sound_path_holds_and_so_does_its_file_unless_the_rows_are_far_apart() {
    assert_fails(|_| {}, &[]);
    let (scene, path) = drive();
    for step in [0.002, 0.5] {
        let read = Path::from_json(path.to_json(step).unwrap().as_bytes(), &scene.vehicle).unwrap();
        assert_eq!(failures(&scene, &read), [], "{step}");
    }
    let coarse = Path::from_json(path.to_json(9.0).unwrap().as_bytes(), &scene.vehicle).unwrap();
    assert_eq!(failures(&scene, &coarse), [(Rule::Curve, "samples[1]".into())]);
}

#[test]
fn small_gaps_between_close_rows_do_not_add_up_to_a_slide_or_a_turn_on_the_spot() {
    for [sideways, turn] in [[1e-5, 0.0], [0.0, 1e-5]] {
        let row = |index: i32| {
            let [s, y, heading] = [1e-6, sideways, turn].map(|it| it * f64::from(index));
            json!({"s": s, "x": 100.0 + s, "y": y, "heading": heading, "curvature": 0, "direction": 1})
        };
        let file = json!({"samples": (0..50).map(row).collect::<Vec<_>>()}).to_string();
        let (scene, _) = drive();
        let path = Path::from_json(file.as_bytes(), &scene.vehicle).unwrap();
        assert!(failures(&scene, &path).contains(&(Rule::Curve, "path".into())));
    }
}

#[test]
fn each_part_of_the_start_counts() {
    assert_fails(|it| it.start.pose.x += 0.002, &[(Rule::Start, "start")]);
    assert_fails(|it| it.start.pose.heading += 0.002, &[(Rule::Start, "start")]);
    assert_fails(|it| it.start.curvature = Some(0.01), &[(Rule::Start, "start.curvature")]);
    assert_fails(
        |it| it.start.direction = Some(Gear::Reverse),
        &[(Rule::Start, "start.direction")],
    );
    let rolling = Endpoint { speed: Some(1.0), direction: Some(Gear::Forward), ..ORIGIN.into() };
    assert_fails(|it| it.start = rolling, &[(Rule::Start, "start.speed")]);
    assert_fails(
        |it| it.start.curvature_rate = Some(0.1),
        &[(Rule::Start, "start.curvature_rate")],
    );

    let (mut scene, path) = drive();
    scene.start = Endpoint { accel: Some(0.5), ..rolling };
    let path = timed(&scene, ORIGIN, path.motions().into()).unwrap();
    assert_eq!(failures(&scene, &path), []);
    scene.start.accel = Some(0.4);
    assert_eq!(failures(&scene, &path), [(Rule::Start, "start.accel".into())]);
}

#[test]
fn a_goal_is_met_within_its_tolerance_and_any_goal_will_do() {
    assert_fails(|it| it.goal.pose.y += 0.1, &[(Rule::Goal, "goal")]);
    assert_fails(|it| it.goal.pose.heading += 0.1, &[(Rule::Goal, "goal")]);
    assert_fails(|it| it.goal.curvature = Some(0.1), &[(Rule::Goal, "goal.curvature")]);
    assert_fails(
        |it| (it.goal.pose.y, it.goal.tolerance.position) = (it.goal.pose.y + 0.1, 0.1),
        &[],
    );
    assert_fails(|it| it.other_goals = vec![std::mem::replace(&mut it.goal, ORIGIN.into())], &[]);
}

/// 40 m at a steady 2 m/s.
fn cruise() -> (Scene, Path) {
    let motions = chained([(Gear::Forward, Shape::arc(Vehicle::default().limits(), 0.0, 40.0))]);
    let (mut scene, mut profile) = (scene_for(&motions), Profile::starting(2.0, 0.0));
    scene.start.speed = Some(2.0);
    profile.push(20.0, 0.0);
    let path = Path::with_profile(ORIGIN, motions, &scene.vehicle, &profile);
    (scene, path)
}

#[test]
fn a_road_ends_at_its_speed_or_in_a_region_and_a_lot_at_rest() {
    let (mut scene, path) = cruise();
    assert_eq!(failures(&scene, &path), []);
    scene.goal.speed = Some(3.0);
    assert_eq!(failures(&scene, &path), [(Rule::Goal, "goal.speed".into())]);

    scene.route = vec![at(0.0, 0.0), at(50.0, 0.0)];
    let region = GoalRegion { polygon: rectangle([39.0, -1.0], [41.0, 1.0]), ..Default::default() };
    for (region, holds) in [
        (GoalRegion { time_step: Some(0.1), ..region.clone() }, true),
        (GoalRegion { time_step: Some(0.3), ..region.clone() }, false),
        (GoalRegion { time: [0.0, 19.0], ..region }, false),
    ] {
        scene.goal_regions = vec![region];
        assert_eq!(failures(&scene, &path).is_empty(), holds);
    }

    let (mut lot, path) = cruise();
    lot.start.direction = Some(Gear::Forward);
    assert_eq!(failures(&lot, &path), [(Rule::Goal, "goal.speed".into())]);
}

#[test]
fn via_points_are_passed_in_order_and_facing_the_right_way() {
    let point = |x, y| Via::new(at(x, y)[0], at(x, y)[1]);
    assert_fails(|it| it.via = vec![point(5.0, 0.0), point(15.0, 0.0)], &[]);
    assert_fails(|it| it.via = vec![point(15.0, 0.0), point(5.0, 0.0)], &[(Rule::Via, "via[1]")]);
    assert_fails(|it| it.via = vec![point(5.0, 0.01)], &[(Rule::Via, "via[0]")]);
    let askew = Via { heading: Some(ORIGIN.heading + 0.01), ..point(5.0, 0.0) };
    assert_fails(|it| it.via = vec![askew], &[(Rule::Via, "via[0]")]);
}

#[test]
fn each_limit_of_the_vehicle_counts() {
    let fails = |change: fn(&mut Vehicle), rule, key: &str| {
        assert_fails(|it| change(&mut it.vehicle), &[(rule, &format!("vehicle.{key}"))]);
    };
    let slower_lock = |it: &mut Vehicle| {
        (it.max_curvature, it.steering_time) = (0.149, 0.5);
        (it.max_curvature_rate, it.max_curvature_accel) = (Some(0.1868), Some(0.3905));
    };
    fails(slower_lock, Rule::Curve, "max_curvature");
    fails(|it| it.max_curvature_rate = Some(0.18), Rule::Curve, "max_curvature_rate");
    fails(|it| it.max_curvature_accel = Some(0.38), Rule::Curve, "max_curvature_accel");
    fails(|it| it.max_speed = Some(2.49), Rule::Timing, "max_speed");
    fails(|it| it.max_reverse_speed = Some(1.0), Rule::Timing, "max_reverse_speed");
    fails(|it| it.max_accel = 0.89, Rule::Timing, "max_accel");
    fails(|it| it.max_lateral_accel = 0.93, Rule::Timing, "max_lateral_accel");
    fails(|it| it.max_steering_rate = Some(1.0), Rule::Timing, "max_steering_rate");
    fails(|it| it.steering_time = 1.1, Rule::Timing, "steering_time");
    let (mut scene, path) = drive();
    scene.vehicle.max_jerk = 0.85;
    assert_eq!(failures(&scene, &path), [(Rule::Timing, "vehicle.max_jerk".into())]);
    assert!(
        failures(&scene, &edited(&path, |_| {}))
            .contains(&(Rule::Timing, "vehicle.max_jerk".into()))
    );
}

/// The rules that one leg of these motions breaks, when it is timed as if they were sound.
fn failures_of_leg(motions: Vec<Motion>) -> Vec<(Rule, String)> {
    let (scene, leg) = (scene_for(&motions), Leg::new(&motions));
    let straight = chained([(Gear::Forward, Shape::arc(scene.vehicle.limits(), 0.0, leg.length))]);
    let profile = timed(&scene, ORIGIN, straight).unwrap().legs()[0].profile.clone();
    let legs = vec![TimedLeg::new(leg, profile, 0.0)];
    failures(&scene, &Path::of_legs(ORIGIN, motions, &scene.vehicle, legs))
}

#[test]
fn a_curve_has_no_jump_in_its_pose_its_curvature_or_that_rate() {
    let limits = Vehicle::default().limits();
    let after_straight =
        |shape| chained([Shape::arc(limits, 0.0, 5.0), shape].map(|it| (Gear::Forward, it)));
    for moved in [Pose::new(5.0, 0.001, 0.0), Pose::new(5.0, 0.0, 0.001)] {
        let mut motions = after_straight(Shape::arc(limits, 0.0, 5.0));
        motions[1].start = moved;
        assert_eq!(failures_of_leg(motions), [(Rule::Curve, "path".into())]);
    }
    let kinked = after_straight(Shape::arc(limits, 0.01, 5.0));
    assert_eq!(failures_of_leg(kinked), [(Rule::Curve, "vehicle.max_curvature_rate".into())]);
    let clothoid =
        after_straight(Shape::piece(limits, Piece { rate: 0.01, ..Piece::arc(0.0, 5.0) }));
    assert_eq!(failures_of_leg(clothoid), [(Rule::Curve, "vehicle.max_curvature_accel".into())]);
}

#[test]
fn a_road_is_not_reversed_on() {
    assert_fails(|it| it.route = vec![at(0.0, 0.0), at(9.0, 0.0)], &[(Rule::Curve, "direction")]);
}

#[test]
fn speeds_cover_the_distance_change_smoothly_and_are_zero_at_a_stop() {
    let (scene, path) = cruise();
    let with_legs = |legs| {
        failures(&scene, &Path::of_legs(ORIGIN, path.motions().into(), &scene.vehicle, legs))
    };
    let leg = |span, profile| TimedLeg::new(path.legs()[0].leg.part(span), profile, 0.0);
    let steady = |seconds| {
        let mut profile = Profile::starting(2.0, 0.0);
        profile.push(seconds, 0.0);
        profile
    };
    assert_eq!(with_legs(vec![leg(0.0..40.0, steady(19.0))]), [(Rule::Timing, "t".into())]);
    let halves = vec![leg(0.0..20.0, steady(10.0)), leg(20.0..40.0, steady(10.0))];
    assert_eq!(with_legs(halves), [(Rule::Timing, "speed".into())]);
    let mut jumping = steady(10.0);
    jumping.settle(2.5);
    jumping.push(8.0, 0.0);
    assert_eq!(with_legs(vec![leg(0.0..40.0, jumping)]), [(Rule::Timing, "t".into())]);
    let mut jerking = steady(1.0);
    jerking.push(1.0, 0.5);
    jerking.settle(2.25);
    jerking.push((40.0 - jerking.length()) / 2.25, 0.0);
    assert_eq!(
        with_legs(vec![leg(0.0..40.0, jerking)]),
        [(Rule::Timing, "vehicle.max_jerk".into())]
    );
}

#[test]
fn a_stop_is_at_rest_on_both_of_its_sides() {
    let (scene, path) = drive();
    for rolling in 0..2 {
        let mut legs = path.legs().to_vec();
        legs[rolling].profile = Profile::starting(2.0, 0.0);
        let seconds = legs[rolling].leg.length / 2.0;
        legs[rolling].profile.push(seconds, 0.0);
        let path = Path::of_legs(ORIGIN, path.motions().into(), &scene.vehicle, legs);
        assert!(failures(&scene, &path).contains(&(Rule::Timing, "speed".into())));
    }
}

#[test]
fn a_file_is_judged_by_its_rows() {
    let (scene, path) = drive();
    let first_failure = |edit: &dyn Fn(&mut Vec<Value>)| {
        let path = edited(&path, |file| edit(file["samples"].as_array_mut().unwrap()));
        failures(&scene, &path).swap_remove(0)
    };
    let add =
        |row: &mut Value, key: &str, more: f64| row[key] = json!(row[key].as_f64().unwrap() + more);
    for key in ["x", "heading", "curvature"] {
        assert_eq!(
            first_failure(&|rows| add(&mut rows[99], key, 0.01)),
            (Rule::Curve, "samples[99]".into())
        );
    }
    for (key, value) in [
        ("s", json!(0)),
        ("t", json!(0)),
        ("speed", json!(-1)),
        ("t", json!(null)),
        ("direction", json!(-1)),
    ] {
        assert_eq!(
            first_failure(&|rows| rows[99][key] = value.clone()),
            (Rule::Curve, "samples[99]".into())
        );
    }
    assert_eq!(
        first_failure(&|rows| add(&mut rows[99], "speed", -0.1)),
        (Rule::Timing, "t".into())
    );
    assert_eq!(
        first_failure(&|rows| rows.iter_mut().for_each(|it| add(it, "t", 1.0))),
        (Rule::Timing, "t".into())
    );
    assert_eq!(first_failure(&|rows| rows.truncate(99)), (Rule::Goal, "goal".into()));
    let without_speeds =
        |rows: &mut Vec<Value>| rows.iter_mut().for_each(|it| it["speed"] = Value::Null);
    assert_eq!(first_failure(&without_speeds), (Rule::Curve, "samples[0]".into()));
    assert_eq!(first_failure(&Vec::clear), (Rule::Curve, "samples[0]".into()));
}

#[test]
fn a_zone_limits_speed_however_thin_it_is() {
    let slow = |polygon| vec![Zone { max_speed: Some(2.4), ..Zone::new(polygon) }];
    assert_fails(
        |it| it.zones = slow(rectangle([10.0, -1.0], [10.01, 1.0])),
        &[(Rule::Zone, "zones[0].max_speed")],
    );
    assert_fails(|it| it.zones = slow(rectangle([5.0, 0.01], [15.0, 1.0])), &[]);
}

#[test]
fn a_start_that_is_too_fast_for_a_zone_must_brake_as_hard_as_it_may() {
    let (mut scene, steady) = cruise();
    scene.zones =
        vec![Zone { max_speed: Some(0.5), ..Zone::new(rectangle([-1.0, -1.0], [1.0, 1.0])) }];
    assert_eq!(failures(&scene, &steady), [(Rule::Zone, "zones[0].max_speed".into())]);
    scene.start.direction = Some(Gear::Forward);
    assert_eq!(failures(&scene, &timed(&scene, ORIGIN, steady.motions().into()).unwrap()), []);
}

#[test]
fn the_whole_body_keeps_inside_the_bounds_and_clear_of_obstacles() {
    let beside = |gap: f64| Obstacle::Polyline(vec![at(10.0, -0.925 - gap), at(10.0, -3.0)]);
    assert_fails(|it| it.obstacles = vec![beside(0.002)], &[]);
    assert_fails(
        |it| it.obstacles = vec![beside(0.5), beside(-0.002)],
        &[(Rule::Obstacle, "obstacles[1]")],
    );
    assert_fails(
        |it| (it.obstacles, it.vehicle.margin) = (vec![beside(0.19)], 0.2),
        &[(Rule::Obstacle, "obstacles[0]")],
    );
    let all_around = Obstacle::Polygon(rectangle([-70.0, -70.0], [70.0, 70.0]));
    assert_fails(|it| it.obstacles = vec![all_around], &[(Rule::Obstacle, "obstacles[0]")]);
    assert_fails(|it| it.bounds.max[0] = 110.0, &[(Rule::Bounds, "bounds")]);
    assert_fails(|it| it.bounds.max[0] = 10.0, &[(Rule::Bounds, "bounds")]);

    let (mut scene, path) = drive();
    scene.obstacles = vec![beside(-0.1)];
    assert!((path.check(&scene).unwrap()[0].s - (10.0 - scene.vehicle.front())).abs() < 0.01);
}

#[test]
fn an_end_inside_the_margin_has_half_its_gap_for_three_body_lengths() {
    let post = |x: f64, gap: f64| Obstacle::Polyline(vec![at(x, -0.925 - gap), at(x, -3.0)]);
    let leaving = |next: Obstacle| {
        move |it: &mut Scene| {
            (it.vehicle.margin, it.start.allow_inside_margin) = (0.3, true);
            it.obstacles = vec![post(1.0, 0.1), next];
        }
    };
    assert_fails(leaving(post(8.0, 0.06)), &[]);
    assert_fails(leaving(post(8.0, 0.04)), &[(Rule::Obstacle, "obstacles[1]")]);
    assert_fails(leaving(post(16.0, 0.2)), &[(Rule::Obstacle, "obstacles[1]")]);

    let (mut scene, path) = cruise();
    (scene.vehicle.margin, scene.obstacles) = (0.3, vec![post(41.0, 0.1)]);
    assert_eq!(failures(&scene, &path), [(Rule::Obstacle, "obstacles[0]".into())]);
    scene.goal.allow_inside_margin = true;
    assert_eq!(failures(&scene, &path), []);
}

#[test]
fn a_track_counts_while_the_vehicle_drives_and_while_it_stands() {
    let (_, path) = drive();
    let visitor = |place: f64, times: [f64; 2]| {
        let state = path.at_time(place);
        let square = vec![[-0.1, -0.1], [0.1, -0.1], [0.1, 0.1], [-0.1, 0.1]];
        vec![Obstacle::Moving(MovingObstacle::new(
            square,
            times.map(|t| [t, state.x, state.y, 0.0]),
        ))]
    };
    let stop = path.legs()[0].arrival();
    assert_fails(
        |it| it.obstacles = visitor(6.0, [6.0, 6.001]),
        &[(Rule::Traffic, "obstacles[0]")],
    );
    assert_fails(
        |it| it.obstacles = visitor(stop, [stop + 0.2, stop + 0.3]),
        &[(Rule::Traffic, "obstacles[0]")],
    );
    assert_fails(|it| it.obstacles = visitor(6.0, [8.0, 99.0]), &[]);

    let (mut scene, _) = drive();
    let untimed = Path::with_wheel_jumps(ORIGIN, path.motions().into(), &scene.vehicle);
    assert_eq!(failures(&scene, &untimed), []);
    scene.obstacles = visitor(6.0, [8.0, 99.0]);
    assert_eq!(failures(&scene, &untimed), [(Rule::Traffic, "obstacles[0]".into())]);
}

//! That the check of every path can fail: each rule, on rows that break it.

use serde_json::{Value, json};

use crate::validity::{Request, Row, check, read_csv};

/// A path made by formula. From rest it drives 10 m along the x axis in 10 s, and is then at rest.
fn straight() -> Vec<Row> {
    drive(|_| 0.0)
}

/// The same distances and times, with a curvature that depends on the distance.
fn drive(curvature: fn(f64) -> f64) -> Vec<Row> {
    let mut rows = read_csv("s,x,y,heading,curvature,direction,t,speed\n0,0,0,0,0,1,0,0");
    for index in 1..=1000 {
        let (last, t) = (rows[index - 1], index as f64 / 100.0);
        let angle = std::f64::consts::TAU * t / 10.0;
        let (s, speed) = (t - angle.sin() * 10.0 / std::f64::consts::TAU, 1.0 - angle.cos());
        let turn = (s - last.s) * last.curvature.midpoint(curvature(s));
        let pose = last.pose.driven(s - last.s, turn);
        rows.push(Row { s, pose, curvature: curvature(s), t, speed, ..last });
    }
    rows
}

fn bend() -> Vec<Row> {
    drive(|s| 0.1 * (s / 2.0).sin())
}

/// The faults of `rows` in an empty scene that ends where they do, with `changes` merged into it.
fn faults(rows: &[Row], changes: &Value) -> Vec<&'static str> {
    let end = rows[rows.len() - 1].pose;
    let mut scene = json!({
        "vehicle": {"wheelbase": 3, "front_overhang": 1, "rear_overhang": 1, "width": 2,
                    "max_curvature": 0.2},
        "bounds": [-20, -20, 20, 20],
        "start": {"x": 0, "y": 0, "heading": 0},
        "goal": {"x": end.x, "y": end.y, "heading": end.heading},
    });
    for (key, change) in changes.as_object().unwrap() {
        match (scene[key].as_object_mut(), change.as_object()) {
            (Some(fields), Some(changed)) => fields.extend(changed.clone()),
            _ => scene[key] = change.clone(),
        }
    }
    check(&Request::new(&scene.to_string(), false), rows).faults.into_keys().collect()
}

/// `kept` and `broken` lie either side of one rule.
#[track_caller]
fn assert_rule(rows: &[Row], kept: &Value, broken: &Value, fault: &str) {
    assert_eq!(faults(rows, kept), [""; 0], "{kept}");
    assert_eq!(faults(rows, broken), [fault], "{broken}");
}

fn square(x: f64, y: f64, half: f64) -> Value {
    json!([[x - half, y - half], [x + half, y - half], [x + half, y + half], [x - half, y + half]])
}

#[test]
fn each_limit_of_the_vehicle_is_checked() {
    for (key, kept, broken, fault) in [
        ("max_curvature_rate", 0.051, 0.049, "curvature rate over its limit"),
        ("max_curvature_accel", 0.026, 0.024, "curvature acceleration over its limit"),
        ("max_speed", 2.01, 1.99, "speed outside its limits"),
        ("max_accel", 0.63, 0.61, "acceleration over its limit"),
        ("max_jerk", 0.4, 0.38, "jerk over its limit"),
        ("max_lateral_accel", 0.37, 0.34, "lateral acceleration over its limit"),
        ("max_steering_rate", 0.3, 0.28, "steering rate over its limit"),
    ] {
        let [kept, broken] = [kept, broken].map(|limit| json!({"vehicle": {key: limit}}));
        assert_rule(&bend(), &kept, &broken, fault);
    }
    let [kept, broken] = [0.101, 0.099].map(|limit| {
        json!({"vehicle": {"max_curvature": limit, "max_curvature_rate": 1, "max_curvature_accel": 1}})
    });
    assert_rule(&bend(), &kept, &broken, "curvature over its limit");
}

#[test]
fn one_wrong_cell_is_found() {
    type Damage = fn(&mut Row);
    let damages: [(Damage, &str); 8] = [
        (|row| row.pose.y += 1e-4, "slips"),
        (|row| row.pose.heading += 1e-4, "heading disagrees with curvature"),
        (|row| row.curvature += 1e-3, "curvature acceleration over its limit"),
        (|row| row.direction = -1.0, "changes gear with no stop"),
        (|row| row.s -= 0.1, "s falls"),
        (|row| row.t += 1e-3, "time disagrees with speed"),
        (|row| row.t -= 0.1, "time runs backwards"),
        (|row| row.speed += 1e-3, "jerk over its limit"),
    ];
    for (damage, fault) in damages {
        let mut rows = bend();
        damage(&mut rows[500]);
        assert!(faults(&rows, &json!({})).contains(&fault), "{fault}");
    }
}

#[test]
fn a_stop_is_at_rest_and_lasts_while_the_wheel_turns() {
    let mut rows = straight();
    rows.push(Row { curvature: 0.2, t: 11.0, ..rows[1000] });
    let [kept, broken] = [1.0, 1.1].map(|time| json!({"vehicle": {"steering_time": time}}));
    assert_rule(&rows, &kept, &broken, "no time to steer");
    rows.insert(500, rows[500]);
    assert_eq!(faults(&rows, &kept), ["stops at speed"]);
}

#[test]
fn reversing_has_its_own_rules() {
    let mut rows = straight();
    for row in &mut rows {
        (row.pose.x, row.direction) = (-row.pose.x, -1.0);
    }
    let [kept, broken] = [2.01, 1.99].map(|top| json!({"vehicle": {"max_reverse_speed": top}}));
    assert_rule(&rows, &kept, &broken, "reverse speed over its limit");
    assert_rule(&rows, &kept, &json!({"route": [[0, 0], [-10, 0]]}), "reverses on a road");
}

#[test]
fn goals_are_met_within_their_tolerances() {
    let rule = |kept, broken| assert_rule(&straight(), &kept, &broken, "misses the goal");
    let aside = |room| json!({"goal": {"y": 0.5, "tolerance": {"position": room}}});
    rule(aside(0.51), aside(0.49));
    let turned = |room| json!({"goal": {"heading": 0.5, "tolerance": {"heading": room}}});
    rule(turned(0.51), turned(0.49));
    let other = |x| json!({"goal": {"x": 5}, "other_goals": [{"x": x, "y": 0, "heading": 0}]});
    rule(other(10.0), other(10.001));
    rule(json!({"goal": {"curvature": 0}}), json!({"goal": {"curvature": 0.01}}));
    assert_eq!(faults(&straight()[..900], &json!({})), ["misses the goal"]);
}

#[test]
fn via_points_are_passed_in_order() {
    let rule = |kept, broken| assert_rule(&straight(), &kept, &broken, "misses a via point");
    let both = |a, b| json!({"via": [{"x": a, "y": 0}, {"x": b, "y": 0}]});
    rule(both(3, 7), both(7, 3));
    let aside = |room| json!({"via": [{"x": 5, "y": 1, "tolerance": {"position": room}}]});
    rule(aside(1.0), aside(0.99));
    let facing = |heading| json!({"via": [{"x": 5, "y": 0, "heading": heading}]});
    rule(facing(0.0), facing(0.01));
}

#[test]
fn a_rolling_start_is_continued_with_no_jump() {
    let mut rows = straight().split_off(500);
    for row in &mut rows {
        (row.s, row.pose.x, row.t) = (row.s - 5.0, row.pose.x - 5.0, row.t - 5.0);
    }
    let state =
        json!({"speed": 2, "direction": 1, "accel": 0, "curvature": 0, "curvature_rate": 0});
    for (key, value, fault) in [
        ("speed", 1.9, "misses the start"),
        ("direction", -1.0, "misses the start"),
        ("curvature", 0.01, "misses the start"),
        ("y", 1e-4, "misses the start"),
        ("accel", 0.1, "the acceleration jumps at the start"),
        ("curvature_rate", 0.02, "the curvature rate jumps at the start"),
    ] {
        let mut changed = state.clone();
        changed[key] = value.into();
        assert_rule(&rows, &json!({"start": state}), &json!({"start": changed}), fault);
    }
}

#[test]
fn the_whole_body_keeps_to_the_bounds_and_to_speed_zones() {
    let bounds = |right| json!({"bounds": [-1, -1, right, 1]});
    assert_rule(&straight(), &bounds(14.0), &bounds(13.999), "leaves the bounds");
    let zone = |x| json!({"zones": [{"polygon": square(x, 0.0, 0.5), "max_speed": 1.5}]});
    assert_rule(&straight(), &zone(0.0), &zone(5.0), "speed over a zone's limit");
}

#[test]
fn the_whole_body_keeps_clear_of_still_obstacles() {
    let rule = |kept, broken| assert_rule(&straight(), &kept, &broken, "too near an obstacle");
    let post = |y| json!({"obstacles": [{"polygon": square(7.0, y, 0.001)}]});
    rule(post(1.002), post(1.0));
    let around = |kind: &str| json!({"obstacles": [{kind: square(0.0, 0.0, 19.0)}]});
    rule(around("polyline"), around("polygon"));
    let wall = json!([{"polyline": [[6, 1.2], [8, 1.2]]}]);
    let margin = |margin| json!({"vehicle": {"margin": margin}, "obstacles": wall});
    rule(margin(0.2), margin(0.201));
    let forks =
        json!([[-1, -1], [4, -1], [4, -0.5], [2, -0.5], [2, 0.5], [4, 0.5], [4, 1], [-1, 1]]);
    let pallet = |x| json!({"vehicle": {"footprint": forks}, "obstacles": [{"polygon": square(x, 0.0, 0.2)}]});
    rule(pallet(12.3), pallet(12.1));
    let beside = |allowed, last_y| {
        json!({"vehicle": {"margin": 0.5}, "start": {"allow_inside_margin": allowed},
               "obstacles": [{"polyline": [[-2, 1.2], [4, 1.2], [6, last_y]]}]})
    };
    rule(beside(true, 1.11), beside(false, 1.11));
    rule(beside(true, 1.11), beside(true, 1.09));
}

#[test]
fn a_moving_obstacle_counts_where_and_while_it_is() {
    let rule =
        |kept, broken| assert_rule(&straight(), &kept, &broken, "too near a moving obstacle");
    let walker = |track| json!({"obstacles": [{"polygon": square(0.0, 0.0, 0.2), "track": track}]});
    let crossing = |at: f64| walker(json!([[at - 1.0, 6, -5, 0], [at + 1.0, 6, 5, 0]]));
    rule(crossing(1.0), crossing(5.0));
    let standing = |from| walker(json!([[from, 12, 0, 0], [20, 12, 0, 0]]));
    rule(standing(10.1), standing(9.9));
    let gate = |heading| {
        json!({"obstacles": [{"polygon": [[0, 0], [3, 0], [3, 0.1]],
                              "track": [[0, 6, 3, 0], [5, 6, 3, heading]]}]})
    };
    rule(gate(1.5), gate(-1.5));
}

#[test]
fn figures_are_read_from_the_rows() {
    let scene = json!({
        "vehicle": {"wheelbase": 3, "width": 2, "max_curvature": 0.2},
        "bounds": [-20, -20, 20, 20],
        "start": {"x": 0, "y": 0, "heading": 0},
        "goal": {"x": 0, "y": 0, "heading": 0},
        "obstacles": [{"polyline": [[6, 1.25], [7, 3]]}],
        "zones": [{"polygon": square(5.0, 0.0, 1.0), "cost": 3}],
    });
    let mut rows = straight();
    rows.extend(straight().into_iter().map(|mut row| {
        (row.s, row.pose.x, row.t) = (10.0 + row.s, 10.0 - row.s, 10.0 + row.t);
        Row { direction: -1.0, ..row }
    }));
    let report = check(&Request::new(&scene.to_string(), false), &rows);
    assert!(report.faults.is_empty(), "{report:?}");
    for (key, wanted) in [
        ("length", 20.0),
        ("reverse_length", 10.0),
        ("shortest_leg", 10.0),
        ("stops", 1.0),
        ("cusps", 1.0),
        ("duration", 20.0),
        ("clearance", 0.25),
        ("default_cost", 14.0 * 2.5 + 2.0),
    ] {
        assert!((report.figures[key] / wanted - 1.0).abs() < 0.005, "{key}: {report:?}");
    }
}

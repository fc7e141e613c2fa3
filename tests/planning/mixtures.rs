//! Seeded requests that mix every key of a scene with every planner, control set and option.

use std::f64::consts::PI;

use lattice_planner::{Algorithm, Options, Smoothing};
use serde_json::{Value, json};

use crate::ground::{Random, options};

pub struct Mixture {
    pub scene: Value,
    pub control_set: &'static str,
    pub options: Options,
}

/// The ground of a scene: its length along x, and how far it reaches to each side.
#[derive(Clone, Copy)]
struct Ground {
    length: f64,
    side: f64,
}

impl Mixture {
    pub fn new(random: &mut Random) -> Self {
        use Algorithm::{HybridAstar, Paper, Prac, SmoothedHybridAstar};
        let (algorithm, control_set) = random.pick(&[
            (Prac, "parking"),
            (Prac, "parking"),
            (Prac, "parking"),
            (Prac, "parking"),
            (Prac, "paper"),
            (Paper, "paper"),
            (Paper, "parking"),
            (HybridAstar, "parking"),
            (SmoothedHybridAstar, "parking"),
            (Prac, "route"),
            (Prac, "route"),
            (Prac, "route"),
            (Prac, "route"),
            (Prac, "road"),
            (Paper, "road"),
            (HybridAstar, "route"),
            (SmoothedHybridAstar, "road"),
        ]);
        // A method that refuses many keys gets fewer, or it would hardly ever plan.
        let share = if control_set == "road" { 0.12 } else { 0.3 };
        let (mut scene, ground) = match control_set {
            "route" => road(random, [2.0, 14.0], share),
            "road" => road(random, [4.2, 5.5], share),
            _ => lot(random),
        };
        scene["vehicle"] = vehicle(random, &scene, share);
        furnish(random, &mut scene, ground, share);
        let options = options(|it| {
            it.algorithm = algorithm;
            it.lambda = random.maybe(0.15, |random| random.between(0.2, 0.95));
            it.smoothing = random.pick(
                &[[Smoothing::Dag; 6].as_slice(), &[Smoothing::Greedy, Smoothing::None]].concat(),
            );
            it.reverse_penalty = random.pick(&[1.5, 1.5, 1.5, 1.0, 4.0]);
            it.stop_penalty = random.maybe(0.15, |random| random.between(0.0, 10.0));
            it.forward_only = random.chance(0.15);
            it.either_way = random.chance(if control_set.starts_with('p') { 0.15 } else { 0.01 });
        });
        Self { scene, control_set, options }
    }

    /// The same request with one limit made stricter, and that limit's name.
    pub fn stricter(&self, random: &mut Random) -> (Self, &'static str) {
        let mut scene = self.scene.clone();
        let (vehicle, speed) = (&mut scene["vehicle"], self.scene["start"]["speed"].as_f64());
        let (key, usual, factor) = random.pick(&[
            ("max_speed", if self.control_set.starts_with('p') { 2.5 } else { 15.0 }, 0.7),
            ("max_accel", 0.9, 0.7),
            ("max_jerk", 0.9, 0.7),
            ("max_lateral_accel", 3.0, 0.6),
            ("max_steering_rate", 0.8, 0.6),
            ("margin", 0.05, 1.6),
        ]);
        let least = speed.filter(|_| key == "max_speed").unwrap_or(0.0);
        vehicle[key] = json!((factor * vehicle[key].as_f64().unwrap_or(usual)).max(least));
        (Self { scene, control_set: self.control_set, options: self.options.clone() }, key)
    }
}

fn set(object: &mut Value, key: &str, value: Option<impl Into<Value>>) {
    if let Some(value) = value {
        object[key] = value.into();
    }
}

fn lot(random: &mut Random) -> (Value, Ground) {
    let ground = Ground { length: random.between(12.0, 40.0), side: random.between(7.0, 14.0) };
    let mut start = json!({"x": 0, "y": 0, "heading": random.between(-0.6, 0.6)});
    set(&mut start, "curvature", random.number(0.3, -0.15, 0.15));
    if random.chance(0.35) {
        start["speed"] = json!(random.between(0.1, 2.0));
        start["direction"] = json!(random.pick(&[1, 1, 1, -1]));
        set(&mut start, "accel", random.number(0.4, -0.3, 0.3));
        set(&mut start, "curvature_rate", random.number(0.3, -0.04, 0.04));
    }
    let goal = |random: &mut Random| {
        let (y, heading) = (random.between(-0.5, 0.5) * ground.side, random.between(-PI, PI));
        let mut goal =
            json!({"x": ground.length - random.between(0.0, 6.0), "y": y, "heading": heading});
        set(&mut goal, "curvature", random.number(0.15, -0.15, 0.15));
        set(&mut goal, "tolerance", random.maybe(0.25, tolerance));
        goal
    };
    let bounds = [-9.0, -ground.side, ground.length + 7.0, ground.side];
    let mut scene = json!({"version": 2, "bounds": bounds, "start": start, "goal": goal(random)});
    set(&mut scene, "other_goals", random.maybe(0.15, |random| vec![goal(random)]));
    (scene, ground)
}

fn road(random: &mut Random, [slow, fast]: [f64; 2], share: f64) -> (Value, Ground) {
    let ground = Ground { length: random.between(60.0, 140.0), side: random.between(3.5, 7.0) };
    let mut start = json!({"x": 0, "y": 0, "heading": 0, "speed": random.between(slow, fast)});
    set(&mut start, "curvature", random.number(share, -0.005, 0.005));
    set(&mut start, "accel", random.number(share, -0.4, 0.4));
    set(&mut start, "curvature_rate", random.number(share / 2.0, -0.001, 0.001));
    let goal = |random: &mut Random| {
        let mut goal = json!({"x": ground.length - random.between(0.0, 6.0), "y": random.between(-1.5, 1.5), "heading": 0});
        let speed = if random.chance(share) { 0.0 } else { random.between(slow, fast) };
        set(&mut goal, "speed", random.chance(0.6).then_some(speed));
        set(&mut goal, "curvature", random.chance(share).then_some(0.0));
        set(&mut goal, "tolerance", random.maybe(share, tolerance));
        goal
    };
    let bounds = [-9.0, -ground.side, ground.length + 9.0, ground.side];
    let mut scene = json!({"version": 2, "bounds": bounds, "start": start, "goal": goal(random)});
    set(&mut scene, "other_goals", random.maybe(0.15, |random| vec![goal(random)]));
    set(&mut scene, "cruise_speed", random.number(share / 2.0, slow, fast));
    set(&mut scene, "route", random.chance(0.6).then(|| json!([[0, 0], [ground.length, 0]])));
    (scene, ground)
}

fn tolerance(random: &mut Random) -> Value {
    let heading = random.between(0.0, 0.4);
    json!({"position": random.between(0.0, 1.0), "heading": random.pick(&[0.0, heading, heading, PI])})
}

fn vehicle(random: &mut Random, scene: &Value, share: f64) -> Value {
    let mut car = json!({
        "wheelbase": 2.75, "front_overhang": 0.95, "rear_overhang": 0.95, "width": 1.85,
        "max_curvature": random.pick(&[0.1982, 0.1982, 0.25]),
    });
    let pointed =
        json!([[-0.9, -0.9], [3.0, -0.9], [3.7, 0.0], [3.0, 0.9], [-0.9, 0.9], [-0.6, 0.0]]);
    set(&mut car, "footprint", random.chance(share).then_some(pointed));
    let ends = ["start", "goal"].map(|end| scene[end]["speed"].as_f64().unwrap_or(0.0));
    let fastest = ends[0].max(ends[1]).max(0.5);
    for (key, low, high) in [
        ("margin", 0.02, 0.4),
        ("preferred_clearance", 0.0, 1.0),
        ("max_speed", fastest, 2.0 * fastest + 2.0),
        ("max_reverse_speed", fastest, fastest + 1.0),
        ("max_accel", 0.5, 3.0),
        ("max_jerk", 0.5, 4.0),
        ("max_lateral_accel", 0.8, 4.0),
        ("max_steering_rate", 0.2, 1.2),
        ("steering_time", 0.0, 3.0),
        ("max_curvature_rate", 0.08, 0.4),
        ("max_curvature_accel", 0.15, 0.8),
    ] {
        set(&mut car, key, random.number(share, low, high));
    }
    car
}

/// Adds obstacles, tracks, zones and via points between the ends.
fn furnish(random: &mut Random, scene: &mut Value, Ground { length, side }: Ground, share: f64) {
    let along = |random: &mut Random| random.between(0.3, 0.75) * length;
    let rectangle = |[x, y]: [f64; 2], [dx, dy]: [f64; 2]| {
        json!([[x - dx, y - dy], [x + dx, y - dy], [x + dx, y + dy], [x - dx, y + dy]])
    };
    let patch = |random: &mut Random, most: f64| {
        let middle = [along(random), random.between(-side, side)];
        rectangle(middle, [random.between(0.2, most), random.between(0.05, most)])
    };
    let mut obstacles = Vec::new();
    for _ in 0..random.pick(&[0, 1, 2, 3]) {
        obstacles.push(json!({random.pick(&["polygon", "polyline"]): patch(random, 1.5)}));
    }
    while random.chance(share) {
        let (x, when, pace) = (along(random), random.between(0.0, 10.0), random.between(3.0, 15.0));
        let track = random.pick(&[
            [[when, x, -side, 0.0], [when + pace, x, side, 1.0]],
            [[0.0, x, 0.0, 0.0], [when + pace, x, 0.0, 0.0]],
            [[0.0, x, 0.5, 0.0], [4.0 * pace, x + 2.0 * length, 0.5, 0.0]],
        ]);
        obstacles.push(json!({"polygon": rectangle([0.0; 2], [0.6, 0.4]), "track": track}));
    }
    if random.chance(share / 2.0) {
        // A kerb just beside an end, which is inside any margin.
        let (name, gap) = (random.pick(&["start", "goal"]), random.between(0.02, 0.1));
        let [x, y, heading] = ["x", "y", "heading"].map(|key| scene[name][key].as_f64().unwrap());
        let ((sin, cos), left) = (heading.sin_cos(), 0.925 + gap);
        let kerb =
            [0.0, 2.0].map(|ahead| [x + cos * ahead - sin * left, y + sin * ahead + cos * left]);
        obstacles.push(json!({"polyline": kerb}));
        scene[name]["allow_inside_margin"] = json!(true);
        scene["vehicle"]["margin"] = json!(0.2);
    }
    let (mut zones, mut via) = (Vec::new(), Vec::new());
    while random.chance(share) {
        let mut zone = json!({"polygon": patch(random, side)});
        set(&mut zone, "cost", random.number(0.5, 1.0, 6.0));
        set(&mut zone, "max_speed", random.number(0.7, 0.3, 0.05 * length + 0.5));
        zones.push(zone);
    }
    for place in [0.35, 0.65] {
        let mut point = json!({"x": place * length, "y": random.between(-0.35, 0.35) * side});
        set(&mut point, "heading", random.number(0.4, -0.1, 0.1));
        set(&mut point, "tolerance", random.maybe(0.4, tolerance));
        via.extend(random.chance(share / 2.0).then_some(point));
    }
    (scene["obstacles"], scene["zones"], scene["via"]) =
        (obstacles.into(), zones.into(), via.into());
}

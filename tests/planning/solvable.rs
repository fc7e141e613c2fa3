//! Seeded scenes that certainly have a path: a drive is drawn first, and obstacles only beside it.

use std::f64::consts::{PI, TAU};

use lattice_planner::{Progress, Scene, Status};
use serde_json::{Value, json};

use crate::ground::{Random, assert_valid, options, planner};
use crate::validity::plane::{Point, Pose, Shape, distance};

/// Wheelbase, front and rear overhang, width, and turning radius: from a model car to a coach.
const VEHICLES: [[f64; 5]; 5] = [
    [2.7, 0.9, 1.0, 1.8, 5.0],
    [0.26, 0.07, 0.07, 0.2, 0.75],
    [6.2, 2.6, 3.2, 2.5, 8.0],
    [0.7, 0.2, 0.2, 0.6, 0.9],
    [1.4, 1.2, 0.4, 1.1, 0.7],
];

const POSES_PER_ARC: usize = 32;

#[derive(Debug, Clone, Copy)]
enum Surroundings {
    Clutter,
    /// Walls that follow the drive on both sides.
    Tunnel,
}

#[derive(Debug, Clone, Copy)]
enum Body {
    Rectangle,
    Footprint,
}

/// Anticlockwise. A footprint has its four corners, and two notches or bulges between them.
fn outline(random: &mut Random, body: Body, [tail, nose, side]: [f64; 3]) -> Vec<Point> {
    let mut corners = vec![[tail, -side], [nose, -side], [nose, side], [tail, side]];
    if let Body::Footprint = body {
        corners.insert(3, [random.between(tail, nose / 2.0), side * random.between(0.6, 2.2)]);
        corners.insert(2, [nose * random.between(0.6, 1.3), side * random.between(-0.4, 0.4)]);
    }
    corners
}

/// Poses along a few arcs. A stop between each two turns the wheel, so any vehicle can follow them.
fn drive(random: &mut Random, radius: f64, length: f64) -> Vec<Pose> {
    let mut poses = vec![Pose { x: 0.0, y: 0.0, heading: random.between(-PI, PI) }];
    for _ in 0..random.pick(&[2, 3, 4, 5]) {
        let (gentle, gear) = (random.between(-0.8, 0.8), random.pick(&[1.0, 1.0, -1.0]));
        let curvature = random.pick(&[-0.97, 0.0, 0.97, gentle]) / radius;
        let driven =
            (random.between(0.25, 2.2) * radius.max(length / 2.0)).min(2.4 / curvature.abs());
        let from = poses[poses.len() - 1];
        let distances =
            (1..=POSES_PER_ARC).map(|step| gear * driven * step as f64 / POSES_PER_ARC as f64);
        poses.extend(distances.map(|distance| from.driven(distance, distance * curvature)));
    }
    poses
}

fn edges(polygon: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    polygon.iter().zip(polygon.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

/// All that the body covers on its way, and the gap to keep from it. Each corner moves on an arc
/// that strays from its chord by a small part of the least gap.
struct Swath {
    parts: Vec<Shape>,
    gap: f64,
}

impl Swath {
    fn new(outline: &[Point], poses: &[Pose], gap: f64) -> Self {
        let bodies = poses.iter().map(|pose| pose.place(outline));
        let between = poses.windows(2).flat_map(|pair| {
            edges(outline).map(|[a, b]| [pair[0].place(&[a, b]), pair[1].place(&[b, a])].concat())
        });
        Self { parts: bodies.chain(between).map(|part| Shape::new(part, true)).collect(), gap }
    }

    fn spares(&self, points: &[Point]) -> bool {
        let shape = Shape::new(points.to_vec(), points.len() > 2);
        self.parts.iter().all(|part| part.gap(&shape, self.gap) >= self.gap)
    }
}

/// Posts, blocks and walls, wherever the swath leaves room.
fn clutter(random: &mut Random, bounds: [f64; 4], width: f64, swath: &Swath) -> Vec<Value> {
    let [left, bottom, right, top] = bounds;
    let count = (1.5 * (right - left) * (top - bottom) / (width * width)).min(1000.0) as usize;
    let obstacles = (0..count).filter_map(|_| {
        let (x, y) = (random.between(left, right), random.between(bottom, top));
        let (corners, size) = (random.pick(&[2, 3, 4, 5]), width * random.pick(&[0.05, 0.4, 1.0]));
        let centre = Pose { x, y, heading: random.between(-PI, PI) };
        let points = (0..corners).map(|corner| {
            let (sin, cos) = (TAU * f64::from(corner) / f64::from(corners)).sin_cos();
            let reach = size * random.between(0.4, 1.0);
            [reach * cos, reach * sin]
        });
        let points = centre.place(&points.collect::<Vec<_>>());
        let kind = if corners > 2 { "polygon" } else { "polyline" };
        swath.spares(&points).then(|| json!({kind: points}))
    });
    obstacles.collect()
}

/// A ring round the body is drawn at each stop, and each of its points leaves a trace on the way.
/// What the swath spares of those lines is its wall.
fn tunnel(outline: &[Point], poses: &[Pose], swath: &Swath) -> Vec<Value> {
    let scaled =
        |arrow: Point| arrow.map(|part| part * 1.5 * swath.gap / distance([0.0; 2], arrow));
    let outwards = |[a, b]: [Point; 2]| scaled([b[1] - a[1], a[0] - b[0]]);
    let mut ring = Vec::new();
    for ([a, b], next) in edges(outline).zip(edges(outline).skip(1).chain(edges(outline))) {
        let (aside, onwards) = (outwards([a, b]), outwards(next));
        let shares = (0..=6).map(|sixths| f64::from(sixths) / 6.0);
        ring.extend(shares.map(|share| [0, 1].map(|i| a[i] + share * (b[i] - a[i]) + aside[i])));
        let past_corner = scaled([aside[0] + onwards[0], aside[1] + onwards[1]]);
        ring.push([b[0] + past_corner[0], b[1] + past_corner[1]]);
    }
    let rings =
        poses.iter().step_by(POSES_PER_ARC).map(|pose| pose.place(&[&ring, &ring[..1]].concat()));
    let traces =
        ring.iter().map(|&point| poses.iter().flat_map(|pose| pose.place(&[point])).collect());
    let mut walls = Vec::new();
    for line in rings.chain(traces) {
        let spared = line.chunk_by(|&a, &b| swath.spares(&[a, b])).filter(|wall| wall.len() > 1);
        walls.extend(spared.map(|wall| json!({"polyline": wall})));
    }
    walls
}

fn solvable_scene(seed: u64, surroundings: Surroundings, body: Body) -> Scene {
    let mut random = Random::new(seed);
    let [wheelbase, front, rear, width, radius] = VEHICLES[seed as usize % VEHICLES.len()];
    let outline = outline(&mut random, body, [-rear, wheelbase + front, width / 2.0]);
    let poses = drive(&mut random, radius, rear + wheelbase + front);
    let swath = Swath::new(&outline, &poses, width * random.pick(&[0.025, 0.05, 0.1, 0.25]));

    let corners: Vec<_> = poses.iter().flat_map(|pose| pose.place(&outline)).collect();
    let bounds = [(0, -1.0), (1, -1.0), (0, 1.0), (1, 1.0)].map(|(axis, side): (usize, f64)| {
        side * (corners.iter().map(|at| side * at[axis]).fold(f64::MIN, f64::max) + 3.0 * width)
    });
    let obstacles = match surroundings {
        Surroundings::Clutter => clutter(&mut random, bounds, width, &swath),
        Surroundings::Tunnel => tunnel(&outline, &poses, &swath),
    };

    let end = |pose: Pose| json!({"x": pose.x, "y": pose.y, "heading": pose.heading});
    let mut scene = json!({
        "name": format!("{body:?}-{surroundings:?}-{seed}").to_lowercase(),
        "vehicle": {"wheelbase": wheelbase, "front_overhang": front, "rear_overhang": rear,
                    "width": width, "max_curvature": 1.0 / radius},
        "bounds": bounds,
        "start": end(poses[0]),
        "goal": end(poses[poses.len() - 1]),
        "obstacles": obstacles,
    });
    if let Body::Footprint = body {
        (scene["version"], scene["vehicle"]["footprint"]) = (json!(2), json!(outline));
    }
    Scene::from_json(scene.to_string().as_bytes()).unwrap()
}

/// Running out of work is a miss, of which a few are allowed. `no-path` would be a false verdict.
///
/// `SOLVABLE_SCENES=500` tries more. A scene with no path found is saved in `target/tmp/`.
fn assert_never_no_path(surroundings: Surroundings, body: Body) {
    const STEPS: usize = 2_000;
    let count = std::env::var("SOLVABLE_SCENES").map_or(30, |count| count.parse().unwrap());
    let (mut false_verdicts, mut misses) = (Vec::new(), Vec::new());
    for scene in (0..count).map(|seed| solvable_scene(seed, surroundings, body)) {
        let mut planning = planner(&scene).begin(&scene, &options(|_| {})).unwrap();
        let _ = (0..STEPS).find(|_| planning.step(1000) == Progress::Done);
        let outcome = planning.outcome();
        if let Some(path) = &outcome.path {
            assert_valid(&scene, path, false);
            continue;
        }
        let file = format!("{}/{}.json", env!("CARGO_TARGET_TMPDIR"), scene.name);
        std::fs::write(&file, scene.to_json()).unwrap();
        if outcome.status == Status::NoPath { &mut false_verdicts } else { &mut misses }.push(file);
    }
    assert!(false_verdicts.is_empty(), "no-path on {false_verdicts:#?}");
    assert!(misses.len() as u64 <= count / 10, "out of work on {misses:#?}");
}

#[test]
fn a_rectangle_in_clutter_never_gets_no_path() {
    assert_never_no_path(Surroundings::Clutter, Body::Rectangle);
}

#[test]
fn a_rectangle_in_a_tunnel_never_gets_no_path() {
    assert_never_no_path(Surroundings::Tunnel, Body::Rectangle);
}

#[test]
fn a_footprint_in_clutter_never_gets_no_path() {
    assert_never_no_path(Surroundings::Clutter, Body::Footprint);
}

#[test]
fn a_footprint_in_a_tunnel_never_gets_no_path() {
    assert_never_no_path(Surroundings::Tunnel, Body::Footprint);
}

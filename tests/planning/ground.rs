//! Scenes to plan in, and a check of every path that shares no code with the planner.

use std::f64::consts::TAU;
use std::time::Duration;

use lattice_planner::{
    Bounds, ControlSet, Obstacle, Options, Outcome, Path, Planner, Pose, Scene, Status, Vehicle,
};

pub fn open(goal: Pose) -> Scene {
    Scene::new(
        Vehicle::default(),
        Bounds { min: [-30.0, -20.0], max: [40.0, 20.0] },
        Pose::default(),
        goal,
    )
}

pub fn example(name: &str) -> Scene {
    let file = format!("{}/scenes/{name}.json", env!("CARGO_MANIFEST_DIR"));
    Scene::from_json(&std::fs::read(file).unwrap()).unwrap()
}

pub fn block([left, bottom]: [f64; 2], [right, top]: [f64; 2]) -> Obstacle {
    Obstacle::Polygon(vec![[left, bottom], [right, bottom], [right, top], [left, top]])
}

/// With no time limit that a slow machine could reach.
pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.time_limit = Duration::from_secs(60);
    change(&mut options);
    options
}

pub fn planner(scene: &Scene) -> Planner {
    Planner::new(&ControlSet::shipped(ControlSet::default_name(scene)).unwrap(), &scene.vehicle)
        .unwrap()
}

pub fn plan_with(scene: &Scene, options: &Options) -> Outcome {
    let outcome = planner(scene).plan(scene, options).unwrap();
    if let Some(path) = &outcome.path {
        assert_valid(scene, path, options.either_way);
    }
    outcome
}

pub fn plan(scene: &Scene) -> Outcome {
    plan_with(scene, &options(|_| {}))
}

pub fn path_in(scene: &Scene) -> Path {
    let outcome = plan(scene);
    assert_eq!(outcome.status, Status::Found, "{}", scene.name);
    outcome.path.unwrap()
}

fn turn_between(a: f64, b: f64) -> f64 {
    (b - a + TAU / 2.0).rem_euclid(TAU) - TAU / 2.0
}

pub fn assert_valid(scene: &Scene, path: &Path, either_way: bool) {
    let rows = path.sample(0.004 / scene.vehicle.max_curvature).unwrap();
    let ends = [(&scene.start, &rows[0]), (&scene.goal, rows.last().unwrap())];
    for (end, row) in &ends[..if either_way { 1 } else { 2 }] {
        assert!((row.x - end.pose.x).hypot(row.y - end.pose.y) < 1e-5);
        assert!(turn_between(row.heading, end.pose.heading).abs() < 1e-6);
        assert!(end.curvature.is_none_or(|curvature| (row.curvature - curvature).abs() < 1e-9));
        assert!((row.speed - end.speed.unwrap_or(0.0)).abs() < 1e-9);
    }
    for pair in rows.windows(2) {
        let [from, to] = [&pair[0], &pair[1]];
        let (driven, turn) =
            ((to.s - from.s) * to.gear.sign(), turn_between(from.heading, to.heading));
        let (sin, cos) = (from.heading + turn / 2.0).sin_cos();
        assert!((to.x - from.x - driven * cos).hypot(to.y - from.y - driven * sin) < 1e-4);
        assert!((turn - driven * from.curvature.midpoint(to.curvature)).abs() < 1e-4);
        assert!(to.curvature.abs() <= scene.vehicle.max_curvature * (1.0 + 1e-9));
    }
    assert!(clearance(scene, path) >= (scene.vehicle.margin - 1e-4).max(1e-12));
}

/// The least distance from the body to points 1 cm apart on the obstacles' outlines. Beyond 2 m it
/// may be infinite.
pub fn clearance(scene: &Scene, path: &Path) -> f64 {
    let Vehicle { wheelbase, front_overhang, rear_overhang, width, .. } = scene.vehicle;
    let (front, mut least) = (wheelbase + front_overhang, f64::INFINITY);
    let edges: Vec<[[f64; 2]; 2]> = scene.obstacles.iter().flat_map(edges).collect();
    for row in path.sample(0.05).unwrap() {
        let (sin, cos) = row.heading.sin_cos();
        let local = |[x, y]: [f64; 2]| {
            [cos * (x - row.x) + sin * (y - row.y), cos * (y - row.y) - sin * (x - row.x)]
        };
        for [a, b] in edges.iter().map(|edge| edge.map(local)) {
            let gap = |low: [f64; 2], high: [f64; 2]| {
                let ahead = (low[0] - front).max(-rear_overhang - high[0]).max(0.0);
                ahead.hypot((low[1].max(-high[1]) - width / 2.0).max(0.0))
            };
            if gap([a[0].min(b[0]), a[1].min(b[1])], [a[0].max(b[0]), a[1].max(b[1])])
                < least.min(2.0)
            {
                let count = ((b[0] - a[0]).hypot(b[1] - a[1]) / 0.01).ceil().max(1.0);
                for share in (0..=count as u32).map(|index| f64::from(index) / count) {
                    let point = [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]));
                    least = least.min(gap(point, point));
                }
            }
        }
    }
    least
}

fn edges(obstacle: &Obstacle) -> Vec<[[f64; 2]; 2]> {
    let points = obstacle.points();
    let count = points.len() - usize::from(matches!(obstacle, Obstacle::Polyline(_)));
    (0..count).map(|index| [points[index], points[(index + 1) % points.len()]]).collect()
}

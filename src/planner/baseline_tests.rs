//! Both baselines through the front door, on the example scenes.

use crate::control_set::ControlSet;
use crate::curve::Gear;
use crate::geometry::{Pose, wrap};
use crate::planner::{Algorithm, Options, Outcome, Planner, Progress, Status};
use crate::scene::{Bounds, Obstacle, Scene};
use crate::trajectory::Path;
use crate::vehicle::Vehicle;
use crate::world::World;

const BOTH: [Algorithm; 2] = [Algorithm::HybridAstar, Algorithm::SmoothedHybridAstar];

fn example(name: &str) -> Scene {
    let file = format!("{}/scenes/{name}.json", env!("CARGO_MANIFEST_DIR"));
    Scene::from_json(&std::fs::read(file).unwrap()).unwrap()
}

fn open_ground(goal: Pose) -> Scene {
    let bounds = Bounds { min: [-20.0, -20.0], max: [40.0, 20.0] };
    Scene::new(Vehicle::default(), bounds, Pose::default(), goal)
}

fn planner_for(scene: &Scene) -> Planner {
    let set = ControlSet::shipped(ControlSet::default_name(scene)).unwrap();
    Planner::new(&set, &scene.vehicle).unwrap()
}

fn plan(scene: &Scene, options: &Options) -> Outcome {
    planner_for(scene).plan(scene, options).unwrap()
}

fn using(algorithm: Algorithm) -> Options {
    Options { algorithm, ..Options::default() }
}

fn assert_valid(scene: &Scene, path: &Path) {
    let rows = path.sample(0.02).unwrap();
    let poses: Vec<_> = rows.iter().map(|row| Pose::new(row.x, row.y, row.heading)).collect();
    for (found, wanted) in [(poses[0], scene.start.pose), (poses[poses.len() - 1], scene.goal.pose)]
    {
        assert!(found.distance(wanted) < 1e-6 && wrap(found.heading - wanted.heading).abs() < 1e-6);
    }
    let world = World::new(scene, Pose::default()).unwrap();
    for (rows, poses) in rows.windows(2).zip(poses.windows(2)) {
        let (ds, moved) = (rows[1].s - rows[0].s, poses[1].relative_to(poses[0]));
        assert!(
            (moved.x - ds * rows[1].gear.sign()).abs() < 1e-5 && moved.y.abs() <= 0.02 * ds + 1e-7
        );
        assert!(moved.heading.abs() <= scene.vehicle.max_curvature * ds + 1e-7);
        assert_eq!(ds == 0.0, rows[0].gear != rows[1].gear, "it stops only to change gear");
        assert!(world.gap_at(poses[1], 0.1).is_none_or(|gap| gap > -1e-6));
    }
}

#[test]
fn both_solve_the_examples_and_smoothing_lowers_jerk() {
    let names =
        ["forward-bay", "reverse-bay", "next-aisle", "bay-to-bay", "parallel", "warehouse", "road"];
    for scene in names.map(example) {
        let planner = planner_for(&scene);
        let [plain, smoothed] =
            BOTH.map(|algorithm| planner.plan(&scene, &using(algorithm)).unwrap().path.unwrap());
        assert_valid(&scene, &plain);
        assert_valid(&scene, &smoothed);
        assert!(!plain.is_timed() && plain.cusps() == smoothed.cusps());
        let jerks = [plain.figures().squared_jerk, smoothed.figures().squared_jerk];
        assert!(jerks[1] < jerks[0], "{}: {jerks:?}", scene.name);
        assert!(!scene.is_road() || plain.figures().reverse_length == 0.0);
    }
}

#[test]
fn the_options_on_gears_and_the_goal_are_honoured() {
    let scene = open_ground(Pose::new(15.0, 0.0, std::f64::consts::PI));
    for algorithm in BOTH {
        let path = |options| plan(&scene, &options).path.unwrap();
        let forward = path(Options { forward_only: true, ..using(algorithm) });
        assert_valid(&scene, &forward);
        assert!(forward.sample(0.5).unwrap().iter().all(|row| row.gear == Gear::Forward));
        assert!(
            (path(Options { either_way: true, ..using(algorithm) }).length() - 12.25).abs() < 1e-6
        );
        let reversing = |reverse_penalty| {
            path(Options { reverse_penalty, stop_penalty: Some(0.0), ..using(algorithm) })
                .figures()
                .reverse_length
        };
        assert!(reversing(50.0) < reversing(1.0));
    }
}

#[test]
fn a_goal_at_the_start_gives_a_path_of_no_length() {
    for algorithm in BOTH {
        let outcome = plan(&open_ground(Pose::default()), &using(algorithm));
        assert_eq!(outcome.cost, Some(0.0));
        assert_eq!(outcome.path.unwrap().sample(0.02).unwrap().len(), 1);
    }
}

#[test]
fn a_thin_post_is_driven_around_and_a_thin_wall_is_not_driven_through() {
    let mut scene = open_ground(Pose::new(30.0, 0.0, 0.0));
    scene.obstacles.push(Obstacle::Polygon(vec![[15.0, 0.0], [15.05, 0.0], [15.0, 0.05]]));
    for algorithm in BOTH {
        assert_valid(&scene, &plan(&scene, &using(algorithm)).path.unwrap());
    }
    scene.obstacles.push(Obstacle::Polyline(vec![[20.0, -20.0], [20.0, 20.0]]));
    assert_eq!(plan(&scene, &using(Algorithm::HybridAstar)).status, Status::NoPath);
}

#[test]
fn the_size_of_the_steps_does_not_change_the_path() {
    let (scene, options) = (example("reverse-bay"), using(Algorithm::SmoothedHybridAstar));
    let mut planning = planner_for(&scene).begin(&scene, &options).unwrap();
    let steps =
        std::iter::repeat_with(|| planning.step(1)).take_while(|p| *p != Progress::Done).count();
    assert!(steps > 10);
    assert_eq!(planning.outcome().path, plan(&scene, &options).path);
}

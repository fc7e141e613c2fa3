//! Lots with moving obstacles. Every path is checked against the tracks, as in `ground`.

use lattice_planner::{
    Algorithm, Bounds, End, Error, Gear, MovingObstacle, Obstacle, Path, Pose, Scene, Status,
};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

use crate::ground::{between, block, open, options, path_in, plan, planner};

fn mover([length, width]: [f64; 2], track: &[[f64; 4]]) -> Obstacle {
    let corners = block([-length / 2.0, -width / 2.0], [length / 2.0, width / 2.0]);
    Obstacle::Moving(MovingObstacle::new(corners.points().to_vec(), track.iter().copied()))
}

fn car(track: &[[f64; 4]]) -> Obstacle {
    mover([4.5, 1.8], track)
}

/// Someone who walks across the x axis, and is on it at `time`.
fn walker(x: f64, time: f64) -> Obstacle {
    mover([0.6, 0.6], &[[time - 5.0, x, -5.0, 0.0], [time + 5.0, x, 5.0, 0.0]])
}

/// 60 m straight ahead, with `aside` metres to either side.
fn lane(aside: f64, obstacles: impl IntoIterator<Item = Obstacle>) -> Scene {
    let mut scene = open(Pose::new(60.0, 0.0, 0.0));
    scene.bounds = Bounds { min: [-2.0, -aside], max: [66.0, aside] };
    scene.obstacles.extend(obstacles);
    scene
}

fn lost(path: &Path) -> f64 {
    path.duration() - path_in(&lane(1.5, [])).duration()
}

#[test]
fn the_car_goes_first_when_it_can() {
    let path = path_in(&lane(1.5, [walker(20.0, 16.0)]));
    assert!(lost(&path).abs() < 1e-9 && path.stops() == 0);
}

#[test]
fn it_slows_for_someone_crossing_and_does_not_stop() {
    let outcome = plan(&lane(1.5, [walker(30.0, 13.0)]));
    let path = outcome.path.unwrap();
    assert!((1.0..3.2).contains(&lost(&path)) && path.stops() == 0, "{}", lost(&path));
    assert!(outcome.cost.unwrap() > path.length() + 1.0);
}

#[test]
fn it_follows_what_it_cannot_pass() {
    let path = path_in(&lane(1.5, [car(&[[0.0, 10.0, 0.0, 0.0], [60.0, 70.0, 0.0, 0.0]])]));
    // The leader's tail clears the goal after 56 s.
    assert!((56.0..62.0).contains(&path.duration()), "{}", path.duration());
}

#[test]
fn it_waits_for_a_gate_that_is_long_shut() {
    let gate = mover([0.2, 3.0], &[[0.0, 30.0, 0.0, 0.0], [200.0, 30.0, 0.0, 0.0]]);
    let path = path_in(&lane(1.5, [gate]));
    assert!((213.0..217.0).contains(&path.duration()) && path.stops() == 1);
}

#[test]
fn it_does_not_wait_where_a_car_drives_over_the_start() {
    let gate = mover([0.2, 3.0], &[[0.0, 40.0, 0.0, 0.0], [70.0, 40.0, 0.0, 0.0]]);
    let across = car(&[[5.0, 2.0, -20.0, 1.57], [25.0, 2.0, 20.0, 1.57]]);
    let path = path_in(&lane(1.5, [gate, across]));
    assert!(path.at_time(15.0).x > 4.0 && path.duration() < 84.0, "{}", path.duration());
}

#[test]
fn it_goes_round_a_car_that_has_parked_and_one_that_comes_head_on() {
    let parked = car(&[[2.0, 30.0, 0.0, 0.0], [1000.0, 30.0, 0.0, 0.0]]);
    let head_on = car(&[[0.0, 55.0, 0.0, 0.0], [30.0, -5.0, 0.0, 0.0]]);
    for other in [parked, head_on] {
        let path = path_in(&lane(7.0, [other]));
        assert!(lost(&path) < 2.0 && path.stops() == 0, "{}", lost(&path));
    }
}

#[test]
fn it_pulls_into_a_lay_by_for_a_car_in_a_narrow_lane() {
    let mut scene = lane(6.0, [car(&[[0.0, 55.0, 0.0, 0.0], [60.0, -5.0, 0.0, 0.0]])]);
    scene.obstacles.extend([
        block([-2.0, -6.0], [66.0, -1.6]),
        block([-2.0, 1.6], [8.0, 6.0]),
        block([28.0, 1.6], [66.0, 6.0]),
    ]);
    let path = path_in(&scene);
    assert!(path.at_time(37.0).y > 1.8 && path.duration() < 66.0, "{}", path.duration());
}

#[test]
fn a_rolling_car_brakes_for_traffic_or_has_no_path() {
    let rolling = |x: f64| {
        let mut scene = lane(1.5, [mover([0.2, 3.0], &[[0.0, x, 0.0, 0.0], [20.0, x, 0.0, 0.0]])]);
        (scene.start.speed, scene.start.direction) = (Some(2.5), Some(Gear::Forward));
        plan(&scene)
    };
    assert_eq!(rolling(12.0).path.unwrap().stops(), 1);
    let outcome = rolling(6.0);
    assert_eq!((outcome.status, outcome.proved, outcome.cost), (Status::NoPath, false, None));
}

#[test]
fn a_goal_that_a_car_has_taken_is_passed_over() {
    let mut scene = lane(9.0, [car(&[[5.0, 61.0, 0.0, 0.0], [900.0, 61.0, 0.0, 0.0]])]);
    scene.other_goals.push(Pose::new(60.0, 6.0, 0.0).into());
    assert_eq!(plan(&scene).goal_index, Some(1));
}

#[test]
fn a_track_that_later_crosses_the_parked_car_gets_a_warning() {
    assert!(plan(&lane(1.5, [walker(40.0, 50.0)])).warnings.is_empty());
    let warnings = plan(&lane(1.5, [walker(40.0, 50.0), walker(61.0, 50.0)])).warnings;
    assert!(warnings[0].starts_with("obstacles[1].track: it crosses the parked vehicle at 48.8 s"));
}

#[test]
fn a_start_under_a_mover_and_a_planner_with_no_timing_are_refused() {
    let scene = lane(1.5, [walker(1.0, 0.0)]);
    let refusal = planner(&scene).plan(&scene, &options(|_| {})).unwrap_err();
    assert!(matches!(refusal, Error::EndBlocked { end: End::Start, obstacle: 0, .. }));
    let (scene, baseline) =
        (lane(1.5, [walker(9.0, 0.0)]), options(|it| it.algorithm = Algorithm::HybridAstar));
    let refusal = planner(&scene).plan(&scene, &baseline).unwrap_err().to_string();
    assert!(refusal.starts_with("obstacles[0].track: "), "{refusal}");
}

#[test]
fn a_crowd_is_crossed_without_a_touch() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    for _ in 0..25 {
        let mut draw = |low, high| between(&mut random, low, high);
        let crowd: Vec<_> = (0..20).map(|_| walker(draw(8.0, 62.0), draw(0.0, 45.0))).collect();
        // Waiting at the start until all have passed would lose 47 s.
        assert!(lost(&path_in(&lane(3.0, crowd))) < 40.0);
    }
}

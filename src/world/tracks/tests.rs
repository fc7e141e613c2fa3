use super::distance::shortest_link;
use super::{DriveSpan, Traffic};
use crate::curve::{Gear, Piece};
use crate::geometry::{Point, Pose, length};
use crate::random::Random;
use crate::scene::{Bounds, MovingObstacle, Obstacle, Scene};
use crate::vehicle::{Footprint, Vehicle};

const CAR: [[f64; 2]; 4] = [[-2.0, -1.0], [2.0, -1.0], [2.0, 1.0], [-2.0, 1.0]];
const FORKS: [[f64; 2]; 8] = [
    [-1.0, -1.0],
    [3.0, -1.0],
    [3.0, -0.7],
    [1.0, -0.7],
    [1.0, 0.7],
    [3.0, 0.7],
    [3.0, 1.0],
    [-1.0, 1.0],
];

fn scene(vehicle: &Vehicle, mover: MovingObstacle) -> Scene {
    let bounds = Bounds { min: [-1e3; 2], max: [1e3; 2] };
    let mut scene = Scene::new(*vehicle, bounds, Pose::default(), Pose::default());
    scene.obstacles.push(Obstacle::Moving(mover));
    scene
}

fn forklift() -> Vehicle {
    Vehicle::with_footprint(1.0, Footprint::new(&FORKS).unwrap(), 0.5)
}

fn random_scene(random: &mut Random) -> Scene {
    let mut vehicle = [Vehicle::default(), forklift()][random.below(2)];
    vehicle.margin = [0.0, 0.3][random.below(2)];
    let size = random.between(0.05, 1.0);
    let corners = [&CAR[..], &FORKS][random.below(2)].iter();
    let polygon = corners.map(|corner| corner.map(|value| value * size)).collect();
    let mut time = random.between(-1.0, 1.0);
    let rows = (0..=random.below(5)).map(|_| {
        time += random.between(0.05, 1.5);
        [time, random.between(-9.0, 9.0), random.between(-9.0, 9.0), random.between(-9.0, 9.0)]
    });
    scene(&vehicle, MovingObstacle::new(polygon, rows.collect::<Vec<_>>()))
}

/// The room beyond the margin, from the scene alone.
fn gap(scene: &Scene, pose: Pose, time: f64) -> f64 {
    let mover = scene.obstacles[0].as_moving().unwrap();
    let Some(theirs) = mover.pose_at(time) else { return f64::INFINITY };
    let place = |corners: &[[f64; 2]], pose: Pose| -> Vec<Point> {
        corners.iter().map(|&corner| pose.frame() * Point::from(corner)).collect()
    };
    let body = place(scene.vehicle.outline().points(), pose);
    length(shortest_link(&body, &place(&mover.polygon, theirs))) - scene.vehicle.margin
}

#[test]
fn no_contact_is_missed_or_made_up() {
    let (mut random, mut contacts) = (Random::new(1), 0);
    for _ in 0..600 {
        let scene = random_scene(&mut random);
        let origin = Pose::new(random.between(-3.0, 3.0), 1.0, random.between(-4.0, 4.0));
        let (speed, curvature) = (random.between(-2.0, 8.0).max(0.0), random.between(-0.5, 0.5));
        let gear = [Gear::Forward, Gear::Reverse][random.below(2)];
        let pose_at = |t: f64| Piece::arc(curvature, 1e3).advance(Pose::default(), gear, speed * t);
        let stretch = DriveSpan { times: [0.0, 4.0], speed, curvature: curvature.abs() };
        let contact = Traffic::new(&scene, origin).first_contact(stretch, pose_at);

        let gap_at = |t: f64| gap(&scene, origin.compose(pose_at(t)), t);
        let mut earlier = (0..=1000).map(|index| f64::from(index) * 0.004);
        assert!(earlier.all(|t| contact.is_some_and(|it| t >= it.time) || gap_at(t) > 0.0));
        if let Some(contact) = contact {
            assert!(gap_at(contact.time) < 1e-3);
            contacts += 1;
        }
    }
    assert!((100..500).contains(&contacts), "{contacts}");
}

#[test]
fn blocked_times_hold_every_touch_and_little_else() {
    let (mut random, mut touches) = (Random::new(2), 0);
    for _ in 0..300 {
        let (scene, slack) = (random_scene(&mut random), random.between(0.0, 0.5));
        let blocked = Traffic::new(&scene, Pose::default()).blocked_times(Pose::default(), slack);
        assert!(blocked.windows(2).all(|pair| pair[0][1] < pair[1][0]));
        for time in (0..1000).map(|index| f64::from(index) * 0.008 - 1.0) {
            let gap = gap(&scene, Pose::default(), time) - slack;
            let is_blocked = blocked.iter().any(|&[from, to]| (from..=to).contains(&time));
            assert!(if is_blocked { gap < 0.25 } else { gap > 0.0 });
            touches += usize::from(gap <= 0.0);
        }
    }
    assert!(touches > 1000);
}

#[test]
fn a_thin_quick_obstacle_cannot_slip_between_two_instants() {
    let speck = vec![[0.0, 0.0], [0.01, 0.0], [0.0, 0.01]];
    let shot = MovingObstacle::new(speck, [[1.0, 1.0, -500.0, 0.0], [1.001, 1.0, 500.0, 0.0]]);
    let traffic = Traffic::new(&scene(&Vehicle::default(), shot), Pose::default());
    let standing = DriveSpan::standing([0.0, 9.0]);
    let contact = traffic.first_contact(standing, |_| Pose::default()).unwrap();
    assert!((contact.time - 1.0005).abs() < 2e-6);
}

#[test]
fn a_post_between_the_forks_is_clear_and_one_inside_the_body_is_not() {
    for (x, is_clear) in [(2.0, true), (0.0, false)] {
        let post = CAR.map(|corner| corner.map(|value| value / 10.0)).to_vec();
        let post = MovingObstacle::new(post, [[0.0, x, 0.0, 0.0], [5.0, x, 0.0, 0.0]]);
        let traffic = Traffic::new(&scene(&forklift(), post), Pose::default());
        let expected = if is_clear { vec![] } else { vec![[0.0, 5.0]] };
        assert_eq!(traffic.blocked_times(Pose::default(), 0.0), expected);
    }
}

#[test]
fn driving_side_by_side_takes_few_steps() {
    let beside =
        MovingObstacle::new(CAR.to_vec(), [[0.0, 1.0, 1.94, 0.0], [9.0, 271.0, 1.94, 0.0]]);
    let traffic = Traffic::new(&scene(&Vehicle::default(), beside), Pose::default());
    let steps = std::cell::Cell::new(0);
    let stretch = DriveSpan { times: [0.0, 9.0], speed: 30.0, curvature: 0.0 };
    let contact = traffic.first_contact(stretch, |t| {
        steps.set(steps.get() + 1);
        Pose::new(30.0 * t, 0.0, 0.0)
    });
    assert!(contact.is_none() && steps.get() < 10, "{}", steps.get());
}

#[test]
fn a_jump_or_a_long_rest_in_a_far_track_takes_few_steps() {
    let jump = [
        [0.0, 0.0, 40.0, 0.0],
        [1.0, 0.0, 40.0, 0.0],
        [1.0 + 1e-8, 5.0, 40.0, 0.0],
        [1e7, 5.0, 40.0, 0.0],
    ];
    let mover = MovingObstacle::new(CAR.to_vec(), jump);
    let traffic = Traffic::new(&scene(&Vehicle::default(), mover), Pose::default());
    let steps = std::cell::Cell::new(0);
    let contact = traffic.first_contact(DriveSpan::standing([0.0, f64::INFINITY]), |_| {
        steps.set(steps.get() + 1);
        assert!(steps.get() < 10);
        Pose::default()
    });
    assert!(contact.is_none());
}

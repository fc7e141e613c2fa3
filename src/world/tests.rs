use super::edges::outline;
use super::*;
use crate::curve::{Gear, Shape};
use crate::geometry::{Point, Vector, length};
use crate::random::Random;
use crate::scene::{Bounds, End, Obstacle};
use crate::vehicle::Vehicle;

const STEP: f64 = 0.004;

fn open_scene(vehicle: &Vehicle) -> Scene {
    Scene::new(
        *vehicle,
        Bounds { min: [-40.0; 2], max: [40.0; 2] },
        Pose::default(),
        Pose::default(),
    )
}

fn square(x: f64, y: f64, half: f64) -> Vec<[f64; 2]> {
    vec![[x - half, y - half], [x + half, y - half], [x + half, y + half], [x - half, y + half]]
}

/// The distance from the body to the obstacles by the plainest means, sharing no code with the checker.
fn plain_distance(scene: &Scene, pose: Pose) -> f64 {
    let to_segment = |point: Point, [a, b]: [Point; 2]| {
        let along = ((point - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0);
        length(point - a.lerp(&b, along))
    };
    let straddles = |[a, b]: [Point; 2], [c, d]: [Point; 2]| {
        (b - a).perp(&(c - a)) * (b - a).perp(&(d - a)) < 0.0
    };
    let corners = Body::of(&scene.vehicle).corners().map(|corner| pose.frame() * corner);
    let sides = [0, 1, 2, 3].map(|index| [corners[index], corners[(index + 1) % 4]]);
    let mut least = f64::MAX;
    for edge in scene.obstacles.iter().flat_map(outline) {
        let under = sides.iter().all(|[a, b]| (b - a).perp(&(edge[0] - a)) > 0.0);
        for side in sides {
            if under || straddles(side, edge) && straddles(edge, side) {
                return 0.0;
            }
            least = least
                .min(to_segment(side[0], edge))
                .min(to_segment(edge[0], side))
                .min(to_segment(edge[1], side));
        }
    }
    least
}

fn random_case(random: &mut Random) -> (Scene, Motion) {
    let mut scene =
        open_scene(&Vehicle { margin: [0.0, 0.3][random.below(2)], ..Vehicle::default() });
    for _ in 0..3 {
        let (x, y, size) =
            (random.between(-9.0, 9.0), random.between(-5.0, 5.0), [0.02, 3.0][random.below(2)]);
        let points = (0..3)
            .map(|_| [x + random.between(-size, size), y + random.between(-size, size)])
            .collect();
        scene.obstacles.push([Obstacle::Polygon, Obstacle::Polyline][random.below(2)](points));
    }
    let limits = scene.vehicle.limits();
    let mut knot =
        || (limits.curvature * [-1.0, 0.0, 0.4, 1.0][random.below(4)], random.between(0.0, 3.0));
    let (first, second) = (knot(), knot());
    let shape = Shape::arc(limits, first.0, first.1).then(second.0, second.1);
    (scene, Motion::new(Pose::default(), [Gear::Forward, Gear::Reverse][random.below(2)], shape))
}

#[test]
fn agrees_with_dense_sampling() {
    let mut random = Random::new(4);
    let (mut clear, mut blocked) = (0, 0);
    while clear + blocked < 700 {
        let (scene, motion) = random_case(&mut random);
        let origin = Pose::new(3.0, -2.0, random.between(-3.0, 3.0));
        let Ok(world) = World::new(&scene, origin) else { continue };
        let steps = (0..=(motion.length() / STEP) as u32 + 1)
            .map(|step| motion.pose_at(f64::from(step) * STEP));
        let room: Vec<f64> =
            steps.map(|pose| plain_distance(&scene, pose) - scene.vehicle.margin).collect();
        let least = room.iter().copied().fold(f64::MAX, f64::min);
        let local = Motion { start: motion.start.relative_to(origin), ..motion.clone() };
        let free = world.free_length(&local, 0.001);
        assert!(room[..(free / STEP) as usize].iter().all(|&room| room > -1e-5));
        if let Some(measured) = world.room_along(&local, 0.0, 0.5) {
            assert!(world.is_clear(&local) && least > -1e-5);
            assert!(
                measured <= least + 1e-5 && measured >= (0.75 * (least - STEP)).min(0.5) - 1e-9
            );
            clear += 1;
        } else {
            assert!(!world.is_clear(&local) && least < STEP);
            assert!(plain_distance(&scene, motion.pose_at(free)) - scene.vehicle.margin < STEP);
            blocked += 1;
        }
    }
    assert!(clear > 150 && blocked > 150, "{clear} {blocked}");
}

#[test]
fn the_grid_never_blocks_a_core_that_is_clear() {
    let mut random = Random::new(5);
    let mut blocked = 0;
    for _ in 0..200 {
        let (mut scene, _) = random_case(&mut random);
        let Ok(world) = World::new(&scene, Pose::default()) else { continue };
        let (grid, reach) =
            (ClearanceGrid::new(&world, Vector::new(0.6, 0.4)), 0.925 + scene.vehicle.margin);
        scene.vehicle = Vehicle::new(1e-6, 0.0, 0.0, 1e-6, 1.0);
        for _ in 0..200 {
            let pose = Pose::new(random.between(-9.0, 9.0), random.between(-5.0, 5.0), 0.0);
            if grid.blocks_core_at(pose.position()) {
                assert!(plain_distance(&scene, pose) < reach);
                blocked += 1;
            }
        }
    }
    assert!(blocked > 500);
}

#[test]
fn a_post_under_the_car_and_a_car_inside_a_polygon_are_refused() {
    for (points, solid, refused) in [
        (square(1.0, 0.0, 0.02), true, true),
        (square(0.0, 0.0, 20.0), true, true),
        (square(0.0, 0.0, 20.0), false, false),
    ] {
        let mut scene = open_scene(&Vehicle::default());
        scene.obstacles.push(Obstacle::Polygon(square(30.0, 30.0, 1.0)));
        scene.obstacles.push(if solid {
            Obstacle::Polygon(points)
        } else {
            Obstacle::Polyline(points)
        });
        let expected = refused.then_some(Error::EndBlocked { end: End::Start, obstacle: 1 });
        assert_eq!(World::new(&scene, Pose::default()).err(), expected);
    }
}

#[test]
fn the_margin_does_not_apply_to_the_bounds() {
    let scene = open_scene(&Vehicle { margin: 0.5, ..Vehicle::default() });
    let world = World::new(&scene, Pose::default()).unwrap();
    let ahead =
        Motion::new(Pose::default(), Gear::Forward, Shape::arc(scene.vehicle.limits(), 0.0, 50.0));
    assert!((world.free_length(&ahead, 1e-4) - (40.0 - 3.7)).abs() < 1e-3);
}

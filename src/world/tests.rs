use super::edge::outline;
use super::*;
use crate::curve::{Gear, Motion, Shape};
use crate::error::Error;
use crate::geometry::{Point, Pose, Vector, length};
use crate::polygon;
use crate::random::Random;
use crate::scene::{Bounds, End, Obstacle, Scene, Zone};
use crate::vehicle::{Footprint, Vehicle};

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
    let body = scene.vehicle.outline();
    let corners: Vec<Point> =
        body.points().iter().map(|&it| pose.frame() * Point::from(it)).collect();
    let sides: Vec<_> = polygon::edges(&corners).collect();
    let mut least = f64::MAX;
    for edge in scene.obstacles.iter().flat_map(outline) {
        let under = polygon::contains(&corners, edge[0]);
        for &side in &sides {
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

/// A car, one with forks, and one with an arm out to its left.
fn random_vehicle(random: &mut Random) -> Vehicle {
    let forks = [
        [-1.0, -0.9],
        [3.7, -0.9],
        [3.7, -0.6],
        [2.0, -0.6],
        [2.0, 0.6],
        [3.7, 0.6],
        [3.7, 0.9],
        [-1.0, 0.9],
    ];
    let arm = [[-1.0, -0.9], [3.7, -0.9], [3.7, 0.9], [0.0, 0.9], [0.0, 2.2], [-1.0, 2.2]];
    let footprint = [None, None, Some(&forks[..]), Some(&arm[..])][random.below(4)];
    Vehicle {
        margin: [0.0, 0.3][random.below(2)],
        footprint: footprint.map(|corners| Footprint::new(corners).unwrap()),
        ..Vehicle::default()
    }
}

fn random_case(random: &mut Random) -> (Scene, Motion) {
    let mut scene = open_scene(&random_vehicle(random));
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
        let swept = world.sweep(&local, &Query { max_clearance: 0.5, ..Query::default() });
        if swept.contact.is_none() {
            assert!(world.is_clear(&local) && least > -1e-5 && free == local.length());
            assert!(
                swept.clearance <= 0.5
                    && swept.clearance >= 0.7 * least.min(0.5) - STEP
                    && (least > 0.01 || swept.clearance < 0.4)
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
fn a_contact_has_the_distance_and_the_way_in_which_it_grows() {
    let (mut random, mut overlaps) = (Random::new(8), 0);
    for _ in 0..4000 {
        let mut scene = open_scene(&random_vehicle(&mut random));
        let [a, b] = [4.0, 1.0]
            .map(|most| Vector::new(random.between(-most, most), random.between(-most, most)));
        let ends = [a, a + b].map(|end| Point::new(end.x + 1.4, end.y));
        scene.obstacles.push(Obstacle::Polyline(ends.map(Into::into).to_vec()));
        let Contact { gap, point, away } = Body::of(&scene.vehicle).contact(&Edge::new(ends));
        let moved = |by: f64| plain_distance(&scene, Pose::at(Point::from(away * by), 0.0));
        assert!((gap.max(0.0) - moved(0.0)).abs() < 1e-9 && (length(away) - 1.0).abs() < 1e-9);
        if gap > 0.0 {
            assert!(length(Edge::new(ends).nearest_to(point) + away * gap - point) < 1e-9);
        } else if gap > -0.2 && scene.vehicle.footprint.is_none() {
            assert!(moved(-gap - 1e-6) == 0.0 && moved(-gap + 1e-6) > 0.0);
            overlaps += 1;
        }
    }
    assert!(overlaps > 50);
}

#[test]
fn no_mask_accepts_what_the_exact_test_refuses_or_the_other_way_round() {
    let (mut random, mut counts) = (Random::new(5), [0; 3]);
    while counts.iter().sum::<u32>() < 6000 {
        let (scene, mut motion) = random_case(&mut random);
        let Ok(world) = World::new(&scene, Pose::default()) else { continue };
        // The finer cells make masks of several strips.
        let cell = Vector::new(0.31, 0.27) * [1.0, 0.3][random.below(2)];
        motion.start.heading = random.between(-3.2, 3.2);
        let (swath, mut grid) = (Swath::new(&motion, world.body(), cell), BitGrid::default());
        grid.reset(cell);
        for _ in 0..20 {
            let origin = [0, 1].map(|axis| (random.between(-12.0, 12.0) / cell[axis]) as i32);
            let start = Pose::at(
                Vector::from(origin.map(f64::from)).component_mul(&cell).into(),
                motion.start.heading,
            );
            if plain_distance(&scene, start) <= scene.vehicle.margin {
                continue;
            }
            let verdict = swath.test(&mut grid, &world, origin);
            let exact = if world.is_clear(&Motion { start, ..motion.clone() }) {
                Verdict::Clear
            } else {
                Verdict::Blocked
            };
            assert!(verdict == exact || verdict == Verdict::Undecided, "{start:?}");
            counts[verdict as usize] += 1;
        }
    }
    assert!(counts[1] > 100 && counts[2] < 600, "{counts:?}");
}

/// The field's distance across a scene with these walls.
fn distance_across(scene: &Scene, ends: [Point; 2]) -> Option<f64> {
    let (world, zones) =
        (World::new(scene, Pose::default()).unwrap(), Zones::new(scene, Pose::default(), 0.5));
    let (mut passages, mut field) = (Passages::default(), DistanceField::default());
    passages.reset(Vector::repeat(Passages::widest_cell(0.925)), 0.925);
    let mut terrain = Terrain { world: &world, zones: &zones, passages: &mut passages };
    field.reset(&mut terrain, &ends[1..], ends[0]);
    while !field.extend(&mut terrain, ends[0], 0.0, 100) {}
    field.at(&passages, ends[0]).map(|(distance, _)| distance)
}

#[test]
fn a_wall_parts_the_field_at_any_angle_and_a_gap_that_the_disc_fits_never_does() {
    let mut random = Random::new(9);
    for _ in 0..60 {
        let frame = Pose::new(
            random.between(7.0, 9.0),
            random.between(-1.0, 1.0),
            random.between(-0.8, 0.8),
        )
        .frame();
        let wall = |from, to| {
            Obstacle::Polyline([from, to].map(|y| (frame * Point::new(0.0, y)).into()).to_vec())
        };
        let ends = [-8.0, 8.0].map(|x| frame * Point::new(x, 0.0));
        let across = |gap: f64| {
            let obstacles = vec![wall(-99.0, -gap / 2.0), wall(gap / 2.0, 99.0)];
            distance_across(&Scene { obstacles, ..open_scene(&Vehicle::default()) }, ends)
        };
        assert!(across(0.0).is_none());
        assert!(across(1.851).is_some());
        assert!((14.0..20.0).contains(&across(5.0).unwrap()));
    }
}

#[test]
fn zones_cost_their_dearest_for_the_metres_inside() {
    let mut scene = open_scene(&Vehicle::default());
    let zone = |x, half, cost| Zone { cost, ..Zone::new(square(x, 0.0, half)) };
    scene.zones = vec![zone(10.0, 5.0, 2.0), zone(10.0, 1.0, 5.0), zone(25.0, 1.0, 1.0)];
    let origin = Pose::new(3.0, 1.0, 2.0);
    let ahead = Motion::new(
        Pose::default().relative_to(origin),
        Gear::Forward,
        Shape::arc(scene.vehicle.limits(), 0.0, 30.0),
    );
    assert!((Zones::new(&scene, origin, 0.47).surcharge(&ahead) - (8.0 + 2.0 * 4.0)).abs() < 0.01);
    let round = distance_across(&scene, [Point::origin(), Point::new(20.0, 0.0)]).unwrap();
    assert!((22.0..28.0).contains(&round), "{round}");
}

#[test]
fn an_exemption_holds_for_its_metres_and_never_for_the_bounds() {
    let mut scene = open_scene(&Vehicle { margin: 0.5, ..Vehicle::default() });
    scene.obstacles.push(Obstacle::Polyline(vec![[-5.0, 1.225], [9.0, 1.225]]));
    scene.start.allow_inside_margin = true;
    scene.goal.pose.y = -9.0;
    let world = World::new(&scene, Pose::default()).unwrap();
    let is_clear = |length, end: usize, margin, metres| {
        let mut query = Query::default();
        query.exemptions[end] = Exemption { margin, metres };
        let ahead = Motion::new(
            Pose::default(),
            Gear::Forward,
            Shape::arc(scene.vehicle.limits(), 0.0, length),
        );
        world.sweep(&ahead, &query).contact.is_none()
    };
    assert!(
        is_clear(20.0, 0, 0.15, 13.0)
            && !is_clear(20.0, 0, 0.15, 9.0)
            && !is_clear(20.0, 0, 0.31, 13.0)
    );
    assert!(is_clear(20.0, 1, 0.15, 21.0) && !is_clear(20.0, 1, 0.15, 19.0));
    assert!(is_clear(36.29, 0, 0.15, 99.0) && !is_clear(36.31, 0, 0.15, 99.0));
}

#[test]
fn the_first_contact_is_found_among_hundreds_of_edges_in_a_vast_scene() {
    let mut scene = open_scene(&Vehicle::default());
    scene.bounds = Bounds { min: [-4e4; 2], max: [4e4; 2] };
    let post = |x: f64, y: f64| Obstacle::Polygon(square(x, y, 0.001));
    scene.obstacles =
        (0..300).map(|index| post(9000.5 + 1e-3 * f64::from(index * 7 % 300), 0.0)).collect();
    scene.obstacles.extend([post(-3e4, -3e4), post(3e4, 3e4)]);
    let world = World::new(&scene, Pose::default()).unwrap();
    let ahead =
        Motion::new(Pose::default(), Gear::Forward, Shape::arc(scene.vehicle.limits(), 0.0, 1e4));
    assert!((world.free_length(&ahead, 1e-4) - (9000.499 - 3.7)).abs() < 2e-4);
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
        let expected =
            refused.then_some(Error::EndBlocked { end: End::Start, obstacle: 1, gap: 0.0 });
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

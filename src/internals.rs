//! Seeded workloads through which `benches/` reaches the private parts. No part of the stable API.

use std::f64::consts::PI;

use crate::control_set::{ControlSet, Generator, Spec};
use crate::curve::{Gear, Motion, Shape};
use crate::error::Error;
use crate::geometry::Pose;
use crate::lattice::Primitive;
use crate::random::Random;
use crate::scene::Scene;
use crate::spanner::Solver;
use crate::steer::{Comfort, RoadSteering, Steering, reeds_shepp};
use crate::trajectory::Path;
use crate::vehicle::Limits;
use crate::world::World;

/// The sets that the paper compares: the minimal one for `spec`; all its candidates; and from each
/// start the shortest candidates, as many as the minimal set has there. The last need not t-span.
///
/// # Errors
///
/// As for [`ControlSet::generate`].
pub fn minimal_all_and_shortest(spec: &Spec) -> Result<[ControlSet; 3], Error> {
    let mut generator = Generator::new(spec, Solver::default())?;
    let lower_bound = generator.step(u32::MAX)?.lower_bound;
    let candidates: Vec<_> = generator.candidates().collect();
    let all: Vec<_> = candidates.iter().map(|&(motion, _)| motion).collect();
    let mut shortest = Vec::new();
    for of_start in candidates.chunk_by(|a, b| a.0.from == b.0.from) {
        let mut motions: Vec<_> = of_start.iter().map(|&(motion, _)| motion).collect();
        motions.sort_by(|a, b| a.shape.length().total_cmp(&b.shape.length()));
        shortest.extend(&motions[..of_start.iter().filter(|&&(_, chosen)| chosen).count()]);
    }
    shortest.sort_by_key(|motion: &&Primitive| (motion.from, motion.cells, motion.to));
    let set = |motions| ControlSet::new(generator.spec(), motions, lower_bound);
    Ok([generator.control_set()?, set(&all)?, set(&shortest)?])
}

/// Targets for the steering functions. Each method returns the sum of the lengths that it finds.
#[derive(Debug)]
pub struct SteeringCases {
    steering: Steering,
    road: RoadSteering,
    anywhere: Vec<Pose>,
    ahead: Vec<Pose>,
}

impl SteeringCases {
    /// Draws `count` targets all around, and as many down a road.
    pub fn new(count: usize) -> Self {
        let mut random = Random::new(0);
        let mut targets = |nearest: f64, aside: f64, turn: f64| {
            let ranges = [(nearest, 30.0), (-aside, aside), (-turn, turn)];
            let drawn = (0..count).map(|_| ranges.map(|(low, high)| random.between(low, high)));
            drawn.map(|[x, y, heading]| Pose::new(x, y, heading)).collect()
        };
        Self {
            steering: Steering::new(Limits::PAPER),
            road: RoadSteering::new(Limits::PAPER, Comfort::default()),
            anywhere: targets(-30.0, 30.0, PI),
            ahead: targets(10.0, 4.0, 0.3),
        }
    }

    /// The shortest G3 motions.
    pub fn g3(&self) -> f64 {
        let steer = |&target| self.steering.shortest(Some(0.0), target, Some(0.0), f64::INFINITY);
        self.anywhere.iter().filter_map(steer).map(|shape| shape.length()).sum()
    }

    /// The cheapest road motions.
    pub fn road(&self) -> f64 {
        let steer = |&target| self.road.cheapest(0.0, target, 0.0, [4.8, 5.2], 40.0);
        self.ahead.iter().filter_map(steer).map(|(shape, _)| shape.length()).sum()
    }

    /// The shortest Reeds-Shepp paths.
    pub fn reeds_shepp(&self) -> f64 {
        let shortest = |&target| {
            let mut least = f64::INFINITY;
            reeds_shepp::for_each_word(target, Limits::PAPER.turning_radius(), |word| {
                least = least.min(word.iter().map(|segment| segment.length.abs()).sum());
            });
            least
        };
        self.anywhere.iter().map(shortest).sum()
    }
}

/// Motions of a few metres that begin in a scene's free space.
#[derive(Debug)]
pub struct CollisionCases {
    scene: Scene,
    world: World,
    motions: Vec<Motion>,
}

impl CollisionCases {
    /// Draws `count` motions.
    ///
    /// # Errors
    ///
    /// If one of the scene's ends is not clear.
    pub fn new(scene: &Scene, count: usize) -> Result<Self, Error> {
        let (world, limits) = (World::new(scene, Pose::default())?, scene.vehicle.limits());
        let mut random = Random::new(0);
        let drawn = std::iter::repeat_with(|| {
            let [x, y] =
                [0, 1].map(|axis| random.between(scene.bounds.min[axis], scene.bounds.max[axis]));
            let peak = limits.curvature * random.between(-1.0, 1.0);
            let shape = Shape::arc(limits, 0.0, 1.0).then(peak, 2.0).then(0.0, 0.0);
            Motion::new(Pose::new(x, y, random.between(-PI, PI)), Gear::Forward, shape)
        });
        let is_free = |motion: &Motion| world.gap_at(motion.start, 0.01).is_none();
        let motions = drawn.filter(is_free).take(count).collect();
        Ok(Self { scene: scene.clone(), world, motions })
    }

    /// Builds the index of edges anew.
    pub fn index(&self) -> impl Sized + use<> {
        World::new(&self.scene, Pose::default())
    }

    /// How many of the motions are clear.
    pub fn count_clear(&self) -> usize {
        self.motions.iter().filter(|motion| self.world.is_clear(motion)).count()
    }

    /// How far they can be driven in all, each to a centimetre.
    pub fn free_length(&self) -> f64 {
        self.motions.iter().map(|motion| self.world.free_length(motion, 0.01)).sum()
    }
}

/// The least that any planner must do: index the scene, and check the answer once.
pub fn floor(scene: &Scene, path: &Path) -> bool {
    let world = World::new(scene, path.origin());
    world.is_ok_and(|world| path.motions().iter().all(|motion| world.is_clear(motion)))
}

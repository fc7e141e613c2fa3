//! Manoeuvres: arcs and straights driven until contact, for places that are tighter than the lattice.
//!
//! They come in levels of resolution, each twice as fine as the last and tried more reluctantly. A
//! pose is kept at the coarsest level at which its cell is empty, so a tree that is boxed in runs
//! through the levels quickly, while one in the open never leaves the first.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use super::queue::Action;
use super::tree::{Context, Node, NodeId, Tree, Via};
use crate::geometry::{Pose, Vector, rotation, wrap_positive};
use crate::motion::{Gear, Motion, Piece, Shape};
use crate::steer::{Waypoint, peak_of_ramp};
use crate::tune;

/// The finest level has cells of 1/128 of a stride: 5 mm for a car.
const LEVELS: u8 = 8;
const FINEST: u8 = 10;

fn contact_halvings(level: u8) -> u8 {
    ((f64::from(level) * tune!("BOOST", 2.0) + tune!("BOOST0", 1.0)) as u8).min(FINEST)
}

/// A manoeuvre of any length.
#[derive(Debug, Clone)]
pub(super) struct Ray {
    outward: Gear,
    /// The curvatures it starts with, swerves to, and holds.
    curvatures: [f64; 3],
    /// The pose and the distance at which the hold begins.
    held_from: (Pose, f64),
    /// How long the hold can be.
    free: f64,
    /// The hold that ends just short of contact, if there is one.
    contact: f32,
}

impl Ray {
    pub fn shape(&self, context: Context, hold: f64) -> Shape {
        let [first, swerve, held] = self.curvatures;
        Shape::arc(context.problem.driver.limits(), first, 0.0).then(swerve, 0.0).then(held, hold)
    }

    pub fn pose(&self, hold: f64) -> Pose {
        Piece::arc(self.curvatures[2], hold).advance(self.held_from.0, self.outward, hold)
    }
}

/// The cells that a tree's manoeuvres have reached, at every level.
#[derive(Debug)]
pub(super) struct Novelty {
    least_cost: FxHashMap<[i32; 3], f32>,
    /// The distance between halts at the coarsest level.
    stride: f64,
    /// Cells per metre and per radian at the finest level.
    density: [f64; 2],
}

impl Novelty {
    pub fn new(context: Context) -> Self {
        let (radius, body) = (context.problem.turning_radius(), context.problem.world.body());
        let stride =
            context.settings.stride * radius.clamp(body.length() / 2.0, 2.0 * body.length());
        let finest = f64::from(1_u32 << FINEST);
        let headings = (TAU * context.problem.unit().min(2.0 * body.length()) / stride
            * tune!("HEAD", 1.1))
        .round();
        Self {
            least_cost: FxHashMap::default(),
            stride,
            density: [finest * tune!("CELL", 1.1) / stride, finest * headings / TAU],
        }
    }

    /// The pose's cell at each level.
    fn cells(
        &self,
        pose: Pose,
        gear: Gear,
        is_contact: bool,
    ) -> impl Iterator<Item = (u8, [i32; 3])> + use<> {
        let [x, y] = [pose.x, pose.y].map(|along| (along * self.density[0]) as i64);
        let heading = (wrap_positive(pose.heading) * self.density[1]) as i32;
        (0..LEVELS).map(move |level| {
            let halvings = if is_contact { contact_halvings(level) } else { level };
            let shift = FINEST - halvings;
            let rest = (heading >> shift) << 6
                | i32::from(level) << 2
                | i32::from(halvings > level) << 1
                | i32::from(gear == Gear::Reverse);
            (level, [(x >> shift) as i32, (y >> shift) as i32, rest])
        })
    }

    fn level_of(&self, pose: Pose, gear: Gear, is_contact: bool, cost: f64) -> Option<u8> {
        let is_new = |cell| self.least_cost.get(&cell).is_none_or(|&least| f64::from(least) > cost);
        self.cells(pose, gear, is_contact).find(|&(_, cell)| is_new(cell)).map(|(level, _)| level)
    }

    fn record(&mut self, pose: Pose, gear: Gear, is_contact: bool, cost: f64, from_level: u8) {
        for (_, cell) in self.cells(pose, gear, is_contact).skip(from_level.into()).take(3) {
            self.least_cost.insert(cell, cost as f32);
        }
    }
}

impl Tree {
    /// How much later than its score says a node's actions are tried.
    pub fn reluctance(&self, context: Context, node: &Node) -> f64 {
        level_reluctance(context, node.level)
    }

    /// How much farther the manoeuvre that led to a node could go.
    pub fn room_ahead(&self, node: &Node) -> f64 {
        match node.via {
            Via::Ray { ray, hold } => self.rays[ray as usize].free - f64::from(hold),
            _ => f64::INFINITY,
        }
    }

    /// Away from the ends the lattice goes first, and the sooner the longer the way.
    fn ray_reluctance(&self, context: Context, level: u8, from: &Node, to: Pose) -> f64 {
        let (radius, root) = (context.problem.unit(), &self.nodes[0]);

        let near = (tune!("NEAR", 1.2) + tune!("NEARX", 2.0) * self.shortness) * radius;
        let away = if from.is_near_end { to.distance(root.at.pose) } else { f64::INFINITY };
        let beyond = (away - near).max(0.0) * tune!("SLOPE", 1.5);
        level_reluctance(context, level) + beyond.min(context.settings.far_reluctance * radius)
    }

    pub fn queue_cast(&mut self, context: Context, id: NodeId, level: u8) {
        let node = self.node(id);
        if level < LEVELS && context.settings.leaves_lattice && !context.problem.driver.is_road() {
            let reluctance = self.ray_reluctance(context, level, node, node.at.pose);
            self.push(context, id, Action::Cast { level }, [node.cost, node.left, reluctance]);
        }
    }

    pub fn cast(&mut self, context: Context, id: NodeId, level: u8) {
        let limits = context.problem.driver.limits();
        let node = self.node(id).clone();
        // The manoeuvre that led here, and whether a stop came after it.
        let driven = if node.via == Via::Stop { self.node(node.parent) } else { &node };
        let (came_in, came_with) =
            (driven.gear, driven.at.curvature.filter(|_| matches!(driven.via, Via::Ray { .. })));
        let room_ahead = self.room_ahead(driven);
        let stride = self.novelty.stride / f64::from(1_u32 << level);
        for gear in self.gears_from(id, context) {
            if came_in == Some(gear)
                && (room_ahead < stride / 4.0 || node.via == Via::Stop && level == 0)
            {
                continue;
            }
            for held in [limits.curvature, 0.0, -limits.curvature] {
                if !(node.via == Via::Stop && came_with == Some(held)) {
                    let first = node.at.curvature.unwrap_or(held);
                    self.cast_ray(context, id, level, gear, [first, held, held]);
                }
            }
            if level > 0 && node.at.curvature.is_none_or(|curvature| curvature == 0.0) {
                // A slight change of heading, which full lock is too coarse for.
                let deflection = stride / context.problem.unit() * tune!("SWERVE", 1.0);
                let ramps = if node.at.curvature.is_some() { 2.0 } else { 1.0 };
                let peak = peak_of_ramp(limits, deflection / ramps).min(limits.curvature);
                for swerve in [peak, -peak] {
                    self.cast_ray(
                        context,
                        id,
                        level,
                        gear,
                        [node.at.curvature.unwrap_or(swerve), swerve, 0.0],
                    );
                }
            }
        }
        self.queue_cast(context, id, level + 1);
    }

    /// Finds how far a manoeuvre goes, and queues halts along it and just short of contact.
    fn cast_ray(
        &mut self,
        context: Context,
        id: NodeId,
        level: u8,
        gear: Gear,
        curvatures: [f64; 3],
    ) {
        let (problem, node) = (context.problem, self.node(id).clone());
        // A vehicle that turns nearly on the spot must not spin round within one stride.
        let coarsest = self.novelty.stride.min(0.5 / curvatures[2].abs());
        let stride = coarsest / f64::from(1_u32 << level);
        let (longest, standoff) = (
            tune!("LONGEST", 4.5) * coarsest,
            coarsest / f64::from(1_u32 << contact_halvings(level)) / tune!("STANDOFF", 12.0),
        );
        let mut ray = Ray {
            outward: self.flipped(gear),
            curvatures,
            held_from: (node.at.pose, 0.0),
            free: 0.0,
            contact: f32::NAN,
        };
        let lead = Motion::new(node.at.pose, ray.outward, ray.shape(context, 0.0));
        let whole = Motion::new(node.at.pose, ray.outward, ray.shape(context, longest));
        let lead_length = lead.length();
        let free = problem.world.free_length(&whole, standoff) - lead_length;
        let last = free - standoff;
        if last < 0.0 || lead_length + last < 1.5 * standoff {
            return;
        }
        ray.free = if free > longest - standoff { f64::INFINITY } else { free };
        ray.contact = if ray.free.is_finite() { last as f32 } else { f32::NAN };
        ray.held_from = (lead.end(), lead_length);
        let first = u32::from(lead_length == 0.0);
        let halts = (first
            ..if level < 2 { tune!("HALTS", 4.0) } else { tune!("HALTS2", 4.0) } as u32)
            .map(|index| f64::from(index) * stride)
            .take_while(|&hold| hold < last - stride / 4.0);
        for hold in halts.chain([last]).map(|hold| hold as f32) {
            let (pose, length) = (ray.pose(hold.into()), lead_length + f64::from(hold));
            let cost = node.cost + length * problem.driver.penalties().per_metre(gear);
            let left = self.guide.estimate(
                &problem.grid,
                pose,
                rotation(pose.heading) * Vector::x(),
                Some(gear),
            );
            let action = Action::Halt { ray: self.rays.len() as u32, hold, level };
            let reluctance = self.ray_reluctance(context, level, &node, pose);
            self.push(context, id, action, [cost, left.unwrap_or(node.left + length), reluctance]);
        }
        self.rays.push(ray);
    }

    pub fn halt(
        &mut self,
        context: Context,
        parent: NodeId,
        index: u32,
        hold: f32,
        queued_at: u8,
    ) -> Option<NodeId> {
        let (problem, from, ray) = (context.problem, self.node(parent), &self.rays[index as usize]);
        let (pose, length, gear) =
            (ray.pose(hold.into()), ray.held_from.1 + f64::from(hold), self.flipped(ray.outward));
        let (cost, is_near_end) =
            (from.cost + length * problem.driver.penalties().per_metre(gear), from.is_near_end);
        let is_contact = ray.contact == hold;
        let level = self.novelty.level_of(
            pose,
            gear,
            is_contact,
            cost + tune!("BETTER", 0.3) * problem.unit(),
        )?;
        let nose = rotation(pose.heading) * Vector::x();
        if level > queued_at {
            let left = self
                .guide
                .estimate(&problem.grid, pose, nose, Some(gear))
                .unwrap_or(from.left + length);
            let reluctance = self.ray_reluctance(context, level, from, pose);
            self.push(
                context,
                parent,
                Action::Halt { ray: index, hold, level },
                [cost, left, reluctance],
            );
            return None;
        }
        let at = Waypoint { pose, curvature: Some(ray.curvatures[2]), speed: 0.0 };
        self.novelty.record(pose, gear, is_contact, cost, level);
        let node = Node::new(at, nose, Some(gear), cost, parent, Via::Ray { ray: index, hold });
        self.add(context, Node { is_near_end, level, ..node })
    }
}

fn level_reluctance(context: Context, level: u8) -> f64 {
    let steps = (0..level).fold(0.0, |steps, _| steps * tune!("LEVELG", 1.8) + 1.0);
    tune!("LEVEL", 3.5) * context.problem.unit() * steps
}

//! Manoeuvres: arcs and straights driven until contact, for places that are tighter than the lattice.
//!
//! They come in levels of resolution, each twice as fine as the last and tried more reluctantly. A
//! pose is kept at the coarsest level at which its cell is empty, so a tree that is boxed in runs
//! through the levels quickly, while one in the open never leaves the first.

use super::novelty::{Halt, LEVELS, contact_halvings};

use super::context::Context;
use super::queue::Action;
use super::tree::{Node, NodeId, Tree, Via};
use crate::curve::{Gear, Motion, Piece, Shape};
use crate::geometry::{Pose, Vector, rotation};
use crate::steer::{Waypoint, peak_of_ramp};

/// How long the second level waits, and the factor by which each next one waits longer again.
const LEVEL_RELUCTANCE: f64 = 3.5;
const RELUCTANCE_GROWTH: f64 = 1.7;
/// Manoeuvres do not wait this near to an end, or so much farther when the way is short.
const NEAR_END: f64 = 1.15;
const NEAR_END_IF_SHORT: f64 = 2.7;
const RELUCTANCE_PER_METRE: f64 = 1.1;
/// A manoeuvre's hold, in the coarsest strides.
const LONGEST: f64 = 2.2;
/// How many there are along it, besides the last.
const HALTS: u32 = 4;
/// It ends this small a part of a stride short of contact.
const STANDOFFS_PER_STRIDE: f64 = 17.0;
/// The saving for which a cell is reached again.
const LEAST_SAVING: f64 = 0.45;
/// Without reversing there is no shuffling, which is all that the finer levels are for.
const FORWARD_LEVELS: u8 = 5;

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
    contact: Option<f32>,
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

impl Tree {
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

        let near = (NEAR_END + NEAR_END_IF_SHORT * self.shortness) * radius;
        let away = if from.is_near_end { to.distance(root.at.pose) } else { f64::INFINITY };
        let beyond = (away - near).max(0.0) * RELUCTANCE_PER_METRE;
        level_reluctance(context, level) + beyond.min(context.settings.far_reluctance * radius)
    }

    pub fn queue_cast(&mut self, context: Context, id: NodeId, level: u8) {
        let node = self.node(id);
        let levels = if context.problem.driver.gears().len() > 1 { LEVELS } else { FORWARD_LEVELS };
        if level < levels && context.settings.leaves_lattice && !context.problem.driver.is_road() {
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
                let deflection = stride / context.problem.unit();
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
            LONGEST * coarsest,
            coarsest / f64::from(1_u32 << contact_halvings(level)) / STANDOFFS_PER_STRIDE,
        );
        let mut ray = Ray {
            outward: self.flipped(gear),
            curvatures,
            held_from: (node.at.pose, 0.0),
            free: 0.0,
            contact: None,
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
        ray.contact = ray.free.is_finite().then_some(last as f32);
        ray.held_from = (lead.end(), lead_length);
        let first = u32::from(lead_length == 0.0);
        let halts = (first..HALTS)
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
        let halt = Halt { pose, gear, is_contact: ray.contact == Some(hold) };
        let level = self.novelty.level_of(halt, cost + LEAST_SAVING * problem.unit())?;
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
        self.novelty.record(halt, cost, level);
        let node = Node::new(at, nose, Some(gear), cost, parent, Via::Ray { ray: index, hold });
        self.add(context, Node { is_near_end, level, ..node })
    }
}

/// How much later than their score says the actions of a level are tried.
pub(super) fn level_reluctance(context: Context, level: u8) -> f64 {
    let steps = (0..level).fold(0.0, |steps, _| steps * RELUCTANCE_GROWTH + 1.0);
    LEVEL_RELUCTANCE * context.problem.unit() * steps
}

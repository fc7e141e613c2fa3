//! The DAG's vertices: a path's joints, and extra samples where its curvature is steady.

use super::chain::Chain;
use crate::curve::{Gear, Motion, Spot};
use crate::random::Random;
use crate::search::Problem;
use crate::steer::Waypoint;

/// In turning radii. More samples mean more joints, which leave polishing more to do.
const SPACING: f64 = 1.2;

#[derive(Debug, Clone)]
pub(super) struct Vertex {
    /// Its curvature is `None` where the path stops.
    pub at: Waypoint,
    /// The gear in which it can be rolled through; `None` at an end, where either will do.
    pub gear: Option<Gear>,
    /// The link that leaves it, and the spot on that link; `None` for the link's start.
    pub link: usize,
    pub spot: Option<Spot>,
}

pub(super) fn sample(problem: &Problem, chain: &Chain, random: &mut Random) -> Vec<Vertex> {
    let mut vertices = Vec::new();
    for (link, rated) in chain.links.iter().enumerate() {
        let motion = &rated.motion;
        let (at, gear) = if link == 0 {
            (problem.start, None)
        } else {
            (chain.joint(problem, link), Some(motion.gear))
        };
        vertices.push(Vertex { at, gear, link, spot: None });
        // Within a road motion the speed is changing, so only its ends are states to steer from.
        if !problem.driver.is_road() {
            let spacing = (SPACING * problem.unit()).max(motion.length() / 6.0);
            vertices.extend(spots(motion, spacing, random).into_iter().map(|(spot, distance)| {
                let curvature = Some(motion.shape.knots()[spot.knot].curvature);
                let at = Waypoint { pose: motion.pose_at(distance), curvature, speed: 0.0 };
                Vertex { at, gear: Some(motion.gear), link, spot: Some(spot) }
            }));
        }
    }
    vertices.push(Vertex { at: chain.goal, gear: None, link: chain.links.len(), spot: None });
    vertices
}

/// Spots about `spacing` apart, each with its distance along the motion.
fn spots(motion: &Motion, spacing: f64, random: &mut Random) -> Vec<(Spot, f64)> {
    let (mut spots, last) = (Vec::new(), motion.length() - 0.03 * spacing);
    let mut next = spacing * random.between(0.03, 1.0);
    for (knot, (begins, hold)) in motion.shape.holds().enumerate() {
        while next <= begins + hold && next.max(begins) < last {
            let distance = next.max(begins);
            spots.push((Spot { knot, held: (distance - begins).min(hold) }, distance));
            next = distance + spacing * random.between(0.5, 1.5);
        }
    }
    spots
}

//! Whether the whole body keeps clear of the bounds, and of still and moving obstacles.
//!
//! It uses none of the planner's indexes, which may be out of date. Edges are culled as the path is
//! halved again and again, and those that are left get the exact test.

use super::ends::goals_reached;
use super::rows::Subject;
use super::violation::{Rule, Violations};
use crate::curve::{Motion, Piece, Shape};
use crate::geometry::{Point, Pose, length};
use crate::scene::{Obstacle, Scene};
use crate::trajectory::Path;
use crate::vehicle::Vehicle;
use crate::world::tracks::{DriveSpan, Traffic};
use crate::world::{
    AlignedBox, Body, EXEMPT_LENGTHS, Edge, Exemption, Query, encloses, outline, sweep,
};

/// How far rounding may put the body inside its margin or outside the bounds, in metres.
const ROUNDING: f64 = 1e-4;
/// A piece is swept in parts of at most this many body lengths, so that few edges are near each.
const LONGEST_PART: f64 = 4.0;
/// A contact is located to within this many metres.
const PRECISION: f64 = 1e-3;

/// A part of the path, with its distance along it and the margin that holds on it.
struct Part {
    from: f64,
    motion: Motion,
    margin: f64,
}

/// Edges in the path's frame, each with the index of its obstacle, or `None` for the bounds.
#[derive(Default)]
struct NearEdges {
    edges: Vec<Edge>,
    owners: Vec<Option<usize>>,
}

pub(super) fn check_still(scene: &Scene, path: &Subject, found: &mut Violations) {
    let margin = (scene.vehicle.margin - ROUNDING).max(0.0);
    let body = Body::of(&Vehicle { margin, ..scene.vehicle });
    let near = NearEdges::near(scene, path, &body, found);
    let parts = parts(scene, path, &body, &near);
    sweep_parts(&body, &parts, &near, found);
}

impl NearEdges {
    /// The edges in the box around the path. A start that is wholly on the wrong side of some
    /// touches none of them, so that is reported here.
    fn near(scene: &Scene, path: &Subject, body: &Body, found: &mut Violations) -> Self {
        let frame = path.origin.frame();
        let pieces = path.legs.iter().flat_map(|timed| timed.leg.placed_pieces());
        let corners = pieces.flat_map(|(_, start, piece)| {
            AlignedBox::around([frame * start.position()]).grown(piece.length).corners()
        });
        let area =
            AlignedBox::around(corners).grown(body.reach + scene.vehicle.margin + 2.0 * ROUNDING);
        let inside = frame * (path.legs[0].leg.at(0.0).pose.frame() * body.disc_centre);
        let mut near = Self::default();
        let mut add = |owner: Option<usize>, ends: [Point; 2]| {
            let edge = Edge::new(ends.map(|end| frame.inverse_transform_point(&end)));
            near.edges.push(Edge { is_bound: owner.is_none(), ..edge });
            near.owners.push(owner);
        };
        for (index, obstacle) in scene.still_obstacles() {
            let around = AlignedBox::around(obstacle.points().iter().map(|&point| point.into()));
            if around.max.inf(&area.max) >= around.min.sup(&area.min) {
                outline(obstacle)
                    .filter_map(|it| area.clip(it))
                    .for_each(|it| add(Some(index), it));
            }
            let is_solid = matches!(obstacle, Obstacle::Polygon(_));
            if is_solid && around.contains(inside) && encloses(outline(obstacle), inside) {
                report(Some(index), 0.0, body, found);
            }
        }
        // The margin does not apply to the bounds, so they are moved out by it.
        let bounds = AlignedBox { min: scene.bounds.min.into(), max: scene.bounds.max.into() };
        let corners = bounds.grown(body.margin + ROUNDING).corners();
        let sides = (0..4).filter_map(|side| area.clip([corners[side], corners[(side + 1) % 4]]));
        sides.for_each(|ends| add(None, ends));
        if !bounds.contains(inside) {
            report(None, 0.0, body, found);
        }
        near
    }

    fn filtered(&self, is_kept: impl Fn(&Edge, Option<usize>) -> bool) -> Self {
        let all = self.edges.iter().copied().zip(self.owners.iter().copied());
        let (edges, owners) = all.filter(|(edge, owner)| is_kept(edge, *owner)).unzip();
        Self { edges, owners }
    }

    /// The distance from the body at a pose to the nearest obstacle.
    fn gap_at(&self, body: &Body, pose: Pose) -> f64 {
        let (frame, edges) = (pose.frame(), self.edges.iter().filter(|edge| !edge.is_bound));
        edges.map(|edge| body.contact(&edge.seen_from(&frame)).gap).fold(f64::INFINITY, f64::min)
    }
}

/// The path in short parts, cut where the smaller margin near an end gives way to the full one.
fn parts(scene: &Scene, path: &Subject, body: &Body, near: &NearEdges) -> Vec<Part> {
    let margin_near = |is_allowed: bool, pose: Pose| {
        let gap = if is_allowed { near.gap_at(body, pose) } else { f64::INFINITY };
        if gap < scene.vehicle.margin { (gap / 2.0 - ROUNDING).max(0.0) } else { body.margin }
    };
    let may_end_inside = goals_reached(scene, path).any(|goal| goal.allow_inside_margin);
    let leaving = margin_near(scene.start.allow_inside_margin, path.legs[0].leg.at(0.0).pose);
    let arriving = margin_near(may_end_inside, path.last().leg.end().pose);
    let exempt = EXEMPT_LENGTHS * body.length();
    let (left_at, arriving_from) = (exempt, path.length() - exempt);
    let mut parts = Vec::new();
    for timed in path.legs.iter() {
        for (begins, start, piece) in timed.leg.placed_pieces() {
            let (begins, mut along) = (timed.from + begins, 0.0);
            loop {
                let cuts = [left_at - begins, arriving_from - begins].into_iter();
                let longest = piece.length.min(along + LONGEST_PART * body.length());
                let until = cuts.filter(|&cut| cut > along).fold(longest, f64::min);
                let middle = begins + along.midpoint(until);
                let margins = [(middle < left_at, leaving), (middle > arriving_from, arriving)];
                let margin =
                    margins.iter().filter(|it| it.0).fold(body.margin, |a, it| a.min(it.1));
                let part = Piece { length: until - along, ..piece.after(along) };
                let pose = piece.advance(start, timed.leg.gear, along);
                let shape = Shape::piece(scene.vehicle.limits(), part);
                let motion = Motion::new(pose, timed.leg.gear, shape);
                parts.push(Part { from: begins + along, motion, margin });
                along = until;
                if along >= piece.length {
                    break;
                }
            }
        }
    }
    parts
}

/// Reports the first contact with each of the edges' owners.
fn sweep_parts(body: &Body, parts: &[Part], near: &NearEdges, found: &mut Violations) {
    if near.edges.is_empty() {
        return;
    }
    let [part] = parts else {
        for half in <[_; 2]>::from(parts.split_at(parts.len() / 2)) {
            let centre = half[half.len() / 2].motion.start.position();
            let farthest =
                |it: &Part| length(it.motion.start.position() - centre) + it.motion.length();
            let radius = half.iter().map(farthest).fold(0.0, f64::max) + body.reach + body.margin;
            let is_near = |edge: &Edge, _| length(edge.nearest_to(centre) - centre) <= radius;
            sweep_parts(body, half, &near.filtered(is_near), found);
        }
        return;
    };
    let exemptions = [Exemption { margin: part.margin, metres: f64::INFINITY }; 2];
    let contact = |edges: &NearEdges, precision| {
        let query = Query { precision, exemptions, ..Query::default() };
        sweep(body, edges.edges.as_slice(), &part.motion, &query).contact
    };
    if contact(near, None).is_none() {
        return;
    }
    for owner in near.owners.chunk_by(|a, b| a == b).map(|same| same[0]) {
        let own = near.filtered(|_, other| other == owner);
        if contact(&own, None).is_some() {
            report(owner, part.from + contact(&own, Some(PRECISION)).unwrap_or(0.0), body, found);
        }
    }
}

/// Only the first few obstacles are named, so that a path through a map of thousands stays quick.
fn report(owner: Option<usize>, s: f64, body: &Body, found: &mut Violations) {
    const MOST_NAMED: usize = 10;
    let Some(index) = owner else {
        return found.add(Rule::Bounds, "bounds", s, "the body leaves them");
    };
    if found.0.iter().filter(|it| it.rule == Rule::Obstacle).count() < MOST_NAMED {
        found.add(Rule::Obstacle, &format!("obstacles[{index}]"), s, touching(body.margin));
    }
}

fn touching(margin: f64) -> &'static str {
    if margin > 0.0 { "the body comes within its margin of it" } else { "the body touches it" }
}

pub(super) fn check_moving(scene: &Scene, path: &Subject, found: &mut Violations) {
    if scene.moving_obstacles().next().is_none() {
        return;
    }
    let traffic = Traffic::new(scene, path.origin).leniently();
    let mut test = |span: DriveSpan, distance_at: &dyn Fn(f64) -> f64, leg: usize| {
        let timed = &path.legs[leg];
        let contact = traffic.first_contact(span, |time| timed.leg.at(distance_at(time)).pose)?;
        let message = format_args!("{} at {:.2} s", touching(scene.vehicle.margin), contact.time);
        let s = timed.from + distance_at(contact.time);
        found.add(Rule::Traffic, &format!("obstacles[{}]", contact.obstacle), s, message);
        Some(())
    };
    let mut arrived = 0.0;
    for (index, timed) in path.legs.iter().enumerate() {
        let waiting = DriveSpan::standing([arrived, timed.departure]);
        let mut phases = timed.profile.phases().iter();
        let contact = test(waiting, &|_| 0.0, index).or_else(|| {
            phases.find_map(|phase| {
                let (begins, [from, to]) =
                    (timed.departure + phase.start.time, [phase.start, phase.end()]);
                let [_, curvature, _] = timed.leg.curvature_bounds(from.distance..to.distance);
                let times = [begins, begins + phase.duration];
                let span = DriveSpan { times, speed: phase.peak_speed(), curvature };
                test(span, &|time| from.after(time - begins, phase.jerk).distance, index)
            })
        });
        if contact.is_some() {
            return;
        }
        arrived = timed.arrival();
    }
}

/// A warning if a track crosses the vehicle once it has come to rest at the path's end.
pub(crate) fn later_crossing(scene: &Scene, path: &Path) -> Option<String> {
    let (last, arrival) = (path.legs().last()?, path.duration());
    let (parked, pose) = (DriveSpan::standing([arrival, f64::INFINITY]), last.leg.end().pose);
    let contact = Traffic::new(scene, path.origin()).first_contact(parked, |_| pose)?;
    Some(format!(
        "obstacles[{}].track: it crosses the parked vehicle at {:.1} s, after the path ends at \
         {arrival:.1} s; move on before then, or choose another goal",
        contact.obstacle, contact.time
    ))
}

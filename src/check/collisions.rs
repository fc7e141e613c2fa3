//! Whether the whole body keeps clear of the bounds, and of still and moving obstacles.
//!
//! It uses none of the planner's indexes, which may be out of date. Edges are culled as the path is
//! halved again and again, and those that are left get the exact test.

use super::ends::goals_reached;
use super::rows::Subject;
use super::violation::{Rule, Violations};
use crate::curve::{Gear, Motion, Piece, Shape};
use crate::geometry::{Point, Pose};
use crate::scene::{Obstacle, Scene};
use crate::trajectory::Path;
use crate::vehicle::{Limits, Vehicle};
use crate::world::tracks::{DriveSpan, Traffic};
use crate::world::{
    AlignedBox, Body, EXEMPT_LENGTHS, Edge, Edges, Exemption, OrientedBox, Query, encloses,
    outline, sweep,
};

/// How far rounding may put the body inside its margin or outside the bounds, in metres.
const ROUNDING: f64 = 1e-4;
/// A piece is swept in parts of at most this many body lengths, so that few edges are near each.
const LONGEST_PART: f64 = 4.0;
/// Edges are not culled again for this many parts or fewer, as that would take longer than it saves.
const FEW_PARTS: usize = 4;
/// A contact is located to within this many metres.
const PRECISION: f64 = 1e-3;

/// A part of the path, with its distance along it and the margin that holds on it.
struct Part {
    from: f64,
    start: Pose,
    gear: Gear,
    piece: Piece,
    margin: f64,
}

/// An edge in the path's frame, with the index of its obstacle, or `None` for the bounds.
type OwnedEdge = (Edge, Option<usize>);

impl Edges for [OwnedEdge] {
    fn for_each_in<'a>(&'a self, region: &OrientedBox, visit: impl FnMut(&'a Edge)) {
        self.iter().map(|it| &it.0).filter(|edge| region.may_meet(edge)).for_each(visit);
    }
}

pub(super) fn check_still(scene: &Scene, path: &Subject, found: &mut Violations) {
    let margin = (scene.vehicle.margin - ROUNDING).max(0.0);
    let body = Body::of(&Vehicle { margin, ..scene.vehicle });
    let mut edges = edges_near(scene, path, &body, found);
    let parts = parts(scene, path, &body, &edges);
    sweep_parts(&body, scene.vehicle.limits(), &parts, &mut edges, found);
}

/// The edges in the box around the path. A start that is wholly on the wrong side of some touches
/// none of them, so that is reported here.
fn edges_near(
    scene: &Scene,
    path: &Subject,
    body: &Body,
    found: &mut Violations,
) -> Vec<OwnedEdge> {
    let frame = path.origin.frame();
    let pieces = path.legs.iter().flat_map(|timed| timed.leg.placed_pieces());
    let corners = pieces.flat_map(|(_, start, piece)| {
        let around = AlignedBox::around([frame * start.position()]).grown(piece.length);
        [around.min, around.max]
    });
    let area =
        AlignedBox::around(corners).grown(body.reach + scene.vehicle.margin + 2.0 * ROUNDING);
    let inside = frame * (path.legs[0].leg.at(0.0).pose.frame() * body.disc_centre);
    let mut edges = Vec::new();
    let mut add = |owner: Option<usize>, ends: [Point; 2]| {
        let edge = Edge::new(ends.map(|end| frame.inverse_transform_point(&end)));
        edges.push((Edge { is_bound: owner.is_none(), ..edge }, owner));
    };
    for (index, obstacle) in scene.still_obstacles() {
        let around = AlignedBox::around(obstacle.points().iter().map(|&point| point.into()));
        if around.max.inf(&area.max) >= around.min.sup(&area.min) {
            outline(obstacle).filter_map(|it| area.clip(it)).for_each(|it| add(Some(index), it));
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
    edges
}

/// The distance from the body at a pose to the nearest obstacle.
fn gap_at(body: &Body, pose: Pose, edges: &[OwnedEdge]) -> f64 {
    let (frame, edges) = (pose.frame(), edges.iter().filter(|it| it.1.is_some()));
    edges.map(|it| body.contact(&it.0.seen_from(&frame)).gap).fold(f64::INFINITY, f64::min)
}

/// The path in short parts, cut where the smaller margin near an end gives way to the full one.
fn parts(scene: &Scene, path: &Subject, body: &Body, edges: &[OwnedEdge]) -> Vec<Part> {
    let margin_near = |is_allowed: bool, pose: Pose| {
        let gap = if is_allowed { gap_at(body, pose, edges) } else { f64::INFINITY };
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
                let (from, gear) = (begins + along, timed.leg.gear);
                let start = if along > 0.0 { piece.advance(start, gear, along) } else { start };
                let piece_left = Piece { length: until - along, ..piece.after(along) };
                parts.push(Part { from, start, gear, piece: piece_left, margin });
                along = until;
                if along >= piece.length {
                    break;
                }
            }
        }
    }
    parts
}

/// Reports the first contact with each of the edges' owners. It reorders the edges.
fn sweep_parts(
    body: &Body,
    limits: Limits,
    parts: &[Part],
    edges: &mut [OwnedEdge],
    found: &mut Violations,
) {
    if edges.is_empty() {
        return;
    } else if parts.len() <= FEW_PARTS {
        return parts.iter().for_each(|part| sweep_part(body, limits, part, edges, found));
    }
    for half in <[_; 2]>::from(parts.split_at(parts.len() / 2)) {
        let (middle, last) = (&half[half.len() / 2], &half[half.len() - 1]);
        let farthest =
            (middle.from - half[0].from).max(last.from + last.piece.length - middle.from);
        let (centre, radius) =
            (middle.start.position(), farthest + body.reach + body.margin + ROUNDING);
        let mut near = 0;
        for index in 0..edges.len() {
            if (edges[index].0.nearest_to(centre) - centre).norm_squared() <= radius * radius {
                edges.swap(near, index);
                near += 1;
            }
        }
        sweep_parts(body, limits, half, &mut edges[..near], found);
    }
}

fn sweep_part(
    body: &Body,
    limits: Limits,
    part: &Part,
    edges: &mut [OwnedEdge],
    found: &mut Violations,
) {
    let motion = Motion::new(part.start, part.gear, Shape::piece(limits, part.piece));
    let exemptions = [Exemption { margin: part.margin, metres: f64::INFINITY }; 2];
    let contact = |edges: &[OwnedEdge], precision| {
        sweep(body, edges, &motion, &Query { precision, exemptions, ..Query::default() }).contact
    };
    if contact(edges, None).is_none() {
        return;
    }
    edges.sort_unstable_by_key(|it| it.1);
    for own in edges.chunk_by(|a, b| a.1 == b.1).filter(|own| contact(own, None).is_some()) {
        report(own[0].1, part.from + contact(own, Some(PRECISION)).unwrap_or(0.0), body, found);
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

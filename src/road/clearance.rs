//! The bounds that keep one piece of a path clear of what lies beside it.

use super::aim::{Aim, VARIABLES, along};
use super::body::{Body, clip};
use super::occupancy::Occupant;
use super::problem::Problem;
use super::program::Program;
use super::spline::Node;
use crate::geometry::{Frame, Point, Vector};

/// The weight of a bound that has to hold.
pub(super) const FIRM: f64 = 1e5;
/// The weight of the preferred clearance.
const PREFERRED: f64 = 20.0;

/// How far beside the body obstacles are looked for.
pub(super) fn sight(body: &Body, aim: &Aim) -> f64 {
    body.width + 0.2 * aim.smoothing
}

/// A piece of a path, and the aims at its two ends.
pub(super) struct Stretch<'a> {
    pub node: &'a Node,
    pub aims: [&'a Aim; 2],
    /// The length of the whole path.
    pub total: f64,
    /// The room to keep beyond the margin.
    pub spare: f64,
}

/// By side and by half of the body: the room to the nearest point, and that point's x.
struct Nearest([[(f64, f64); 2]; 2]);

impl Stretch<'_> {
    pub fn keep_clear(&self, problem: &Problem, program: &mut Program<VARIABLES>) {
        let (body, node, run) = (&problem.body, self.node, self.node.piece.length);
        let sight = sight(body, self.aims[0]);
        let count = (run / (0.35 * body.length)).ceil();
        if count == 0.0 {
            return;
        }
        // The smoother a path is asked to be, the harder it pulls against its clearance.
        let stiffness = (self.aims[0].smoothing / body.size).clamp(1.0, 3.0);
        let (unit, wish) = (body.width / 2.0, PREFERRED * stiffness * stiffness * stiffness);
        for share in (1..=count as u32).map(|index| f64::from(index) / count) {
            let at = node.advanced(share * run);
            let (frame, left) = (at.pose.frame(), (self.total - at.distance).max(0.0));
            // The body's sweep up to the next sample counts too.
            let [tail, nose] = body.span();
            let span = [tail, nose + left.min(run / count)];
            let mut nearest = Nearest([[(sight, 0.0); 2]; 2]);
            problem.edges_beside(&frame, span, sight, |edge| {
                nearest.add(body, edge, edge[0].y + edge[1].y > 0.0, at.piece.curvature);
            });
            // The ends are where they are, however little room they have.
            let is_pinned = self.aims[1].pin.is_some() || left > 0.0;
            let from_ends = at.distance.min(if is_pinned { left } else { f64::MAX }) / body.length;
            let spare = self.spare * (from_ends * from_ends).min(1.0);
            let preferred = body.clearance * (from_ends / 2.0).min(1.0);
            let [aside, turn, ..] = along(node, share * run);
            // Timing can still avoid what moves, so that gives way to what does not.
            let passing = self.passing(problem, &at, share, span);
            for (nearest, weight) in [(nearest, FIRM), (passing, FIRM / 100.0)] {
                for (sign, halves) in [-1.0, 1.0].into_iter().zip(nearest.0) {
                    for (room, x) in halves.into_iter().filter(|point| point.0 < sight) {
                        let room = aside.plus(x, turn).times(-sign).valued(room);
                        program.bound(room, [spare, f64::INFINITY], unit, weight);
                        if room.value < 2.0 * preferred && preferred > spare {
                            program.bound(room, [preferred, f64::INFINITY], unit, wish);
                        }
                    }
                }
            }
        }
    }

    /// The moving obstacles that are beside the body when it is meant to be at a share of the piece.
    fn passing(&self, problem: &Problem, at: &Node, share: f64, span: [f64; 2]) -> Nearest {
        let (body, sight) = (&problem.body, sight(&problem.body, self.aims[0]));
        let mut nearest = Nearest([[(sight, 0.0); 2]; 2]);
        let (Some(from), Some(to)) = (self.aims[0].time, self.aims[1].time) else { return nearest };
        let frame = at.pose.frame();
        let own = Occupant::body(body, at.pose.position(), frame * Vector::x(), 0.0);
        let movers = problem.traffic.movers().iter();
        let all = movers.filter_map(|it| Occupant::of(it, from + share * (to - from), 0.0));
        for other in all.filter(|other| !own.is_beyond(other, sight)) {
            nearest.add_occupant(body, &other, &frame, span, at.piece.curvature);
        }
        nearest
    }
}

impl Nearest {
    #[inline]
    fn add(&mut self, body: &Body, [a, b]: [Point; 2], is_left: bool, curvature: f64) {
        let (nose, middle) = (body.span()[1], 0.5 * (body.ends[0] + body.ends[1]));
        let crosses_nose = (a.x < nose && nose < b.x).then(|| clip([a, b], [a.x, nose])).flatten();
        for point in [a, b].into_iter().chain(crosses_nose.map(|part| part[1])) {
            // A point ahead of the nose drifts sideways as the body turns towards it.
            let ahead = (point.x - nose).max(0.0);
            let (x, y) = (point.x - ahead, point.y - curvature * ahead * (nose + ahead / 2.0));
            let room = if is_left { y - body.sides[1] } else { body.sides[0] - y } - body.margin;
            // Of two equally near points, the one nearer to an end of the body binds first.
            let rank = |(room, x): (f64, f64)| room - 0.01 * (x - middle).abs();
            let best = &mut self.0[usize::from(is_left)][usize::from(x > middle)];
            if rank((room, x)) < rank(*best) {
                *best = (room, x);
            }
        }
    }

    /// One that is in the way, and not to a side, is a matter of timing.
    fn add_occupant(
        &mut self,
        body: &Body,
        other: &Occupant,
        frame: &Frame,
        span: [f64; 2],
        curvature: f64,
    ) {
        let edges = other
            .edges()
            .map(|edge| clip(edge.map(|end| frame.inverse_transform_point(&end)), span));
        let ends = || edges.iter().flatten().flatten();
        let is_left = ends().all(|end| end.y > body.sides[1] - 0.25 * body.width);
        if is_left || ends().all(|end| end.y < body.sides[0] + 0.25 * body.width) {
            for edge in edges.into_iter().flatten() {
                self.add(body, edge, is_left, curvature);
            }
        }
    }
}

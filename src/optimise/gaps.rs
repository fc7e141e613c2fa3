//! The clearances along a path, measured at sampled poses and at their local minima.

use std::f64::consts::TAU;

use super::layout::{Segment, Twist};
use crate::geometry::{Compare, Frame, Point, Vector, length, rotation};
use crate::search::Problem;
use crate::world::{Contact, Edge, Exemption};

/// What a gap is measured against.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Against {
    Obstacle,
    Bound,
    /// Ground beside the rear axle that costs more than that under it.
    Zone,
    /// A zone's edge that the rear axle crosses. It constrains nothing, and only its gradient counts.
    Crossing,
}

/// One measured clearance, with its gradient.
#[derive(Debug, Clone, Copy)]
pub(super) struct Gap {
    pub segment: usize,
    /// The share of the segment's length at which it is measured, and the pose there.
    pub share: f64,
    pub frame: Frame,
    /// The clearance beyond the margin.
    pub clearance: f64,
    /// The gradient: its product with the body's twist is the rate at which the gap widens.
    pub normal: Twist,
    pub against: Against,
}

/// A pose along a segment.
#[derive(Clone, Copy)]
struct Sample {
    distance: f64,
    frame: Frame,
    curvature: f64,
}

/// Replaces `gaps` by those that are small enough to matter in the optimiser's next step.
pub(super) fn find(
    problem: &Problem,
    segments: &[Segment],
    [first, last]: [Exemption; 2],
    gaps: &mut Vec<Gap>,
) {
    gaps.clear();
    let body = problem.world.body();
    let size = body.extent.size().max().lesser(2.0 * problem.limits.turning_radius());
    let spacing = problem.tuning.sample_spacing * size;
    let (mut driven, total) = (0.0, segments.iter().map(|segment| segment.length).sum::<f64>());
    for (index, segment @ &Segment { length, curvatures, .. }) in segments.iter().enumerate() {
        let mut scan = Scan { problem, index, segment, gaps };
        let count = (length / spacing) as u32 + u32::from(length > 0.0);
        let width = length / f64::from(count.max(1));
        // The next segment begins with this one's last pose, unless the vehicle stops there. And a
        // knot of no length has its gaps too, or its score would jump as it grew.
        let stops =
            segments.get(index + 1).is_none_or(|next| next.knot != segment.knot && !next.is_ramp);
        let begins_knot = index == 0 || segments[index - 1].knot != segment.knot;
        let is_point = count == 0 && begins_knot && !segment.is_ramp;
        let end = Sample { distance: length, frame: segment.end, curvature: curvatures[1] };
        let mut from = Sample { distance: 0.0, frame: *segment.start(), curvature: curvatures[0] };
        for place in 1..=count + u32::from(stops || is_point) {
            let to = if place < count { scan.sample_at(f64::from(place) * width) } else { end };
            // An exemption ends a body length early, since the exact test takes whole intervals.
            let exempt = [(first, driven + to.distance), (last, total - driven - from.distance)];
            let exempt = exempt.into_iter().filter(|(it, along)| along + body.length() < it.metres);
            let margin = exempt.fold(body.margin, |least, (it, _)| least.lesser(it.margin));
            scan.add_edges(&from, &to, margin);
            if problem.zones.has_costs() {
                scan.add_zones_beside(&from);
                scan.add_zone_crossing([from, to]);
            }
            from = to;
        }
        driven += length;
    }
}

/// The search for the gaps of one segment.
struct Scan<'a> {
    problem: &'a Problem,
    index: usize,
    segment: &'a Segment,
    gaps: &'a mut Vec<Gap>,
}

impl Scan<'_> {
    fn sample_at(&self, distance: f64) -> Sample {
        let (frame, curvature) = self.segment.at(distance);
        Sample { distance, frame, curvature }
    }

    /// Adds a gap that widens as `point` moves along `away`, both in the body's frame.
    fn add(&mut self, at: &Sample, point: Point, away: Vector, clearance: f64, against: Against) {
        let (frame, length) = (at.frame, self.segment.length);
        let share = if length > 0.0 { at.distance / length } else { 1.0 };
        let normal = Twist::wrench(frame.rotation * away, frame * point);
        self.gaps.push(Gap { segment: self.index, share, frame, clearance, normal, against });
    }

    /// Adds, for each quarter of the body, the least gap to an edge from one sample up to the next.
    #[inline]
    fn add_edges(&mut self, from: &Sample, to: &Sample, margin: f64) {
        let Problem { world, objective, tuning, .. } = self.problem;
        let (body, width) = (world.body(), to.distance - from.distance);
        let range = body.margin
            + objective.preferred_clearance()
            + tuning.obstacle_range * body.extent.size().min();
        let swing = width * from.curvature.abs().greater(to.curvature.abs()) * body.reach;
        let growth = Vector::new(range + f64::midpoint(width, swing), range + swing);
        let mut region = body.oriented_box(&from.frame, growth);
        region.centre += region.axis * (self.segment.gear.sign() * width / 2.0);
        let middle = body.extent.min.lerp(&body.extent.max, 0.5);
        let mut least: [Option<(Contact, Sample, bool)>; 4] = [None; 4];
        world.for_each_edge_in(&region, |edge| {
            let (mut contact, mut sample) = (body.contact(&edge.seen_from(&from.frame)), *from);
            let slope = self.slope(from, &contact);
            if slope < 0.0 && contact.gap + slope * width - swing / 4.0 < range {
                (contact, sample) = self.local_minimum(edge, (contact, *from), to);
            }
            let quarter = usize::from(contact.point.x > middle.x) * 2
                + usize::from(contact.point.y > middle.y);
            if contact.gap < least[quarter].map_or(range, |(known, ..)| known.gap) {
                least[quarter] = Some((contact, sample, edge.is_bound));
            }
        });
        for (Contact { gap, point, away }, sample, is_bound) in least.into_iter().flatten() {
            let (against, margin) =
                if is_bound { (Against::Bound, body.margin) } else { (Against::Obstacle, margin) };
            self.add(&sample, point, away, gap - margin, against);
        }
    }

    /// The rate at which driving on widens a gap.
    #[inline]
    fn slope(&self, at: &Sample, Contact { point, away, .. }: &Contact) -> f64 {
        let velocity = Vector::new(1.0 - at.curvature * point.y, at.curvature * point.x);
        self.segment.gear.sign() * away.dot(&velocity)
    }

    /// The least gap, from `first` up to `to`, to an edge that is being approached.
    fn local_minimum(
        &self,
        edge: &Edge,
        first: (Contact, Sample),
        to: &Sample,
    ) -> (Contact, Sample) {
        let body = self.problem.world.body();
        let measure = |sample: Sample| (body.contact(&edge.seen_from(&sample.frame)), sample);
        let mut bracket = [first, measure(*to)];
        let mut best = bracket[usize::from(bracket[1].0.gap < first.0.gap)];
        for _ in 0..4 {
            let [(near, from), (far, to)] = bracket;
            let (falling, rising) = (self.slope(&from, &near), self.slope(&to, &far));
            let width = to.distance - from.distance;
            // The two tangents meet below the gap's minimum, and so bound it.
            let meeting = ((far.gap - near.gap - rising * width) / (falling - rising))
                .clamp(0.1 * width, 0.9 * width);
            let lowest = near.gap + falling * meeting;
            let precision = 1e-3 * body.disc_radius + 0.1 * (lowest - body.margin);
            if rising <= 0.0 || near.gap.lesser(far.gap) - lowest < precision {
                break;
            }
            let middle @ (contact, sample) = measure(self.sample_at(from.distance + meeting));
            bracket[usize::from(self.slope(&sample, &contact) > 0.0)] = middle;
            if contact.gap < best.0.gap {
                best = middle;
            }
        }
        best
    }

    fn cost_at(&self, at: &Sample, offset: Vector) -> f64 {
        self.problem.zones.cost_at(at.frame * Point::from(offset))
    }

    /// Adds the distance to dearer ground on either side, found by bisection.
    fn add_zones_beside(&mut self, at: &Sample) {
        let (here, reach) =
            (self.cost_at(at, Vector::zeros()), self.problem.world.body().disc_radius);
        for side in [1.0, -1.0] {
            let is_dearer = |aside: f64| self.cost_at(at, Vector::new(0.0, side * aside)) > here;
            if is_dearer(reach) {
                let halves = (1..=5).map(|halving| reach / f64::from(1 << halving));
                let free =
                    halves.fold(0.0, |it, more| if is_dearer(it + more) { it } else { it + more });
                self.add(at, Point::origin(), Vector::y() * -side, free, Against::Zone);
            }
        }
    }

    /// Adds the place at which the cost of the ground changes between two samples, if it does.
    fn add_zone_crossing(&mut self, mut bracket: [Sample; 2]) {
        let [before, after] = bracket.map(|sample| self.cost_at(&sample, Vector::zeros()));
        if before == after {
            return;
        }
        let (gear, width) = (self.segment.gear, bracket[1].distance - bracket[0].distance);
        for _ in 0..6 {
            let middle = self.sample_at(bracket[0].distance.midpoint(bracket[1].distance));
            bracket[usize::from(self.cost_at(&middle, Vector::zeros()) != before)] = middle;
        }
        // The points of a ring that lie beyond the zone's edge sum to its normal.
        let ring = (0..24).map(|place| rotation(f64::from(place) * TAU / 24.0) * Vector::x());
        let normal: Vector =
            ring.filter(|&way| self.cost_at(&bracket[0], way * width / 4.0) != before).sum();
        // The flatter the crossing, the more length a shift of the path moves into the zone.
        let squareness = (gear.sign() * normal.x).greater(0.3 * length(normal)).greater(1.0);
        let rate = (after - before) * self.problem.penalties().per_metre(gear) / squareness;
        self.add(&bracket[0], Point::origin(), normal * rate, f64::MAX, Against::Crossing);
    }
}

//! Where a path comes close to something: its gaps at poses along it, and at their local minima.

use std::f64::consts::TAU;

use super::layout::{Segment, Twist};
use crate::geometry::{Compare, Frame, Point, Vector, length, rotation};
use crate::search::Problem;
use crate::world::{Contact, Edge, Exemption};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Against {
    Obstacle,
    Bound,
    /// The rear axle, against ground that costs more than that under it.
    Zone,
    /// No gap, but a zone's edge that the rear axle crosses. Its normal gives the rate of the score.
    Crossing,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Gap {
    pub segment: usize,
    /// Of the segment's length, and the pose there.
    pub share: f64,
    pub frame: Frame,
    /// Beyond the margin.
    pub room: f64,
    /// Its product with the body's twist is the rate at which the gap widens.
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

/// Replaces `gaps` by those that a step of the optimiser could make matter.
pub(super) fn find(
    problem: &Problem,
    segments: &[Segment],
    [first, last]: [Exemption; 2],
    gaps: &mut Vec<Gap>,
) {
    gaps.clear();
    let body = problem.world.body();
    let spacing = problem.tuning.sample_spacing
        * body.extent.size().max().lesser(2.0 * problem.limits.turning_radius());
    let (mut driven, total) = (0.0, segments.iter().map(|segment| segment.length).sum::<f64>());
    for (index, segment) in segments.iter().enumerate() {
        let count = (segment.length / spacing) as u32 + u32::from(segment.length > 0.0);
        let width = segment.length / f64::from(count.max(1));
        // The next segment begins with this one's last pose, unless the vehicle stops there. And a
        // knot of no length has its gaps too, or its score would jump as it grew.
        let stops =
            segments.get(index + 1).is_none_or(|next| next.knot != segment.knot && !next.is_ramp);
        let is_point = count == 0
            && (index == 0 || segments[index - 1].knot != segment.knot)
            && !segment.is_ramp;
        let end = Sample {
            distance: segment.length,
            frame: segment.end,
            curvature: segment.curvatures[1],
        };
        let mut sample =
            Sample { distance: 0.0, frame: *segment.start(), curvature: segment.curvatures[0] };
        for place in 0..count + u32::from(stops || is_point) {
            let next = if place + 1 < count {
                sample_at(segment, f64::from(place + 1) * width)
            } else {
                end
            };
            // With a body length to spare, since the exact test takes whole stretches.
            let exempt =
                [(first, driven + next.distance), (last, total - driven - sample.distance)];
            let exempt = exempt.into_iter().filter(|(it, along)| along + body.length() < it.metres);
            let margin = exempt.fold(body.margin, |least, (it, _)| least.lesser(it.margin));
            between(problem, (index, segment), [&sample, &next], margin, gaps);
            if problem.zones.has_costs() {
                beside_zones(problem, (index, segment), &sample, gaps);
                gaps.extend(crossing(problem, (index, segment), [sample, next]));
            }
            sample = next;
        }
        driven += segment.length;
    }
}

fn sample_at(segment: &Segment, distance: f64) -> Sample {
    let (frame, curvature) = segment.at(distance);
    Sample { distance, frame, curvature }
}

/// For each quarter of the body, the least gap from one sample up to the next.
#[inline]
fn between(
    problem: &Problem,
    (index, segment): (usize, &Segment),
    [from, to]: [&Sample; 2],
    margin: f64,
    gaps: &mut Vec<Gap>,
) {
    let (body, width) = (problem.world.body(), to.distance - from.distance);
    let sight = body.margin
        + problem.objective.preferred_clearance()
        + problem.tuning.obstacle_range * body.extent.size().min();
    let swing = width * from.curvature.abs().greater(to.curvature.abs()) * body.reach;
    let mut region = body
        .oriented_box(&from.frame, Vector::new(sight + f64::midpoint(width, swing), sight + swing));
    region.centre += region.axis * (segment.gear.sign() * width / 2.0);
    let middle = body.extent.min.lerp(&body.extent.max, 0.5);
    let mut least: [Option<(Contact, Sample, bool)>; 4] = [None; 4];
    problem.world.for_each_edge_in(&region, |edge| {
        let (mut contact, mut sample) = (body.contact(&edge.seen_from(&from.frame)), *from);
        let rate = closing(segment, from, &contact);
        if rate < 0.0 && contact.gap + rate * width - swing / 4.0 < sight {
            (contact, sample) = local_minimum(problem, segment, edge, (contact, *from), to);
        }
        let quarter =
            usize::from(contact.point.x > middle.x) * 2 + usize::from(contact.point.y > middle.y);
        if contact.gap < least[quarter].map_or(sight, |(known, ..)| known.gap) {
            least[quarter] = Some((contact, sample, edge.is_bound));
        }
    });
    gaps.extend(least.into_iter().flatten().map(
        |(contact, Sample { distance, frame, .. }, is_bound)| Gap {
            segment: index,
            share: if segment.length > 0.0 { distance / segment.length } else { 1.0 },
            frame,
            room: contact.gap - if is_bound { body.margin } else { margin },
            normal: Twist::along(frame.rotation * contact.away, frame * contact.point),
            against: if is_bound { Against::Bound } else { Against::Obstacle },
        },
    ));
}

/// The rate at which driving on widens a gap.
#[inline]
fn closing(segment: &Segment, sample: &Sample, Contact { point, away, .. }: &Contact) -> f64 {
    segment.gear.sign()
        * away.dot(&Vector::new(1.0 - sample.curvature * point.y, sample.curvature * point.x))
}

/// The least gap, up to `to`, to an edge that is being approached.
fn local_minimum(
    problem: &Problem,
    segment: &Segment,
    edge: &Edge,
    first: (Contact, Sample),
    to: &Sample,
) -> (Contact, Sample) {
    let measure = |sample: Sample| {
        let contact = problem.world.body().contact(&edge.seen_from(&sample.frame));
        (contact, sample, closing(segment, &sample, &contact))
    };
    let mut bracket = [(first.0, first.1, closing(segment, &first.1, &first.0)), measure(*to)];
    let best = if bracket[1].0.gap < first.0.gap { (bracket[1].0, *to) } else { first };
    let (mut best, precision) = (best, 1e-3 * problem.world.body().disc_radius);
    for _ in 0..4 {
        let [(near, from, falling), (far, to, rising)] = bracket;
        let width = to.distance - from.distance;
        // Where the two tangents meet, which bounds the gap from below.
        let meeting = ((far.gap - near.gap - rising * width) / (falling - rising))
            .clamp(0.1 * width, 0.9 * width);
        let lowest = near.gap + falling * meeting;
        if rising <= 0.0
            || near.gap.lesser(far.gap) - lowest
                < precision + 0.1 * (lowest - problem.world.body().margin)
        {
            break;
        }
        let middle = measure(sample_at(segment, from.distance + meeting));
        bracket[usize::from(middle.2 > 0.0)] = middle;
        if middle.0.gap < best.0.gap {
            best = (middle.0, middle.1);
        }
    }
    best
}

fn beside_zones(
    problem: &Problem,
    (index, segment): (usize, &Segment),
    sample: &Sample,
    gaps: &mut Vec<Gap>,
) {
    let Sample { distance, frame, .. } = *sample;
    let (here, reach) =
        (problem.zones.cost_at(frame * Point::origin()), problem.world.body().disc_radius);
    let is_dearer = |aside: f64| problem.zones.cost_at(frame * Point::new(0.0, aside)) > here;
    for side in [1.0, -1.0].into_iter().filter(|side| is_dearer(side * reach)) {
        let halves = (1..=5).map(|halving| reach / f64::from(1 << halving));
        let room =
            halves.fold(
                0.0,
                |room, more| if is_dearer(side * (room + more)) { room } else { room + more },
            );
        let normal = Twist::along(frame.rotation * Vector::y() * -side, frame * Point::origin());
        let share = if segment.length > 0.0 { distance / segment.length } else { 1.0 };
        gaps.push(Gap { segment: index, share, frame, room, normal, against: Against::Zone });
    }
}

/// Where the cost of the ground changes between two samples, if it does.
fn crossing(
    problem: &Problem,
    (index, segment): (usize, &Segment),
    mut bracket: [Sample; 2],
) -> Option<Gap> {
    let cost_at =
        |sample: &Sample, offset: Vector| problem.zones.cost_at(sample.frame * Point::from(offset));
    let [before, after] = bracket.map(|sample| cost_at(&sample, Vector::zeros()));
    (before != after).then_some(())?;
    let width = bracket[1].distance - bracket[0].distance;
    for _ in 0..6 {
        let middle = sample_at(segment, bracket[0].distance.midpoint(bracket[1].distance));
        bracket[usize::from(cost_at(&middle, Vector::zeros()) != before)] = middle;
    }
    // The edge's normal, towards the ground after it, from a ring of points.
    let ring = (0..24).map(|place| rotation(f64::from(place) * TAU / 24.0) * Vector::x());
    let normal: Vector =
        ring.filter(|&way| cost_at(&bracket[0], way * width / 4.0) != before).sum();
    let squareness = (segment.gear.sign() * normal.x).greater(0.3 * length(normal)).greater(1.0);
    let rate =
        normal * ((after - before) * problem.penalties().per_metre(segment.gear) / squareness);
    let Sample { distance, frame, .. } = bracket[0];
    let normal = Twist::along(frame.rotation * rate, frame * Point::origin());
    Some(Gap {
        segment: index,
        share: distance / segment.length,
        frame,
        room: f64::MAX,
        normal,
        against: Against::Crossing,
    })
}

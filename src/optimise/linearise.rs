//! The quadratic program whose solution is the next step.

use super::gaps::{Against, Gap};
use super::knots::{Knot, legs};
use super::layout::{Segment, Twist};
use super::pins::Condition;
use super::qp::{Kind, Qp, add_scaled};
use crate::curve::ramp_reach;
use crate::geometry::{Compare, Vector};
use crate::search::Problem;

/// A ramp by less than this share of full lock may change its sign.
const SLIGHT: f64 = 0.02;
/// ∫σ² ds of a ramp is about this times its change squared over its length.
pub(super) const RAMP_SHAPE: f64 = 1.2;

/// Which variable each parameter is. One that may not change is `None`.
#[derive(Debug, Default)]
pub(super) struct Variables {
    /// For each knot: its ramp, its curvature as a length, and its hold.
    of_knots: Vec<[Option<usize>; 3]>,
    /// For each segment: its length, and its two curvatures; with their twists.
    of_segments: Vec<[(Option<usize>, Twist); 3]>,
    count: usize,
    /// The curvature in one unit of its variable, which makes all variables about as large.
    scale: f64,
    row: Vec<f64>,
}

impl Variables {
    pub fn number(&mut self, problem: &Problem, knots: &[Knot], segments: &[Segment]) {
        self.count = 0;
        self.scale = problem.limits.curvature / problem.unit;
        self.of_knots.clear();
        for leg in legs(knots).map(|leg| &knots[leg]) {
            // A leg that only stands for the wheel's angle at an end stays so.
            let stands = leg.len() == 1 && leg[0].is_fixed && leg[0].hold == 0.0;
            for knot in leg {
                self.of_knots.push([knot.ramp.is_some(), !knot.is_fixed, !stands].map(|is_free| {
                    self.count += usize::from(is_free);
                    is_free.then(|| self.count - 1)
                }));
            }
        }
        self.of_segments.clear();
        for segment in segments {
            let [ramp, curvature, hold] = self.of_knots[segment.knot];
            let own = if segment.is_ramp {
                [ramp, self.of_knots[segment.knot - 1][1], curvature]
            } else {
                [hold, curvature, None]
            };
            let twists = self.scaled(segment.twists(1.0, &segment.end));
            self.of_segments.push([0, 1, 2].map(|place| (own[place], twists[place])));
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The most that a step moves any part of the path sideways.
    pub fn widest_shift(&self, segments: &[Segment], step: &[f64]) -> f64 {
        let (mut total, mut most) = (Twist::default(), 0.0_f64);
        for (segment, own) in segments.iter().zip(&self.of_segments) {
            for (variable, twist) in
                own.iter().filter_map(|&(variable, twist)| Some((variable?, twist)))
            {
                total = Twist {
                    turn: total.turn + twist.turn * step[variable],
                    shift: total.shift + twist.shift * step[variable],
                };
            }
            most = most.greater(sideways(segment).dot(&total).abs());
        }
        most
    }

    pub fn apply(&self, knots: &mut [Knot], step: &[f64], share: f64) {
        for (knot, variables) in knots.iter_mut().zip(&self.of_knots) {
            let [ramp, curvature, hold] =
                variables.map(|variable| variable.map_or(0.0, |it| share * step[it]));
            knot.ramp = knot.ramp.map(|length| length + ramp);
            knot.curvature += curvature * self.scale;
            knot.hold += hold;
        }
    }

    /// Keeps steps short. Turning a stretch of path costs what it would a taut string, which is the
    /// Hessian of the Lagrangian where length is all that matters.
    pub fn add_metric(
        &mut self,
        problem: &Problem,
        segments: &[Segment],
        damping: f64,
        qp: &mut Qp,
    ) {
        let size = self.count;
        // For each variable: its rate of turn, and the middle of where it turns the path.
        let (mut turns, mut driven) = (vec![[0.0; 2]; size], 0.0);
        for (segment, own) in segments.iter().zip(&self.of_segments) {
            for (variable, twist) in
                own.iter().filter_map(|&(variable, twist)| Some((variable?, twist)))
            {
                turns[variable] = [
                    turns[variable][0] + twist.turn,
                    if segment.is_ramp && turns[variable][1] > 0.0 {
                        turns[variable][1]
                    } else {
                        driven + segment.length / 2.0
                    },
                ];
            }
            driven += segment.length;
        }
        let tension = problem.tuning.rotation_weight * damping.lesser(1.0);
        for (index, &[turn, at]) in turns.iter().enumerate() {
            let row = &mut qp.hessian[index * size..][..=index];
            for (entry, &[other, other_at]) in row.iter_mut().zip(&turns) {
                *entry += tension * turn * other * (driven - at.max(other_at));
            }
            row[index] += damping * (1.0 / problem.unit + turn * turn * problem.unit);
        }
        // And obstacles are seen only so far to either side.
        for (index, pair) in segments.windows(2).enumerate().filter(|(_, pair)| !pair[0].is_ramp) {
            let weight =
                damping * problem.tuning.displacement_weight * (pair[0].length + pair[1].length)
                    / (problem.unit * problem.unit);
            self.differentiate(index + 1, &sideways(&pair[0]));
            for (index, &entry) in self.row.iter().enumerate().filter(|(_, entry)| **entry != 0.0) {
                add_scaled(&mut qp.hessian[index * size..][..=index], &self.row, weight * entry);
            }
        }
        // Bending a long hold moves its middle, though its ends stay as they are.
        for (segment, own) in segments.iter().zip(&self.of_segments).filter(|(it, _)| !it.is_ramp) {
            if let (Some(variable), twist) = own[1] {
                qp.hessian[variable * size + variable] +=
                    tension * twist.turn * twist.turn * segment.length / 12.0;
            }
        }
    }

    /// The score's derivatives, but for those of room. `weights` is the cost of a metre of each segment.
    pub fn add_score(&self, problem: &Problem, segments: &[Segment], weights: &[f64], qp: &mut Qp) {
        let (objective, size, slight) =
            (&problem.objective, self.count, SLIGHT * problem.limits.curvature);
        for ((segment, own), weight) in segments.iter().zip(&self.of_segments).zip(weights) {
            let mut add = |slopes: [f64; 3], bends: [f64; 3], weight: f64| {
                for (a, row) in own.iter().enumerate().filter_map(|(a, it)| Some((a, it.0?))) {
                    qp.gradient[row] += slopes[a];
                    for (b, column) in own
                        .iter()
                        .enumerate()
                        .filter_map(|(b, it)| Some((b, it.0.filter(|&it| it <= row)?)))
                    {
                        qp.hessian[row * size + column] += weight * bends[a] * bends[b];
                    }
                }
            };
            add([*weight, 0.0, 0.0], [0.0; 3], 0.0);
            if !segment.is_ramp {
                continue;
            }
            let (change, scale) = (segment.curvatures[1] - segment.curvatures[0], self.scale);
            // Near zero, the wheel's travel is rounded to a parabola.
            let slope =
                objective.curvature_change_weight * (change / slight).clamp(-1.0, 1.0) * scale;
            let bend = if change.abs() < slight {
                objective.curvature_change_weight / slight
            } else {
                0.0
            };
            add([0.0, -slope, slope], [0.0, -scale, scale], bend);
            let (weight, length) = (
                RAMP_SHAPE * objective.squared_rate_weight,
                segment.length.max(1e-3 * problem.unit),
            );
            let rate = change / length;
            let slope = 2.0 * weight * rate * scale;
            add(
                [-weight * rate * rate, -slope, slope],
                [-rate, -scale, scale],
                2.0 * weight / length,
            );
        }
    }

    /// The limits on curvature and its rates, and that no length is negative.
    pub fn add_limits(&self, problem: &Problem, knots: &[Knot], qp: &mut Qp) {
        let (limits, scale, mut driven) = (problem.limits, self.scale, 0.0);
        let mut add = |terms: &[(Option<usize>, f64)], bound: f64| {
            let Some(first) = terms.iter().filter_map(|term| term.0).min() else { return };
            let (mut row, mut width) = ([0.0; 4], 0);
            for (variable, coefficient) in terms.iter().filter_map(|term| Some((term.0?, term.1))) {
                (row[variable - first], width) = (coefficient, width.max(variable - first + 1));
            }
            qp.add_row(first, &row[..width], bound, Kind::AtLeast);
        };
        for (index, (knot, &[ramp, curvature, hold])) in
            knots.iter().zip(&self.of_knots).enumerate()
        {
            driven += knot.ramp.unwrap_or(0.0);
            let most =
                problem.momentum.sharpest(driven).max(knot.curvature.abs()).min(limits.curvature);
            driven += knot.hold;
            add(&[(hold.filter(|_| !knot.may_cut), 1.0)], -knot.hold);
            for side in [1.0, -1.0] {
                add(&[(curvature, -side)], (side * knot.curvature - most) / scale);
            }
            let Some(length) = knot.ramp else { continue };
            let (before, change) =
                (self.of_knots[index - 1][1], knot.curvature - knots[index - 1].curvature);
            // What a ramp can reach is convex in its length, so its tangent errs on the safe side.
            let (reach, per_metre) = ramp_reach(limits, length);
            for side in [1.0, -1.0] {
                if side * change > -SLIGHT * limits.curvature {
                    add(
                        &[(before, side), (ramp, per_metre / scale), (curvature, -side)],
                        (side * change - reach) / scale,
                    );
                } else {
                    add(&[(before, side), (curvature, -side)], side * change / scale);
                }
            }
            if per_metre == 0.0 {
                add(&[(ramp, 1.0)], 0.0);
            }
        }
    }

    /// The first leg grows by at least so much.
    pub fn add_braking(&mut self, knots: &[Knot], shortfall: f64, qp: &mut Qp) -> usize {
        self.row.clear();
        self.row.resize(self.count, 0.0);
        let leg = legs(knots).next().unwrap_or_default();
        for variable in
            self.of_knots[leg].iter().flat_map(|&[ramp, _, hold]| [ramp, hold]).flatten()
        {
            self.row[variable] = 1.0;
        }
        qp.add_row(0, &self.row, shortfall, Kind::AtLeast)
    }

    /// Returns the row's number.
    pub fn add_condition(&mut self, condition: &Condition, qp: &mut Qp) -> usize {
        self.differentiate(condition.segment + 1, &condition.normal);
        let kind = if condition.is_equality { Kind::Equal } else { Kind::AtLeast };
        qp.add_row(0, &self.row, condition.shortfall, kind)
    }

    /// Each knot pays for its least gap, so its gaps share their slacks.
    pub fn add_gaps(&mut self, problem: &Problem, segments: &[Segment], gaps: &[Gap], qp: &mut Qp) {
        let [[preferred, weight], [least, least_weight]] =
            [problem.objective.preferred, problem.objective.contact]
                .map(|it| [it.wanted, it.weight]);
        for gaps in gaps.chunk_by(|a, b| segments[a.segment].knot == segments[b.segment].knot) {
            let kinds = [weight, least_weight, least_weight].map(|weight| qp.add_group(weight));
            for gap in gaps {
                self.differentiate(gap.segment, &gap.normal);
                let twists = self.scaled(segments[gap.segment].twists(gap.share, &gap.frame));
                for ((variable, _), twist) in self.of_segments[gap.segment].into_iter().zip(twists)
                {
                    if let Some(variable) = variable {
                        self.row[variable] += gap.normal.dot(&twist);
                    }
                }
                let row = &self.row
                    [..self.row.iter().rposition(|&it| it != 0.0).map_or(0, |last| last + 1)];
                match gap.against {
                    Against::Obstacle => _ = qp.add_row(0, row, preferred - gap.room, kinds[0]),
                    Against::Zone => {
                        _ = qp.add_row(0, row, (preferred - gap.room).min(0.0), kinds[2]);
                    }
                    Against::Crossing => add_scaled(&mut qp.gradient, row, 1.0),
                    Against::Bound => {}
                }
                if gap.against == Against::Bound
                    || gap.against == Against::Obstacle && gap.room < preferred
                {
                    qp.add_row(0, row, least - gap.room, kinds[1]);
                }
            }
        }
    }

    /// Makes `row` the derivatives of a quantity by way of the first `count` segments.
    #[inline]
    fn differentiate(&mut self, count: usize, normal: &Twist) {
        self.row.clear();
        self.row.resize(self.count, 0.0);
        for (variable, twist) in self.of_segments[..count].as_flattened() {
            if let Some(variable) = *variable {
                self.row[variable] += normal.dot(twist);
            }
        }
    }

    #[inline]
    fn scaled(&self, [length, early, late]: [Twist; 3]) -> [Twist; 3] {
        let scaled =
            |twist: Twist| Twist { turn: twist.turn * self.scale, shift: twist.shift * self.scale };
        [length, scaled(early), scaled(late)]
    }
}

fn sideways(segment: &Segment) -> Twist {
    Twist::along(segment.end.rotation * Vector::y(), segment.end.translation.vector.into())
}

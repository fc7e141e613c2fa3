//! The quadratic program whose solution is the next step.

use super::constraints::Residual;
use super::gaps::{Against, Gap};
use super::knots::{PathKnot, legs};
use super::layout::{Segment, Twist};
use super::qp::{Qp, RowKind, add_scaled};
use crate::curve::ramp_reach;
use crate::geometry::{Compare, Vector};
use crate::objective::Objective;
use crate::search::Problem;

/// The share of full lock below which a ramp's change of curvature may change its sign in one step.
const SLIGHT: f64 = 0.02;
/// The factor by which a ramp's ∫σ² ds exceeds change² / length, roughly.
pub(super) const RAMP_SHAPE: f64 = 1.2;

/// A parameter of a segment: its variable, unless it is fixed, and how it moves the segment's end.
type Parameter = (Option<usize>, Twist);

/// The program's variables, which are the changes to the knots' free parameters.
#[derive(Debug, Default)]
pub(super) struct Variables {
    /// For each knot, the variables of its ramp, its curvature and its hold.
    of_knots: Vec<[Option<usize>; 3]>,
    /// For each segment, its length and its two curvatures.
    of_segments: Vec<[Parameter; 3]>,
    pub count: usize,
    /// The curvature in one unit of its variable, which makes all variables about as large.
    scale: f64,
    /// The row that is being built.
    row: Vec<f64>,
}

impl Variables {
    /// Gives each free parameter a variable.
    pub fn assign(&mut self, problem: &Problem, knots: &[PathKnot], segments: &[Segment]) {
        self.count = 0;
        self.scale = problem.limits.curvature / problem.unit;
        self.of_knots.clear();
        for leg in legs(knots).map(|leg| &knots[leg]) {
            // A leg that only stands for the steering angle at an end must not gain a length.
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
            let variables = if segment.is_ramp {
                [ramp, self.of_knots[segment.knot - 1][1], curvature]
            } else {
                [hold, curvature, None]
            };
            self.of_segments.push(self.parameters(variables, segment.twists(1.0, &segment.end)));
        }
    }

    #[inline]
    fn parameters(&self, [a, b, c]: [Option<usize>; 3], twists: [Twist; 3]) -> [Parameter; 3] {
        [(a, twists[0]), (b, twists[1] * self.scale), (c, twists[2] * self.scale)]
    }

    /// The most that a step moves any part of the path sideways.
    pub fn widest_shift(&self, segments: &[Segment], step: &[f64]) -> f64 {
        let (mut total, mut most) = (Twist::default(), 0.0_f64);
        for (segment, own) in segments.iter().zip(&self.of_segments) {
            total = free(own).fold(total, |sum, (variable, twist)| sum + twist * step[variable]);
            most = most.greater(sideways(segment).dot(&total).abs());
        }
        most
    }

    /// Moves the knots by a share of a step.
    pub fn apply(&self, knots: &mut [PathKnot], step: &[f64], share: f64) {
        for (knot, variables) in knots.iter_mut().zip(&self.of_knots) {
            let [ramp, curvature, hold] =
                variables.map(|variable| variable.map_or(0.0, |it| share * step[it]));
            knot.ramp = knot.ramp.map(|length| length + ramp);
            knot.curvature += curvature * self.scale;
            knot.hold += hold;
        }
    }

    /// Adds the Hessian that keeps steps short. Rotating part of the path costs what it would a taut
    /// string, which is the Hessian of the Lagrangian where length is all that matters.
    pub fn add_metric(
        &mut self,
        problem: &Problem,
        segments: &[Segment],
        damping: f64,
        qp: &mut Qp,
    ) {
        let (tuning, unit) = (&problem.tuning, problem.unit);
        let tension = tuning.rotation_weight * damping.lesser(1.0);
        let (pivots, length) = self.pivots(segments);
        for (index, &[turn, at]) in pivots.iter().enumerate() {
            let row = qp.hessian_row(index);
            for (entry, &[other, other_at]) in row.iter_mut().zip(&pivots) {
                *entry += tension * turn * other * (length - at.max(other_at));
            }
            row[index] += damping * (1.0 / unit + turn * turn * unit);
        }
        // Moving sideways costs too, since obstacles are seen only so far to either side.
        for (index, pair) in segments.windows(2).enumerate().filter(|(_, pair)| !pair[0].is_ramp) {
            let around = pair[0].length + pair[1].length;
            let weight = damping * tuning.displacement_weight * around / (unit * unit);
            self.differentiate(index + 1, &sideways(&pair[0]));
            for (index, &entry) in self.row.iter().enumerate().filter(|(_, entry)| **entry != 0.0) {
                add_scaled(qp.hessian_row(index), &self.row, weight * entry);
            }
        }
        // Bending a long hold moves its middle, though its ends stay as they are.
        for (segment, own) in segments.iter().zip(&self.of_segments).filter(|(it, _)| !it.is_ramp) {
            if let (Some(variable), Twist { turn, .. }) = own[1] {
                qp.hessian_row(variable)[variable] += tension * turn * turn * segment.length / 12.0;
            }
        }
    }

    /// For each variable, its rate of turn and the distance along the path at which it turns it; and
    /// the path's length.
    fn pivots(&self, segments: &[Segment]) -> (Vec<[f64; 2]>, f64) {
        let (mut pivots, mut driven) = (vec![[0.0; 2]; self.count], 0.0);
        for (segment, own) in segments.iter().zip(&self.of_segments) {
            for (variable, twist) in free(own) {
                let [turn, at] = &mut pivots[variable];
                *turn += twist.turn;
                // A curvature's pivot is the middle of its hold, and not of a ramp beside that.
                *at =
                    if segment.is_ramp && *at > 0.0 { *at } else { driven + segment.length / 2.0 };
            }
            driven += segment.length;
        }
        (pivots, driven)
    }

    /// Adds the derivatives of length and steering. `weights` is the cost of a metre of each segment.
    pub fn add_score(&self, problem: &Problem, segments: &[Segment], weights: &[f64], qp: &mut Qp) {
        let (objective, slight) = (&problem.objective, SLIGHT * problem.limits.curvature);
        for ((segment, own), weight) in segments.iter().zip(&self.of_segments).zip(weights) {
            // Adds a term whose Hessian is `weight` times the outer product of `axis` with itself.
            let mut add = |gradient: [f64; 3], axis: [f64; 3], weight: f64| {
                let variables = || (0..3).filter_map(|place| Some((place, own[place].0?)));
                for (a, row) in variables() {
                    qp.gradient[row] += gradient[a];
                    for (b, column) in variables().filter(|&(_, column)| column <= row) {
                        qp.hessian_row(row)[column] += weight * axis[a] * axis[b];
                    }
                }
            };
            add([*weight, 0.0, 0.0], [0.0; 3], 0.0);
            if !segment.is_ramp {
                continue;
            }
            // The term ∫|σ| ds has a corner at zero, which is rounded to a parabola.
            let (change, scale) = (segment.curvatures[1] - segment.curvatures[0], self.scale);
            let weight = objective.curvature_change_weight;
            let slope = weight * (change / slight).clamp(-1.0, 1.0) * scale;
            let rounding = if change.abs() < slight { weight / slight } else { 0.0 };
            add([0.0, -slope, slope], [0.0, -scale, scale], rounding);
            // The term ∫σ² ds goes with change² / length.
            let weight = RAMP_SHAPE * objective.squared_rate_weight;
            let length = segment.length.max(1e-3 * problem.unit);
            let rate = change / length;
            let slope = 2.0 * weight * rate * scale;
            let gradient = [-weight * rate * rate, -slope, slope];
            add(gradient, [-rate, -scale, scale], 2.0 * weight / length);
        }
    }

    /// Adds the limits on curvature and its rates, and that no length is negative.
    pub fn add_limits(&self, problem: &Problem, knots: &[PathKnot], qp: &mut Qp) {
        let (limits, scale, mut driven) = (problem.limits, self.scale, 0.0);
        let mut add = |terms: &[(Option<usize>, f64)], bound: f64| {
            let Some(first) = terms.iter().filter_map(|term| term.0).min() else { return };
            let (mut row, mut width) = ([0.0; 4], 0);
            for (variable, coefficient) in terms.iter().filter_map(|term| Some((term.0?, term.1))) {
                (row[variable - first], width) = (coefficient, width.max(variable - first + 1));
            }
            qp.add_row(first, &row[..width], bound, RowKind::AtLeast);
        };
        for (index, knot) in knots.iter().enumerate() {
            let [ramp, curvature, hold] = self.of_knots[index];
            driven += knot.ramp.unwrap_or(0.0);
            let most = problem
                .initial_state
                .sharpest(driven)
                .max(knot.curvature.abs())
                .min(limits.curvature);
            driven += knot.hold;
            add(&[(hold.filter(|_| !knot.starts_mid_ramp), 1.0)], -knot.hold);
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
                    let terms = [(before, side), (ramp, per_metre / scale), (curvature, -side)];
                    add(&terms, (side * change - reach) / scale);
                } else {
                    add(&[(before, side), (curvature, -side)], side * change / scale);
                }
            }
            if per_metre == 0.0 {
                add(&[(ramp, 1.0)], 0.0);
            }
        }
    }

    /// Adds that the first leg must grow by at least `shortfall`, so that the vehicle can stop.
    pub fn add_braking(&mut self, knots: &[PathKnot], shortfall: f64, qp: &mut Qp) {
        self.row.clear();
        self.row.resize(self.count, 0.0);
        for &[ramp, _, hold] in &self.of_knots[legs(knots).next().unwrap_or_default()] {
            [ramp, hold].into_iter().flatten().for_each(|variable| self.row[variable] = 1.0);
        }
        qp.add_row(0, &self.row, shortfall, RowKind::AtLeast);
    }

    /// Adds one row of a pose constraint, and returns its number.
    pub fn add_residual(&mut self, residual: &Residual, qp: &mut Qp) -> usize {
        self.differentiate(residual.segment + 1, &residual.normal);
        let kind = if residual.is_equality { RowKind::Equal } else { RowKind::AtLeast };
        qp.add_row(0, &self.row, residual.shortfall, kind)
    }

    /// Adds the clearance penalty. Each knot pays for its least gap, so its gaps share their slacks.
    pub fn add_gaps(&mut self, problem: &Problem, segments: &[Segment], gaps: &[Gap], qp: &mut Qp) {
        let Objective { preferred, contact, .. } = problem.objective;
        for gaps in gaps.chunk_by(|a, b| segments[a.segment].knot == segments[b.segment].knot) {
            let [mild, steep, zone] =
                [preferred, contact, contact].map(|it| qp.add_group(it.weight));
            for gap in gaps {
                let row = self.gradient_of(gap, &segments[gap.segment]);
                let shortfall = preferred.wanted - gap.clearance;
                match gap.against {
                    Against::Obstacle => _ = qp.add_row(0, row, shortfall, mild),
                    Against::Zone => _ = qp.add_row(0, row, shortfall.min(0.0), zone),
                    Against::Crossing => add_scaled(&mut qp.gradient, row, 1.0),
                    Against::Bound => {}
                }
                let is_near = gap.against == Against::Obstacle && shortfall > 0.0;
                if is_near || gap.against == Against::Bound {
                    qp.add_row(0, row, contact.wanted - gap.clearance, steep);
                }
            }
        }
    }

    /// The derivatives of a gap by each variable, without the trailing zeros.
    fn gradient_of(&mut self, gap: &Gap, segment: &Segment) -> &[f64] {
        self.differentiate(gap.segment, &gap.normal);
        let variables = self.of_segments[gap.segment].map(|(variable, _)| variable);
        let own = self.parameters(variables, segment.twists(gap.share, &gap.frame));
        free(&own).for_each(|(variable, twist)| self.row[variable] += gap.normal.dot(&twist));
        &self.row[..self.row.iter().rposition(|&it| it != 0.0).map_or(0, |last| last + 1)]
    }

    /// Makes `row` the derivatives of a quantity by the parameters of the first `count` segments.
    #[inline]
    fn differentiate(&mut self, count: usize, normal: &Twist) {
        self.row.clear();
        self.row.resize(self.count, 0.0);
        for (variable, twist) in free(self.of_segments[..count].as_flattened()) {
            self.row[variable] += normal.dot(&twist);
        }
    }
}

/// The variable and the twist of each parameter that is not fixed.
#[inline]
fn free(parameters: &[Parameter]) -> impl Iterator<Item = (usize, Twist)> {
    parameters.iter().filter_map(|&(variable, twist)| Some((variable?, twist)))
}

/// The gradient of the sideways position of a segment's end.
fn sideways(segment: &Segment) -> Twist {
    Twist::wrench(segment.end.rotation * Vector::y(), segment.end.translation.vector.into())
}

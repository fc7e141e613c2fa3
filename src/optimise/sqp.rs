//! Sequential quadratic programming on a few knots between two poses.

use super::constraints::{PoseConstraint, Residual};
use super::gaps::{self, Against, Gap};
use super::knots::{self, PathKnot};
use super::layout::{Segment, lay_out};
use super::linearise::{RAMP_SHAPE, Variables};
use super::qp::Qp;
use crate::geometry::{Compare, Pose};
use crate::memory::preallocated;
use crate::search::Problem;
use crate::world::Exemption;

/// The violation of the pose constraints, in turning radii, that is allowed in a result.
const EXACT: f64 = 1e-10;
/// The violation of the pose constraints, in turning radii, that is allowed between steps.
const ROUGH: f64 = 2e-4;
/// The merit's weight on a metre of violation. It is more than making that metre up costs.
const VIOLATION_WEIGHT: f64 = 30.0;

/// The boundary conditions of the knots that are optimised together.
#[derive(Debug, Clone)]
pub(super) struct Boundary {
    pub start: Pose,
    pub end: PoseConstraint,
    pub exemptions: [Exemption; 2],
    /// The least length of the first leg.
    pub stopping_distance: f64,
    /// Whether the knots may begin part of the way through a ramp.
    pub starts_mid_ramp: bool,
}

impl Boundary {
    fn braking_shortfall(&self, knots: &[PathKnot]) -> f64 {
        self.stopping_distance
            - knots::length(&knots[knots::legs(knots).next().unwrap_or_default()])
    }
}

/// Knots, and how good they are.
#[derive(Debug, Clone)]
struct Iterate {
    knots: Vec<PathKnot>,
    score: f64,
    /// The metres by which the knots miss their constraints.
    violation: f64,
    /// The least clearance beyond the margin.
    clearance: f64,
}

impl Iterate {
    /// Whether the knots are likely to pass the exact test once they meet their constraints exactly.
    fn is_feasible(&self, problem: &Problem) -> bool {
        self.clearance > 0.0 && self.violation < 10.0 * ROUGH * problem.unit
    }

    fn merit(&self) -> f64 {
        self.score + VIOLATION_WEIGHT * self.violation
    }
}

/// The progress of one solve.
struct Descent<'a> {
    problem: &'a Problem,
    to_beat: f64,
    current: Iterate,
    /// The iterate of the least merit.
    best: Iterate,
    /// The feasible iterates that score under `to_beat`, the best last.
    feasible: Vec<Iterate>,
    damping: f64,
    /// The number of steps since the best iterate.
    failures: u32,
    /// The fall in merit by the last step, if it succeeded and began at a feasible iterate.
    last_gain: f64,
    /// Whether the last quadratic program has the best iterate's variables, and so can correct it.
    can_reuse_program: bool,
}

impl<'a> Descent<'a> {
    fn new(problem: &'a Problem, first: Iterate, to_beat: f64) -> Self {
        let is_result = first.is_feasible(problem) && first.score < to_beat - 1e-9;
        Self {
            problem,
            to_beat,
            feasible: Vec::from_iter(is_result.then(|| first.clone())),
            best: first.clone(),
            current: first,
            damping: 1.0,
            failures: 0,
            last_gain: 0.0,
            can_reuse_program: false,
        }
    }

    /// Whether a step with this predicted gain would improve too little on the best iterate.
    fn has_converged(&self, predicted: f64) -> bool {
        let Problem { tuning, unit, .. } = self.problem;
        let over_best = self.best.merit() - self.current.score + predicted;
        let expected = over_best.greater(tuning.gain_carryover * self.last_gain);
        self.best.is_feasible(self.problem) && expected < tuning.convergence_gain * unit
    }

    /// Whether the score is unlikely ever to get under `to_beat`. `penalty` is its part for clearance.
    fn is_hopeless(&self, predicted: f64, penalty: f64) -> bool {
        // All later steps seldom gain more length and steering than this one.
        let later = (predicted - penalty).greater(0.0);
        let lowest = self.current.score - predicted - later - 0.1 * self.problem.unit;
        self.failures == 0 && self.feasible.is_empty() && lowest > self.to_beat
    }

    /// Makes the current iterate the best, and lowers the damping. Returns whether it is the last.
    fn accept(&mut self, predicted: f64) -> bool {
        let (problem, current) = (self.problem, &self.current);
        let gain = self.best.merit() - current.merit();
        self.last_gain = if self.best.is_feasible(problem) { gain } else { 0.0 };
        // A step that gains more than predicted was damped too much.
        let factor = problem.tuning.damping_decrease;
        self.damping *= if self.last_gain > 1.2 * predicted { factor * factor } else { factor };
        (self.best, self.failures) = (current.clone(), 0);
        let is_result = current.is_feasible(problem) && current.score < self.to_beat;
        self.feasible.extend(is_result.then(|| current.clone()));
        is_result
            && predicted.abs().greater(self.last_gain) < problem.tuning.final_gain * problem.unit
    }

    /// Raises the damping after a step that failed. Returns whether to go back to the best iterate.
    fn reject(&mut self) -> bool {
        self.damping *= self.problem.tuning.damping_increase;
        self.failures += 1;
        (self.last_gain, self.can_reuse_program) = (0.0, false);
        // One more step from here sees what this one ran into, and undoes an overlap that is not deep.
        let deep = self.best.clearance.lesser(0.0) - deep_overlap(self.problem);
        self.failures.is_multiple_of(2)
            || self.current.clearance < deep
            || !self.current.merit().is_finite()
    }
}

fn deep_overlap(problem: &Problem) -> f64 {
    problem.tuning.deep_overlap * problem.world.body().disc_radius
}

/// The solver's memory, which is kept from one path to the next.
#[derive(Debug)]
pub(crate) struct Sqp {
    segments: Vec<Segment>,
    /// The cost of a metre of each segment.
    weights: Vec<f64>,
    gaps: Vec<Gap>,
    residuals: Vec<Residual>,
    /// The residuals' rows in the quadratic program.
    rows: Vec<usize>,
    variables: Variables,
    qp: Qp,
    /// The work so far, counted by the segments and the length that have been scored.
    pub(super) work: u32,
}

impl Default for Sqp {
    fn default() -> Self {
        let (weights, residuals, rows, variables) = Default::default();
        let (segments, gaps, qp) = (preallocated(40), preallocated(128), Qp::preallocated());
        Self { segments, weights, gaps, residuals, rows, variables, qp, work: 0 }
    }
}

impl Sqp {
    /// The score of knots, plus a penalty for each metre by which they miss a constraint.
    pub(super) fn merit(&mut self, problem: &Problem, ends: &Boundary, knots: &[PathKnot]) -> f64 {
        self.evaluate(problem, ends, knots.to_vec()).merit()
    }

    /// Lowers the score of knots that need not be clear or meet their constraints yet. Returns knots
    /// that are and do, and their score, unless that would not be under `to_beat`.
    pub(super) fn solve(
        &mut self,
        problem: &Problem,
        ends: &Boundary,
        knots: Vec<PathKnot>,
        to_beat: f64,
    ) -> Option<(Vec<PathKnot>, f64)> {
        let first = self.evaluate(problem, ends, knots);
        // A guess that runs right through an obstacle does not show which way round to go.
        if to_beat.is_infinite() && first.clearance < -deep_overlap(problem) {
            return None;
        }
        let mut descent = Descent::new(problem, first, to_beat);
        for _ in 0..problem.tuning.max_iterations {
            // Direction: solve the quadratic model of the score around the current iterate.
            let penalty = self.clearance_penalty(problem);
            self.model_constraints(problem, ends, &descent.current.knots, descent.damping);
            self.model_score(problem);
            let predicted = penalty - self.qp.solve();
            descent.can_reuse_program = descent.failures == 0;

            // Termination.
            if descent.has_converged(predicted) || descent.is_hopeless(predicted, penalty) {
                break;
            }

            // Step, and update the damping by whether the merit fell.
            self.take_step(ends, &mut descent);
            if descent.current.merit() < descent.best.merit() {
                if descent.accept(predicted) {
                    break;
                }
            } else if descent.reject() {
                descent.current = self.evaluate(problem, ends, descent.best.knots.clone());
            }
        }
        self.finish(ends, descent)
    }

    /// Moves the current iterate along the program's solution, as far as the trust region allows.
    fn take_step(&mut self, ends: &Boundary, descent: &mut Descent) {
        let (problem, mut knots) = (descent.problem, descent.current.knots.clone());
        let shift = self.variables.widest_shift(&self.segments, &self.qp.solution);
        let radius = problem.tuning.trust_radius * problem.unit / descent.damping.lesser(1.0);
        self.apply(problem, &mut knots, ((radius + descent.current.violation) / shift).lesser(1.0));
        let violation = self.correct(problem, ends, &mut knots, ROUGH);
        let is_pruned = knots::prune(&mut knots, problem.limits);
        let violation = if is_pruned { self.lay_out(problem, ends, &knots) } else { violation };
        descent.current = self.score(problem, ends, knots, violation);
        descent.can_reuse_program = !is_pruned;
    }

    /// The better of the two best feasible iterates that can be made exact, and is then clear.
    fn finish(&mut self, ends: &Boundary, mut descent: Descent) -> Option<(Vec<PathKnot>, f64)> {
        let problem = descent.problem;
        descent.feasible.into_iter().rev().take(2).find_map(
            |Iterate { mut knots, score, .. }| {
                if std::mem::take(&mut descent.can_reuse_program) && knots == descent.best.knots {
                    self.correct(problem, ends, &mut knots, EXACT);
                }
                let mut is_exact = self.meet_constraints(problem, ends, &mut knots);
                if !is_exact
                    && ends.starts_mid_ramp
                    && knots.get(1).is_some_and(|next| next.ramp.is_some())
                {
                    knots[0].starts_mid_ramp = true;
                    is_exact = self.meet_constraints(problem, ends, &mut knots)
                        && knots[0].hold > -knots[1].ramp.unwrap_or(0.0);
                }
                let motions =
                    is_exact.then(|| knots::to_motions(ends.start, &knots, problem.limits))?;
                problem.are_clear(&motions, ends.exemptions).then_some((knots, score))
            },
        )
    }

    /// Runs Newton's method on the constraints alone. Returns whether they are then met exactly.
    fn meet_constraints(
        &mut self,
        problem: &Problem,
        ends: &Boundary,
        knots: &mut [PathKnot],
    ) -> bool {
        let mut violation = self.lay_out(problem, ends, knots);
        for _ in 0..5 {
            if violation < EXACT * problem.unit {
                break;
            }
            self.model_constraints(problem, ends, knots, 1.0);
            self.qp.solve();
            self.apply(problem, knots, 1.0);
            violation = self.correct(problem, ends, knots, EXACT);
        }
        violation < 100.0 * EXACT * problem.unit
    }

    /// Makes second-order corrections with the last program, for as long as each halves the
    /// violation. Returns the violation that is left.
    fn correct(
        &mut self,
        problem: &Problem,
        ends: &Boundary,
        knots: &mut [PathKnot],
        enough: f64,
    ) -> f64 {
        let mut violation = self.lay_out(problem, ends, knots);
        while violation > enough * problem.unit {
            let shortfalls = self.residuals.iter().map(|residual| residual.shortfall);
            self.qp.correct(self.rows.iter().copied().zip(shortfalls));
            let before = knots.to_vec();
            self.apply(problem, knots, 1.0);
            let corrected = self.lay_out(problem, ends, knots);
            if corrected >= violation {
                knots.copy_from_slice(&before);
                return self.lay_out(problem, ends, knots);
            } else if corrected >= 0.5 * violation {
                return corrected;
            }
            violation = corrected;
        }
        violation
    }

    /// Moves the knots by a share of the program's solution, within the limits.
    fn apply(&self, problem: &Problem, knots: &mut [PathKnot], share: f64) {
        self.variables.apply(knots, &self.qp.solution, share);
        knots::clamp(knots, problem.limits);
    }

    /// Lays the knots out, and returns by how many metres they miss their constraints.
    fn lay_out(&mut self, problem: &Problem, ends: &Boundary, knots: &[PathKnot]) -> f64 {
        let Self { segments, residuals, .. } = self;
        lay_out(ends.start, knots, problem.limits, segments);
        residuals.clear();
        for (index, segment) in segments.iter().enumerate().filter(|(_, it)| !it.is_ramp) {
            if let Some(via) = knots[segment.knot].via.map(|via| &problem.via[via]) {
                let constraint = PoseConstraint { pose: via.at.pose, tolerance: via.tolerance };
                constraint.residuals(segments, index, problem.unit, residuals);
            }
        }
        ends.end.residuals(segments, segments.len() - 1, problem.unit, residuals);
        let violation = residuals.iter().map(Residual::violation).sum::<f64>()
            + ends.braking_shortfall(knots).max(0.0);
        if violation.is_nan() { f64::INFINITY } else { violation }
    }

    fn evaluate(&mut self, problem: &Problem, ends: &Boundary, knots: Vec<PathKnot>) -> Iterate {
        let violation = self.lay_out(problem, ends, &knots);
        self.score(problem, ends, knots, violation)
    }

    /// Measures the gaps and the score of the knots that are laid out.
    fn score(
        &mut self,
        problem: &Problem,
        ends: &Boundary,
        knots: Vec<PathKnot>,
        violation: f64,
    ) -> Iterate {
        let objective = &problem.objective;
        gaps::find(problem, &self.segments, ends.exemptions, &mut self.gaps);
        self.weights.clear();
        let stops: f64 = knots::legs(&knots).skip(1).map(|_| objective.penalties.stop).sum();
        let mut score = self.clearance_penalty(problem) + stops;
        for segment @ &Segment { length, curvatures: [first, last], .. } in &self.segments {
            let mut weight = objective.penalties.per_metre(segment.gear);
            if problem.zones.has_costs() && length > 0.0 {
                let point_at = |along| segment.at(along).0.translation.vector.into();
                weight *= 1.0 + problem.zones.surcharge_along(length, point_at) / length;
            }
            self.weights.push(weight);
            let change = (last - first).abs();
            let quickness = RAMP_SHAPE * objective.squared_rate_weight * change / length;
            let steering = change * (objective.curvature_change_weight + quickness);
            score += weight * length + if change > 0.0 { steering } else { 0.0 };
            self.work = self.work.wrapping_add(1 + (length / problem.unit) as u32);
        }
        let clearance = least_clearance(&self.gaps, |against| against != Against::Zone);
        Iterate { knots, score, violation, clearance }
    }

    /// The clearance penalty of the gaps that were last measured. Each knot pays for its least.
    fn clearance_penalty(&self, problem: &Problem) -> f64 {
        let (objective, knot_of) =
            (&problem.objective, |gap: &Gap| self.segments[gap.segment].knot);
        let penalties = self.gaps.chunk_by(|a, b| knot_of(a) == knot_of(b)).map(|gaps| {
            objective.preferred.penalty(least_clearance(gaps, |it| it == Against::Obstacle))
                + objective.contact.penalty(least_clearance(gaps, |it| it != Against::Zone))
        });
        penalties.sum()
    }

    /// Begins a quadratic program for the shortest step that meets the constraints and the limits.
    fn model_constraints(
        &mut self,
        problem: &Problem,
        ends: &Boundary,
        knots: &[PathKnot],
        damping: f64,
    ) {
        let Self { variables, qp, segments, .. } = self;
        variables.assign(problem, knots, segments);
        qp.reset(variables.count.max(1));
        variables.add_metric(problem, segments, damping, qp);
        self.rows.clear();
        self.rows.extend(self.residuals.iter().map(|it| variables.add_residual(it, qp)));
        variables.add_limits(problem, knots, qp);
        if ends.stopping_distance > 0.0 {
            variables.add_braking(knots, ends.braking_shortfall(knots) + 1e-6, qp);
        }
    }

    /// Adds the score to the quadratic program.
    fn model_score(&mut self, problem: &Problem) {
        self.variables.add_score(problem, &self.segments, &self.weights, &mut self.qp);
        self.variables.add_gaps(problem, &self.segments, &self.gaps, &mut self.qp);
    }
}

fn least_clearance(gaps: &[Gap], counts: impl Fn(Against) -> bool) -> f64 {
    let counted = gaps.iter().filter(|gap| counts(gap.against));
    counted.fold(f64::MAX, |least, gap| least.lesser(gap.clearance))
}

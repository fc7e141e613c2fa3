//! Sequential quadratic programming on a few knots between two poses.

use super::gaps::{self, Against, Gap};
use super::knots::{self, Knot};
use super::layout::{Segment, lay_out};
use super::linearise::{RAMP_SHAPE, Variables};
use super::pins::{Condition, Pin};
use super::qp::Qp;
use crate::geometry::{Compare, Pose};
use crate::memory::preallocated;
use crate::search::Problem;
use crate::world::Exemption;

/// How closely a path meets its pins, in turning radii: in the end, and between steps.
const EXACT: f64 = 1e-10;
const ROUGH: f64 = 2e-4;
/// What a metre of missing a pin adds to the score. It is more than making that metre up costs.
const MISS_WEIGHT: f64 = 30.0;

/// What some knots must achieve.
#[derive(Debug, Clone)]
pub(super) struct Span {
    pub start: Pose,
    pub end: Pin,
    pub exemptions: [Exemption; 2],
    /// The least length of the first leg.
    pub braking: f64,
    /// Whether they may begin within a ramp.
    pub may_cut: bool,
}

#[derive(Debug, Clone)]
struct Iterate {
    knots: Vec<Knot>,
    score: f64,
    /// The metres by which it misses its pins.
    miss: f64,
    /// The least beyond the margin.
    room: f64,
}

impl Iterate {
    /// Whether it is likely to pass the exact test once its pins are closed.
    fn is_sound(&self, unit: f64) -> bool {
        self.room > 0.0 && self.miss < 10.0 * ROUGH * unit
    }

    fn merit(&self) -> f64 {
        self.score + MISS_WEIGHT * self.miss
    }
}

/// The method's memory, which is kept from one path to the next.
#[derive(Debug)]
pub(crate) struct Sqp {
    segments: Vec<Segment>,
    /// The cost of a metre of each segment.
    weights: Vec<f64>,
    gaps: Vec<Gap>,
    conditions: Vec<Condition>,
    /// The conditions' rows in the program.
    rows: Vec<usize>,
    variables: Variables,
    qp: Qp,
    /// The knots and segments that it has laid out and looked at so far.
    pub(super) work: u32,
}

impl Default for Sqp {
    fn default() -> Self {
        Self {
            segments: preallocated(40),
            weights: Vec::new(),
            gaps: preallocated(128),
            conditions: Vec::new(),
            rows: Vec::new(),
            variables: Variables::default(),
            qp: Qp::default(),
            work: 0,
        }
    }
}

impl Sqp {
    /// The score of knots, with a little for each metre by which they miss a pin.
    pub(super) fn score(&mut self, problem: &Problem, span: &Span, knots: &[Knot]) -> f64 {
        self.evaluate(problem, span, knots.to_vec()).merit()
    }

    /// Lowers the score of knots that need not be clear or meet their pins yet. Returns knots that
    /// are and do, and their score, unless that would not be under `to_beat`.
    pub(super) fn solve(
        &mut self,
        problem: &Problem,
        span: &Span,
        knots: Vec<Knot>,
        to_beat: f64,
    ) -> Option<(Vec<Knot>, f64)> {
        let (tuning, unit) = (&problem.tuning, problem.unit);
        let mut now = self.evaluate(problem, span, knots);
        // A guess that runs right through something is no guess at the way round it.
        if to_beat.is_infinite()
            && now.room < -tuning.deep_overlap * problem.world.body().disc_radius
        {
            return None;
        }
        let (mut best, mut damping, mut failures, mut clear) =
            (now.clone(), 1.0_f64, 0, Vec::new());
        // What the last step gained, and whether the last program was for knots of the best ones' form.
        let (mut gained, mut is_fresh) = (0.0_f64, false);
        for iteration in 0..tuning.max_iterations {
            if iteration == 0 && now.is_sound(unit) && now.score < to_beat - 1e-9 {
                clear.push((now.knots.clone(), now.score));
            }
            let lack = self.lack(problem);
            self.linearise(problem, span, &now.knots, damping, true);
            let gain = lack - self.qp.solve();
            is_fresh = failures == 0;
            let is_settled = best.is_sound(unit)
                && (best.merit() - now.score + gain).greater(tuning.gain_carryover * gained)
                    < tuning.convergence_gain * unit;
            // Later steps seldom gain more than what this one promises.
            let promise = now.score - gain - (gain - lack).greater(0.0) - 0.1 * unit;
            if is_settled || failures == 0 && clear.is_empty() && promise > to_beat {
                break;
            }
            let mut knots = now.knots.clone();
            let shift = self.variables.widest_shift(&self.segments, &self.qp.solution);
            let allowed = tuning.trust_radius * unit / damping.lesser(1.0) + now.miss;
            let share = (allowed / shift).lesser(1.0);
            self.variables.apply(&mut knots, &self.qp.solution, share);
            knots::clamp(&mut knots, problem.limits);
            let miss = self.correct(problem, span, &mut knots, ROUGH);
            let is_pruned = knots::prune(&mut knots, problem.limits);
            is_fresh = !is_pruned;
            now = if is_pruned {
                self.evaluate(problem, span, knots)
            } else {
                self.rate(problem, span, knots, miss)
            };
            if now.merit() < best.merit() {
                // A step that gains more than it promised was too timid.
                gained = if best.is_sound(unit) { best.merit() - now.merit() } else { 0.0 };
                let easing = if gained > 1.2 * gain {
                    tuning.damping_decrease * tuning.damping_decrease
                } else {
                    tuning.damping_decrease
                };
                (best, failures, damping) = (now.clone(), 0, damping * easing);
                if now.is_sound(unit) && now.score < to_beat {
                    clear.push((now.knots.clone(), now.score));
                    if gain.abs().greater(gained) < tuning.final_gain * unit {
                        break;
                    }
                }
                continue;
            }
            is_fresh = false;
            // The next step sees what this one ran into, and mends it unless that is deep.
            (failures, damping, gained) = (failures + 1, damping * tuning.damping_increase, 0.0);
            if failures % 2 == 0
                || now.room
                    < best.room.lesser(0.0) - tuning.deep_overlap * problem.world.body().disc_radius
                || !now.merit().is_finite()
            {
                now = self.evaluate(problem, span, best.knots.clone());
            }
        }
        clear.into_iter().rev().take(2).find_map(|(mut knots, score)| {
            if std::mem::take(&mut is_fresh) && knots == best.knots {
                self.correct(problem, span, &mut knots, EXACT);
            }
            let mut is_closed = self.close(problem, span, &mut knots);
            if !is_closed && span.may_cut && knots.get(1).is_some_and(|next| next.ramp.is_some()) {
                knots[0].may_cut = true;
                is_closed = self.close(problem, span, &mut knots)
                    && knots[0].hold > -knots[1].ramp.unwrap_or(0.0);
            }
            let is_clear = || {
                problem.are_clear(
                    &knots::to_motions(span.start, &knots, problem.limits),
                    span.exemptions,
                )
            };
            (is_closed && is_clear()).then_some((knots, score))
        })
    }

    /// Newton's method on the pins alone. Returns whether they are met exactly.
    pub(super) fn close(&mut self, problem: &Problem, span: &Span, knots: &mut [Knot]) -> bool {
        let mut miss = self.place(problem, span, knots);
        for _ in 0..5 {
            if miss < EXACT * problem.unit {
                break;
            }
            self.linearise(problem, span, knots, 1.0, false);
            self.qp.solve();
            self.variables.apply(knots, &self.qp.solution, 1.0);
            knots::clamp(knots, problem.limits);
            miss = self.correct(problem, span, knots, EXACT);
        }
        miss < 100.0 * EXACT * problem.unit
    }

    /// Second-order corrections, which reuse the last program for as long as that halves the miss.
    fn correct(&mut self, problem: &Problem, span: &Span, knots: &mut [Knot], enough: f64) -> f64 {
        let mut miss = self.place(problem, span, knots);
        while miss > enough * problem.unit {
            self.qp.correct(
                self.rows.iter().copied().zip(self.conditions.iter().map(|it| it.shortfall)),
            );
            let before = knots.to_vec();
            self.variables.apply(knots, &self.qp.solution, 1.0);
            knots::clamp(knots, problem.limits);
            let less = self.place(problem, span, knots);
            if less < 0.5 * miss {
                miss = less;
                continue;
            } else if less < miss {
                return less;
            }
            knots.copy_from_slice(&before);
            return self.place(problem, span, knots);
        }
        miss
    }

    /// Lays the knots out, and returns by how many metres they miss their pins.
    fn place(&mut self, problem: &Problem, span: &Span, knots: &[Knot]) -> f64 {
        lay_out(span.start, knots, problem.limits, &mut self.segments);
        self.conditions.clear();
        for (index, segment) in self.segments.iter().enumerate().filter(|(_, it)| !it.is_ramp) {
            if let Some(via) = knots[segment.knot].via.map(|via| &problem.via[via]) {
                Pin { pose: via.at.pose, tolerance: via.tolerance }.conditions(
                    &self.segments,
                    index,
                    problem.unit,
                    &mut self.conditions,
                );
            }
        }
        span.end.conditions(
            &self.segments,
            self.segments.len() - 1,
            problem.unit,
            &mut self.conditions,
        );
        let miss = self.conditions.iter().map(Condition::miss).sum::<f64>()
            + braking_shortfall(span, knots).max(0.0);
        if miss.is_nan() { f64::INFINITY } else { miss }
    }

    fn evaluate(&mut self, problem: &Problem, span: &Span, knots: Vec<Knot>) -> Iterate {
        let miss = self.place(problem, span, &knots);
        self.rate(problem, span, knots, miss)
    }

    /// For the knots that are laid out.
    fn rate(&mut self, problem: &Problem, span: &Span, knots: Vec<Knot>, miss: f64) -> Iterate {
        let objective = &problem.objective;
        gaps::find(problem, &self.segments, span.exemptions, &mut self.gaps);
        self.weights.clear();
        let mut score = self.lack(problem)
            + (1..knots::legs(&knots).count()).map(|_| objective.penalties.stop).sum::<f64>();
        for segment in &self.segments {
            let mut weight = objective.penalties.per_metre(segment.gear);
            if problem.zones.has_costs() && segment.length > 0.0 {
                let surcharge = problem.zones.surcharge_along(segment.length, |along| {
                    segment.at(along).0.translation.vector.into()
                });
                weight *= 1.0 + surcharge / segment.length;
            }
            self.weights.push(weight);
            let change = (segment.curvatures[1] - segment.curvatures[0]).abs();
            let gentleness = if change > 0.0 {
                RAMP_SHAPE * objective.squared_rate_weight * change / segment.length
            } else {
                0.0
            };
            score +=
                weight * segment.length + change * (objective.curvature_change_weight + gentleness);
            self.work += 1 + (segment.length / problem.unit) as u32;
        }
        let solid = self.gaps.iter().filter(|gap| gap.against != Against::Zone);
        Iterate {
            knots,
            score,
            miss,
            room: solid.fold(f64::INFINITY, |least, gap| least.lesser(gap.room)),
        }
    }

    /// What lack of room adds to that score.
    fn lack(&self, problem: &Problem) -> f64 {
        let groups = self
            .gaps
            .chunk_by(|a, b| self.segments[a.segment].knot == self.segments[b.segment].knot);
        let lacks = groups.map(|gaps| {
            let least = |counts: &dyn Fn(Against) -> bool| {
                gaps.iter()
                    .filter(|gap| counts(gap.against))
                    .fold(f64::MAX, |least, gap| least.lesser(gap.room))
            };
            problem.objective.preferred.penalty(least(&|it| it == Against::Obstacle))
                + problem.objective.contact.penalty(least(&|it| it != Against::Zone))
        });
        lacks.sum()
    }

    fn linearise(
        &mut self,
        problem: &Problem,
        span: &Span,
        knots: &[Knot],
        damping: f64,
        with_score: bool,
    ) {
        let Self { variables, qp, segments, .. } = self;
        variables.number(problem, knots, segments);
        qp.reset(variables.count().max(1));
        variables.add_metric(problem, segments, damping, qp);
        self.rows.clear();
        self.rows
            .extend(self.conditions.iter().map(|condition| variables.add_condition(condition, qp)));
        variables.add_limits(problem, knots, qp);
        if span.braking > 0.0 {
            variables.add_braking(knots, braking_shortfall(span, knots) + 1e-6, qp);
        }
        if with_score {
            variables.add_score(problem, segments, &self.weights, qp);
            variables.add_gaps(problem, segments, &self.gaps, qp);
        }
    }
}

fn braking_shortfall(span: &Span, knots: &[Knot]) -> f64 {
    let leg = knots::legs(knots).next().unwrap_or_default();
    span.braking - knots[leg].iter().map(Knot::length).sum::<f64>()
}

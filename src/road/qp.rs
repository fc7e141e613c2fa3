//! A solver of quadratic programs over a chain of stages, in time linear in their number.
//!
//! It is a primal-dual interior-point method whose Newton steps come from a Riccati recursion.
//! Every bound is elastic: breaking it costs its weight times the squared excess. So there is
//! always a solution, and the caller checks what it gets.

#![allow(clippy::needless_range_loop, reason = "indexes read as the algebra does, and unroll")]

use std::array::from_fn;

use crate::geometry::Compare;

/// The number of states of a stage, which is the same in both optimisers.
pub(super) const STATES: usize = 4;
/// The range that bounds nothing.
pub(super) const ANY: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
/// The weight of an equality. The residual is about its inverse.
pub(super) const EXACT: f64 = 1e10;
/// The most iterations. Only infeasible bounds take so many, and they are no better for more.
const MAX_ITERATIONS: usize = 50;
/// The mean product of slack and multiplier at which a solution is near enough to the optimum.
const GAP: f64 = 2e-3;
/// The share of the first residual, and the excess over a bound, that count as none.
const RESIDUAL: f64 = 1e-10;
/// The gap and the residual at which a rough solution stops.
const ROUGH: [f64; 2] = [100.0 * GAP, 0.03];
/// The least first slack, and the first multiplier of a broken bound. Both keep off the boundary.
const FIRST_SLACK: f64 = 0.1;
const FIRST_MULTIPLIER: f64 = 3.0;
/// The first, the least and the greatest factor by which an iteration tries to shrink the gap.
const CENTRING: [f64; 3] = [0.2, 0.05, 0.6];
/// The share of the way to the boundary that a step may go.
const TO_BOUNDARY: f64 = 0.98;
/// The bounds that take about as much work as one stage.
const BOUNDS_A_STAGE: usize = 8;

/// A quantity that is linear in a stage's `N` variables: its states, then its controls.
#[derive(Debug, Clone, Copy)]
pub(super) struct Linear<const N: usize> {
    /// The value with all variables at zero.
    pub value: f64,
    pub slope: [f64; N],
}

impl<const N: usize> Linear<N> {
    #[inline]
    pub fn variable(index: usize, value: f64) -> Self {
        let mut slope = [0.0; N];
        slope[index] = 1.0;
        Self { value, slope }
    }

    /// This quantity plus `factor` times `other`.
    #[inline]
    pub fn plus(mut self, factor: f64, other: Self) -> Self {
        for at in 0..N {
            self.slope[at] += factor * other.slope[at];
        }
        self.valued(self.value + factor * other.value)
    }

    /// The same slope with another value.
    #[inline]
    pub fn valued(self, value: f64) -> Self {
        Self { value, ..self }
    }

    #[inline]
    fn at(&self, variables: &[f64; N]) -> f64 {
        (0..N).fold(self.value, |sum, at| sum + self.slope[at] * variables[at])
    }

    #[inline]
    pub fn times(mut self, factor: f64) -> Self {
        for at in 0..N {
            self.slope[at] *= factor;
        }
        self.valued(self.value * factor)
    }
}

/// A cost that is quadratic in a stage's variables.
#[derive(Debug, Clone, Copy)]
struct Quadratic<const N: usize> {
    hessian: [[f64; N]; N],
    gradient: [f64; N],
}

impl<const N: usize> Quadratic<N> {
    const ZERO: Self = Self { hessian: [[0.0; N]; N], gradient: [0.0; N] };

    #[inline]
    fn add_square(&mut self, slope: &[f64; N], value: f64, weight: f64) {
        self.add_product(slope, Linear { value, slope: *slope }.times(weight));
    }

    #[inline]
    fn add_product(&mut self, factors: &[f64; N], quantity: Linear<N>) {
        for row in 0..N {
            self.gradient[row] += factors[row] * quantity.value;
            for column in 0..N {
                self.hessian[row][column] += factors[row] * quantity.slope[column];
            }
        }
    }

    /// Minimises over one variable, and gives its best value for those before it.
    #[inline]
    fn eliminate(&mut self, index: usize) -> Linear<N> {
        let (mut slope, value) = (self.hessian[index], self.gradient[index]);
        let inverse = 1.0 / slope[index].greater(1e-300);
        self.add_square(&slope, value, -inverse);
        slope[index..].fill(0.0);
        Linear { value, slope }.times(-inverse)
    }
}

#[derive(Debug, Clone)]
struct QpStage<const N: usize> {
    /// The states of the following stage.
    next: [Linear<N>; STATES],
    cost: Quadratic<N>,
    /// The index of its first bound in the solver's list.
    first_bound: usize,
    /// The best controls, given the states. There are two at most.
    policy: [Linear<N>; 2],
    /// The solution of the latest Newton step.
    newton_point: [f64; N],
}

/// An elastic bound, whose `excess` is to be zero or less.
#[derive(Debug, Clone)]
struct QpBound<const N: usize> {
    excess: Linear<N>,
    /// The inverse of the weight.
    compliance: f64,
    slack: f64,
    multiplier: f64,
    /// The Newton step in the slack and the multiplier.
    step: [f64; 2],
}

/// A QP and the memory to solve it. Costs and bounds go to the stage that was added last.
#[derive(Debug, Clone, Default)]
pub(super) struct QpSolver<const N: usize> {
    stages: Vec<QpStage<N>>,
    bounds: Vec<QpBound<N>>,
    /// The number of the first stage's states that are free, from the last back. The rest are zero.
    free: usize,
    solution: Vec<[f64; N]>,
}

impl<const N: usize> QpSolver<N> {
    pub fn clear(&mut self, free_states: usize) {
        self.stages.clear();
        self.bounds.clear();
        self.free = free_states;
    }

    /// Adds a stage, with the states of the following one. Each control needs some cost.
    #[inline]
    pub fn stage(&mut self, next: [Linear<N>; STATES]) {
        let (cost, first_bound) = (Quadratic::ZERO, self.bounds.len());
        self.stages.push(QpStage {
            next,
            cost,
            first_bound,
            policy: [next[0]; 2],
            newton_point: [0.0; N],
        });
    }

    /// Adds the cost `weight` · ((`quantity` − `wanted`) / `unit`)² / 2.
    #[inline]
    pub fn square(&mut self, quantity: Linear<N>, wanted: f64, unit: f64, weight: f64) {
        let last = self.stages.len() - 1;
        let cost = &mut self.stages[last].cost;
        cost.add_square(&quantity.slope, quantity.value - wanted, weight / (unit * unit));
    }

    /// Adds the cost `price` times one variable.
    pub fn price(&mut self, variable: usize, price: f64) {
        let last = self.stages.len() - 1;
        self.stages[last].cost.gradient[variable] += price;
    }

    /// Keeps a quantity in a range, whose ends may be infinite. An excess is divided by `unit` before
    /// it is weighted. Equal ends make an equality, of the weight `EXACT`.
    #[inline]
    pub fn bound(&mut self, quantity: Linear<N>, [low, high]: [f64; 2], unit: f64, weight: f64) {
        if low == high {
            return self.square(quantity, low, unit, EXACT);
        }
        for (limit, sign) in [(low, -1.0), (high, 1.0)] {
            if limit.is_finite() {
                let excess = quantity.valued(quantity.value - limit).times(sign / unit);
                let (compliance, slack, multiplier, step) = (1.0 / weight, 0.0, 0.0, [0.0; 2]);
                self.bounds.push(QpBound { excess, compliance, slack, multiplier, step });
            }
        }
    }

    /// The greatest excess over the bounds of at least this weight, with all variables at zero.
    pub fn excess(&self, weight: f64) -> f64 {
        let firm = self.bounds.iter().filter(|bound| bound.compliance <= 1.0 / weight);
        firm.fold(0.0, |most, bound| most.greater(bound.excess.value))
    }

    /// The work of an iteration, in stages.
    pub fn size(&self) -> usize {
        self.stages.len() + self.bounds.len() / BOUNDS_A_STAGE
    }

    /// The best first control of a stage at these states, after a `solve` with no bounds.
    pub fn control(&self, stage: usize, states: [f64; STATES]) -> f64 {
        self.stages[stage].policy[0].at(&from_fn(|at| states.get(at).copied().unwrap_or(0.0)))
    }

    /// The variables of each stage. A rough solution, which is for a first guess, takes half the time.
    pub fn solve(&mut self, is_rough: bool) -> &[[f64; N]] {
        self.newton(None);
        self.solution.clear();
        self.solution.extend(self.stages.iter().map(|stage| stage.newton_point));
        let mut is_feasible = true;
        self.each_bound(|bound, newton_point| {
            let excess = bound.excess.at(newton_point);
            is_feasible &= excess <= RESIDUAL;
            bound.slack = excess.abs().greater(FIRST_SLACK);
            bound.multiplier =
                if excess > 0.0 { FIRST_MULTIPLIER } else { FIRST_SLACK / bound.slack };
        });
        if !is_feasible {
            self.follow_central_path(if is_rough { ROUGH } else { [GAP, RESIDUAL] });
        }
        &self.solution
    }

    fn follow_central_path(&mut self, [least_gap, least_residual]: [f64; 2]) {
        // The share of the first residual that is left, and the factor on the next gap.
        let (mut residual, mut centring) = (1.0, CENTRING[0]);
        for _ in 0..MAX_ITERATIONS {
            let products = self.bounds.iter().map(|bound| bound.slack * bound.multiplier);
            let gap = products.sum::<f64>() / self.bounds.len() as f64;
            if gap < least_gap && residual < least_residual {
                return;
            }
            let target = (centring * gap).greater(GAP / 2.0);
            self.newton(Some(target));
            let share = self.step_towards_newton_point(target);
            residual *= 1.0 - share;
            centring = ((1.0 - share) * (1.0 - share)).clamp(CENTRING[1], CENTRING[2]);
        }
    }

    /// Steps as far as keeps the slacks and multipliers positive, and gives that share of the way.
    fn step_towards_newton_point(&mut self, target: f64) -> f64 {
        let mut shrink = 0.0_f64;
        self.each_bound(|bound, point| {
            let (weight, shift) = bound.barrier(target);
            let excess = bound.excess.at(point);
            let multiplier = weight * (excess + shift);
            let slack = multiplier * bound.compliance - excess;
            bound.step = [slack - bound.slack, multiplier - bound.multiplier];
            shrink = shrink.greater(-bound.step[0] / bound.slack);
            shrink = shrink.greater(-bound.step[1] / bound.multiplier);
        });
        let share = if shrink > TO_BOUNDARY { TO_BOUNDARY / shrink } else { 1.0 };
        for bound in &mut self.bounds {
            bound.slack += share * bound.step[0];
            bound.multiplier += share * bound.step[1];
        }
        for (now, QpStage { newton_point, .. }) in self.solution.iter_mut().zip(&self.stages) {
            *now = from_fn(|at| now[at] + share * (newton_point[at] - now[at]));
        }
        share
    }

    #[inline]
    fn each_bound(&mut self, mut visit: impl FnMut(&mut QpBound<N>, &[f64; N])) {
        let mut end = self.bounds.len();
        for stage in self.stages.iter().rev() {
            for bound in &mut self.bounds[stage.first_bound..end] {
                visit(bound, &stage.newton_point);
            }
            end = stage.first_bound;
        }
    }

    /// Minimises the cost, plus the bounds' barrier at the gap `target` if there is one.
    fn newton(&mut self, target: Option<f64>) {
        let to_go = self.backward_pass(target);
        self.forward_pass(to_go);
    }

    /// Finds each stage's policy by the Riccati recursion, and gives the first one's cost to go.
    #[inline]
    fn backward_pass(&mut self, target: Option<f64>) -> Quadratic<N> {
        let (mut to_go, mut end) = (Quadratic::<N>::ZERO, self.bounds.len());
        for stage in self.stages.iter_mut().rev() {
            let mut total = stage.cost;
            if let Some(target) = target {
                for bound in &self.bounds[stage.first_bound..end] {
                    let (weight, shift) = bound.barrier(target);
                    total.add_square(&bound.excess.slope, bound.excess.value + shift, weight);
                }
            }
            end = stage.first_bound;
            for state in 0..STATES {
                // The derivative of the cost to go by one of the next states.
                let base = Linear { value: to_go.gradient[state], slope: [0.0; N] };
                let pull = (0..STATES).fold(base, |sum, other| {
                    // Rounding would otherwise make the matrix lopsided, and that grows.
                    sum.plus(to_go.hessian[state.min(other)][state.max(other)], stage.next[other])
                });
                total.add_product(&stage.next[state].slope, pull);
            }
            for control in (STATES..N).rev() {
                stage.policy[control - STATES] = total.eliminate(control);
            }
            to_go = total;
        }
        to_go
    }

    /// Chooses the free first states, and follows the policies from there.
    #[inline]
    fn forward_pass(&mut self, mut to_go: Quadratic<N>) {
        let mut rules = [Linear { value: 0.0, slope: [0.0; N] }; STATES];
        for state in (STATES - self.free..STATES).rev() {
            rules[state] = to_go.eliminate(state);
        }
        let mut variables = [0.0; N];
        for (state, rule) in rules.iter().enumerate() {
            variables[state] = rule.at(&variables);
        }
        for stage in &mut self.stages {
            for control in STATES..N {
                variables[control] = stage.policy[control - STATES].at(&variables);
            }
            stage.newton_point = variables;
            variables =
                from_fn(|at| stage.next.get(at).map_or(0.0, |next| next.at(&stage.newton_point)));
        }
    }
}

impl<const N: usize> QpBound<N> {
    /// The weight and the shift with which a Newton step sees the bound, as the cost
    /// weight · (excess + shift)² / 2.
    #[inline]
    fn barrier(&self, target: f64) -> (f64, f64) {
        let inverse = 1.0 / self.multiplier;
        (1.0 / (self.compliance + self.slack * inverse), self.slack + target * inverse)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A point goes from 0 to 10 in ten steps, at the least sum of squared steps.
    fn steps(fifth_at_most: f64, weight: f64) -> Vec<f64> {
        let mut qp = QpSolver::<5>::default();
        let [place, step] = [0, STATES].map(|index| Linear::variable(index, 0.0));
        for stage in 0..=10 {
            qp.stage([place.plus(1.0, step), step, step, step]);
            qp.square(step, 0.0, 1.0, 1.0);
            if stage == 5 {
                qp.bound(place, [f64::NEG_INFINITY, fifth_at_most], 1.0, weight);
            }
        }
        qp.bound(place, [10.0; 2], 1.0, 1.0);
        qp.solve(false).iter().map(|variables| variables[0]).collect()
    }

    #[test]
    fn a_bound_holds_when_firm_gives_when_soft_and_is_idle_when_slack() {
        for (most, weight, fifth) in [(2.0, 1e8, 2.0), (2.0, 0.4, 3.5), (7.0, 1e8, 5.0)] {
            let places = steps(most, weight);
            assert!((places[5] - fifth).abs() < 0.01, "{places:?}");
            assert!((places[1] - fifth / 5.0).abs() < 0.01 && (places[10] - 10.0).abs() < 1e-8);
        }
    }
}
